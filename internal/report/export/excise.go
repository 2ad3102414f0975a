package export

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// exciseLayout sums the excise by the province supplied, use, class and rate.
type exciseLayout struct {
	sums    map[exciseKey]exciseSum
	other   billing.Money // the lines that are not excise
	fetch   func(number string) (*billing.Document, error)
	fetched map[string]*billing.Document // for the document at hand
}

type exciseKey struct {
	province, commodity, tax, class, use, unit, rate string
	year                                             int
}

type exciseSum struct {
	rate, quantity, exempt decimal.Decimal
	amount                 billing.Money
}

func (*exciseLayout) headings() string {
	return "province commodity tax class year rate unit quantity amount use exempt"
}

func (x *exciseLayout) add(t *table, d *billing.Document) {
	if x.sums == nil {
		x.sums = map[exciseKey]exciseSum{}
	}
	x.fetched = map[string]*billing.Document{}
	t.err = cmp.Or(t.err, x.addTaxed(d), x.addExempt(d))
}

func (x *exciseLayout) addTaxed(d *billing.Document) error {
	for i := range d.Lines {
		l := &d.Lines[i]
		if l.Group != billing.Excise {
			x.other = x.other.Plus(l.Amount)
			continue
		}
		terms, err := x.termsOf(d, l)
		if err != nil {
			return err
		}
		key := exciseKey{terms.Province, string(d.Commodity), l.Code, l.Class, string(terms.Use), l.Unit, l.UnitPrice.String(), l.Month.Year()}
		sum := x.sums[key]
		x.sums[key] = exciseSum{l.UnitPrice, sum.quantity.Add(l.Quantity), sum.exempt, sum.amount.Plus(l.Amount)}
	}
	return nil
}

// earlier fetches a document that d names. It must be an earlier one, so that no walk goes round in a circle.
func (x *exciseLayout) earlier(d *billing.Document, number string) (_ *billing.Document, err error) {
	if x.fetched[number] == nil {
		if x.fetched[number], err = x.fetch(number); err != nil {
			return nil, err
		}
	}
	found := x.fetched[number]
	if cmp.Or(cmp.Compare(found.Date, d.Date), cmp.Compare(serialOf(found.Number), serialOf(d.Number))) >= 0 {
		return nil, fmt.Errorf("%s follows %s, which is no earlier document: run `bolletta verify`", d.Number, number)
	}
	return found, nil
}

func serialOf(number string) int {
	serial, _ := strconv.Atoi(number[strings.LastIndex(number, "-")+1:])
	return serial
}

// termsOf returns the row under which a line is booked. One that takes back another goes where that went.
func (x *exciseLayout) termsOf(d *billing.Document, l *billing.Line) (*billing.Terms, error) {
	for l.Reverses != "" {
		original, err := x.earlier(d, l.Reverses)
		if err != nil {
			return nil, err
		}
		if l.ReversesLine < 1 || l.ReversesLine > len(original.Lines) {
			return nil, fmt.Errorf("%s takes back line %d of %s, which has no such line: run `bolletta verify`", d.Number, l.ReversesLine, l.Reverses)
		}
		d, l = original, &original.Lines[l.ReversesLine-1]
	}
	return d.Inputs.Contract.In(l.Month), nil
}

// addExempt books the kWh that the document leaves exempt, and takes back those of the months that it recalculates.
func (x *exciseLayout) addExempt(d *billing.Document) (err error) {
	if d.Commodity != tariffs.Power {
		return nil
	}
	cancels := d.Cancels != ""
	for d.Inputs.Reissue != nil { // it repeats or negates its original
		if d, err = x.earlier(d, d.Inputs.Reissue.Original.Number); err != nil {
			return err
		}
	}
	for i := range d.Inputs.Months {
		m := &d.Inputs.Months[i]
		x.bookExempt(d, m, cancels)
		if m.Billed == nil || m.Billed.Quantity.IsZero() {
			continue
		}
		before, then, err := x.lastToBill(d, m.Month)
		if err != nil {
			return err
		}
		x.bookExempt(before, then, !cancels)
	}
	return nil
}

// lastToBill returns the last document before d that billed or recalculated the month.
func (x *exciseLayout) lastToBill(d *billing.Document, month civil.Month) (*billing.Document, *billing.MonthInputs, error) {
	for at := d; at.Inputs.Position.Previous != ""; {
		var err error
		if at, err = x.earlier(at, at.Inputs.Position.Previous); err != nil {
			return nil, nil, err
		}
		i := slices.IndexFunc(at.Inputs.Months, func(m billing.MonthInputs) bool { return m.Month == month })
		if i >= 0 && at.Inputs.Reissue == nil {
			return at, &at.Inputs.Months[i], nil
		}
	}
	return nil, nil, fmt.Errorf("%s recalculates %s, which no earlier document bills: run `bolletta verify`", d.Number, month)
}

// bookExempt books what a resident's month consumed, less what stands taxed after the document. No line holds that figure.
func (x *exciseLayout) bookExempt(d *billing.Document, m *billing.MonthInputs, back bool) {
	terms, exempt := d.Inputs.Contract.In(m.Month), m.Total()
	if terms.Use != billing.Resident {
		return
	}
	less := func(l *billing.Line) {
		if l.Group == billing.Excise && l.Month == m.Month && l.Unit == string(tariffs.PerKWh) {
			exempt = exempt.Sub(l.Quantity)
		}
	}
	for i := range d.Lines {
		less(&d.Lines[i])
	}
	for i := 0; m.Billed != nil && i < len(m.Billed.Lines); i++ {
		less(&m.Billed.Lines[i].Line)
	}
	if back {
		exempt = exempt.Neg()
	}
	key := exciseKey{terms.Province, string(tariffs.Power), "excise", "home", string(terms.Use), string(tariffs.PerKWh), "0", m.Month.Year()}
	if sum := x.sums[key]; !exempt.IsZero() {
		sum.exempt = sum.exempt.Add(exempt)
		x.sums[key] = sum
	}
}

func (x *exciseLayout) end(t *table) (control, want billing.Money) {
	for _, k := range slices.SortedFunc(maps.Keys(x.sums), func(a, b exciseKey) int {
		return cmp.Or(slices.Compare([]string{a.province, a.commodity, a.tax, a.class, a.use, a.unit}, []string{b.province, b.commodity, b.tax, b.class, b.use, b.unit}),
			cmp.Compare(a.year, b.year), x.sums[a].rate.Cmp(x.sums[b].rate))
	}) {
		sum := x.sums[k]
		t.row(k.province, k.commodity, k.tax, k.class, k.year, sum.rate, k.unit, sum.quantity, sum.amount, k.use, sum.exempt)
	}
	t.total("amount")
	return t.sums["amount"], t.report.Taxable.Minus(x.other)
}
