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
	"github.com/bolletta/bolletta/internal/workspace/archive"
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
codes, addresses and split payment that the contract has now. For wrong prices, use rebill.`,
		Example: `  bolletta reissue 2026-000042 --reason "Partita IVA errata"`,
		Args:    cobra.ExactArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			issued, err := biller.Reissue(ctx, w, args[0], reason, cmp.Or(date, w.Today()))
			for i := range issued {
				doc, verb := &issued[i], []string{"cancels", "replaces"}[i]
				fmt.Fprintf(a.prose(), "%s %s %s: %s, total %s EUR\n  %s\n", doc.Number, verb, args[0], text.Safe(doc.Customer.Name), doc.Total,
					w.Archive.Locate(archive.Name(doc.Number, doc.Date, ".pdf")))
				err = cmp.Or(err, a.printDocument(doc))
			}
			return err
		}),
	}
	cmd.Flags().StringVar(&reason, "reason", "", "why, in `words` that the customer will read")
	dayFlag(cmd, &date, "date", "the two documents' date (default today in Italy)")
	require(cmd, "reason")
	return cmd
}
