package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, balanceCommand) }

const noPaymentsYet = "No payments have ever been imported, so what is paid or overdue is not known."

// orUnknown keeps a missing figure from looking like zero.
func orUnknown[T any](value *T) any {
	if value == nil {
		return "unknown"
	}
	return *value
}

func balanceCommand(a *app) *cobra.Command {
	var date civil.Day
	cmd := &cobra.Command{
		Use: "balance CONTRACT", GroupID: groupLook, Args: cobra.ExactArgs(1),
		Short:   "Show what a contract was asked, has paid and still owes",
		Example: "  bolletta balance P7 --date 2026-08-31",
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			b, err := accounts.BalanceOf(ctx, w, args[0], cmp.Or(date, w.Today()))
			if err != nil {
				return err
			} else if a.json {
				return a.printJSON(b)
			}
			rows := a.list("No documents.", "NUMBER", "DATE", "DUE", ">TO PAY", ">OPEN")
			for _, e := range b.Documents {
				rows.add(e, e.Number, e.Date, e.DueDate, e.ToPay, e.Open)
			}
			rows.end()
			if !b.PaymentsImported {
				fmt.Fprintf(a.out, "Asked %s EUR. %s\n", b.Asked, noPaymentsYet)
				return nil
			}
			rows = a.list("No payments.", "PAYMENT", "DATE", "FOR", ">AMOUNT")
			for _, p := range b.Payments {
				rows.add(p, p.ID, p.Date, p.Invoice, p.Amount.StringFixed(2))
			}
			rows.end()
			fmt.Fprintf(a.out, "On %s: asked %s, paid %s, open %s (overdue %s), in credit %s EUR.\n", b.Date, b.Asked, b.Paid, b.Open, b.Overdue, b.Credit)
			return nil
		}),
	}
	dayFlag(cmd, &date, "date", "as of this day (default today)")
	return cmd
}
