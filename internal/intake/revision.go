package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// movesNoMoney are the columns that may be emptied without a doubt. Any other is taken to change a bill.
var movesNoMoney = strings.Fields("billing_address billing_postcode billing_city billing_province billing_country email sdi_code pec fault_number tax_code vat_number")

// contract counts and reviews what the file does to one contract.
func (r *review) contract(rev *store.Revision) error {
	var changedRows, newRows []int // of the file
	for i, row := range rev.Rows {
		if row.Row == 0 || row.Was == &rev.After[i] {
			continue
		}
		var changes []Change // from what held in the row's months
		switch {
		case row.Was != nil:
			if changes = r.changes(*row.Was, rev.After[i]); len(changes) == 0 {
				continue
			}
			kind, key := rowKey(rev.After[i])
			r.note(Difference{row.Row, kind + " " + key, changes})
			changedRows = append(changedRows, row.Row)
		case i > 0:
			changes = r.changes(rev.After[i-1], rev.After[i])
			fallthrough
		default:
			newRows = append(newRows, row.Row)
		}
		if !row.Carried {
			r.row(rev, i, changes)
		}
	}
	slices.Sort(changedRows)
	changedRows = slices.DeleteFunc(slices.Compact(changedRows), func(row int) bool { return slices.Contains(newRows, row) })
	r.found.New, r.found.Changed = r.found.New+len(newRows), r.found.Changed+len(changedRows)
	if len(changedRows)+len(newRows) > 0 {
		r.whole(rev)
	}
	return r.err
}

// row reviews one row that is new or changed.
func (r *review) row(rev *store.Revision, i int, changes []Change) {
	t, row := &rev.After[i], rev.Rows[i].Row
	if r.spelling.FromLastDay(row) {
		r.found.doubt(row, "valid_from", "%s is the last day of its month, and is taken as the whole of %s for contract %s: if the row is to hold from the next month, write %s",
			t.ValidFrom.Last(), t.ValidFrom, t.Contract, t.ValidFrom+1)
	}
	var dropped, putBack []string
	for _, c := range changes {
		switch {
		case c.Column == "valid_from":
		case c.Column == "end":
			r.misplacedEnd(rev, i)
		case billing.OnFirstRow(c.Column) && i > 0:
			first := r.cell(rev.After[0], c.Column)
			if c.New != "" && c.New != first && (c.Column != "start" || t.Start.Month() != t.ValidFrom) {
				r.found.doubt(row, c.Column, "%s %s has no effect here: contract %s takes it from its first row, which has %s", c.Column, c.New, t.Contract, cmp.Or(first, "none"))
			}
		case (c.New == "" || c.Column == "customer" && c.New == t.Contract) && !slices.Contains(movesNoMoney, c.Column) && !r.spelling.SaysNo(row, c.Column):
			dropped = append(dropped, c.Column+" "+c.Old)
		case i+1 < len(rev.After) && rev.Rows[i+1].Row == 0 && !billing.OnFirstRow(c.Column) && r.cell(rev.After[i+1], c.Column) == c.Old:
			putBack = append(putBack, c.Column)
		}
	}
	if len(dropped) > 0 {
		r.found.doubt(row, "", "contract %s loses %s, which this row leaves empty: give it again if it still holds", t.Contract, strings.Join(dropped, ", "))
	}
	if len(putBack) > 0 {
		_, later := rowKey(rev.After[i+1])
		r.found.warn(row, putBack[0], "the later row of contract %s keeps the old %s: change that row too, if the new value is to last", later, strings.Join(putBack, ", "))
	}
	if r.spelling.Undated(row) {
		r.notYetInForce(rev, i, changes)
	}
	before := rev.Rows[i].Was
	if before == nil && i > 0 {
		before = &rev.After[i-1]
	} else if before == nil && len(rev.After) > 1 {
		r.misplacedEnd(rev, i)
	}
	if before != nil && anotherHolder(before, t) {
		r.found.doubt(row, "", "contract %s passes from %s to %s, with its account and its consumption so far: for a new holder, end it and start a new contract; "+
			"if this corrects a mistake, `bolletta reissue` corrects the documents issued", t.Contract, holder(before), holder(t))
	}
}

// notYetInForce doubts a change without a date that reaches only a row entered ahead, while bills and debits go on by today's.
func (r *review) notYetInForce(rev *store.Revision, i int, changes []Change) {
	t, today := &rev.After[i], r.im.w.Today()
	from := cmp.Or(t.ValidFromDay, t.ValidFrom.First())
	if i == 0 || from <= today {
		return
	}
	var kept []string
	for _, c := range changes {
		if c.Column != "end" && !billing.OnFirstRow(c.Column) && r.cell(*rev.After.On(today), c.Column) != c.New {
			kept = append(kept, c.Column)
		}
	}
	if len(kept) > 0 {
		r.found.doubt(rev.Rows[i].Row, "valid_from", "contract %s keeps the old %s until %s, when its latest row begins: to change it sooner too, give the change again with a valid_from",
			t.Contract, strings.Join(kept, ", "), from)
	}
}

func (r *review) cell(t billing.Terms, column string) string {
	for _, c := range r.im.speller.Cells(t) {
		if c.Column == column {
			return c.Text()
		}
	}
	return ""
}

func holder(t *billing.Terms) string { return strings.TrimSpace(t.TaxCode + " " + t.VATNumber) }

// anotherHolder reports whether a code has changed, rather than been added or left out.
func anotherHolder(was, is *billing.Terms) bool {
	differ := func(a, b string) bool { return a != "" && b != "" && a != b }
	kept := func(code string) bool { return code != "" && (code == is.TaxCode || code == is.VATNumber) }
	return differ(was.TaxCode, is.TaxCode) || differ(was.VATNumber, is.VATNumber) || !kept(was.TaxCode) && !kept(was.VATNumber)
}

// misplacedEnd doubts an end, or the removal of one, that a later row overrules.
func (r *review) misplacedEnd(rev *store.Revision, i int) {
	t, last, was := &rev.After[i], &rev.After[len(rev.After)-1], rev.Rows[i].Was
	if t.End == last.End || (t.End == 0 && (was == nil || was.End == 0)) {
		return
	}
	r.found.doubt(rev.Rows[i].Row, "end", "%s has no effect here: contract %s takes its end from its last row, from %s, which has %s. A table of only contract and end changes that row",
		endOf(t), t.Contract, cmp.Or(last.ValidFromDay.String(), last.ValidFrom.String()), endOf(last))
}

func endOf(t *billing.Terms) string {
	if t.End == 0 {
		return "an empty end"
	}
	return fmt.Sprint("the end ", t.End)
}

// usualLateEnd is by how many months an end may move on without that being doubted.
const usualLateEnd = 3

// whole reviews what the rows come to together.
func (r *review) whole(rev *store.Revision) {
	first, id := &rev.After[0], rev.After[0].Contract
	firstRow, lastRow := rev.Rows[0].Row, rev.Rows[len(rev.Rows)-1].Row
	known := len(rev.Before) > 0
	if lacksCalendarYear(rev.After) && (!known || !lacksCalendarYear(rev.Before)) {
		r.found.doubt(firstRow, "used_calendar_year", "contract %s is taken over in %s without used_calendar_year, so its tiers of excise, VAT and network charges begin the year again: "+
			"give the Smc billed since January, or 0", id, first.BillFrom)
	}
	if !known {
		return
	}
	was := &rev.Before[0]
	if end := rev.Before.End(); end != civil.Never && rev.After.End() == civil.Never {
		r.found.doubt(lastRow, "end", "contract %s ended on %s, and this row has no end: it reopens, and is billed again. If that is not meant, undo this import", id, end)
	} else if end != civil.Never && rev.After.End() > end.AddMonths(usualLateEnd) {
		r.found.doubt(lastRow, "end", "contract %s ended on %s, and now ends on %s: it is billed for all that time. If that is not meant, undo this import", id, end, rev.After.End())
	}
	if from, now := rev.Before.FirstDay(), rev.After.FirstDay(); rev.Billed && from.Month() != now.Month() {
		r.found.doubt(firstRow, "", "contract %s was billed from %s, and its start or bill_from now says %s: its next invoice takes back or adds the months between. "+
			"If that is not meant, undo this import", id, from, now)
	}
	if was.Point != first.Point {
		r.found.doubt(firstRow, "point", "contract %s moves from point %s to %s, and all its months then rest on that point's readings: "+
			"a customer who moves needs a new contract; if this corrects a mistake, `bolletta reissue` corrects the documents issued", id, was.Point, first.Point)
	}
	if rev.Billed && first.Instalment != nil && (was.Instalment == nil || !was.Instalment.Equal(*first.Instalment)) {
		r.found.doubt(firstRow, "instalment", "instalment sets only the first rata, and contract %s has been billed: `bolletta instalment` changes one that is running", id)
	}
}

func lacksCalendarYear(c billing.Contract) bool {
	first := c.FirstDay()
	return c[0].Commodity() == tariffs.Gas && c[0].UsedCalendarYear == nil && first > c[0].Start && first.Month().OfYear() != time.January
}
