package templates

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

// whoPays says it in words, since a sign is easily misread where the payment is not the file's total.
func (e eInvoice) whoPays() string {
	switch e.ToPay.Sign() {
	case 1:
		return "Importo a carico del cliente: " + fpaEuros(e.ToPay)
	case -1:
		return "Importo da rimborsare al cliente: " + fpaEuros(e.ToPay.Neg())
	}
	if repeatsAmount(e.Document) && e.Inputs.Account != nil && e.Asks().Sign() < 0 {
		return "Nessun nuovo rimborso: vale quanto indicato nel documento sostituito"
	} else if repeatsAmount(e.Document) {
		return "Nessun nuovo pagamento: quanto già richiesto resta dovuto, se non è stato pagato"
	}
	return "Nessun pagamento e nessun rimborso con questo documento"
}

func fpaEuros(m billing.Money) string { return italian.Fixed(m.Decimal(), 2) + " EUR" }

// reasons says what the document is for, and why what is to pay differs from its total.
func (e eInvoice) reasons() []string {
	service := "energia elettrica"
	if e.Commodity == tariffs.Gas {
		service = "gas naturale"
	}
	texts := []string{fmt.Sprintf("Fornitura di %s dal %s al %s, contratto %s", service, italian.Day(e.From), italian.Day(e.To), e.Contract), e.Reason}
	// A document of the first release froze no account, and keeps the words that it may have been sent with.
	if !concernsSupply(e.Document) && e.Inputs.Account != nil {
		texts[0] = fmt.Sprintf("Partite diverse dai consumi, contratto %s di %s", e.Contract, service)
	}
	switch {
	case e.Voids:
		texts = append(texts, "Annulla il documento "+e.Cancels+": la fornitura non è mai iniziata")
	case e.Cancels != "":
		texts = append(texts, "Annulla il documento "+e.Cancels)
	case e.Replaces != "":
		texts = append(texts, "Sostituisce il documento "+e.Replaces)
	}
	if slices.ContainsFunc(e.Lines, func(l billing.Line) bool { return l.Group == billing.CMOR && l.Amount.Sign() > 0 }) {
		texts = append(texts, "Il corrispettivo CMOR è riscosso per conto di un precedente venditore")
	}
	if r := e.Instalment; r != nil {
		texts = append(texts, fmt.Sprintf("Rata fissa %s, cuscinetto %s, saldo del cuscinetto %s", fpaEuros(r.Amount), fpaEuros(r.Buffer), fpaEuros(r.Balance)))
	}
	texts = append(texts, e.accountReasons()...)
	if e.ToPay.Sign() < 0 || !e.ToPay.Equal(e.Total.Plus(e.TVLicence)) {
		texts = append(texts, e.whoPays())
	}
	for i := range texts {
		texts[i] = fpaText(texts[i], 200)
	}
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}

// accountReasons gives what the account adds to the document's amount, or takes from it. None of it is taxed, so it has no line.
func (e eInvoice) accountReasons() (texts []string) {
	say := func(amount billing.Money, format string, args ...any) {
		if !amount.IsZero() {
			texts = append(texts, fmt.Sprintf(format, append([]any{fpaEuros(amount)}, args...)...))
		}
	}
	if r := e.Instalment; r != nil {
		say(r.Moved, "Rettifica del cuscinetto %s")
	}
	say(e.WriteOffUndone, "Importo già abbuonato e mai pagato, che non viene restituito: %s")
	for _, s := range e.SetOff {
		say(s.Amount, "Credito di %s compensato con la bolletta %s, sulla quale restano da pagare %s", s.Number, fpaEuros(s.Left))
	}
	if e.Voids {
		say(e.Shortfall, "Importi annullati che non erano stati pagati: %s")
	} else {
		say(e.Shortfall, "Importi relativi a bollette precedenti: %s")
	}
	switch {
	case e.CreditUsed.IsZero() && e.CreditLeft.IsZero():
	case e.Inputs.Reissue != nil && e.Inputs.Account != nil:
		texts = append(texts, fmt.Sprintf("Riporto dai documenti precedenti %s, riporto al successivo %s", fpaEuros(e.CreditUsed.Neg()), fpaEuros(e.CreditLeft.Neg())))
	default:
		texts = append(texts, fmt.Sprintf("Credito precedente %s, credito rimanente %s", fpaEuros(e.CreditUsed), fpaEuros(e.CreditLeft)))
	}
	for _, debt := range e.PaymentPlans() {
		say(debt.Open, "Restano da pagare %s della bolletta %s, rateizzata: prossima rata il %s", debt.Number, italian.Day(debt.Plan[0].Due))
	}
	return texts
}
