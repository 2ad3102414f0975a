package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/night/recovery"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, recoverCommand) }

func recoverCommand(a *app) *cobra.Command {
	var options recovery.Options
	cmd := &cobra.Command{
		Use:     "recover",
		GroupID: groupOperate,
		Short:   "After a restore, take back in what was issued and decided since the backup",
		Long: `Check the documents that a restored database lacks, and take them back in from their
JSON files, with the journal beside them: commands, adjustments, plans, releases and undos.
All goes in or nothing does. No document is issued, and no PDF is replaced.

It lists the imports that came after the backup. The contracts that need them are held
until those files are imported again, and the exit status is 3 while any is missing.`,
		Example: "  bolletta recover --dry-run\n  bolletta recover --import",
		Args:    cobra.NoArgs,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			report, err := recovery.Recover(ctx, w, options)
			if err != nil {
				return err
			}
			if !a.json {
				report.Print(a.out)
			} else if err := a.printJSON(report); err != nil {
				return err
			}
			return attentionIf(report.NeedsAttention())
		}),
	}
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "check and list everything, and store nothing")
	cmd.Flags().BoolVar(&options.Import, "import", false, "also import the missing files of which the workspace has a copy")
	cmd.Flags().BoolVar(&options.AllImported, "all-imported", false, "confirm that the files of a time with no journal are all imported again")
	cmd.MarkFlagsMutuallyExclusive("dry-run", "import")
	return cmd
}
