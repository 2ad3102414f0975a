package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, holdsCommand) }

func holdsCommand(a *app) *cobra.Command {
	filter := store.HoldFilter{Limit: 1000}
	cmd := &cobra.Command{
		Use:     "holds",
		GroupID: groupLook,
		Short:   "List what could not be billed, and why",
		Long:    "List the contracts that the last run could not bill, each with what to do. Every run tries them again.",
		Example: "  bolletta holds\n  bolletta holds --reason implausible --json",
		Args:    cobra.NoArgs,
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			rows := a.list("Nothing is held.", "CONTRACT", "MONTH", "REASON", "WHAT TO DO")
			defer rows.end()
			for {
				holds, err := w.Store.Holds(ctx, filter)
				if err != nil || len(holds) == 0 {
					return err
				}
				for _, h := range holds {
					rows.add(h, h.Contract, h.Month, h.Reason, h.Message)
				}
				filter.After = holds[len(holds)-1].Contract
			}
		}),
	}
	cmd.Flags().StringVar(&filter.Contract, "contract", "", "only the contract with this `id`")
	choiceFlag(cmd, &filter.Reason, "reason", "only this reason",
		"missing_index", "missing_rate", "missing_offer", "missing_reading", "missing_data", "register_backwards", "curve_conflict", "implausible", "missing_import", "failed")
	return cmd
}
