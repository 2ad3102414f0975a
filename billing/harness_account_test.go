package billing_test

import (
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// books is what an office keeps of the accounts, besides its documents and the payments imported.
type books struct {
	decisions   []account.Decision // on contract C1
	releasedWay bool
}

func (o *office) addPostings(known *billing.Account) {
	id, h := known.Contract[0].Contract, &account.History{}
	var receivables []billing.Receivable
	for _, doc := range o.docs {
		if doc.Contract == id {
			h.Documents, receivables = append(h.Documents, doc.Posting()), append(receivables, doc.Receivable())
		}
	}
	h.Payments = o.imported.payments.where(func(p billing.Payment) bool {
		return (p.Invoice == "" && p.Contract == id) || slices.ContainsFunc(h.Documents, func(d account.Document) bool { return d.Number == p.Invoice })
	})
	if id == "C1" {
		h.Decisions = o.decisions
	}
	if o.releasedWay {
		known.Receivables, known.Payments = receivables, h.Payments
	} else {
		known.Postings, known.AllPostings = h, func() (*account.History, error) { return h, nil }
	}
}

func (o *office) decide(verb string, date civil.Day, args []string) (err error) {
	o.t.Helper()
	o.issued, o.holds = nil, nil
	d, parts := account.Decision{Kind: account.DecisionKind(verb), Date: date, Reason: "Prova"}, 0
	switch verb {
	case "plan":
		d.Invoice = args[0]
		parts, err = strconv.Atoi(args[1])
		o.must(err)
	case "adjust":
		d.Kind, d.Amount = account.Adjustment, billing.Euro(dec.Must(args[0]))
		for _, arg := range args[1:] {
			if arg == "cuscinetto" {
				d.Kind = account.Cuscinetto
			} else {
				d.Invoice = arg
			}
		}
	}
	known := o.account("C1")
	if d, err = billing.Decide(o.market(), known, d, parts); err != nil {
		return err
	}
	if o.decisions = append(o.decisions, d); d.Kind == account.Void {
		var notes []*billing.Document
		notes, err = billing.Void(o.market(), known, d.Reason, billing.Request{Date: date, Number: o.number})
		o.keep(notes)
	}
	return err
}
