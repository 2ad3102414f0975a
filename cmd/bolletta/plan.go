package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, planCommand) }

func planCommand(a *app) *cobra.Command {
	var reason string
	var parts int
	var date civil.Day
	cmd := &cobra.Command{
		Use: "plan NUMBER", GroupID: groupBill, Args: cobra.ExactArgs(1),
		Short: "Let what is open on a document be paid in parts",
		Long: `Split what is open on a document into equal parts. The first is due at the contract's next
due date, and the rest at its billing frequency. Each bears interest at the ECB rate alone
until it is due. Bills show the plan, and a new plan on the same document replaces it.`,
		Example: `  bolletta plan 2026-000042 --instalments 4 --reason "Richiesta del cliente"`,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			contract, d, err := biller.PlanPayment(ctx, w, args[0], parts, reason, cmp.Or(date, w.Today()))
			if err != nil {
				return err
			}
			outcome, b, err := outcomeOf(ctx, w, contract, d)
			if err != nil {
				return err
			}
			outcome.Posting = b.Planned(d.Invoice)
			if a.json {
				return a.printJSON(outcome)
			}
			fmt.Fprintf(a.out, "The %s EUR open on %s of %s is to be paid in %s.\n", d.Amount, d.Invoice, text.Safe(contract), text.Count(parts, "part"))
			t := text.NewTable(a.out, ">PART", "DUE", ">AMOUNT")
			for _, part := range outcome.Posting.Plan {
				t.Row(part.N, part.Due, part.Open)
			}
			t.End()
			return nil
		}),
	}
	cmd.Flags().IntVar(&parts, "instalments", 0, "split it into `N` parts")
	cmd.Flags().StringVar(&reason, "reason", "", "why, in `words` for the record")
	dayFlag(cmd, &date, "date", "the day of the agreement (default today in Italy)")
	require(cmd, "instalments", "reason")
	return cmd
}
