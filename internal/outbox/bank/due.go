package bank

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

const (
	horizon     = 14 // days ahead that a bank takes a debit
	lapseMonths = 36 // of no use, after which a mandate has lapsed
)

// The countries of the EEA. A debit on an account elsewhere needs the debtor's address.
const eea = "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK"

// collector works out what to collect on a day.
type collector struct {
	store    *store.Store
	market   *billing.Market
	settings *settings.Debits
	day      civil.Day
}

// debtor is a contract with all that was ever asked of its bank.
type debtor struct {
	*collector
	*billing.Account
	terms    *billing.Terms
	attempts []store.DebitAttempt
}

func (c *collector) debtors(ctx context.Context, contracts []string) ([]*debtor, error) {
	accounts, err := c.store.AccountsToDebit(ctx, contracts)
	if err != nil {
		return nil, err
	}
	attempts, err := c.store.DebitAttempts(ctx, contracts)
	debtors := make([]*debtor, len(accounts))
	for i := range accounts {
		debtors[i] = &debtor{c, &accounts[i], accounts[i].Contract.In(c.day.Month()), attempts[contracts[i]]}
	}
	return debtors, err
}

// claim is what a debit may take of a document.
type claim struct {
	*account.Item
	seq   int64
	parts []account.Part
}

// claims returns those of the chosen documents that have anything to collect. Debits in flight are
// payments of a later day, so the account is taken as it will be once they are all in.
func (d *debtor) claims(ctx context.Context, chosen func(*account.Item) bool) (claims []claim, err error) {
	book, err := d.market.Reckon(d.Account, civil.Never)
	if err != nil {
		return nil, err
	}
	for _, item := range book.Items {
		if len(item.Parts) == 0 || item.Date < d.settings.Since || !chosen(item) {
			continue
		}
		record, doc, err := d.store.Document(ctx, item.Number)
		first := doc
		for err == nil && first.Replaces != "" {
			_, first, err = d.store.Document(ctx, first.Replaces)
		}
		if err != nil {
			return nil, err
		}
		if parts := lessBarred(item.Parts, doc); len(parts) > 0 && first.Date >= d.settings.Since {
			claims = append(claims, claim{item, record.Seq, parts})
		}
	}
	return claims, nil
}

// lessBarred takes what the customer may refuse as time-barred off the last parts.
func lessBarred(parts []account.Part, doc *billing.Document) []account.Part {
	parts = slices.Clone(parts)
	for barred := doc.TimeBarredAsked(); barred.Sign() > 0 && len(parts) > 0; {
		last := &parts[len(parts)-1]
		if last.Open, barred = last.Open.Minus(barred), barred.Minus(last.Open); last.Open.Sign() <= 0 {
			parts = parts[:len(parts)-1]
		}
	}
	return parts
}

func (c *collector) inReach(part account.Part) bool { return part.Due.BankDay() <= c.day+horizon }

// tried reports whether a part has had its debit. A replacement, or a plan, has also inherited that of the whole document, if it came back.
func (d *debtor) tried(c claim, part account.Part) bool {
	cameBack := false
	for _, a := range d.attempts {
		if a.Debit == nil || !c.Is(a.Invoice) {
			continue
		}
		if a.Invoice == c.Number && a.Debit.Due == part.Due && a.Debit.Part == part.N && a.Debit.Of == part.Of {
			return true
		}
		cameBack = a.State == store.Refused && (part.Of == 0 || a.Debit.Of == 0)
	}
	return cameBack
}

// request returns the reference under which an operator has asked for another try, if any.
func (d *debtor) request(c claim) string {
	at := slices.IndexFunc(d.attempts, func(a store.DebitAttempt) bool { return a.Seq == c.seq && a.State == store.Waiting })
	if at < 0 {
		return ""
	}
	return d.attempts[at].Reference
}

// newReference takes a document's next EndToEndId.
func (d *debtor) newReference(c claim) string {
	n := 1
	for _, a := range d.attempts {
		if a.Seq == c.seq {
			n++
		}
	}
	d.attempts = append(d.attempts, store.DebitAttempt{Seq: c.seq})
	return fmt.Sprintf("%s-%d", sepa(c.Number, 30), n)
}

// due returns the debits to make, as yet in no file.
func (d *debtor) due(ctx context.Context) (debits []store.DirectDebit, err error) {
	claims, err := d.claims(ctx, func(item *account.Item) bool { return item.Date <= d.day && slices.ContainsFunc(item.Parts, d.inReach) })
	for _, c := range claims {
		request := d.request(c)
		again := request != ""
		for _, part := range c.parts {
			if !d.inReach(part) || (!again && d.tried(c, part)) {
				continue
			}
			debit := d.debit(c, part)
			if debit.ID, request = request, ""; debit.ID == "" {
				debit.ID = d.newReference(c)
			}
			debits = append(debits, debit)
		}
	}
	return debits, err
}

func (d *debtor) debit(c claim, part account.Part) store.DirectDebit {
	t := d.terms
	debit := store.DirectDebit{
		Seq: c.seq, Contract: t.Contract, Invoice: c.Number, Due: part.Due, Part: part.N, Of: part.Of, Amount: part.Open,
		Collected: max(part.Due, d.day+civil.Day(d.settings.Lead())).BankDay(), PaidOn: part.Due,
		Mandate: d.Contract.MandateOn(d.day), Holder: cmp.Or(t.AccountHolder, t.Name),
		Text: "Bolletta " + slices.Max(append([]string{c.Number}, c.Also...)), // the number that a reissue has given it
	}
	if debit.Collected > part.Due.BankDay() {
		debit.PaidOn = debit.Collected
	}
	if debit.Amended = d.amended(debit.Mandate); part.Of > 0 {
		debit.Text += fmt.Sprintf(", rata %d di %d", part.N, part.Of)
	}
	if !strings.Contains(eea, fmt.Sprintf("%.2s", t.IBAN)) {
		debit.Address = &store.DebtorAddress{Street: t.Address, Postcode: t.Postcode, City: t.City}
	}
	return debit
}

// amended reports whether the mandate had another account, and no debit has yet gone through on this one.
func (d *debtor) amended(m billing.Mandate) bool {
	amended := slices.ContainsFunc(d.Contract, func(t billing.Terms) bool {
		return t.ValidFrom < d.terms.ValidFrom && t.Mandate == m.ID && t.IBAN != m.IBAN
	})
	for _, a := range d.attempts {
		if a.Debit != nil && a.Debit.Mandate.ID == m.ID {
			amended = a.Debit.Mandate.IBAN != m.IBAN || (amended && a.State == store.Refused)
		}
	}
	return amended
}

// obstacle says why the contract cannot be debited, if it cannot.
func (d *debtor) obstacle() string {
	m := d.Contract.MandateOn(d.day)
	var used civil.Day
	for _, a := range d.attempts {
		if a.Debit != nil && a.Debit.Mandate.ID == m.ID {
			used = max(used, a.Debit.Collected, m.Signed)
		}
	}
	switch {
	case !d.terms.DirectDebit:
		return "the contract does not have direct_debit"
	case m.ID == "":
		return "the contract has no mandate: import its mandate, mandate_date and iban"
	case m.Signed > d.day:
		return fmt.Sprintf("its mandate is dated %s, which is still to come", m.Signed)
	case d.DebitSuspended(d.day):
		return "its mandate is suspended: import a new iban, mandate or mandate_date"
	case used != 0 && used.AddMonths(lapseMonths) < d.day:
		return fmt.Sprintf("its mandate has lapsed, unused since %s: import a new one", used)
	}
	return ""
}
