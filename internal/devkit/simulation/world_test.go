package simulation

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
)

// setting lets a contract use several times what it declares, as a supero needs, without being held.
const setting = "implausible_times: 30"

// stage is where histories are played.
type stage struct {
	t        testing.TB
	database func(testing.TB) string // the setting for a new workspace
	planted  []law                   // faults, which act before the laws look
}

// world is a real workspace in which a history is being played.
type world struct {
	*workspace.Workspace
	ctx     context.Context
	stage   stage
	history *history
	laws    []law
	counts  counts
	script  script

	day       civil.Day
	imported  []*row              // in order, also those that later ones replace
	documents []*billing.Document // all, in order
	tonight   int                 // the first of the documents that this night issued
	summary   *biller.Summary     // of the last job
	bank      transfers
	decided   []decided
	sepa      sepa
	sdi       exchange
}

func (s stage) newWorld(h *history) *world {
	w := &world{Workspace: fixture.New(s.t, append(slices.Clip(h.settings), s.database(s.t))...), ctx: s.t.Context(), stage: s, history: h, laws: slices.Clone(s.planted), counts: counts{}}
	w.script.settings = h.settings
	for _, f := range features {
		if f.laws != nil {
			w.laws = append(w.laws, f.laws()...)
		}
	}
	return w
}

// discard frees the workspace at once, since shrinking makes hundreds.
func (w *world) discard() {
	fixture.Check(w.stage.t, errors.Join(w.Close(), os.RemoveAll(w.Dir)))
}

// play plays a history up to the first law that does not hold.
func (s stage) play(h *history) (*world, *breach) {
	w := s.newWorld(h)
	defer w.discard()
	err := w.playNights(h.nights)
	if err == nil && h.settles {
		err = w.check(func(l law) error { return call0(l.atEnd, w) })
	}
	if err == nil {
		return w, nil
	}
	return w, asBreach("every command succeeds", err)
}

func asBreach(law string, err error) *breach {
	if b := (*breach)(nil); errors.As(err, &b) {
		return &breach{b.law, err}
	}
	return &breach{law, err}
}

func (w *world) check(hook func(law) error) error {
	for _, l := range w.laws {
		if err := hook(l); err != nil {
			return asBreach(l.name, err)
		}
	}
	return nil
}

func call0(hook func(*world) error, w *world) error {
	if hook == nil {
		return nil
	}
	return hook(w)
}

func call[T any](hook func(*world, T) error, w *world, arg T) error {
	if hook == nil {
		return nil
	}
	return hook(w, arg)
}

func (w *world) playNights(nights []night) error {
	for _, n := range nights {
		due := slices.DeleteFunc(slices.Clone(w.history.rows), func(r *row) bool { return r.day > n.day || (w.day != 0 && r.day <= w.day) })
		w.day, w.tonight = n.day, len(w.documents)
		if err := w.importRows(due); err != nil {
			return &breach{"every file is imported", err}
		}
		// An operator can name only a contract that is there.
		n.commands = slices.DeleteFunc(slices.Clone(n.commands), func(c *command) bool {
			return c.job != nil && c.job.Contract != "" && w.contract(c.job.Contract) == terms{}
		})
		if err := w.check(func(l law) error { return call(l.beforeNight, w, &n) }); err != nil {
			return err
		}
		for _, c := range n.commands {
			if err := w.give(c); err != nil {
				return err
			}
		}
		if err := w.check(func(l law) error { return call(l.afterNight, w, &n) }); err != nil {
			return err
		}
	}
	return nil
}

// give gives one command, and checks the laws around it.
func (w *world) give(c *command) error {
	before := len(w.documents)
	err := w.check(func(l law) error { return call(l.beforeCommand, w, c) })
	switch {
	case err != nil:
	case c.job != nil:
		w.summary, err = w.bill(*c.job)
	default:
		err = c.do(w)
	}
	for _, doc := range w.documents[before:] {
		w.script.issued(doc)
		for _, f := range features {
			for name, shows := range f.signs {
				w.counts.note(name, shows(doc))
			}
		}
		if err == nil {
			err = w.check(func(l law) error { return call(l.onDocument, w, doc) })
		}
	}
	if err != nil {
		return err
	}
	return w.check(func(l law) error { return call(l.afterCommand, w, c) })
}

// importRows imports rows with one command, in a file for each format.
func (w *world) importRows(rows []*row) error {
	w.imported = append(w.imported, rows...)
	var formats []*format
	texts := map[*format]string{}
	for _, r := range newest(rows) {
		if texts[r.format] == "" {
			formats = append(formats, r.format)
		}
		texts[r.format] += r.text
	}
	var names, paths []string
	for _, f := range formats {
		text, path := f.head+texts[f]+f.foot, filepath.Join(w.Dir, f.name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return err
		}
		w.script.file(f.name, text)
		names, paths = append(names, f.name), append(paths, path)
	}
	if len(paths) == 0 {
		return nil
	}
	// A row may go back to what it was, in a file like an earlier one.
	w.script.command(append([]string{"import", "--force"}, names...)...)
	report, err := intake.Command(w.ctx, w.Workspace, paths, intake.Options{Force: true})
	if err == nil && slices.ContainsFunc(report.Files, func(f *intake.File) bool { return f.Status != intake.Imported }) {
		var problems strings.Builder
		report.Print(&problems, &problems)
		return fmt.Errorf("%s", problems.String())
	}
	return err
}

// answer is a file from the bank or the SDI, which an operator may undo and import again.
type answer struct {
	name, text string
	id         int64 // of its import, while that stands
}

func (a *answer) stands() bool { return a != nil && a.id != 0 }

func (w *world) importAnswer(a *answer) error {
	if err := os.WriteFile(w.Path(a.name), []byte(a.text), 0o600); err != nil {
		return err
	}
	w.script.file(a.name, a.text)
	w.script.command("import", a.name)
	report, err := intake.Command(w.ctx, w.Workspace, []string{w.Path(a.name)}, intake.Options{})
	if err != nil {
		return err
	} else if f := report.Files[0]; f.Status != intake.Imported {
		return fmt.Errorf("%s is %s: %v", a.name, f.Status, f.Problems)
	}
	a.id = report.Files[0].Import
	return nil
}

func (w *world) undoAnswer(a *answer) error {
	w.script.command("undo", fmt.Sprint(a.id), "--reason", reason)
	_, err := intake.Undo(w.ctx, w.Workspace, a.id, reason, false)
	a.id = 0
	return err
}

// newest returns the last row of each key.
func newest(rows []*row) (kept []*row) {
	type key struct {
		format *format
		key    string
	}
	place := map[key]int{}
	for _, r := range rows {
		if at, known := place[key{r.format, r.key}]; known {
			kept[at] = r
		} else {
			place[key{r.format, r.key}], kept = len(kept), append(kept, r)
		}
	}
	return kept
}

// facts returns what the rows of one type that stand now say of a point, or of all if it is nil.
func facts[T any](w *world, p *point) (all []T) {
	rows := slices.DeleteFunc(slices.Clone(w.imported), func(r *row) bool {
		_, ok := r.fact.(T)
		return !ok || (p != nil && r.point != p)
	})
	for _, r := range newest(rows) {
		all = append(all, r.fact.(T))
	}
	return all
}

// contracts returns each contract as it is known now: its first row, with the end of its last.
func (w *world) contracts() (contracts []terms) {
	rows := facts[terms](w, nil)
	slices.SortStableFunc(rows, func(a, b terms) int { return int(a.validFrom - b.validFrom) })
	for _, t := range rows {
		if i := slices.IndexFunc(contracts, func(c terms) bool { return c.contract == t.contract }); i >= 0 {
			contracts[i].end = t.end
		} else {
			contracts = append(contracts, t)
		}
	}
	return contracts
}

// contract returns one of the contracts, or the zero value if it is not known yet.
func (w *world) contract(id string) terms {
	for _, c := range w.contracts() {
		if c.contract == id {
			return c
		}
	}
	return terms{}
}

func (w *world) documentsOf(contract string) []*billing.Document {
	return slices.DeleteFunc(slices.Clone(w.documents), func(d *billing.Document) bool { return d.Contract != contract })
}

// nightOf returns the day on which a row is imported.
func (w *world) nightOf(r *row) civil.Day {
	return w.history.nights[slices.IndexFunc(w.history.nights, func(n night) bool { return n.day >= r.day })].day
}
