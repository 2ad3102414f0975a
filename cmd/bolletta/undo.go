package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, undoCommand) }

func undoCommand(a *app) *cobra.Command {
	var reason string
	var dryRun bool
	cmd := &cobra.Command{
		Use:     "undo ID",
		GroupID: groupBill,
		Short:   "Withdraw an import, so that the rows before it count again",
		Long: `Withdraw the import with that id, which "bolletta imports" lists, and say which billed
months that touches. Its rows stay on record, and no issued document changes.`,
		Example: "  bolletta undo 12 --reason \"Last year's file\" --dry-run",
		Args:    cobra.ExactArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			id, err := strconv.ParseInt(args[0], 10, 64)
			if err != nil || id < 1 {
				return usagef("%q is not the id of an import: `bolletta imports` lists them", args[0])
			}
			report, err := intake.Undo(ctx, w, id, reason, dryRun)
			if err != nil {
				return err
			}
			if report.Print(a.prose()); a.json {
				return a.printJSON(report)
			}
			return nil
		}),
	}
	cmd.Flags().StringVar(&reason, "reason", "", "why, for the auditor")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "only say what it would do")
	require(cmd, "reason")
	return cmd
}
