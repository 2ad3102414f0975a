package billing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// extras adds the fees, indemnities and bonuses of the month.
func (r *rating) extras() {
	for i := range r.in.Extras {
		e := &r.in.Extras[i]
		line := Line{Group: e.Group, Part: PartExtra, Code: e.ID, Label: e.Label, Unit: "each", VATNature: e.VATNature}
		if e.Daily {
			line.Unit = "day"
		}
		times := e.times(&r.in.MonthState)
		r.trace.fact("extra "+e.ID, r.in.Month, e.Price.String()+" × "+dec.Int(times).String(), "")
		r.trace.step("%s", e.Price)
		var vat decimal.Decimal
		switch {
		case e.VAT != nil:
			vat = *e.VAT
		case e.Group == Deposit:
			line.VATNature = depositNature
		case e.Group == CMOR:
			line.VATNature = cmorNature
		default:
			vat = r.fixedVAT()
		}
		r.add(line, dec.Int(times), e.Price, vat)
	}
}

// times returns how often the extra is charged in a month.
func (e *Extra) times(month *MonthState) int {
	if !e.Daily {
		if e.From.Month() == month.Month {
			return 1
		}
		return 0
	}
	to := month.To
	if e.To != 0 {
		to = min(to, e.To)
	}
	return max(0, int(to-max(e.From, month.From))+1)
}

// extrasOf returns the extras that a month carries, and their digest.
func extrasOf(all []Extra, month *MonthState) (extras []Extra, fingerprint string) {
	for i := range all {
		if all[i].times(month) > 0 {
			extras = append(extras, all[i])
		}
	}
	if len(extras) == 0 {
		return nil, ""
	}
	slices.SortFunc(extras, func(a, b Extra) int { return cmp.Compare(a.ID, b.ID) })
	sum := digest.Empty
	for i := range extras {
		e := &extras[i]
		sum = sum.Text(e.ID).Word(uint64(e.times(month))).Number(&e.Price).Text(string(e.Group)).Number(e.VAT).Text(e.VATNature)
	}
	return extras, sum.String()
}
