package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, statusCommand) }

func statusCommand(a *app) *cobra.Command {
	var date civil.Day
	cmd := &cobra.Command{
		Use:     "status",
		GroupID: groupLook,
		Short:   "Show the last run, what is due, held or late, and what runs out next",
		Long: `Show the last run, what is due, held or late, a run that waits for approval, and
documents whose files are not written. It warns 10 days before a bill's deadline,
and 30 days before the rates and indices that your contracts need run out. It also
lists what the regulation asks of a bill and the workspace lacks.

It changes nothing and works during a run. The exit status is 0 even with
warnings: a script reads them from "warnings" in --json.`,
		Example: "  bolletta status\n  bolletta status --date 2026-12-15 --json",
		Args:    cobra.NoArgs,
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			s, err := status.Of(ctx, w, cmp.Or(date, w.Today()))
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(struct {
					*status.Status
					Warnings []string `json:"warnings"`
				}{s, append([]string{}, s.Warnings()...)})
			}
			s.Print(a.out)
			return nil
		}),
	}
	dayFlag(cmd, &date, "date", "judge deadlines and rates as on this day (default today in Italy)")
	return cmd
}
