package intake

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/store"
)

// Bank transaction codes: debits that the account's holder issued, and transfers that he sent or received.
const (
	issuedDebits      = "IDDT"
	sentTransfers     = "ICDT"
	receivedTransfers = "RCDT"
)

// unpaidDebits are the subfamilies of issued debits that come back.
var unpaidDebits = []string{"UPDD", "PRDD", "RCDD"}

// A bank may book a collection some days off.
const bookedEarly, bookedLate = 2, 5

// Movement tells the workspace's own debits, which count already, from their returns, from transfers and from the supplier's own business.
func (b *bankFile) Movement(m *flows.Movement) error {
	own, err := b.sink.HasDebits(m.EndToEndID)
	if m.Rest {
		own = b.ownEntry
	} else if (m.Family == sentTransfers || m.Family == receivedTransfers) && !m.Returned {
		own = false // a transfer may quote the debit that it makes good
	}
	b.ownEntry = own && m.Amount.IsZero()
	switch {
	case err != nil, own && m.Rest:
		return err
	case own && m.Out:
		if m.Family == issuedDebits && slices.Contains([]string{"CHRG", "FEES", "COMM"}, m.SubFamily) {
			return nil
		}
		return b.Rejection(flows.Rejection{Line: m.Line, ID: m.EndToEndID, Reason: m.Reason})
	case own && m.Reversal:
		b.warn(m.Line, "the bank has reversed a movement of debit %s: if its return no longer holds, undo the import that reported it", m.EndToEndID)
		return nil
	case own:
		return b.ownCredit(m)
	case m.Amount.IsZero():
		return nil
	case m.Out && m.Reversal && m.Family != issuedDebits: // a transfer that was credited by mistake
		invoice, err := b.invoiceIn(m)
		return errors.Join(err, b.keep(m, invoice))
	case m.Out && (m.Returned || m.Reversal || (m.Family == issuedDebits && slices.Contains(unpaidDebits, m.SubFamily))):
		b.warn(m.Line, "%s EUR came back, and the entry names no debit of this workspace: import the report that has its details, or `bolletta debits withdraw` the debit", m.Amount)
		return b.keep(m, "")
	case m.Out:
		return nil
	case m.Returned || m.Reversal: // the supplier's own money, whatever its text names
		return b.keep(m, "")
	}
	return b.credit(m)
}

// ownCredit takes a credit that names a debit. Long after one that brought no money, it is a transfer that makes it good.
func (b *bankFile) ownCredit(m *flows.Movement) error {
	invoice := ""
	err := b.sink.Debits(m.EndToEndID, func(page []store.DebitAttempt) error {
		if a := page[0]; a.Reference == m.EndToEndID && a.State == store.Refused && m.Day > a.Debit.Collected+bookedLate && m.Family != issuedDebits {
			invoice = a.Invoice
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case invoice != "" && !m.Amount.IsZero():
		return b.keep(m, invoice)
	}
	return b.warnIfWithdrawn(m)
}

// warnIfWithdrawn finds money for a debit that an operator took off its account. One that the bank returned is often credited first.
func (b *bankFile) warnIfWithdrawn(m *flows.Movement) error {
	entries, err := b.sink.OutboxByReference(store.Debit, m.EndToEndID)
	if n := len(entries) - 1; n >= 0 && entries[n].State == store.Refused && entries[n].Import == 0 {
		b.warn(m.Line, "debit %s was withdrawn here, yet the bank has credited it: if the money stays, import it as a payment under that id", m.EndToEndID)
	}
	return err
}

func (b *bankFile) credit(m *flows.Movement) error {
	for _, id := range []string{m.Batch, m.File} {
		if own, err := b.sink.HasDebits(id); err != nil || own {
			return err
		}
	}
	invoice, err := b.invoiceIn(m)
	switch {
	case err != nil:
		return err
	case m.Family == receivedTransfers:
	case invoice != "":
		debits, err := b.sink.DebitsOn(invoice, m.Amount)
		if err != nil {
			return err
		}
		for _, a := range debits {
			late := m.Day - a.Debit.Collected
			if (m.Family == issuedDebits || m.Mandate != "") && late >= -bookedEarly && late <= bookedLate {
				return nil
			} else if m.Family == "" && m.EndToEndID == "" && late == 0 && a.State != store.Refused {
				b.warn(m.Line, "%s EUR for %s may be debit %s itself, and is left unmatched: if it is a transfer, assign it", m.Amount, invoice, a.Reference)
				return b.keep(m, "")
			}
		}
	case !m.Single:
		if _, known := b.totals[m.Day]; !known {
			if b.totals[m.Day], err = b.sink.DebitTotals(m.Day-bookedLate, m.Day+bookedEarly); err != nil {
				return err
			}
		}
		if slices.ContainsFunc(b.totals[m.Day], m.Amount.Equal) {
			b.warn(m.Line, "%s EUR on %s names nothing, and is taken for the debits of that sum, which count already: if it is a transfer, import it as a payment", m.Amount, m.Day)
			return nil
		}
	}
	return b.keep(m, invoice)
}

func (b *bankFile) keep(m *flows.Movement, invoice string) error {
	kept := store.Movement{
		Row: m.Line, Source: m.Source, Reference: m.Reference, Day: m.Day, Amount: m.Amount,
		Invoice: cmp.Or(invoice, store.UnknownInvoice), Note: fmt.Sprintf("%.210s", strings.Trim(m.Payer+": "+m.Text, ": ")),
	}
	if slices.Contains([]string{"", "NOTPROVIDED", "NONREF"}, strings.ToUpper(kept.Reference)) {
		kept.Reference = fmt.Sprintf("%.12x", sha256.Sum256([]byte(m.EndToEndID+"\n"+kept.Note)))
	}
	if m.Out {
		kept.Amount = m.Amount.Neg()
	}
	seen, err := b.sink.Movement(kept)
	if seen {
		b.seen++
	} else if invoice == "" {
		b.unmatched++
	}
	return err
}

// invoiceIn returns the first document that the movement's text names, unless it names those of several contracts.
func (b *bankFile) invoiceIn(m *flows.Movement) (string, error) {
	found, err := b.sink.IssuedBy(m.Day, numbersIn(m.Text, b.prefix))
	if err != nil || len(found) == 0 || slices.ContainsFunc(found, func(n store.NumberOn) bool { return n.Contract != found[0].Contract }) {
		return "", err
	}
	return found[0].Number, nil
}

var numberShape = regexp.MustCompile(`(20\d\d) ?[-/ ] ?(\d{6,8})\b`)

// numbersIn returns what may be documents' numbers in a text: each year and serial, after all that may be its prefix.
func numbersIn(text, prefix string) (numbers []string) {
	const longestPrefix = 7
	for _, at := range numberShape.FindAllStringSubmatchIndex(text, -1) {
		before, number := text[:at[0]], text[at[2]:at[3]]+"-"+text[at[4]:at[5]]
		for n := 0; n <= min(longestPrefix, len(before)); n++ {
			own, rest := before[len(before)-n:], before[:len(before)-n]
			if n > 0 && own[0] > 'z' {
				break
			}
			if strings.EqualFold(own, prefix) {
				own = prefix
			}
			if strings.TrimRight(rest, "0123456789") == rest { // or it is the end of a longer number
				numbers = append(numbers, own+number)
			}
		}
	}
	return numbers
}
