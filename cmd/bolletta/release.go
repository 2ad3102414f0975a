package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, releaseCommand) }

func releaseCommand(a *app) *cobra.Command {
	var reason string
	var month civil.Month
	cmd := &cobra.Command{
		Use:     "release CONTRACT",
		GroupID: groupBill,
		Short:   "Let an implausible month through",
		Long: `Accept a month that was held as implausible, so that the next run bills it. The
release covers the quantity that was held: a later reading that raises it is held again.`,
		Example: `  bolletta release P4 --period 2026-02 --reason "New oven, confirmed by phone"`,
		Args:    cobra.ExactArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			release, err := biller.Release(ctx, w, args[0], month, reason)
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(map[string]any{"contract": args[0], "month": month, "quantity": release.Quantity})
			}
			fmt.Fprintf(a.out, "Released %s of %s, for a quantity of up to %s. The next run bills it.\n", month, args[0], release.Quantity)
			return nil
		}),
	}
	monthFlag(cmd, &month, "period", "the month that is held")
	cmd.Flags().StringVar(&reason, "reason", "", "why the consumption is right, in `words` for the record")
	require(cmd, "period", "reason")
	return cmd
}
