package intake

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
)

// shownDifferences bounds the changed rows that a report holds and prints for one file.
const shownDifferences = 20

// review compares a file with what it replaces, and doubts the changes that are rarely meant.
type review struct {
	im       *importer
	found    File // only its counts, differences and warnings
	spelling *input.Spelling
	replaced curveSums
	err      error // of the spool
}

func (im *importer) newReview(result *input.Result) *review {
	r := &review{im: im, spelling: &result.Spelling}
	r.found.New = result.New
	if spool := im.options.Spool; spool != nil {
		r.found.spooled.from, r.found.spooled.to = spool.size, spool.size
	}
	return r
}

// wanted reports whether another difference would be kept.
func (r *review) wanted() bool {
	return r.im.options.Spool != nil || len(r.found.Differences) < shownDifferences
}

func (r *review) note(d Difference) {
	if len(r.found.Differences) < shownDifferences {
		r.found.Differences = append(r.found.Differences, d)
	}
	if spool := r.im.options.Spool; spool != nil {
		r.err = cmp.Or(r.err, spool.add(&d))
		r.found.spooled.to = spool.size
	}
}

func (r *review) changes(was, is any) []Change {
	return changesOf(r.im.speller.cells(was), r.im.speller.cells(is))
}

// finish compares all but contracts, which are seen as they are checked, and puts what it has found in the report.
func (r *review) finish(sink *store.Import, file *File, correction bool) error {
	added, changed, err := sink.Compare(r.replacement)
	if err != nil {
		return err
	}
	r.found.New, r.found.Changed = r.found.New+added, r.found.Changed+changed
	if s := &r.replaced; s.days > 0 && !correction {
		r.found.doubt(s.row, "", "the file replaces the curves of %s, the first being %s: %s kWh become %s. Make sure that it has the energy drawn, and not that injected",
			text.Count(s.days, "day"), s.first, s.was, s.is)
	}
	if err := errors.Join(sink.OddPayments(r.im.w.Today(), r.oddPayment), r.prices(sink, file)); err != nil {
		return err
	}
	file.New, file.Changed, file.Unchanged = r.found.New, r.found.Changed, max(0, file.Rows-r.found.New-r.found.Changed)
	file.Differences, file.spooled = r.found.Differences, r.found.spooled
	file.Warnings, file.Doubts = append(r.found.Warnings, file.Warnings...), r.found.Doubts
	file.Warnings = file.Warnings[:min(len(file.Warnings), input.MaxProblems)]
	return r.err
}

func (r *review) replacement(p store.Replacement) error {
	if r.wanted() {
		kind, key := rowKey(p.New)
		r.note(Difference{p.Row, kind + " " + key, r.changes(p.Old, p.New)})
	}
	switch is := p.New.(type) {
	case billing.Reading:
		r.reading(p.Row, p.Old.(billing.Reading), is)
	case billing.CurveDay:
		if was := p.Old.(billing.CurveDay); !is.Cancelled && !completes(&was, &is) {
			r.replaced.add(p)
		}
	case billing.Extra:
		r.extra(p.Row, p.Old.(billing.Extra), is)
	case billing.Payment:
		r.payment(p.Row, p.Old.(billing.Payment), is)
	}
	return nil
}

func (r *review) reading(row int, was, is billing.Reading) {
	var dropped []string
	for _, v := range []struct {
		column  string
		was, is *decimal.Decimal
	}{
		{"k", was.K, is.K}, {"c", was.C, is.C}, {"converter", was.Converter, is.Converter}, {"peak_kw", was.PeakKW, is.PeakKW},
		{"reactive_f1", was.ReactiveF1, is.ReactiveF1}, {"reactive_f2", was.ReactiveF2, is.ReactiveF2}, {"reactive_injected_f3", was.InjectedF3, is.InjectedF3},
	} {
		if v.was != nil && v.is == nil && !v.was.IsZero() && (v.column != "k" || !v.was.Equal(dec.Int(1))) {
			dropped = append(dropped, v.column+" "+v.was.String())
		}
	}
	if len(dropped) > 0 && !is.Cancelled {
		r.found.doubt(row, "", "the reading of %s on %s loses %s, which this row leaves empty: give it again if it still holds", is.Point, is.Date, strings.Join(dropped, ", "))
	}
}

// completes reports whether a curve only fills the gaps of an earlier one.
func completes(was, is *billing.CurveDay) bool {
	return was.Cancelled || slices.EqualFunc(was.Quarters, is.Quarters, func(a, b int64) bool { return a == b || a == billing.CurveGap })
}

// curveSums adds up the days that two sets of curves disagree on.
type curveSums struct {
	days, row int
	first     string
	was, is   decimal.Decimal
}

func (s *curveSums) add(p store.Replacement) {
	was, is := p.Old.(billing.CurveDay), p.New.(billing.CurveDay)
	if s.days++; s.days == 1 {
		s.row, s.first = p.Row, fmt.Sprintf("%s of %s", is.Date, is.Point)
	}
	s.was, s.is = s.was.Add(curveTotal(&was)), s.is.Add(curveTotal(&is))
}

const reusedID = "if that is not meant, undo this import and give the new one an id of its own"

func (r *review) extra(row int, was, is billing.Extra) {
	switch {
	case was.Contract != is.Contract:
		r.found.doubt(row, "contract", "extra %s moves from contract %s to %s, so %[2]s is no longer charged %[4]s for %[5]q: %[6]s", is.ID, was.Contract, is.Contract, was.Price, was.Label, reusedID)
	case was.Label != is.Label && was.From != is.From:
		r.found.doubt(row, "extra", "extra %s was %s for %q on %s, which is no longer charged: %s", is.ID, was.Price, was.Label, was.From, reusedID)
	case was.To != 0 && is.To == 0 && is.Daily:
		r.found.doubt(row, "to", "extra %s ended on %s, and now has no end", is.ID, was.To)
	case was.VAT != nil && is.VAT == nil:
		r.found.doubt(row, "vat", "extra %s had VAT at %s, and now takes the default", is.ID, was.VAT)
	}
}

func payee(p *billing.Payment) string {
	switch {
	case p.Invoice != "":
		return "invoice " + p.Invoice
	case p.Contract != "":
		return "contract " + p.Contract
	case p.Customer != "":
		return "customer " + p.Customer
	}
	return ""
}

func (r *review) payment(row int, was, is billing.Payment) {
	switch paid := billing.Euro(was.Amount); {
	case was.Cancelled:
	case payee(&was) != payee(&is) && payee(&was) != "" && (payee(&is) != "" || !is.Cancelled):
		r.found.doubt(row, "payment", "payment %s moves from %s to %s, so the %s paid on %s no longer count there: %s",
			is.ID, payee(&was), cmp.Or(payee(&is), "nobody"), paid, was.Date, reusedID)
	case was.Date != is.Date && !is.Cancelled && !is.Amount.IsZero() && (!was.Amount.Equal(is.Amount) || was.Date.Month() != is.Date.Month()):
		r.found.doubt(row, "payment", "payment %s was %s paid on %s, which no longer count: %s", is.ID, paid, was.Date, reusedID)
	}
}

func (r *review) oddPayment(p store.OddPayment) {
	if p.Repeats != "" {
		r.found.doubt(p.Row, "payment", "payment %s repeats payment %s, for the same sum, and both count: if they are one, import this one again with cancelled yes", p.Payment, p.Repeats)
	} else {
		r.found.doubt(p.Row, "date", "payment %s is dated %s, in the future, and counts for nothing until then: if the date is wrong, import it again corrected", p.Payment, p.Date)
	}
}
