package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, voidCommand) }

func voidCommand(a *app) *cobra.Command {
	var reason string
	var date civil.Day
	var dryRun bool
	cmd := &cobra.Command{
		Use: "void CONTRACT", GroupID: groupBill, Args: cobra.ExactArgs(1),
		Short: "Undo a contract that was never supplied",
		Long: `Cancel each of a contract's documents with a credit note, TV licence and interest too. What was
paid is left as a refund, the point is free for another contract, and this one is billed no more.
It cannot be undone. For a supply that did begin, import its end instead.`,
		Example: `  bolletta void P7 --reason "Diritto di ripensamento" --dry-run`,
		RunE: func(cmd *cobra.Command, args []string) error {
			open := a.writing
			if dryRun {
				open = a.reading
			}
			return open(func(ctx context.Context, w *workspace.Workspace, args []string) error {
				return a.void(ctx, w, args[0], reason, cmp.Or(date, w.Today()), dryRun)
			})(cmd, args)
		},
	}
	cmd.Flags().StringVar(&reason, "reason", "", "why, in `words` that the customer will read")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "show the credit notes, and change nothing")
	dayFlag(cmd, &date, "date", "the credit notes' date (default today in Italy)")
	require(cmd, "reason")
	return cmd
}

func (a *app) void(ctx context.Context, w *workspace.Workspace, contract, reason string, date civil.Day, dryRun bool) error {
	before, err := accounts.BalanceOf(ctx, w, contract, date)
	if err != nil {
		return err
	}
	inFlight, err := bank.InFlight(ctx, w.Store, contract, date)
	if err != nil {
		return err
	}
	notes, err := biller.Void(ctx, w, contract, reason, date, dryRun)
	if err = cmp.Or(err, a.printIssued(w, notes, dryRun)); err != nil {
		return err
	}
	refund := before.Credit
	if len(notes) > 0 {
		refund = notes[len(notes)-1].ToPay.Neg()
	}
	count := text.Count(len(notes), "credit note")
	if dryRun {
		fmt.Fprintf(a.prose(), "Voiding %s would issue %s, and leave %s. Nothing was changed.\n", text.Safe(contract), count, refundInWords(refund))
	} else {
		fmt.Fprintf(a.prose(), "Contract %s is void, and its point is free. Issued %s, leaving %s.\n", text.Safe(contract), count, refundInWords(refund))
	}
	if before.Assumed.Sign() > 0 {
		fmt.Fprintf(a.errs, "warning: %s EUR only counts as paid, and no payment shows it: check that it came in before you refund it\n", before.Assumed)
	}
	for _, debit := range inFlight {
		fmt.Fprintf(a.errs, "warning: debit %s of %s EUR is with the bank, and is still collected on %s: refund it once it has come in, "+
			"or have the bank revoke it and `bolletta debits withdraw %[1]s`\n", debit.ID, debit.Amount, debit.Collected)
	}
	return nil
}

func refundInWords(amount billing.Money) string {
	switch amount.Sign() {
	case 1:
		return amount.String() + " EUR to refund"
	case -1:
		return amount.Neg().String() + " EUR for the customer to pay back"
	}
	return "nothing to refund"
}
