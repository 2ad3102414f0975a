package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, importsCommand) }

func importsCommand(a *app) *cobra.Command {
	var last int
	cmd := &cobra.Command{
		Use:     "imports",
		GroupID: groupAudit,
		Short:   "List the imported files, each with its id",
		Long:    "List every imported file in order, with who imported it and whether it was undone.\n--json adds its hash, and where its copy is kept.",
		Example: "  bolletta imports --last 10\n  bolletta imports --json",
		Args:    cobra.NoArgs,
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			filter := store.ImportFilter{Limit: 1000}
			if last < 0 {
				return usagef("--last must be 1 or more")
			} else if last > 0 {
				newest, err := w.Store.Imports(ctx, store.ImportFilter{Limit: last, Newest: true})
				if err != nil {
					return err
				} else if len(newest) > 0 {
					filter.After = newest[len(newest)-1].ID - 1
				}
			}
			return a.printImports(ctx, w, filter)
		}),
	}
	cmd.Flags().IntVar(&last, "last", 0, "list only so many, the latest")
	return cmd
}

func (a *app) printImports(ctx context.Context, w *workspace.Workspace, filter store.ImportFilter) error {
	rows := a.list("Nothing has been imported.", ">ID", "IMPORTED", "USER", "KIND", ">ROWS", "FILE", "UNDONE")
	for {
		page, err := w.Store.Imports(ctx, filter)
		if err != nil {
			return err
		} else if len(page) == 0 {
			rows.end()
			return nil
		}
		for i := range page {
			r, undone := &page[i], ""
			if r.UndoneAt != "" {
				undone = fmt.Sprintf("%s by %s: %s", inItaly(r.UndoneAt), r.UndoneBy, r.Reason)
			}
			rows.add(struct {
				*store.ImportRecord
				Copy string `json:"copy,omitempty"`
			}{r, w.CopyOf(r)}, r.ID, inItaly(r.ImportedAt), r.User, r.Kind, r.Rows, r.Name, undone)
			filter.After = r.ID
		}
	}
}

// inItaly writes a stored time as a clock in Italy showed it.
func inItaly(stored string) string {
	moment, err := time.Parse(time.RFC3339, stored)
	if err != nil {
		return stored
	}
	return moment.In(civil.Rome).Format(time.DateTime)
}
