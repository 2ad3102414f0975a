package templates

import (
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// post gives the story its documents as postings, and the operator's decisions after them.
func (s *story) post(decisions ...account.Decision) *story {
	s.t.Helper()
	h := &account.History{}
	if s.account.Postings != nil {
		h.Decisions = s.account.Postings.Decisions
	}
	for _, doc := range s.docs {
		h.Documents = append(h.Documents, doc.Posting())
	}
	s.account.Postings, s.account.AllPostings = h, func() (*account.History, error) { return h, nil }
	for _, d := range decisions {
		d.Date, d.Reason = s.docs[len(s.docs)-1].Date, "Accordo"
		d, err := billing.Decide(s.market, s.account, d, 3)
		if err != nil {
			s.t.Fatal(err)
		}
		h.Decisions = append(h.Decisions, d)
	}
	return s
}

// addAccountSamples adds a document for each thing that the account puts on a bill.
func addAccountSamples(t testing.TB, docs map[string]*billing.Document) {
	t.Helper()
	euro := func(amount string) billing.Money { return billing.Euro(dec.Must(amount)) }
	extra := func(label, day, price string, group billing.Group) billing.Extra {
		return billing.Extra{ID: label, From: civil.MustDay(day), Price: dec.Must(price), Label: label, Group: group}
	}

	s := newStory(t, "luce", "2026-01-01")
	s.market.Payments = true
	raised := *s.terms
	raised.ValidFrom, raised.ValidFromDay, raised.PowerKW = civil.MustMonth("2026-01"), civil.MustDay("2026-01-15"), new(dec.Int(6))
	s.account.Contract = append(s.account.Contract, raised)
	s.account.Extras = []billing.Extra{
		extra("Deposito", "2026-01-01", "50", billing.Deposit), extra("CMOR", "2026-01-05", "33", billing.CMOR),
		extra("Assistenza", "2026-01-05", "10", billing.Service), extra("Allacciamento", "2025-12-05", "23.34", billing.Other),
	}
	s.account.Extras[2].VAT = new(dec.Int(22))
	docs["extra apart"] = s.read("2026-01-31", 500).bill("2026-02-05")
	docs["extras"] = s.docs[0]

	first := s.docs[0].Number
	s.post(account.Decision{Kind: account.Adjustment, Invoice: first, Amount: euro("-20")}, account.Decision{Kind: account.Plan, Invoice: first})
	offer := *s.market.Offers["luce"]
	offer.Charges, s.market.Offers["luce"] = offer.Charges[1:], &offer
	rebill := s.request("2026-03-01")
	rebill.Rebill = &billing.Rebill{Months: civil.Months{From: civil.MustMonth("2026-01"), To: civil.MustMonth("2026-01")}, Reason: "Energia gratuita"}
	docs["set-off"] = s.next(rebill)

	s.account.Contract[1].End = civil.MustDay("2026-02-28")
	docs["deposit returned"] = s.post().read("2026-02-28", 900).bill("2026-03-05")
	docs["shortfall"] = s.post(account.Decision{Kind: account.Adjustment, Amount: euro("12")}).bill("2026-03-06")

	s = newStory(t, "rata", "2026-01-01")
	s.terms.OpeningBalance = new(dec.Int(-100))
	s.monthly(1, 230)
	s.account.Contract = billing.Contract{*s.terms}
	s.account.Contract[0].OpeningBalance = new(dec.Int(-10))
	docs["moved"] = s.post(account.Decision{Kind: account.Cuscinetto, Amount: euro("-25")}).read("2026-02-28", 500).bill("2026-03-05")
	s.post()
	docs["void"] = s.keep(billing.Void(s.market, s.account, "Ripensamento", s.request("2026-03-06")))
}

func TestFatturaPASaysWhatTheAccountAdds(t *testing.T) {
	docs := sampleBills(t)
	for name, says := range map[string][]string{
		"extras":      {"<Natura>N2.2</Natura>", "per conto di un precedente venditore"},
		"extra apart": {"Partite diverse dai consumi"},
		"set-off":     {"mai pagato, che non viene restituito: 20,00 EUR", "sulla quale restano da pagare 162,11 EUR", "rateizzata"},
		"shortfall":   {"Importi relativi a bollette precedenti: 12,00 EUR", "<ImportoTotaleDocumento>0.00<", "<ImportoPagamento>12.00<"},
		"moved":       {"Rettifica del cuscinetto 115,00 EUR"},
		"void":        {"TD04", "la fornitura non è mai iniziata", "Importo da rimborsare"},
		"replacement": {"Riporto dai documenti precedenti", "Nessun nuovo pagamento"},
	} {
		_, file, err := FatturaPA(docs[name], 1)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for _, want := range says {
			if !strings.Contains(string(file), want) {
				t.Errorf("%s lacks %q", name, want)
			}
		}
	}
}
