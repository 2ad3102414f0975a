package bank_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/store"
)

var errKilled = errors.New("killed")

// Whatever a killed export shows goes to the bank at once, as a script might send it.
func TestAKillNeitherLosesNorDoublesAFile(t *testing.T) {
	t.Parallel()
	for point, struck := 0, true; struck; point++ {
		o, dir := newOffice(t, 2), t.TempDir()
		o.imports("contract,mandate_scheme\nP2,B2B\n")
		fixture.Run(t, o.w, "2026-02-05")
		left := point
		dying := fixture.Open(t, o.w.Dir, store.Options{AroundCommit: func(commit func() error) error {
			if left -= 2; left >= 0 {
				return commit()
			} else if left == -1 {
				return errors.Join(commit(), errKilled)
			}
			return errKilled
		}})
		var sent []string
		export := func(o *office, name string) error {
			_, err := bank.Export(t.Context(), o.w, bank.Options{Path: filepath.Join(dir, name), Day: civil.MustDay("2026-02-12")})
			paths, _ := filepath.Glob(filepath.Join(dir, "*.xml"))
			for _, path := range paths {
				sent = append(sent, o.debitsIn(path)...)
				fixture.Check(t, os.Remove(path))
			}
			return err
		}
		if err := export(&office{TB: t, w: dying}, "0.xml"); !errors.Is(err, errKilled) {
			fixture.Check(t, err)
			struck = false
		}
		fixture.Check(t, export(o, strconv.Itoa(point/2%2)+".xml"))
		fixture.Check(t, export(o, "0.xml"))
		if slices.Sort(sent); !slices.Equal(sent, []string{firstDebit, "2026-000002-1 129.79 2026-02-25"}) || (!struck && point < 8) {
			t.Fatalf("killed at %d: the bank has had %q", point, sent)
		}
		o.stands("2026-02-25", "0.00")
	}
}
