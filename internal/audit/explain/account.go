package explain

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/store"
)

// AccountSteps leads from what a document asks to what is to pay.
func AccountSteps(doc *billing.Document) (steps []Step) {
	add := func(name string, amount billing.Money, format string, args ...any) {
		if !amount.IsZero() {
			steps = append(steps, Step{Name: name, Amount: amount, Working: fmt.Sprintf(format, args...)})
		}
	}
	in := &doc.Inputs
	add("Write-off undone", doc.WriteOffUndone, "what was written off was never paid, so it is not given back")
	for _, s := range doc.SetOff {
		add(fmt.Sprintf("Set against %s (%s left)", s.Number, s.Left), s.Amount, "%s was open on it", s.Amount.Plus(s.Left))
	}
	if doc.Voids {
		add("Never paid", doc.Shortfall, "the rest of the notes' credit that no payment stands behind: only what was paid is refunded")
	} else {
		add("Owed from before", doc.Shortfall, "no bill had asked for it%s", unaskedOn(in.Account))
	}
	switch {
	case doc.Replaces != "" || (doc.Voids && doc.CreditUsed.Equal(in.Position.Credit)):
		add("Brought forward", doc.CreditUsed.Neg(), "passed on by %s", in.Position.Previous)
	case doc.CreditUsed.Equal(in.Position.Credit):
		add("Credit brought forward", doc.CreditUsed.Neg(), "left by %s", in.Position.Previous)
	default:
		add("Credit brought forward", doc.CreditUsed.Neg(), "it stood on the account: `bolletta balance` shows its postings")
	}
	if doc.Cancels != "" {
		add("Passed on", doc.CreditLeft, "it goes to the document that follows, which is issued with it")
	} else {
		add("Credit carried on", doc.CreditLeft, "nothing is refunded before closing, so it goes to the next document")
	}
	return steps
}

func unaskedOn(standing *account.Standing) string {
	if standing == nil || len(standing.Unasked) == 0 {
		return ""
	}
	var parts []string
	for _, s := range standing.Unasked {
		parts = append(parts, fmt.Sprintf("%s on %s %s", s.Amount, s.On.Kind, s.On.ID))
	}
	return ": " + strings.Join(parts, ", ")
}

// WhyMoved says where a move of the cuscinetto comes from.
func WhyMoved(m billing.CuscinettoMove) string {
	switch {
	case m.Opening:
		return "the opening_balance was corrected"
	case m.Decision != 0:
		return fmt.Sprintf("decision %d, %s", m.Decision, m.Reason)
	}
	return "the contract is void"
}

// decisionsBehind returns the decisions that the document is the first to see, that it names or draws on, or that name it.
func decisionsBehind(ctx context.Context, s *store.Store, record *store.Record, doc *billing.Document) ([]store.Decided, error) {
	decisions, err := s.Decisions(ctx, doc.Contract)
	if err != nil || len(decisions) == 0 {
		return nil, err
	}
	previous := &store.Record{}
	if number := doc.Inputs.Position.Previous; number != "" {
		if previous, _, err = s.Document(ctx, number); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(decisions, func(d store.Decided) bool {
		seenBy := func(r *store.Record) bool { return d.Run <= r.Run && d.Date <= r.Date }
		return d.Invoice != doc.Number && (!seenBy(record) || (seenBy(previous) && !drawsOn(doc, &d.Decision)))
	}), nil
}

// drawsOn reports whether a decision that earlier documents have seen may still bear on this one.
func drawsOn(doc *billing.Document, d *account.Decision) bool {
	in := &doc.Inputs
	switch {
	case doc.Voids:
		return true
	case in.Account == nil:
		return false
	case d.Kind == account.Cuscinetto:
		return slices.ContainsFunc(in.Cuscinetto, func(m billing.CuscinettoMove) bool { return m.Decision == d.Ordinal })
	case d.Kind == account.Plan:
		return slices.ContainsFunc(in.Account.Debts, func(debt account.Debt) bool { return debt.Is(d.Invoice) && debt.Plan != nil }) ||
			slices.ContainsFunc(in.Interest, func(c billing.InterestCharge) bool { return c.Invoice == d.Invoice })
	case d.Amount.Sign() < 0:
		return !doc.WriteOffUndone.IsZero()
	}
	own := account.Ref{Kind: account.ByAdjustment, ID: strconv.Itoa(d.Ordinal)}
	return slices.ContainsFunc(in.Account.Unasked, func(s account.Shortfall) bool { return s.On == own })
}

// PrintDecisions writes who decided what, and why.
func PrintDecisions(w io.Writer, decisions []store.Decided) {
	t := text.NewTable(w, "DATE", "DECISION", ">AMOUNT", "ON", "BY", "REASON")
	for _, d := range decisions {
		what, amount := fmt.Sprintf("%s %d", d.Kind, d.Ordinal), d.Amount.String()
		switch d.Kind {
		case account.Plan:
			what += ", in " + text.Count(len(d.Due), "part")
		case account.Void:
			amount = ""
		}
		t.Row(d.Date, what, amount, d.Invoice, d.User, d.Reason)
	}
	t.End()
}
