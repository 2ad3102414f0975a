package simulation

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
)

const lawUndo = "a wrong file can be imported and undone"

// TestWrongFilesThatAreUndoneLeaveTheSameLines plays histories in which wrong files are imported, billed on
// for a night, and undone. It rebills only what the undos ask for, and must end as a workspace that never saw them.
func TestWrongFilesThatAreUndoneLeaveTheSameLines(t *testing.T) {
	total := counts{}
	for seed := *firstSeed; seed < *firstSeed+max(1, *seeds/4); seed++ {
		database := onSQLite
		if seed == 1 {
			database = fixture.OnPostgreSQL
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			h := newHistory(seed)
			w := stage{t: t, database: database}.newWorld(h)
			defer w.discard()
			u := &undoer{generator: generator{h, rand.New(rand.NewPCG(seed, 0))}, counts: total}
			// The other laws go by the true rows, which do not stand meanwhile.
			w.laws = []law{
				{name: lawUndo, beforeNight: u.importWrongFiles, onDocument: explains, afterNight: u.undo, atEnd: u.rebill},
				{name: lawAwake, afterNight: nothingIsLeftDue},
				{name: lawFresh, atEnd: endsAsAFreshWorkspace},
			}
			w.laws = append(w.laws, channelLaws()...)
			err := w.playNights(h.nights)
			if err == nil {
				err = w.check(func(l law) error { return call0(l.atEnd, w) })
			}
			if err != nil {
				path := filepath.Join(os.TempDir(), fmt.Sprintf("bolletta-undo-seed-%d.sh", seed))
				fixture.Check(t, os.WriteFile(path, []byte(w.script.String()), 0o600))
				t.Errorf("on %s it breaks the law that %s: %v\n%s plays it in an empty folder", w.day, asBreach(lawUndo, err).law, err, path)
			}
		})
	}
	for name, count := range total {
		if t.Logf("%6d × %s", count, name); count == 0 && *seeds >= defaultSeeds && *firstSeed == 0 {
			t.Errorf("no history has %s: the seeds test too little", name)
		}
	}
}

// undoer is an operator who imports wrong files before a night, and finds out the morning after.
type undoer struct {
	generator
	counts  counts
	wrong   []wrongImport
	rebills []biller.Job
}

type wrongImport struct {
	id   int64
	kind *wrongFile
}

// wrongFile makes up a file for a contract, or returns "" if it cannot.
type wrongFile struct {
	name        string
	needsRebill bool // what was billed on it does not come right by itself
	text        func(u *undoer, w *world, c terms) string
}

var wrongFiles = []*wrongFile{
	{"wrong readings", false, func(u *undoer, w *world, c terms) string {
		known := slices.DeleteFunc(facts[reading](w, nil), func(r reading) bool { return r.point.id != c.point || r.event != "" })
		if len(known) == 0 {
			return ""
		}
		last := known[len(known)-1]
		// One replaces a true reading, and the other has a key of its own.
		aside := &generator{&history{months: w.history.months}, u.Rand}
		aside.send(0, aside.misread(last))
		if day := w.day - 1; day > last.date {
			aside.send(0, aside.misread(last.point.reading(day, billing.Actual)))
		}
		return fileOf(aside.rows)
	}},
	{"wrong curves", false, func(u *undoer, w *world, _ terms) string {
		known := facts[curve](w, nil)
		if len(known) == 0 {
			return ""
		}
		aside := &generator{&history{months: w.history.months}, u.Rand}
		aside.sendCurve(0, known[len(known)-1])
		return strings.ReplaceAll(fileOf(aside.rows), ` E20="`, ` E20="1`)
	}},
	{"wrong extras", false, func(u *undoer, w *world, c terms) string {
		id := pick(&u.generator, "X"+pick(&u.generator, w.contracts()...).contract+"-0", "WRONG")
		return extraTable.head + line(id, c.contract, u.dayIn(min(c.first(), w.day), w.day), "once", "450", "Errato")
	}},
	{"a wrong index", true, func(_ *undoer, w *world, _ terms) string {
		month := w.day.Month() - 1
		return indexTable.head + line("PUN", month, "F0", "0.25", "EUR/kWh") + line("PUN", month, "F1", "0.25", "EUR/kWh") + line("PSV", month, "", "0.7", "EUR/Smc")
	}},
	{"a wrong end", true, func(u *undoer, w *world, c terms) string {
		if c.first() > w.day {
			return ""
		}
		return "contract,end\n" + line(c.contract, u.dayIn(c.first(), min(c.last(), w.day)))
	}},
	{"a wrong use", true, func(_ *undoer, _ *world, c terms) string {
		return "contract,use,tv_licence\n" + line(c.contract, "nonresident", "no")
	}},
	{"wrong payments", false, func(_ *undoer, w *world, c terms) string {
		return "payment,contract,date,amount\n" + line("WRONG", c.contract, w.day, "500")
	}},
}

func fileOf(rows []*row) string {
	text := rows[0].format.head
	for _, r := range rows {
		text += r.text
	}
	return text + rows[0].format.foot
}

func (u *undoer) importWrongFiles(w *world, n *night) error {
	contracts := w.contracts()
	for _, kind := range wrongFiles {
		text := ""
		if n.day != w.history.lastNight() && len(contracts) > 0 && u.chance(30) {
			text = kind.text(u, w, pick(&u.generator, contracts...))
		}
		if !u.counts.note(kind.name, text != "") {
			continue
		}
		path := filepath.Join(w.Dir, "wrong")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return err
		}
		w.script.file("wrong", text)
		w.script.command("import", "--force", "wrong")
		report, err := intake.Command(w.ctx, w.Workspace, []string{path}, intake.Options{Force: true})
		if err != nil {
			return err
		} else if report.Refused() > 0 {
			return fmt.Errorf("%s: %v", kind.name, report.Files[0].Problems)
		}
		u.wrong = append(u.wrong, wrongImport{report.Files[0].Import, kind})
	}
	return nil
}

func (u *undoer) undo(w *world, _ *night) error {
	for _, wrong := range slices.Backward(u.wrong) {
		w.script.command("undo", strconv.FormatInt(wrong.id, 10), "--reason", reason)
		report, err := intake.Undo(w.ctx, w.Workspace, wrong.id, reason, false)
		if err != nil {
			return err
		}
		u.counts.note("an undo that touches billed months", report.BilledMonths > 0)
		for _, t := range report.Contracts {
			months := civil.Months{From: t.Months[0], To: t.Months[len(t.Months)-1]}
			if wrong.kind.needsRebill {
				u.rebills = append(u.rebills, biller.Job{Contract: t.Contract, Rebill: &billing.Rebill{Months: months, Reason: reason}})
			}
		}
	}
	u.wrong = nil
	return w.give(&command{job: &biller.Job{Date: w.day}})
}

// rebill waits for the last night, when no contract is held for want of a row.
func (u *undoer) rebill(w *world) error {
	for _, job := range u.rebills {
		job.Date = w.day
		if err := w.give(&command{job: &job}); err != nil {
			return err
		}
	}
	return interestIsGivenBack(w)
}

// interestIsGivenBack checks the histories that have no true payment. The comparison of lines leaves interest out.
func interestIsGivenBack(w *world) error {
	if tracked, err := w.Store.PaymentsImported(w.ctx); tracked || err != nil {
		return err
	}
	net := map[string]billing.Money{}
	for _, doc := range w.documents {
		for i := range doc.Lines {
			if l := &doc.Lines[i]; l.Part == billing.PartInterest {
				net[doc.Contract] = net[doc.Contract].Plus(l.Amount)
			}
		}
	}
	held, err := w.held()
	for contract, sum := range net {
		if !sum.IsZero() && !slices.Contains(held, contract) {
			return fmt.Errorf("%s is left with %s of interest", contract, sum)
		}
	}
	return err
}
