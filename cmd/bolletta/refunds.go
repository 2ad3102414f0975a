package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, refundsCommand) }

func refundsCommand(a *app) *cobra.Command {
	var date civil.Day
	cmd := &cobra.Command{
		Use: "refunds", GroupID: groupLook, Args: cobra.NoArgs,
		Short: "List the credits to pay out, with the IBAN",
		Long: `List the credits that no bill will give back. Once one is paid out, import a
payment with the negative amount that names its contract, and it leaves the list.`,
		Example: "  bolletta refunds\n  bolletta refunds --json",
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			var count int
			var total billing.Money
			rows := a.list("Nothing is to be refunded.", "CONTRACT", "NAME", "SUPPLY", "SINCE", ">AMOUNT", "IBAN")
			tracked, err := accounts.Refunds(ctx, w, cmp.Or(date, w.Today()), func(r *accounts.Refund) {
				rows.add(r, r.Contract, r.Name, r.Supply, r.Since, r.Amount, cmp.Or(r.IBAN, "none given"))
				count, total = count+1, total.Plus(r.Amount)
			})
			if err != nil {
				return err
			}
			if rows.end(); count > 0 {
				fmt.Fprintf(a.prose(), "%s, for %s EUR. A negative payment records that one was paid out.\n", text.Count(count, "refund"), total)
			}
			if !tracked {
				fmt.Fprintln(a.prose(), "Payments are not tracked, so every bill counts as paid: before you refund, check that it was, and that the refund has not been made.")
			}
			return nil
		}),
	}
	dayFlag(cmd, &date, "date", "as of this day (default today)")
	return cmd
}
