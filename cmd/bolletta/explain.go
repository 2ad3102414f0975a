package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/audit/explain"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, explainCommand) }

func explainCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "explain NUMBER|FILE.json",
		GroupID: groupAudit,
		Short:   "Show where each figure of a document comes from",
		Long: `Show the readings used and set aside, with their file and row; how consumption follows
from them; each line's formula, rates and sources; and the sums that lead to what is paid.
A JSON file needs no workspace, but cannot say which files its readings came from.`,
		Example: "  bolletta explain 2026-000042\n  bolletta explain out/2026/03/2026-000042.json --json",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			e, err := a.explanation(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if !a.json {
				showHeading(a.out, e.Document)
				e.Print(a.out)
			} else if err := a.printJSON(e); err != nil {
				return err
			}
			return attentionIf(e.Fault != "")
		},
	}
}

func (a *app) explanation(ctx context.Context, name string) (*explain.Explanation, error) {
	if namesPath(name) {
		doc, err := audit.ReadFile(name)
		if err != nil {
			return nil, err
		}
		return explain.Document(doc)
	}
	w, err := a.open(ctx, a.directory(), store.Options{ReadOnly: true})
	if err != nil {
		return nil, err
	}
	return explain.Issued(ctx, w.Store, name)
}

// namesPath tells a file or folder, even one that is not there, from a document's number, which ends with a digit.
func namesPath(arg string) bool {
	_, err := os.Stat(arg)
	return err == nil || filepath.Base(arg) != arg || strings.TrimRight(arg, "0123456789") == arg
}
