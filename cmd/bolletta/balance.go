package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/explain"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, balanceCommand) }

// orUnknown keeps a missing figure from looking like zero.
func orUnknown[T any](value *T) any {
	if value == nil {
		return "unknown"
	}
	return *value
}

func balanceCommand(a *app) *cobra.Command {
	var date civil.Day
	var customer string
	cmd := &cobra.Command{
		Use: "balance {CONTRACT | --customer ID}", GroupID: groupLook,
		Short: "Show what a contract or a customer was asked, has paid and still owes",
		Long: `Show the statement of an account: each document, payment and adjustment, what it was
set against, and what is open. Negative amounts are in the customer's favour.`,
		Example: "  bolletta balance P7 --date 2026-08-31\n  bolletta balance --customer K12",
		Args: func(_ *cobra.Command, args []string) error {
			if (customer == "" && len(args) != 1) || (customer != "" && len(args) > 0) {
				return usagef("name one contract, or a customer with --customer")
			}
			return nil
		},
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			if customer != "" {
				return a.customerBalance(ctx, w, customer, cmp.Or(date, w.Today()))
			}
			b, err := accounts.BalanceOf(ctx, w, args[0], cmp.Or(date, w.Today()))
			if err != nil {
				return err
			} else if a.json {
				return a.printJSON(b)
			}
			a.printStatement(b)
			a.sayIfUntracked(b.PaymentsImported)
			return nil
		}),
	}
	dayFlag(cmd, &date, "date", "as of this day (default today)")
	cmd.Flags().StringVar(&customer, "customer", "", "all the contracts of the customer with this `id`")
	return cmd
}

func (a *app) customerBalance(ctx context.Context, w *workspace.Workspace, customer string, date civil.Day) error {
	c, err := accounts.BalanceOfCustomer(ctx, w, customer, date)
	if err != nil {
		return err
	} else if a.json {
		return a.printJSON(c)
	}
	for _, b := range c.Contracts {
		a.printStatement(b)
		fmt.Fprintln(a.out)
	}
	fmt.Fprintf(a.out, "Customer %s, %s: %s\n", text.Safe(customer), text.Count(len(c.Contracts), "contract"), sumsInWords(c.Sums))
	a.sayIfUntracked(c.PaymentsImported)
	return nil
}

func (a *app) printStatement(b *accounts.Balance) {
	fmt.Fprintln(a.out, text.Safe("Contract "+b.Contract+", "+b.Name+map[bool]string{true: " (void)"}[b.Void]))
	rows := a.list("No postings.", "DATE", "POSTING", ">AMOUNT", "DUE", ">OPEN", "")
	for i := range b.Postings {
		p := &b.Postings[i]
		rows.add(p, p.Date, accounts.NameOf(p.Ref), p.Amount, p.DueDate, blankIfZero(p.Open), p.Story())
	}
	rows.end()
	if len(b.Decisions) > 0 {
		fmt.Fprintln(a.out)
		explain.PrintDecisions(a.out, b.Decisions)
	}
	fmt.Fprintf(a.out, "\nOn %s: %s\n", b.Date, sumsInWords(b.Sums))
}

func blankIfZero(amount billing.Money) any {
	if amount.IsZero() {
		return ""
	}
	return amount
}

func sumsInWords(s accounts.Sums) string {
	ifAny := func(format string, amount billing.Money) string {
		if amount.IsZero() {
			return ""
		}
		return fmt.Sprintf(format, amount)
	}
	return fmt.Sprintf("asked %s, paid %s%s%s, open %s (overdue %s%s), in credit %s%s EUR.",
		s.Asked, s.Paid, ifAny(" (assumed %s)", s.Assumed), ifAny(", adjusted %s", s.Adjusted),
		s.Open, s.Overdue, ifAny(", not asked for yet %s", s.Unasked), s.Credit, ifAny(" (to refund %s)", s.ToRefund))
}

func (a *app) sayIfUntracked(tracked bool) {
	if !tracked {
		fmt.Fprintln(a.prose(), "No money received has been imported, so every document counts as paid, except for what came back.")
	}
}
