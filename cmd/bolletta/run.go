package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, runCommand) }

func runCommand(a *app) *cobra.Command {
	var options night.Options
	var engine func() biller.Engine
	cmd := &cobra.Command{
		Use:     "run",
		GroupID: groupBill,
		Short:   "Import the inbox, then bill all that is due",
		Long: `Import the files in inbox/, then issue every document that is due. A contract
that cannot be billed is held, and the others go on. Running twice bills nothing twice.`,
		Example: "  bolletta run\n  bolletta run --date 2026-03-05 --dry-run",
		Args:    cobra.NoArgs,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			options.Date, options.Engine, options.Each = cmp.Or(options.Date, w.Today()), engine(), a.printDocument
			report, err := night.Run(ctx, w, options)
			if err != nil {
				return err
			}
			report.Print(a.prose())
			return attentionIf(report.NeedsAttention())
		}),
	}
	dayFlag(cmd, &options.Date, "date", "bill as on this day (default today in Italy)")
	monthFlag(cmd, &options.Through, "period", "bill no month after this one")
	cmd.Flags().StringVar(&options.Contract, "contract", "", "bill only the contract with this `id`")
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "show what would be issued, and store nothing")
	engine = distributedFlag(cmd)
	return cmd
}
