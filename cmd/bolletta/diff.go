package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/audit/diff"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, diffCommand) }

func diffCommand(a *app) *cobra.Command {
	d := &differ{app: a}
	var asCSV bool
	cmd := &cobra.Command{
		Use:     "diff OLD NEW | diff CORRECTION",
		GroupID: groupAudit,
		Short:   "Compare documents, folders or workspaces, and say what caused each difference",
		Long: `Compare two documents (numbers or JSON files), or two folders or workspaces, by contract
and month and net of corrections. Each line that differs comes with the input that
caused it. One document alone is compared with what it corrects.

Differences give exit status 3. Files and folders need no workspace.`,
		Example: "  bolletta diff 2026-000042 2026-000097\n  bolletta diff 2026-000097\n  bolletta diff live/out trial/out --csv",
		Args:    cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if asCSV && a.json {
				return usagef("choose either --csv or --json")
			}
			if d.rows = a.list("No differences.", "CONTRACT", "MONTH", "WHAT", ">OLD", ">NEW", ">DIFFERENCE", "CAUSE"); asCSV {
				d.csv = csv.NewWriter(a.out)
			}
			if err := d.compare(cmd.Context(), args); err != nil {
				return err
			}
			if err := d.end(); err != nil {
				return err
			}
			return attentionIf(d.totals.Count > 0)
		},
	}
	cmd.Flags().BoolVar(&asCSV, "csv", false, "print the differences as CSV")
	cmd.Flags().BoolVar(&d.linesOnly, "lines", false, "compare only each month's net lines, not parties, dates, VAT or what is paid")
	return cmd
}

// differ is one run of diff.
type differ struct {
	*app
	linesOnly bool
	rows      *listing
	csv       *csv.Writer
	totals    diff.Totals
	fetch     diff.Fetch // set once a number has made it open the workspace
}

func (d *differ) compare(ctx context.Context, args []string) error {
	var docs []*billing.Document
	var sides []diff.Side
	for _, arg := range args {
		if info, err := os.Stat(arg); err == nil && info.IsDir() {
			side, err := d.side(ctx, arg)
			if err != nil {
				return err
			}
			sides = append(sides, side)
			continue
		}
		doc, err := d.document(ctx, arg)
		if err != nil {
			return err
		}
		docs = append(docs, doc)
	}
	var diffs []diff.Difference
	var err error
	switch {
	case len(sides) == 2:
		return diff.Archives(ctx, sides[0], sides[1], d.linesOnly, d.add)
	case len(sides) == 1:
		return usagef("a folder or workspace can only be compared with another")
	case len(docs) == 2:
		diffs = diff.Documents(docs[0], docs[1], d.linesOnly)
	case docs[0].Inputs.Reissue != nil && d.fetch == nil:
		return fmt.Errorf("%s cancels or replaces %s: give that document too", docs[0].Number, docs[0].Inputs.Reissue.Original.Number)
	case len(docs[0].Recalculated) == 0 && docs[0].Inputs.Reissue == nil:
		return fmt.Errorf("%s corrects nothing: give a second document to compare it with", docs[0].Number)
	default:
		diffs, err = diff.Correction(docs[0], d.fetch)
	}
	for i := 0; i < len(diffs) && err == nil; i++ {
		if !d.linesOnly || diffs[i].Kind != diff.InDocument {
			err = d.add(&diffs[i])
		}
	}
	return err
}

func (d *differ) side(ctx context.Context, dir string) (diff.Side, error) {
	if _, err := os.Stat(filepath.Join(dir, settings.FileName)); err != nil {
		return diff.FolderSide(ctx, dir)
	}
	// It would stand for the database of both workspaces, and they could never differ.
	if os.Getenv("BOLLETTA_DATABASE") != "" && len(d.opened) > 0 {
		return diff.Side{}, fmt.Errorf("BOLLETTA_DATABASE gives both workspaces the same database: unset it, and name each database in its %s", settings.FileName)
	}
	w, err := d.open(ctx, dir, store.Options{ReadOnly: true})
	if err != nil {
		return diff.Side{}, err
	}
	return diff.StoreSide(ctx, w.Store)
}

func (d *differ) document(ctx context.Context, name string) (*billing.Document, error) {
	if namesPath(name) {
		return audit.ReadFile(name)
	}
	if d.fetch == nil {
		w, err := d.open(ctx, d.directory(), store.Options{ReadOnly: true})
		if err != nil {
			return nil, err
		}
		d.fetch = diff.FetchFrom(ctx, w.Store)
	}
	return d.fetch(name)
}

var diffColumns = []string{"kind", "contract", "month", "what", "old", "new", "difference", "cause", "code", "old_quantity", "new_quantity", "old_price", "new_price"}

func (d *differ) add(diff *diff.Difference) error {
	amount := ""
	if diff.Amount != nil {
		amount = diff.Amount.String()
	}
	if d.totals.Add(diff); d.csv == nil {
		d.rows.add(diff, diff.Contract, diff.Month, diff.What, diff.Old, diff.New, amount, diff.Causes)
		return nil
	}
	var code string
	var quantity, price [2]string
	for i, line := range []*billing.Line{diff.OldLine, diff.NewLine} {
		if line != nil {
			code, quantity[i], price[i] = line.Code, line.Quantity.String(), line.UnitPrice.String()
		}
	}
	row := []string{string(diff.Kind), diff.Contract, diff.Month.String(), diff.What, diff.Old, diff.New, amount, diff.Causes.String(), code, quantity[0], quantity[1], price[0], price[1]}
	for i, cell := range row {
		if _, err := dec.Parse(cell); err != nil { // a negative amount must stay a number
			row[i] = table.Guard(cell)
		}
	}
	if d.totals.Count == 1 {
		return d.csv.WriteAll([][]string{diffColumns, row})
	}
	return d.csv.Write(row)
}

func (d *differ) end() error {
	switch {
	case d.csv != nil && d.totals.Count == 0:
		return d.csv.WriteAll([][]string{diffColumns})
	case d.csv != nil:
		d.csv.Flush()
		return d.csv.Error()
	case d.json:
		for _, total := range d.totals.ByCause() {
			d.rows.add(struct {
				Kind string `json:"kind"`
				*diff.CauseTotal
			}{"total", total})
		}
		return nil
	}
	d.rows.end()
	if d.totals.Print(d.out); d.totals.Count > 0 {
		fmt.Fprintf(d.out, "\n%s.\n", text.Count(d.totals.Count, "difference"))
	}
	return nil
}
