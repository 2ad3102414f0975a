package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, exportCommand) }

func exportCommand(a *app) *cobra.Command {
	var month civil.Month
	var path string
	cmd := &cobra.Command{
		Use: "export KIND", GroupID: groupAudit, Args: cobra.ExactArgs(1),
		Short:   "Write a month's FatturaPA files, a table for the accounts, or today's rows",
		Long:    "Export the documents issued in a month. KIND is fatturapa (into a folder; signing and sending stay with\nyour intermediary), or lines, vat, excise or cuscinetto (into a .csv or .xlsx file).\n\nOr export the contracts, readings or payments that count today, without --month, into a .csv or .xlsx\nfile that imports back unchanged.",
		Example: "  bolletta export fatturapa --month 2026-08 --to sdi\n  bolletta export vat --month 2026-08 --to vat.xlsx\n  bolletta export contracts --to contracts.xlsx",
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		kind, open := export.Kind(args[0]), a.reading
		inputs := slices.Contains(export.InputKinds, kind)
		if !inputs && !slices.Contains(export.Kinds, kind) {
			return usagef("%q cannot be exported: expected one of %v", kind, slices.Concat(export.Kinds, export.InputKinds))
		} else if inputs && month != 0 {
			return usagef("%s are exported whole, as they stand today: leave out --month", kind)
		} else if !inputs && month == 0 {
			return usagef(`required flag(s) "month" not set`)
		} else if kind == export.FatturaPA {
			open = a.writing
		} else if _, err := export.FormatOf(path); err != nil {
			return usageError{err}
		}
		return open(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if inputs {
				return a.exportInputs(ctx, w, kind, path)
			}
			r, err := export.ToPath(ctx, w, kind, month, path)
			if err != nil {
				return err
			}
			for _, refused := range r.Refused {
				fmt.Fprintf(a.errs, "%s has no file: %s\n", refused.Number, text.Safe(refused.Why))
			}
			if r.NeedsAttention() {
				fmt.Fprintln(a.errs, "Where the customer's data is at fault, import the contract corrected and `bolletta reissue` the document.")
			}
			fmt.Fprintf(a.prose(), "Exported %s issued in %s to %s: taxable %s, VAT %s, total %s EUR.\n", text.Count(r.Documents, "document"), month, path, r.Taxable, r.VAT, r.Total)
			if r.Control != nil {
				fmt.Fprintf(a.prose(), "The table has %s, with a control total of %s EUR.\n", text.Count(r.Rows, "row"), r.Control)
			}
			if a.json {
				err = a.printJSON(r)
			}
			if err != nil {
				return err
			}
			return attentionIf(r.NeedsAttention())
		})(cmd, args)
	}
	monthFlag(cmd, &month, "month", "the month of issue")
	cmd.Flags().StringVar(&path, "to", "", "the `path` of the folder or file")
	require(cmd, "to")
	return cmd
}

func (a *app) exportInputs(ctx context.Context, w *workspace.Workspace, kind export.Kind, path string) error {
	rows, err := export.InputsToPath(ctx, w, kind, path)
	if err != nil {
		return err
	}
	if fmt.Fprintf(a.prose(), "Exported %s of %s to %s.\n", text.Count(rows, "row"), kind, text.Safe(path)); !a.json {
		return nil
	}
	return a.printJSON(struct {
		Kind export.Kind `json:"kind"`
		Rows int         `json:"rows"`
	}{kind, rows})
}
