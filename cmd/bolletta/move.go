package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/move"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, moveCommand) }

func moveCommand(a *app) *cobra.Command {
	var to string
	cmd := &cobra.Command{
		Use:     "move",
		GroupID: groupOperate,
		Short:   "Move the workspace from SQLite to PostgreSQL",
		Long: `Copy the SQLite database into an empty PostgreSQL one, check the counts and the head of
the hash chain, and switch the setting database. The file stays, and can only be read.
The password may be in the URL, in $PGPASSWORD or in ~/.pgpass.`,
		Example: "  bolletta move --to postgres://billing@db.example.com/billing",
		Args:    cobra.NoArgs,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if !store.IsPostgreSQL(to) {
				return usagef("--to takes a URL that begins with postgres://")
			}
			report, err := move.ToPostgreSQL(ctx, w, to)
			if err != nil {
				return err
			}
			if !a.json {
				a.printMove(report)
			} else if err := a.printJSON(report); err != nil {
				return err
			}
			return attentionIf(report.ToDo != "")
		}),
	}
	cmd.Flags().StringVar(&to, "to", "", "the `URL` of the empty database")
	require(cmd, "to")
	return cmd
}

func (a *app) printMove(r *move.Report) {
	fmt.Fprintf(a.out, "Moved %s and all inputs to %s.\n", text.Count(int(r.Documents), "document"), r.To)
	if r.ChainHead != "" {
		fmt.Fprintf(a.out, "Chain head, the same in both: %s\n", r.ChainHead)
	}
	fmt.Fprintf(a.out, "%s can now only be read.\n", r.From)
	if r.ToDo != "" {
		fmt.Fprintf(a.out, "One step is left: %s.\n", r.ToDo)
		return
	}
	fmt.Fprintln(a.out, "The setting database is switched. Restart the daemon and the console, if they run.")
}
