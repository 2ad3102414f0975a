package export

import (
	"cmp"
	"slices"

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

// documentsLayout has a row for each document, with whom it goes to and what it asks.
type documentsLayout struct{}

func (documentsLayout) headings() string {
	return "number date type contract customer name email iban due_date total amount"
}

func (documentsLayout) add(t *table, d *billing.Document) {
	c := &d.Customer
	t.row(d.Number, d.Date, string(d.Type), d.Contract, c.ID, c.Name, c.Email, d.Terms().IBAN, d.DueDate, d.Total, d.ToPay)
}

func (documentsLayout) end(t *table) (control, want billing.Money) {
	t.total("total", "amount")
	return t.sums["total"], t.report.Total
}
