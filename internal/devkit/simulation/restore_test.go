package simulation

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/night/recovery"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

func TestARestoredBackupEndsLikeACalmRun(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+max(1, *seeds/2); seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			h, random := newHistory(seed), rand.New(rand.NewPCG(seed, 18))
			backup := random.IntN(len(h.nights) - 2)
			restore := backup + 1 + random.IntN(len(h.nights)-backup-2)
			calm := filesOf(t, h)
			restored := filesOf(t, h, law{name: "a backup can be restored", afterNight: func(w *world, n *night) error {
				switch n.day {
				case h.nights[backup].day:
					return w.Store.Backup(w.ctx, w.Path("backup.db"))
				case h.nights[restore].day:
					return w.restore(random)
				}
				return nil
			}})
			if len(calm) == 0 || len(restored) != len(calm) {
				t.Errorf("it ends with %d documents, and the calm run with %d", len(restored), len(calm))
			}
			for i := range min(len(calm), len(restored)) {
				if diff := cmp.Diff(calm[i], restored[i]); diff != "" {
					t.Fatalf("backed up on %s and restored on %s, document %d differs:\n%s", h.nights[backup].day, h.nights[restore].day, i+1, diff)
				}
			}
		})
	}
}

// filesOf plays a history under the given laws and those of the channels, and returns its documents' files.
func filesOf(t *testing.T, h *history, laws ...law) (files []string) {
	w := stage{t: t, database: onSQLite}.newWorld(h)
	defer w.discard()
	w.laws = slices.Concat(laws, channelLaws())
	fixture.Check(t, w.playNights(h.nights))
	fixture.Check(t, verifies(w, nil))
	for _, doc := range fixture.Documents(t, w.Workspace) {
		file, err := w.Archive.Read(w.ctx, archive.Name(doc.Number, doc.Date, ".json"))
		fixture.Check(t, err)
		files = append(files, string(file))
	}
	return files
}

// restore puts the backup in the database's place, recovers, and imports the missing files in any order.
func (w *world) restore(random *rand.Rand) error {
	head, err := w.Store.Head(w.ctx)
	if err := errors.Join(err, w.Close(), os.Rename(w.Path("backup.db"), w.Path("bolletta.db"))); err != nil {
		return err
	}
	settings := w.Settings // a history changes them in memory
	w.Workspace = fixture.Open(w.stage.t, w.Dir, store.Options{})
	w.Settings = settings
	if _, err := w.bill(biller.Job{Date: w.day}); !errors.Is(err, workspace.ErrBehind) {
		return fmt.Errorf("a run before the recovery ends in: %w", err)
	}
	report, err := recovery.Recover(w.ctx, w.Workspace, recovery.Options{})
	if err != nil {
		return err
	}
	if report.Head != fmt.Sprintf("%x", head.Chain) || report.UnknownImports {
		return fmt.Errorf("it ended on %s, and the recovery comes to %+v", head.Number, report)
	}
	if err := verifies(w, nil); err != nil {
		return err
	}
	// Whoever is not held must get nothing that the missing files would change.
	early, err := w.nextDocuments()
	if err != nil {
		return err
	}
	// Contracts are refused out of their turn, so a file may have to be given again.
	for tries := 0; len(report.Missing) > 0; tries++ {
		if tries == 1000 {
			return fmt.Errorf("these stay missing: %+v", report.Missing)
		}
		path := w.Path(report.Missing[random.IntN(len(report.Missing))].Copy)
		if _, err := intake.Command(w.ctx, w.Workspace, []string{path}, intake.Options{}); err != nil {
			return err
		}
		if report, err = recovery.Recover(w.ctx, w.Workspace, recovery.Options{DryRun: true}); err != nil {
			return err
		}
	}
	whole, err := w.nextDocuments()
	for contract, totals := range early {
		if err == nil && whole[contract] != totals {
			err = fmt.Errorf("%s was not held, and would have had %s where it should have %s", contract, totals, whole[contract])
		}
	}
	return err
}

// nextDocuments returns what a run some weeks later would ask of each contract.
func (w *world) nextDocuments() (map[string]string, error) {
	asked := map[string]string{}
	return asked, biller.Bill(w.ctx, w.Workspace, 0, biller.Job{Date: w.day + 50, DryRun: true}, nil, &biller.Summary{}, func(doc *store.Sealed) error {
		asked[doc.Contract] += fmt.Sprint(doc.Kind, " ", doc.Total, " ", doc.ToPay, "; ")
		return nil
	})
}
