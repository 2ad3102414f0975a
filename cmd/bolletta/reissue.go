package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, reissueCommand) }

func reissueCommand(a *app) *cobra.Command {
	var reason string
	var date civil.Day
	cmd := &cobra.Command{
		Use:     "reissue NUMBER",
		GroupID: groupBill,
		Short:   "Cancel a document and issue it again with today's customer data",
		Long: `Cancel a document with a credit note, and issue the same lines again with the name,
codes, addresses and split payment that the contract has now. For wrong prices, use rebill.
For an invoice that the SDI has rejected, use resend.`,
		Example: `  bolletta reissue 2026-000042 --reason "Partita IVA errata"`,
		Args:    cobra.ExactArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			issued, err := biller.Reissue(ctx, w, args[0], reason, cmp.Or(date, w.Today()))
			if err = cmp.Or(err, a.printIssued(w, issued, false)); err != nil {
				return err
			}
			again := issued[len(issued)-1].Document
			after, err := accounts.AfterReissue(ctx, w, issued)
			if after.AsksOtherwise {
				fmt.Fprintf(a.prose(), "It asks %s EUR in place of %s, and what was paid on %s is paid on it.\n", again.Asks(), issued[0].Asks().Neg(), args[0])
			} else {
				fmt.Fprintf(a.prose(), "It asks the same, so no money and no date moves: what is open on %s stays due as it was.\n", args[0])
			}
			if after.EndsPlan {
				fmt.Fprintf(a.errs, "warning: the payment plan ends with %s: to keep one, `bolletta plan %s`\n", args[0], again.Number)
			}
			if after.RefusedBySDI {
				fmt.Fprintf(a.errs, "warning: the SDI does not have %s, which the credit note cancels: `bolletta resend %[1]s`, and then the credit note if it is refused too\n", args[0])
			}
			if others := after.SplitOtherwise; len(others) > 0 {
				fmt.Fprintf(a.errs, "warning: the same months are under another split payment on %s: reissue each, or a correction of those months may be held\n", strings.Join(others, ", "))
			}
			return err
		}),
	}
	cmd.Flags().StringVar(&reason, "reason", "", "why, in `words` that the customer will read")
	dayFlag(cmd, &date, "date", "the two documents' date (default today in Italy)")
	require(cmd, "reason")
	return cmd
}

// printIssued prints the documents of a reissue or a void.
func (a *app) printIssued(w *workspace.Workspace, issued []store.Sealed, dryRun bool) (err error) {
	for i := range issued {
		doc, verb, due := &issued[i], "cancels", ""
		if doc.Replaces != "" {
			verb = "replaces"
		}
		if doc.ToPay.Sign() > 0 {
			due = " by " + doc.DueDate.String()
		}
		fmt.Fprintf(a.prose(), "%s %s %s: %s, total %s EUR, to pay %s%s\n", doc.Number, verb, cmp.Or(doc.Replaces, doc.Cancels), text.Safe(doc.Customer.Name), doc.Total, doc.ToPay, due)
		if !dryRun {
			fmt.Fprintf(a.prose(), "  %s\n", w.Archive.Locate(archive.Name(doc.Number, doc.Date, ".pdf")))
		}
		err = cmp.Or(err, a.printDocument(doc))
	}
	return err
}
