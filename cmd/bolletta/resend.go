package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, resendCommand) }

func resendCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "resend NUMBER",
		GroupID: groupBill,
		Short:   "Put an e-invoice that was refused back among those waiting",
		Long: `Put an e-invoice that was refused back among those waiting, with the buyer's and the
supplier's data as they are today. It keeps its number, date and amounts, and gets a
new file name. The PDF stays as it is, and no credit note is issued.

Import the corrected contract first. The SDI allows 5 days from its notice.`,
		Example: "  bolletta resend 2026-000042\n  bolletta export fatturapa --new --to sdi",
		Args:    cobra.ExactArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			resent, err := sdi.Resend(ctx, w, args[0])
			if err != nil {
				return err
			}
			fmt.Fprintf(a.prose(), "%s waits again: `bolletta export fatturapa --new --to DIR` writes it under a new name, as does a run with einvoice.folder set.\n", resent.Number)
			if resent.Unchanged {
				fmt.Fprintln(a.errs, "warning: its data have not changed. If they were at fault, import the contract corrected and resend it again before that.")
			}
			if a.json {
				return a.printJSON(resent)
			}
			return nil
		}),
	}
}
