package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, backupCommand) }

func backupCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "backup FILE",
		GroupID: groupOperate,
		Short:   "Copy the database, even during a run",
		Long: `Write one consistent copy of the database, as a SQLite file. FILE appears only when it is
whole, and may replace an earlier backup, but never the live database or a file of another kind.
Keep bolletta.yaml, your logo, templates/, originals/ and the documents' folder with it.

To restore, put the copy as bolletta.db with no old -wal file beside it. Then run
"bolletta recover", which takes in what came after the backup from the documents' folder,
"bolletta reprint" and "bolletta verify".`,
		Example: "  bolletta backup /mnt/backups/bolletta-2026-03-05.db",
		Args:    cobra.ExactArgs(1),
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			if err := w.Store.Backup(ctx, args[0]); err != nil {
				return err
			}
			if a.json {
				return a.printJSON(struct {
					File string `json:"file"`
				}{args[0]})
			}
			fmt.Fprintf(a.out, "Backed up the database to %s.\n", text.Safe(args[0]))
			return nil
		}),
	}
}
