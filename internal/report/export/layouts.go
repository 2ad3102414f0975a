package export

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/templates"
)

// linesLayout has a row for each line.
type linesLayout struct{}

func (linesLayout) headings() string {
	return "number date kind contract name point offer line month group code band label quantity unit unit_price amount vat_rate vat_nature reverses"
}

func (linesLayout) add(t *table, d *billing.Document) {
	for i := range d.Lines {
		l := &d.Lines[i]
		t.row(d.Number, d.Date, string(d.Kind), d.Contract, d.Customer.Name, d.Point, d.Offer, l.Line, l.Month.String(), string(l.Group),
			l.Code, string(l.Band), l.Label, l.Quantity, l.Unit, l.UnitPrice, l.Amount, l.VAT, l.VATNature, l.Reverses)
	}
}

func (linesLayout) end(t *table) (control, want billing.Money) {
	t.total("amount")
	return t.sums["amount"], t.report.Taxable
}

// vatLayout is the sales register: a row for each document and rate, then a subtotal for each rate.
type vatLayout struct{ rates []vatSubtotal }

type vatSubtotal struct {
	billing.VATEntry
	split string
}

func (*vatLayout) headings() string {
	return "number date type contract name tax_code vat_number vat_rate vat_nature split_payment taxable vat total tv_licence"
}

func (v *vatLayout) add(t *table, d *billing.Document) {
	row := func(cells ...any) {
		c := &d.Customer
		t.row(append([]any{d.Number, d.Date, templates.FatturaPAType(d), d.Contract, c.Name, c.TaxCode, c.VATNumber}, cells...)...)
	}
	split, tvLicence := "no", d.TVLicence
	if d.SplitPayment {
		split = "yes"
	}
	if len(d.VAT) == 0 { // a register has no gaps in its numbers
		row("", "", split, d.Total, d.Tax(), d.Total, tvLicence)
	}
	for _, e := range d.VAT {
		row(e.Rate, e.Nature, split, e.Taxable, e.Tax, e.Taxable.Plus(e.Tax), tvLicence)
		tvLicence = billing.Money{}
		at, found := slices.BinarySearchFunc(v.rates, vatSubtotal{e, split}, func(a, b vatSubtotal) int {
			return cmp.Or(a.Rate.Cmp(b.Rate), cmp.Compare(a.Nature, b.Nature), cmp.Compare(a.split, b.split))
		})
		if found {
			v.rates[at].Taxable, v.rates[at].Tax = v.rates[at].Taxable.Plus(e.Taxable), v.rates[at].Tax.Plus(e.Tax)
		} else {
			v.rates = slices.Insert(v.rates, at, vatSubtotal{e, split})
		}
	}
}

func (v *vatLayout) end(t *table) (control, want billing.Money) {
	for _, r := range v.rates {
		t.summary("SUBTOTAL", map[string]any{
			"vat_rate": r.Rate, "vat_nature": r.Nature, "split_payment": r.split, "taxable": r.Taxable, "vat": r.Tax, "total": r.Taxable.Plus(r.Tax),
		})
	}
	t.total("taxable", "vat", "total", "tv_licence")
	return t.sums["total"], t.report.Total
}

// exciseLayout sums the excise by the province supplied, class and rate.
type exciseLayout struct {
	sums  map[exciseKey]exciseSum
	other billing.Money // the lines that are not excise
	fetch func(number string) (*billing.Document, error)
}

type exciseKey struct {
	province, commodity, tax, class, unit, rate string
	year                                        int
}

type exciseSum struct {
	rate, quantity decimal.Decimal
	amount         billing.Money
}

func (*exciseLayout) headings() string {
	return "province commodity tax class year rate unit quantity amount"
}

func (x *exciseLayout) add(t *table, d *billing.Document) {
	if x.sums == nil {
		x.sums = map[exciseKey]exciseSum{}
	}
	earlier := map[string]*billing.Document{}
	for i := range d.Lines {
		l := &d.Lines[i]
		if l.Group != billing.Excise {
			x.other = x.other.Plus(l.Amount)
			continue
		}
		province, err := x.provinceOf(d, l, earlier)
		t.err = cmp.Or(t.err, err)
		key := exciseKey{province, string(d.Commodity), l.Code, l.Class, l.Unit, l.UnitPrice.String(), l.Month.Year()}
		sum := x.sums[key]
		x.sums[key] = exciseSum{l.UnitPrice, sum.quantity.Add(l.Quantity), sum.amount.Plus(l.Amount)}
	}
}

// provinceOf returns where a line is booked. One that takes back another goes where that went.
func (x *exciseLayout) provinceOf(d *billing.Document, l *billing.Line, earlier map[string]*billing.Document) (_ string, err error) {
	for seen := []string{d.Number}; l.Reverses != ""; seen = append(seen, d.Number) {
		if earlier[l.Reverses] == nil {
			if earlier[l.Reverses], err = x.fetch(l.Reverses); err != nil {
				return "", err
			}
		}
		original := earlier[l.Reverses]
		if l.ReversesLine < 1 || l.ReversesLine > len(original.Lines) || slices.Contains(seen, original.Number) {
			return "", fmt.Errorf("%s takes back line %d of %s, which is no earlier line: run `bolletta verify`", d.Number, l.ReversesLine, l.Reverses)
		}
		d, l = original, &original.Lines[l.ReversesLine-1]
	}
	return d.Inputs.Contract.In(l.Month).Province, nil
}

func (x *exciseLayout) end(t *table) (control, want billing.Money) {
	for _, k := range slices.SortedFunc(maps.Keys(x.sums), func(a, b exciseKey) int {
		return cmp.Or(slices.Compare([]string{a.province, a.commodity, a.tax, a.class, a.unit}, []string{b.province, b.commodity, b.tax, b.class, b.unit}),
			cmp.Compare(a.year, b.year), x.sums[a].rate.Cmp(x.sums[b].rate))
	}) {
		sum := x.sums[k]
		t.row(k.province, k.commodity, k.tax, k.class, k.year, sum.rate, k.unit, sum.quantity, sum.amount)
	}
	t.total("amount")
	return t.sums["amount"], t.report.Taxable.Minus(x.other)
}

// cuscinettoLayout has a row for each document under instalments.
type cuscinettoLayout struct{}

func (cuscinettoLayout) headings() string {
	return "number date kind contract name point period total passed_through owed instalment balance_before cuscinetto balance to_pay moved"
}

func (cuscinettoLayout) add(t *table, d *billing.Document) {
	if r := d.Instalment; r != nil {
		t.row(d.Number, d.Date, string(d.Kind), d.Contract, d.Customer.Name, d.Point, d.Period.String(),
			d.Total, r.PassedThrough, r.Owed, r.Amount, r.Balance.Minus(r.Buffer).Minus(r.Moved), r.Buffer, r.Balance, d.ToPay, r.Moved)
	}
}

func (cuscinettoLayout) end(t *table) (control, want billing.Money) {
	t.total("total", "passed_through", "owed", "instalment", "cuscinetto", "to_pay", "moved")
	return t.sums["cuscinetto"], t.sums["instalment"].Minus(t.sums["owed"])
}
