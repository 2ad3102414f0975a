package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, verifyCommand) }

func verifyCommand(a *app) *cobra.Command {
	var options verify.Options
	show := func(report *verify.Report, err error) error {
		if err != nil {
			return err
		}
		if !a.json {
			report.Print(a.out)
		} else if err := a.printJSON(report); err != nil {
			return err
		}
		return attentionIf(!report.Sound())
	}
	archive := a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
		collectLess()
		return show(verify.Workspace(ctx, w, options))
	})
	cmd := &cobra.Command{
		Use:     "verify [FILE.json...]",
		GroupID: groupAudit,
		Short:   "Check the whole archive, or single documents",
		Long: `Check numbers, dates and the hash chain; compute every document again from its frozen
inputs; follow each contract's months, registers, credit and cuscinetto; and compare
every JSON and PDF file with what was issued. Check the imported rows, the payments and
the record of commands against their seals, and the database against itself. Faults are
named, and give exit status 3.

Keep the two heads that it prints somewhere else. The chain head covers the documents,
and the records head every stored row. --head shows that nothing up to either has
changed; --since checks only what came after it.

Given JSON files, it checks each by itself and needs no workspace.`,
		Example: "  bolletta verify\n  bolletta verify --head \"$(cat head.txt)\"\n  bolletta verify --since \"$(cat head.txt)\"\n  bolletta verify 2026-000042.json",
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case options.Limit < 0:
				return usagef("--limit is a number of faults, or 0 for all")
			case options.Head != "" && options.Since != "":
				return usagef("--head checks what came before a head, and --since does not: give one of them")
			case len(args) == 0:
				return archive(cmd, args)
			case options.Head != "" || options.Since != "":
				return usagef("--head and --since check a workspace's chain: leave out the files")
			}
			for _, path := range args {
				if info, err := os.Stat(path); err != nil || info.IsDir() {
					return fmt.Errorf("%s is not a file: verify takes documents' JSON files, or nothing to check the whole workspace", path)
				}
			}
			return show(verify.Files(cmd.Context(), args, options.Limit))
		},
	}
	cmd.Flags().Var(parsedFlag[string]{&options.Head, "hash", verify.ParseHead}, "head", "either head printed earlier, which its chain must still pass through")
	cmd.Flags().Var(parsedFlag[string]{&options.Since, "hash", verify.ParseHead}, "since", "check only what came after this head, which was printed earlier")
	cmd.Flags().IntVar(&options.Limit, "limit", 1000, "list at most this `number` of faults; 0 lists all")
	return cmd
}
