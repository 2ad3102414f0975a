package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/codes"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

func extrasLayout() *layout {
	var e billing.Extra
	var per string
	return &layout{
		kind: Extras,
		columns: []column{
			field("extra*, partita, id", &e.ID, identifier),
			field("contract*, contratto, codice contratto", &e.Contract, identifier),
			field("from*, dal, da, data", &e.From, day),
			field("to, al, a", &e.To, day),
			field("per*", &per, oneOf[string]("once, una tantum, una volta", "day, giorno")),
			numeric("price*, prezzo, importo", &e.Price, euros),
			field("label*, descrizione, etichetta", &e.Label, text),
			field("group, gruppo", &e.Group, oneOf[billing.Group]("other, altro, altre partite", "bonus, bonus sociale",
				"deposit, deposito, deposito cauzionale", "cmor", "service, servizio, servizi aggiuntivi")),
			numeric("vat, IVA, aliquota, aliquota IVA", &e.VAT, optional(percentage("0", "100", "a VAT rate such as 22"))),
			field("vat_nature, natura, natura IVA", &e.VATNature, vatNature),
		},
		load: func(value any) (ok bool) {
			if e, ok = value.(billing.Extra); e.Daily {
				per = "day"
			} else {
				per = "once"
			}
			return ok
		},
		reset: func() { e = billing.Extra{Group: billing.Other} },
		check: func(r *tableReader) {
			e.Daily = per == "day"
			checkExtra(r, &e)
		},
		key:  func() (string, any) { return "extra " + e.ID, e },
		send: func(r *tableReader) error { return r.sink.Extra(r.row.Number, e) },
	}
}

func vatNature(c cell) (string, error) {
	s := strings.ReplaceAll(c.code(), ",", ".")
	if !slices.Contains(codes.Natures, s) {
		return "", fmt.Errorf("%.40q is not a Natura code: expected one of %s", c.text, strings.Join(codes.Natures, ", "))
	}
	return s, nil
}

func checkExtra(r *tableReader, e *billing.Extra) {
	if e.To != 0 && e.To < e.From {
		r.fail("to", "the extra ends on %s, before it begins on %s", e.To, e.From)
	}
	if e.Daily && e.Group == billing.Deposit {
		r.fail("per", "a deposit is charged once: write once, with a row for each part of it")
	}
	if err := checkCents(e.Price); err != nil && !e.Daily {
		r.fail("price", "%v", err)
	}
	switch exempt := e.VAT != nil && e.VAT.IsZero(); {
	case e.Group == billing.Deposit && e.VAT != nil && !exempt:
		r.fail("vat", "a deposit is outside VAT, and is returned without it: leave vat empty")
	case exempt && e.VATNature == "":
		r.fail("vat_nature", "a VAT rate of 0 needs a Natura code, such as N1")
	case !exempt && e.VATNature != "":
		r.fail("vat", "a Natura code goes only with a VAT rate of 0: write 0 here, or empty vat_nature")
	case !exempt && e.VAT != nil && e.VAT.LessThan(dec.Int(1)):
		r.fail("vat", "%s is not a VAT rate: write 22%% as 22", e.VAT)
	}
}

func paymentsLayout() *layout {
	var p billing.Payment
	var amount *decimal.Decimal
	return &layout{
		kind: Payments,
		columns: []column{
			field("payment*, pagamento, id pagamento, incasso, id", &p.ID, identifier),
			field("invoice, fattura, numero fattura, documento", &p.Invoice, identifier),
			field("contract, contratto, codice contratto", &p.Contract, identifier),
			field("customer, cliente, codice cliente", &p.Customer, identifier),
			field("date, data, data pagamento, data incasso", &p.Date, day),
			numeric("amount, importo", &amount, optional(money)),
			field("cancelled, canceled, annullato", &p.Cancelled, yesNo),
		},
		anyOf: []string{"invoice", "contract", "customer", "cancelled"},
		load: func(value any) (ok bool) {
			p, ok = value.(billing.Payment)
			amount = &p.Amount
			return ok
		},
		reset: func() { p, amount = billing.Payment{}, nil },
		check: func(r *tableReader) {
			if p.Amount = dec.Or(amount, decimal.Zero); !p.Cancelled { // to withdraw a payment, its id is enough
				checkPayment(r, &p, amount != nil)
			}
		},
		key:  func() (string, any) { return "payment " + p.ID, p },
		send: func(r *tableReader) error { return r.sink.Payment(r.row.Number, p) },
	}
}

func checkPayment(r *tableReader, p *billing.Payment, hasAmount bool) {
	need := func(column string, given bool) {
		if r.heads[column] == "" {
			r.fail("", "a payment that is not cancelled needs the column %s: add it", column)
		} else if !given {
			r.fail(column, "the cell is empty, and a value is required")
		}
	}
	need("date", p.Date != 0)
	need("amount", hasAmount)
	if p.Invoice == "" && p.Contract == "" && p.Customer == "" {
		r.fail("", "payment %s names no invoice, contract or customer: give one of them", p.ID)
	}
}

func legalInterestLayout() *layout {
	var rate tariffs.ECBRate
	return &layout{
		kind: LegalRates,
		columns: []column{
			field("from*, dal, da, decorrenza", &rate.From, day),
			numeric("legal_interest*, interesse legale, interessi legali, tasso legale", &rate.Percent, percentage("0", "30", "a yearly percentage such as 1.6")),
			field(sourceNames, new(string), text),
		},
		reset: func() { rate = tariffs.ECBRate{} },
		key:   func() (string, any) { return "the rate from " + rate.From.String(), rate },
		send:  func(r *tableReader) error { return r.sink.LegalInterest(r.row.Number, rate) },
	}
}
