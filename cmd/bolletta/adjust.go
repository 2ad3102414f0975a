package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, adjustCommand) }

// decided is what adjust and plan print as JSON.
type decided struct {
	Contract string `json:"contract"`
	store.Decided
	Posting *accounts.Posting `json:"posting,omitempty"` // the adjustment's, or that of the plan's document
	Account accounts.Sums     `json:"account"`
}

// outcomeOf returns a decision as it was recorded, and the account that it leaves.
func outcomeOf(ctx context.Context, w *workspace.Workspace, contract string, d account.Decision) (decided, *accounts.Balance, error) {
	b, err := accounts.BalanceOf(ctx, w, contract, d.Date)
	if err != nil {
		return decided{}, nil, fmt.Errorf("the decision is recorded, so do not repeat it, but the account cannot be shown: %w", err)
	}
	return decided{Contract: contract, Decided: b.Decisions[d.Ordinal-1], Account: b.Sums}, b, nil
}

func adjustCommand(a *app) *cobra.Command {
	d := account.Decision{Kind: account.Adjustment}
	var amount *billing.Money
	var cuscinetto bool
	cmd := &cobra.Command{
		Use: "adjust CONTRACT", GroupID: groupBill, Args: cobra.ExactArgs(1),
		Short: "Write off a debt, or otherwise adjust what a contract owes",
		Long: `Post an adjustment. A negative amount is in the customer's favour: it writes off what is open,
on --invoice first, and the rest stands as credit. A positive one is asked for by the next bill.
It is no tax document and changes no VAT: for a charge use an extra, and for a wrong price rebill.
To take one back, post the opposite, with the same --invoice.`,
		Example: `  bolletta adjust P7 --amount -82.43 --invoice 2026-000042 --reason "Credito inesigibile"
  bolletta adjust P7 --amount -25 --cuscinetto --reason "Accordo del 3 marzo"`,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) (err error) {
			if d.Amount, d.Date = *amount, cmp.Or(d.Date, w.Today()); cuscinetto {
				d.Kind = account.Cuscinetto
			}
			if d, err = biller.Adjust(ctx, w, args[0], d); err != nil {
				return err
			}
			outcome, b, err := outcomeOf(ctx, w, args[0], d)
			if err != nil {
				return err
			}
			if cuscinetto {
				fmt.Fprintf(a.prose(), "The next document of %s moves its cuscinetto by %s EUR, %s, and shows the reason.\n", text.Safe(args[0]), d.Amount.Neg(),
					map[bool]string{true: "in the customer's favour", false: "against the customer"}[d.Amount.Sign() < 0])
			} else {
				outcome.Posting = new(b.Posting(accounts.AdjustmentRef(d)))
				a.printAdjustment(b, outcome.Posting)
			}
			if a.json {
				return a.printJSON(outcome)
			}
			return nil
		}),
	}
	cmd.Flags().Var(parsedFlag[*billing.Money]{&amount, "euros", parseEuros}, "amount", "negative is in the customer's favour, as on a document")
	cmd.Flags().StringVar(&d.Reason, "reason", "", "why, in `words` for the record; with --cuscinetto the customer reads them")
	cmd.Flags().StringVar(&d.Invoice, "invoice", "", "the `number` of the document that it is for")
	cmd.Flags().BoolVar(&cuscinetto, "cuscinetto", false, "move the cuscinetto instead of what is owed")
	dayFlag(cmd, &d.Date, "date", "the adjustment's date (default today in Italy)")
	require(cmd, "amount", "reason")
	return cmd
}

func parseEuros(s string) (*billing.Money, error) {
	n, err := parseAmount(s)
	if err == nil && !n.Equal(n.Round(2)) {
		err = errors.New("expected whole cents, such as -82.43")
	}
	return new(billing.Euro(n)), err
}

func (a *app) printAdjustment(b *accounts.Balance, p *accounts.Posting) {
	say := func(set bool, format string, args ...any) {
		if set {
			fmt.Fprintln(a.prose(), text.Safe(fmt.Sprintf(format, args...)))
		}
	}
	say(true, "Posted %s of %s EUR on %s: %s.", accounts.NameOf(p.Ref), p.Amount, b.Contract, p.Story())
	say(p.Credit.Sign() > 0 && len(p.SetAgainst) == 0, "Nothing was open, so nothing was written off.")
	if p.Credit.Sign() > 0 {
		say(b.ToRefund.Equal(b.Credit), "No bill will give the credit back, so `bolletta refunds` lists it.")
		say(!b.ToRefund.Equal(b.Credit), "The credit lowers the next bill.")
		a.sayIfUntracked(b.PaymentsImported)
	}
	say(p.Unasked.Sign() > 0, "The next bill asks for it; after closing, a document of its own does.")
	say(true, "On %s: %s", b.Date, sumsInWords(b.Sums))
}
