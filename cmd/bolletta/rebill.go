package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, rebillCommand) }

func rebillCommand(a *app) *cobra.Command {
	job := biller.Job{Rebill: &billing.Rebill{}}
	var digest string
	var engine func() biller.Engine
	cmd := &cobra.Command{
		Use:     "rebill",
		GroupID: groupBill,
		Short:   "Bill months again, and issue the differences",
		Long: `Compute billed months again with today's prices and contract data, and issue one
correction for each contract that differs. The reason is recorded, and printed on the bill.`,
		Example: `  bolletta rebill --period 2026-01..2026-02 --reason "Rettifica del PUN" --dry-run`,
		Args:    cobra.NoArgs,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			job.Date = cmp.Or(job.Date, w.Today())
			summary, err := biller.Rebill(ctx, w, job, digest, engine(), a.printDocument)
			if err != nil {
				return err
			}
			summary.Print(a.prose())
			return attentionIf(summary.NeedsAttention())
		}),
	}
	monthsFlag(cmd, &job.Rebill.Months, "period", "the months to bill again")
	dayFlag(cmd, &job.Date, "date", "the corrections' date (default today in Italy)")
	cmd.Flags().StringVar(&job.Contract, "contract", "", "only the contract with this `id`")
	cmd.Flags().StringVar(&job.Rebill.Offer, "offer", "", "only months under the offer with this `id`")
	cmd.Flags().StringVar(&job.Rebill.Reason, "reason", "", "why, in `words` that the customer will read")
	cmd.Flags().BoolVar(&job.Rebill.Collect, "collect", false, "under instalments, ask for the difference at once rather than through the cuscinetto")
	cmd.Flags().BoolVar(&job.DryRun, "dry-run", false, "show the differences, and store nothing")
	cmd.Flags().StringVar(&digest, "approve", "", "issue exactly the dry run that printed this `digest`, or nothing")
	engine = distributedFlag(cmd)
	require(cmd, "period", "reason")
	return cmd
}
