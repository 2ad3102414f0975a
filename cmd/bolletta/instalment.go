package main

import (
	"context"
	"fmt"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, instalmentCommand) }

func instalmentCommand(a *app) *cobra.Command {
	var manual billing.ManualInstalment
	var amount *decimal.Decimal
	cmd := &cobra.Command{
		Use:     "instalment CONTRACT",
		GroupID: groupBill,
		Short:   "Set a contract's rata fissa by hand",
		Long: `Set the monthly instalment. The next invoice announces it with its reason, and it
holds from the one after, until a review changes it.`,
		Example: `  bolletta instalment P7 --amount 150 --reason "Concordata con il cliente" --agreed`,
		Args:    cobra.ExactArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			if manual.Amount = billing.Euro(*amount); !manual.Amount.Decimal().Equal(*amount) {
				return usagef("--amount %s has fractions of a cent", amount)
			}
			if err := biller.SetInstalment(ctx, w, args[0], manual); err != nil {
				return err
			}
			if a.json {
				return a.printJSON(map[string]any{"contract": args[0], "amount": manual.Amount, "agreed": manual.Agreed})
			}
			when := "The next invoice announces it, and it holds from the one after; on a plan's first invoice it holds at once."
			if manual.Agreed {
				when = "It holds from the next invoice."
			}
			fmt.Fprintf(a.out, "The instalment of %s is set to %s EUR. %s\n", args[0], manual.Amount, when)
			return nil
		}),
	}
	numberFlag(cmd, &amount, parseAmount, "amount", "the monthly instalment in EUR")
	cmd.Flags().StringVar(&manual.Reason, "reason", "", "why, in `words` that the customer will read")
	cmd.Flags().BoolVar(&manual.Agreed, "agreed", false, "the customer has agreed to it, so it holds from the next invoice")
	require(cmd, "amount", "reason")
	return cmd
}
