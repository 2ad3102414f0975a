package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, exportCommand) }

func exportCommand(a *app) *cobra.Command {
	var month civil.Months
	var date civil.Day
	var path string
	var onlyNew bool
	cmd := &cobra.Command{
		Use: "export KIND", GroupID: groupAudit, Args: cobra.ExactArgs(1),
		Short:   "Write a month's FatturaPA files, a table for the accounts, or today's rows",
		Long:    "Export the documents issued in a month, a range of months or a year. KIND is fatturapa (into a folder;\nsigning and sending stay with your intermediary), or lines, vat, excise, cuscinetto or documents (into a\n.csv or .xlsx file).\n\nOr export what stands on a day: unbilled, the revenue not yet billed at the end of --month, or accounts,\nwhat each contract owes and holds on --date.\n\nOr export post --new: the PDFs that do not go by e-mail, with their addresses, into a .zip file.\n\nOr export the contracts, readings or payments that count today, without --month, into a .csv or .xlsx\nfile that imports back unchanged.",
		Example: "  bolletta export fatturapa --month 2026-08 --to sdi\n  bolletta export fatturapa --new --to sdi\n  bolletta export vat --month 2026-08 --to vat.xlsx\n  bolletta export unbilled --month 2026-12 --to unbilled.xlsx\n  bolletta export contracts --to contracts.xlsx",
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		kind, open := export.Kind(args[0]), a.reading
		switch {
		case kind == export.Post:
			return a.exportPost(cmd, onlyNew, path)
		case onlyNew && month.From != 0:
			return usagef("give --new or --month, not both")
		case onlyNew && kind != export.FatturaPA:
			return usagef("--new does not go with %s", kind)
		}
		if slices.Contains(export.DayKinds, kind) {
			return a.exportDay(cmd, kind, month, date, path)
		}
		inputs := slices.Contains(export.InputKinds, kind)
		if !inputs && !slices.Contains(export.Kinds, kind) {
			return usagef("%q cannot be exported: expected one of %v", kind, slices.Concat(export.Kinds, export.DayKinds, export.InputKinds, []export.Kind{export.Post}))
		} else if date != 0 {
			return usagef("--date does not go with %s", kind)
		} else if inputs && month.From != 0 {
			return usagef("%s are exported whole, as they stand today: leave out --month", kind)
		} else if !inputs && !onlyNew && month.From == 0 {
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
			if kind == export.Lines {
				collectLess()
			}
			r, err := export.ToPath(ctx, w, kind, month, path)
			if err != nil {
				return err
			}
			for _, refused := range r.Refused {
				fmt.Fprintf(a.errs, "%s has no file: %s\n", refused.Number, text.Safe(refused.Why))
			}
			if r.NeedsAttention() {
				fmt.Fprintln(a.errs, "Where the customer's data is at fault, import the contract corrected and `bolletta resend` the document.")
			}
			which := "issued in " + month.String()
			if onlyNew {
				which = "not yet handed over"
			}
			fmt.Fprintf(a.prose(), "Exported %s %s to %s: taxable %s, VAT %s, total %s EUR.\n", text.Count(r.Documents, "document"), which, path, r.Taxable, r.VAT, r.Total)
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
	periodFlag(cmd, &month, "month", "the months of issue")
	dayFlag(cmd, &date, "date", "the day of the accounts (default today)")
	cmd.Flags().StringVar(&path, "to", "", "the `path` of the folder or file")
	cmd.AddCommand(exportDebitsCommand(a))
	cmd.Flags().BoolVar(&onlyNew, "new", false, "only what has not been handed over")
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

// exportDay exports what stands on a day: the date, or the last of the months.
func (a *app) exportDay(cmd *cobra.Command, kind export.Kind, months civil.Months, date civil.Day, path string) error {
	switch _, err := export.FormatOf(path); {
	case err != nil:
		return usageError{err}
	case kind == export.Unbilled && (months.To == 0 || date != 0):
		return usagef("unbilled revenue is taken at a month's end: give --month, and no --date")
	case months.To != 0 && date != 0:
		return usagef("give --date or --month, not both")
	case months.To != 0:
		date = months.To.Last()
	}
	return a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
		r, err := export.DayToPath(ctx, w, kind, cmp.Or(date, w.Today()), path, func(h *billing.Hold) {
			fmt.Fprintf(a.errs, "%s could not be priced from %s: %s\n", text.Safe(h.Contract), h.Month, text.Safe(h.Message))
		})
		if err != nil {
			return err
		}
		fmt.Fprintf(a.prose(), "Exported %s as of %s to %s: ", text.Count(r.Rows, "row"), r.Date, text.Safe(path))
		if s := r.Totals; kind == export.Unbilled {
			fmt.Fprintf(a.prose(), "%s EUR unbilled, before VAT.\n", s["amount"])
		} else {
			fmt.Fprintf(a.prose(), "open %s, credit %s, deposit %s, cuscinetto %s EUR.\n", s["open"], s["credit"], s["deposit"], s["cuscinetto"])
		}
		if r.Unpriced > 0 {
			fmt.Fprintf(a.prose(), "The total is incomplete: %s could not be priced.\n", text.Count(r.Unpriced, "contract"))
		}
		if r.AssumesPaid {
			fmt.Fprintln(a.prose(), "No payments are imported, so every document counts as paid.")
		}
		if a.json {
			if err := a.printJSON(r); err != nil {
				return err
			}
		}
		return attentionIf(r.Unpriced > 0)
	})(cmd, nil)
}
