package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, importCommand) }

func importCommand(a *app) *cobra.Command {
	var options intake.Options
	cmd := &cobra.Command{
		Use:     "import FILE...",
		GroupID: groupBill,
		Short:   "Import files, folders and zips",
		Long: `Import offers, contracts, readings, indices, rates, PCS, profiles, extras,
payments, GME prices, Portale Offerte parameters, load curves, SII flows, the SDI's
receipts and the bank's reports and statements. Each file's kind is told from its
content. A file goes in whole or not at all, and one imported before is skipped.
Each says what it changes, and "bolletta undo" withdraws it.`,
		Example: "  bolletta import offer.yaml contracts.xlsx readings.csv\n  bolletta import --point IT001E00000001 ExportData.csv",
		Args:    cobra.MinimumNArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, paths []string) (err error) {
			options.Point = strings.ToUpper(options.Point)
			if a.json {
				if options.Spool, err = intake.NewSpool(); err != nil {
					return err
				}
				defer options.Spool.Close()
			}
			report, err := intake.Command(ctx, w, paths, options)
			if a.json {
				for _, file := range report.Files {
					if err := options.Spool.WriteJSON(a.out, file); err != nil {
						return err
					}
				}
			}
			report.Print(flushing{a}, a.errs)
			if refused := report.Refused(); err == nil && refused > 0 {
				err = fmt.Errorf("%d of %s refused", refused, text.Count(len(report.Files), "file"))
			}
			if err != nil {
				return err
			}
			return attentionIf(report.NeedsAttention())
		}),
	}
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "only check the files, and say what they would change")
	cmd.Flags().BoolVar(&options.Force, "force", false, "import a file again, and accept an index, rate or extra that is not plausible")
	cmd.Flags().BoolVar(&options.SkipBadRows, "skip-bad-rows", false, "take the good rows, and write the others to a file to mend")
	cmd.Flags().StringVar(&options.Point, "point", "", "the `POD` of an e-distribuzione load curve")
	choiceFlag(cmd, &options.Decimal, "decimal", "the decimal mark, where a file leaves it in doubt", "point", "comma")
	monthFlag(cmd, &options.Quarter, "quarter", "any month of a Portale Offerte file's quarter, if its name has no date")
	return cmd
}

// flushing writes prose at once, so that it stays in order with what goes to standard error.
type flushing struct{ *app }

func (f flushing) Write(data []byte) (int, error) {
	n, err := f.prose().Write(data)
	if err != nil {
		return n, err
	}
	return n, f.out.Flush()
}
