package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, runCommand) }

func runCommand(a *app) *cobra.Command {
	var options night.Options
	var engine func() biller.Engine
	var digest string
	cmd := &cobra.Command{
		Use:     "run",
		GroupID: groupBill,
		Short:   "Import the inbox, then bill all that is due",
		Long: `Import the files in inbox/, then issue every document that is due. A contract
that cannot be billed is held, and the others go on. Running twice bills nothing twice.

With approval on in the settings, or when a brake trips, the run stops before
numbering and prints a digest; --approve then issues exactly what it prepared.

Without --date, a run more than 90 days after the last night stops, in case the clock
is wrong. Giving today's date with --date confirms it.

With --json the documents go to standard output, and the summary to standard error.
The exit status is 3 if contracts are held, files were rejected or approval is needed.`,
		Example: "  bolletta run\n  bolletta run --date 2026-03-05 --dry-run\n  bolletta run --approve 5d41402abc4b2a76b9719d91",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, dir := cmd.Context(), a.directory()
			w, err := a.open(ctx, dir, store.Options{ReadOnly: options.DryRun && night.InboxEmpty(dir)})
			if err != nil {
				if !options.DryRun {
					night.NotifyUnopened(ctx, dir, nil, a.logger(&settings.Settings{}), err)
				}
				return err
			}
			preview := &runPreview{app: a}
			options.ByClock, options.Warnings = options.Date == 0, status.WarningsOn
			options.Date, options.Engine, options.Each = cmp.Or(options.Date, w.Today()), engine(), a.documentPrinter()
			if options.DryRun && !a.json {
				options.Each = preview.add
			}
			var report *night.Report
			if cmd.Flags().Changed("approve") {
				report, err = night.Approve(ctx, w, digest, options.Engine, options.Each)
			} else {
				report, err = night.Run(ctx, w, options)
			}
			if err != nil {
				report.PrintSoFar(a.prose())
				return err
			}
			report.Print(a.prose())
			preview.print()
			return attentionIf(report.NeedsAttention())
		},
	}
	dayFlag(cmd, &options.Date, "date", "bill as on this day (default today in Italy)")
	monthFlag(cmd, &options.Through, "period", "bill no month after this one")
	cmd.Flags().StringVar(&options.Contract, "contract", "", "bill only the contract with this `id`")
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "show what would be issued, and store and move nothing")
	cmd.Flags().StringVar(&digest, "approve", "", "issue the prepared run with this `digest`, or refuse if anything changed")
	for _, other := range []string{"date", "period", "contract", "dry-run"} {
		cmd.MarkFlagsMutuallyExclusive("approve", other)
	}
	engine = distributedFlag(cmd)
	return cmd
}

// runPreviewRows is as many documents as a person would read through.
const runPreviewRows = 50

// runPreview is the table of the first documents of a dry run.
type runPreview struct {
	*app
	table *text.Table
	count int
}

func (p *runPreview) add(doc *store.Sealed) error {
	if p.count++; p.count == 1 {
		p.table = text.NewTable(p.out, "NUMBER", "CONTRACT", "PERIOD", "KIND", ">TOTAL", ">TO PAY")
	}
	if p.count <= runPreviewRows {
		p.table.Row(doc.Number, doc.Contract, doc.Period, doc.Kind, doc.Total, doc.ToPay)
	}
	return nil
}

func (p *runPreview) print() {
	if p.count == 0 {
		return
	}
	fmt.Fprintln(p.out)
	p.table.End()
	if more := p.count - runPreviewRows; more > 0 {
		fmt.Fprintf(p.out, "and %d more: --json prints them all\n", more)
	}
}
