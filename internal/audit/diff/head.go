package diff

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// head is what a period's documents say outside their lines. Numbers are left out: two archives need not share them.
type head struct {
	*parties
	Date        civil.Day               `json:"date,omitzero"`
	DueDate     civil.Day               `json:"due_date,omitzero"`
	From        civil.Day               `json:"from,omitzero"`
	To          civil.Day               `json:"to,omitzero"`
	Kind        billing.Kind            `json:"kind,omitempty"`
	Reason      string                  `json:"reason,omitempty"`
	Voided      bool                    `json:"voids,omitempty"`
	Consumption map[indices.Band]string `json:"consumption,omitempty"`
	Instalment  *plan                   `json:"instalment,omitempty"`
	TermsExpire civil.Day               `json:"terms_expire,omitzero"`
	Late        *billing.Lateness       `json:"late,omitempty"`

	sums [len(sumNames)]billing.Money
}

var sumNames = [...]string{
	"taxable", "vat", "total", "tv_licence", "instalment.amount", "instalment.buffer", "instalment.moved",
	"write_off_undone", "set_off", "shortfall", "credit_used", "credit_left", "to_pay",
}

// parties is who a document is from and to, and for what supply.
type parties struct {
	Contract      string           `json:"contract"`
	Point         string           `json:"point"`
	SupplyAddress string           `json:"supply_address"`
	Offer         string           `json:"offer"`
	Customer      billing.Customer `json:"customer"`
	Supplier      billing.Supplier `json:"supplier"`
	SplitPayment  bool             `json:"split_payment"`
	DirectDebit   bool             `json:"direct_debit"`
	IBAN          string           `json:"iban,omitempty"`
}

// plan is where a period leaves the rata fissa.
type plan struct {
	Balance    billing.Money   `json:"balance"`
	Basis      decimal.Decimal `json:"basis"`
	Planned    decimal.Decimal `json:"planned"`
	NextAmount *billing.Money  `json:"next_amount,omitempty"`
}

// headOf adds up the documents of the period, and takes the rest from its invoice, or else its last correction.
func headOf(docs []*billing.Document, period civil.Month) (h head) {
	for _, doc := range docs {
		if doc.Period != period {
			continue
		}
		var taxable billing.Money
		for _, e := range doc.VAT {
			taxable = taxable.Plus(e.Taxable)
		}
		var rata billing.Instalment
		if doc.Instalment != nil {
			rata = *doc.Instalment
		}
		var setOff billing.Money
		for _, s := range doc.SetOff {
			setOff = setOff.Plus(s.Amount)
		}
		h.Voided = h.Voided || doc.Voids
		for i, amount := range [len(sumNames)]billing.Money{
			taxable, doc.Tax(), doc.Total, doc.TVLicence, rata.Amount, rata.Buffer, rata.Moved,
			doc.WriteOffUndone, setOff, doc.Shortfall, doc.CreditUsed, doc.CreditLeft, doc.ToPay,
		} {
			h.sums[i] = h.sums[i].Plus(amount)
		}
		if doc.Kind == billing.Correction && h.parties != nil && h.Kind != billing.Correction {
			continue
		}
		t := doc.Terms()
		address := strings.Join([]string{t.Address, t.Postcode, t.City, t.Province}, " ")
		h.parties = &parties{doc.Contract, doc.Point, address, doc.Offer, doc.Customer, doc.Inputs.Supplier, doc.SplitPayment, t.DirectDebit, t.IBAN}
		h.Date, h.DueDate, h.From, h.To, h.Kind, h.Reason, h.Consumption = doc.Date, doc.DueDate, doc.From, doc.To, doc.Kind, doc.Reason, map[indices.Band]string{}
		h.TermsExpire, h.Late = doc.TermsExpire, doc.Late
		for _, c := range doc.Consumption {
			if c.Month == period {
				h.Consumption[c.Band] = c.Quantity.String() + " " + string(c.Quality)
			}
		}
		if doc.Instalment != nil {
			h.Instalment = &plan{rata.Balance, rata.Basis, rata.Planned, rata.NextAmount}
		}
	}
	return h
}

func diffHeads(contract string, month civil.Month, old, now head) (diffs []Difference) {
	add := func(what, before, after string, amount *billing.Money) {
		diffs = append(diffs, Difference{Kind: InDocument, Contract: contract, Month: month, What: what, Old: before, New: after, Amount: amount})
	}
	if old.parties != nil && now.parties != nil {
		for _, c := range audit.ChangedValues(old, now) {
			add(c.Path, c.Old, c.New, nil)
		}
	}
	for i, name := range sumNames {
		if before, after := old.sums[i], now.sums[i]; !before.Equal(after) {
			add(name, before.String(), after.String(), new(after.Minus(before)))
		}
	}
	return diffs
}
