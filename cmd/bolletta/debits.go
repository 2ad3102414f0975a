package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, debitsCommand) }

func exportDebitsCommand(a *app) *cobra.Command {
	var o bank.Options
	var fresh bool
	var again string
	cmd := &cobra.Command{
		Use: "debits", Args: cobra.NoArgs,
		Short: "Write the direct debits that are due into a file for the bank",
		Long: `Collect, once, what is open on each document or part of a plan that falls due within 14 days.
The debits count as payments from then on, so the file must go to the bank. If there are both
Core and B2B mandates, the latter go into a second file, named with -b2b.`,
		Example: "  bolletta export debits --new --to debits.xml --dry-run\n  bolletta export debits --new --to debits.xml",
	}
	export := func(ctx context.Context, w *workspace.Workspace, _ []string) (err error) {
		o.Day, o.Left = cmp.Or(o.Day, w.Today()), a.notDebited
		var r *bank.Report
		switch {
		case again != "":
			r, err = bank.Again(ctx, w, again, o.Path)
		case o.DryRun && !a.json:
			rows := a.list("No debit is due.", "DEBIT", "CONTRACT", "DUE", "COLLECTED", ">AMOUNT", "SCHEME")
			o.Each = func(d *store.DirectDebit) {
				rows.add(d, d.ID, d.Contract, d.Due, d.Collected, d.Amount, d.Mandate.Scheme)
			}
			if r, err = bank.Export(ctx, w, o); err == nil {
				rows.end()
			}
		default:
			r, err = bank.Export(ctx, w, o)
		}
		if r != nil {
			a.printDebitFiles(r.Files)
		}
		if err != nil {
			return err
		}
		return a.printDebits(r)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case !fresh && again == "":
			return usagef("give --new, or --again with the id of a file that was lost")
		case o.DryRun:
			return a.reading(export)(cmd, args)
		case o.Path == "":
			return usagef(`required flag(s) "to" not set`)
		}
		return a.writing(export)(cmd, args)
	}
	cmd.Flags().BoolVar(&fresh, "new", false, "collect what is due and has had no debit")
	cmd.Flags().StringVar(&again, "again", "", "write the lost file with this `id` again, as it was")
	cmd.Flags().StringVar(&o.Path, "to", "", "the `path` of the file, which must not exist")
	cmd.Flags().BoolVar(&o.DryRun, "dry-run", false, "list the debits, and write and store nothing")
	dayFlag(cmd, &o.Day, "date", "the day on which the bank gets the file (default today in Italy)")
	for _, other := range []string{"new", "dry-run", "date"} {
		cmd.MarkFlagsMutuallyExclusive("again", other)
	}
	return cmd
}

func (a *app) notDebited(what, why string) {
	fmt.Fprintf(a.errs, "%s is not debited: %s\n", text.Safe(what), text.Safe(why))
}

func (a *app) printDebitFiles(files []bank.File) {
	for _, f := range files {
		if f.Resumed {
			fmt.Fprint(a.prose(), "An earlier export was stopped, and is now finished. ")
		}
		fmt.Fprintf(a.prose(), "Wrote %s for %s EUR to %s (%s, %s): send it to the bank, once.\n", text.Count(f.Debits, "debit"), f.Total, text.Safe(f.Path), f.Scheme, f.ID)
	}
}

func (a *app) printDebits(r *bank.Report) error {
	if r.DryRun {
		fmt.Fprintf(a.prose(), "Would collect %s for %s EUR. Nothing was written.\n", text.Count(r.Debits, "debit"), r.Total)
	} else if len(r.Files) == 0 {
		fmt.Fprintln(a.prose(), "No debit is due, so no file was written.")
	}
	if r.Late > 0 {
		fmt.Fprintf(a.prose(), "Too late for the due date, and so paid on the day of collection: %s.\n", text.Count(r.Late, "debit"))
	}
	if a.json {
		if err := a.printJSON(r); err != nil {
			return err
		}
	}
	return attentionIf(r.NeedsAttention())
}

func debitsCommand(a *app) *cobra.Command {
	var reason string
	var date civil.Day
	report := func(o *bank.Outcome, format, noun string) error {
		if fmt.Fprintf(a.prose(), format, text.Count(o.Done, noun)); a.json {
			if err := a.printJSON(o); err != nil {
				return err
			}
		}
		return attentionIf(o.NeedsAttention())
	}
	retry := &cobra.Command{
		Use: "retry NUMBER|FILE-ID", Args: cobra.ExactArgs(1),
		Short:   "Have the next export collect a document whose debit came back",
		Long:    "Have the next export collect what is open on a document, or on all those whose debits in one file came back.",
		Example: "  bolletta debits retry 2026-000042",
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			o, err := bank.Retry(ctx, w, args[0], cmp.Or(date, w.Today()), a.notDebited)
			if err != nil {
				return err
			}
			return report(o, "`bolletta export debits --new` will try %s again.\n", "document")
		}),
	}
	withdraw := &cobra.Command{
		Use: "withdraw DEBIT|FILE-ID", Args: cobra.ExactArgs(1),
		Short:   "Record that a debit, or a whole file, brought no money",
		Long:    "Take debits off their accounts: those of a file that never went to the bank, or one that the bank\nhas revoked or returned without a report. It tells the bank nothing, and cannot be undone.",
		Example: `  bolletta debits withdraw 2026-000042-1 --reason "Revocato in banca"`,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			if strings.TrimSpace(reason) == "" {
				return usagef("--reason must say why")
			}
			o, err := bank.Withdraw(ctx, w, args[0], reason, cmp.Or(date, w.Today()))
			if err != nil {
				return err
			}
			return report(o, "Withdrew %s: `bolletta debits retry` collects what is open again.\n", "debit")
		}),
	}
	withdraw.Flags().StringVar(&reason, "reason", "", "why, in `words` for the record")
	require(withdraw, "reason")
	cmd := &cobra.Command{
		Use: "debits", GroupID: groupBill,
		Short:   "Try a direct debit again, or withdraw it",
		Long:    "Deal with direct debits that brought no money. `export debits` makes them, and `outbox --channel debit` lists them.",
		Example: retry.Example + "\n" + withdraw.Example,
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return usagef("say retry or withdraw") },
	}
	for _, sub := range []*cobra.Command{retry, withdraw} {
		dayFlag(sub, &date, "date", "the day of the request (default today in Italy)")
		cmd.AddCommand(sub)
	}
	return cmd
}
