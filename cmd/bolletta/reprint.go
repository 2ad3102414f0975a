package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, reprintCommand) }

func reprintCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "reprint [NUMBER...]",
		GroupID: groupOperate,
		Short:   "Write documents' PDF and JSON files again from the database",
		Long: `Write the files of the named documents again, in the style that they were issued in.
With no number, do so for every document whose PDF or JSON is missing. Nothing is issued.`,
		Example: "  bolletta reprint\n  bolletta reprint 2026-000042",
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, numbers []string) error {
			result, err := night.Reprint(ctx, w, numbers)
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(result)
			}
			fmt.Fprintf(a.out, "Wrote the files of %s, of %d checked.\n", text.Count(result.Written, "document"), result.Checked)
			return nil
		}),
	}
}
