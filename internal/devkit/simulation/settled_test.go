package simulation

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/store"
)

// Nothing is settled in a contract's first year, so this law has histories of its own: long ones, with rows that no true meter would give.

const (
	lawUnread        = "a night that leaves the settled past unread equals one that reads it"
	defaultLongSeeds = 4

	pastUnread   = "a document made without reading the settled past"
	pastReopened = "a settled past reopened"
)

var longSeeds = flag.Uint64("long-seeds", defaultLongSeeds, "how many histories of several years to play")

func TestTheSettledPastNeedNotBeRead(t *testing.T) {
	var mu sync.Mutex
	total := counts{}
	t.Cleanup(func() {
		for _, name := range []string{pastUnread, pastUnread + ", which is estimated", pastUnread + ", which recalculates", pastReopened} {
			if t.Logf("%6d × %s", total[name], name); total[name] == 0 && *longSeeds >= defaultLongSeeds {
				t.Errorf("no history has %s: the seeds test too little", name)
			}
		}
	})
	for seed := *firstSeed; seed < *firstSeed+*longSeeds; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			h := newHistory(seed, lengthen)
			for i := range h.nights {
				if n := &h.nights[i]; i%6 != 0 { // the bank and the SDI take most of the time, and know nothing of readings
					n.commands = slices.DeleteFunc(n.commands, func(c *command) bool { return c.job == nil })
				}
			}
			w := stage{t: t, database: onSQLite}.newWorld(h)
			defer w.discard()
			w.laws = []law{{name: lawUnread, beforeCommand: needsNoPast, afterNight: undoesAnOddRow}}
			if err := cmp.Or(w.playNights(h.nights), verifies(w, nil)); err != nil {
				t.Errorf("seed %d, on %s: %v", seed, w.day, err)
			}
			mu.Lock()
			defer mu.Unlock()
			for name, n := range w.counts {
				total[name] += n
			}
		})
	}
}

// lengthen makes a history of about four years, in which most points keep their holder and their meter.
func lengthen(g *generator) {
	g.months, g.points = civil.Months{From: gasBegins, To: gasBegins + civil.Month(g.between(40, 49))}, nil
	g.add(row{format: &format{name: "later-rates.csv"}, text: fixture.RatesFor(civil.Months{From: gasBegins + 12, To: g.months.To + 12})})
	for n := range 4 {
		p := g.newPoint(n + 1)
		if g.chance(80) {
			p.holders = []holder{{contract: p.holders[0].contract, first: p.holders[0].first}}
		}
		if g.chance(60) {
			p.meters = p.meters[:1]
		}
		g.points = append(g.points, p)
		for range g.between(0, 4) {
			g.sendOdd(p)
		}
	}
}

var oddTable = &format{name: "odd-readings.csv", head: "point,date,kind,reading,f1,f2,f3,converter,reactive_f1,reactive_f2,k,digits,c,meter\n"}

// sendOdd sends a reading, perhaps years late, that has something which the point's others lack.
func (g *generator) sendOdd(p *point) {
	date := g.dayIn(p.origin+1, g.months.To.Last())
	m := p.meterOn(date)
	dials := p.dials(m, max(m.since, date-pick[civil.Day](g, 0, 0, 0, 0, 15, 700)))
	if m.digits > 0 {
		dials[0] %= 1e9
	}
	cells := map[string]any{"reading": thousandths(dials[0])}
	if p.banded {
		cells = map[string]any{"f1": thousandths(dials[0]), "f2": thousandths(dials[1]), "f3": thousandths(dials[2])}
	}
	switch odd := g.IntN(6); {
	case odd == 0:
		cells["meter"] = pick(g, "A1", "B2")
	case odd == 1:
		cells["digits"] = 9
	case odd == 2 && p.gas:
		cells["c"] = "1.1"
	case odd == 2:
		cells["k"] = 2
	case odd == 3 && p.gas:
		cells["converter"] = pick(g, 0, int(date-p.origin)*40)
	case odd == 3:
		kvarh := pick(g, 0, int(date-p.origin)*400)
		cells["reactive_f1"], cells["reactive_f2"] = kvarh, kvarh
	case odd == 4 && !p.gas && !p.banded:
		bands := pick(g, 0, dials[0]/3)
		cells = map[string]any{"reading": thousandths(cmp.Or(3*bands, dials[0])), "f1": thousandths(bands), "f2": thousandths(bands), "f3": thousandths(bands)}
	}
	cells["point"], cells["date"], cells["kind"] = p.id, date, pick(g, billing.Actual, billing.Actual, billing.Self)
	var text []any
	for column := range strings.SplitSeq(strings.TrimSpace(oddTable.head), ",") {
		text = append(text, cmp.Or(cells[column], any("")))
	}
	g.add(row{day: date + pick(g, 0, g.days(0, 900)), point: p, format: oddTable, key: line(p.id, date), text: line(text...)})
}

// undoesAnOddRow now and then withdraws an import of odd readings that stands, however old.
func undoesAnOddRow(w *world, n *night) error {
	if n.day%16 != 0 {
		return nil
	}
	imports, err := w.Store.Imports(w.ctx, store.ImportFilter{Limit: 10000})
	for _, file := range imports {
		if filepath.Base(file.Name) == oddTable.name && file.UndoneAt == "" {
			_, err := intake.Undo(w.ctx, w.Workspace, file.ID, reason, false)
			return err
		}
	}
	return err
}

// needsNoPast computes what a run would issue in both ways.
func needsNoPast(w *world, c *command) error {
	if c.job == nil || c.job.Rebill != nil {
		return nil
	}
	market, err := w.Market(w.ctx)
	if err != nil {
		return err
	}
	contracts, err := w.Store.ContractsAfter(w.ctx, store.Scope{}, "", biller.BatchSize)
	if err != nil || len(contracts) == 0 {
		return err
	}
	open, err := w.Store.OpenAccounts(w.ctx, contracts)
	for i := 0; i < len(open) && err == nil; i++ {
		if open[i].Settled != nil {
			err = w.compareWithWhole(market, &open[i])
		}
	}
	return err
}

func (w *world) compareWithWhole(market *billing.Market, open *billing.Account) error {
	request := billing.Request{Date: w.day, Number: strconv.Itoa}
	short, err := billing.Next(market, *open, request)
	if w.counts.note(pastReopened, errors.Is(err, billing.ErrReopened)) {
		return nil
	}
	whole, errWhole := w.Store.Account(w.ctx, open.Contract[0].Contract)
	if err := errors.Join(err, errWhole); err != nil {
		return err
	}
	long, err := billing.Next(market, *whole, request)
	for _, doc := range short.Documents {
		w.counts.note(pastUnread, true)
		w.counts.note(pastUnread+", which is estimated", doc.Estimated())
		w.counts.note(pastUnread+", which recalculates", len(doc.Recalculated) > 0)
	}
	short.Settled, long.Settled = nil, nil // one settles a few months at a time, and the other all at once
	got, _ := json.Marshal(short)
	if want, _ := json.Marshal(long); err == nil && string(got) != string(want) {
		return fmt.Errorf("without its past, contract %s gives\n%s\nand with it\n%s", open.Contract[0].Contract, got, want)
	}
	return err
}
