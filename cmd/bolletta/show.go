package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/explain"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, showCommand) }

func showCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "show NUMBER",
		GroupID: groupLook,
		Short:   "Show one document",
		Example: "  bolletta show 2026-000042",
		Args:    cobra.ExactArgs(1),
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			record, doc, err := w.Store.Document(ctx, args[0])
			if err != nil {
				return err
			}
			if a.json {
				return a.printRecords([]store.Record{*record})
			}
			showHeading(a.out, doc)
			showLines(a.out, doc)
			fmt.Fprintf(a.out, "\nPDF: %s\n", w.Archive.Locate(archive.Name(doc.Number, doc.Date, ".pdf")))
			return nil
		}),
	}
}

func showHeading(out io.Writer, d *billing.Document) {
	t := text.NewTable(out, d.Number, fmt.Sprintf("%s, %s, dated %s, due %s", strings.ReplaceAll(string(d.Type), "_", " "), d.Kind, d.Date, d.DueDate))
	t.Row("customer", d.Customer.Name)
	t.Row("contract", fmt.Sprintf("%s, point %s, offer %s", d.Contract, d.Point, d.Offer))
	t.Row("period", fmt.Sprintf("%s to %s", d.From, d.To))
	for _, row := range [][2]string{{"reason", d.Reason}, {"cancels", d.Cancels}, {"replaces", d.Replaces}} {
		if row[1] != "" {
			t.Row(row[0], row[1])
		}
	}
	if d.Voids {
		t.Row("void", "the contract was never supplied")
	}
	for _, debt := range d.PaymentPlans() {
		for _, part := range debt.Plan {
			t.Row("payment plan", fmt.Sprintf("%s, part %d of %d: %s EUR due %s", debt.Number, part.N, part.Of, part.Open, part.Due))
		}
	}
	for _, c := range d.Consumption {
		t.Row("consumption", fmt.Sprintf("%s %s: %s %s, %s", c.Month, c.Band, c.Quantity, d.Commodity.Unit(), c.Quality))
	}
	for _, r := range d.Recalculated {
		t.Row("ricalcolo", fmt.Sprintf("%s (%s): %s EUR billed, now %s", r.Month, r.Cause, r.BilledAmount, r.Amount))
	}
	t.End()
	fmt.Fprintln(out)
}

func showLines(out io.Writer, d *billing.Document) {
	t := text.NewTable(out, ">LINE", "MONTH", "GROUP", "WHAT", ">QUANTITY", "UNIT", ">PRICE", ">AMOUNT", ">VAT")
	for _, l := range d.Lines {
		label := strings.TrimSuffix(strings.TrimSpace(l.Label+" "+string(l.Band)), " F0")
		if l.Reverses != "" {
			label += fmt.Sprintf(" (takes back %s line %d)", l.Reverses, l.ReversesLine)
		}
		t.Row(l.Line, l.Month, l.Group, label, l.Quantity, l.Unit, l.UnitPrice, l.Amount, l.VAT.String()+"%")
	}
	sum := func(label string, amount billing.Money) { t.Row("", "", "", label, "", "", "", amount) }
	for _, e := range d.VAT {
		sum(fmt.Sprintf("VAT %s%% on %s", e.Rate, e.Taxable), e.Tax)
	}
	sum("Total", d.Total)
	if d.SplitPayment {
		sum("VAT under split payment", d.Tax().Neg())
	}
	if rata := d.Instalment; rata != nil {
		moved := ""
		if !rata.Moved.IsZero() {
			moved = ", moved " + rata.Moved.String()
		}
		sum(fmt.Sprintf("Cuscinetto (instalment %s%s, balance %s)", rata.Amount, moved, rata.Balance), rata.Buffer)
	}
	if !d.TVLicence.IsZero() {
		sum("TV licence", d.TVLicence)
	}
	for _, step := range explain.AccountSteps(d) {
		sum(step.Name, step.Amount)
	}
	sum("To pay", d.ToPay)
	t.End()
}
