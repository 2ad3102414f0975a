package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, historyCommand) }

func historyCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "history CONTRACT|POINT",
		GroupID: groupAudit,
		Short:   "Show every version of a contract's or a point's imported rows",
		Long: `Show every version of the rows of a contract, its extras and payments, and its point's readings
and curves, each with its file, time and user. A point shows all the contracts that were ever on it.`,
		Example: "  bolletta history CASA1\n  bolletta history IT001E00000001 --json",
		Args:    cobra.ExactArgs(1),
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			last := ""
			return intake.History(ctx, w, args[0], func(v *intake.Version) error {
				if a.json {
					return a.printJSON(v)
				}
				if row := v.Kind + " " + v.Key; row != last {
					fmt.Fprintln(a.out, text.Safe(row))
					last = row
				}
				fmt.Fprintf(a.out, "  %-8s  import %d, %s, %s, %s row %d\n            %s\n",
					v.State, v.Import, inItaly(v.ImportedAt), text.Safe(v.User), text.Safe(v.File), v.Row, text.Safe(v.Summary))
				return nil
			})
		}),
	}
}
