package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, demoCommand) }

func demoCommand(a *app) *cobra.Command {
	options := demo.Defaults
	var noRun bool
	cmd := &cobra.Command{
		Use:     "demo",
		GroupID: groupStart,
		Short:   "Create a workspace of made-up customers, and bill them",
		Long: `Create a workspace of made-up customers on the seven example offers, and bill them
month by month up to July 2026. It replaces an earlier demo, and never another workspace.
With at least 4 months and at most 1,000 contracts, it also collects debits and writes e-invoices.
Without --dir it goes in the current folder if that is empty, else in bolletta-demo.`,
		Example: "  bolletta demo --dir demo\n  bolletta demo --dir big --contracts 100000 --months 1",
		Args:    cobra.NoArgs,
	}
	engine := distributedFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if options.Contracts < 1 || options.Contracts > demo.MostContracts || options.Months < 1 || options.Months > demo.MostMonths {
			return usagef("--contracts goes from 1 to %d, and --months from 1 to %d", demo.MostContracts, demo.MostMonths)
		}
		if a.dir == "" && os.Getenv("BOLLETTA_DIR") == "" {
			a.dir = demo.Folder()
		}
		ctx := cmd.Context()
		if err := options.Create(ctx, a.directory()); err != nil {
			return err
		}
		w, err := a.open(ctx, a.directory(), store.Options{})
		if err != nil {
			return err
		}
		logins, err := addDemoLogins(ctx, w)
		if err != nil {
			return err
		}
		if noRun {
			if err := options.WriteAll(w); err != nil {
				return err
			}
			fmt.Fprintf(a.prose(), "Wrote the files of %s into %s. To bill them:\n  bolletta run --date %s%s\n",
				text.Count(options.Contracts, "made-up contract"), w.Path(workspace.Inbox), demo.Night(demo.LastMonth), dirFlag(w.Dir))
			a.printDemoLogins(w, logins)
			return nil
		}
		result, err := options.Run(ctx, w, engine())
		if err != nil {
			return err
		}
		if a.json {
			return a.printJSON(struct {
				*demo.Result
				Logins []demoLogin `json:"logins"`
			}{result, logins})
		}
		a.printDemo(w, options, result)
		a.printDemoLogins(w, logins)
		return nil
	}
	cmd.Flags().IntVar(&options.Contracts, "contracts", options.Contracts, "how many contracts")
	cmd.Flags().IntVar(&options.Months, "months", options.Months, "how many months; gas begins in October 2025")
	cmd.Flags().Uint64Var(&options.Seed, "seed", options.Seed, "another seed gives other consumption")
	cmd.Flags().BoolVar(&noRun, "no-run", false, "only write the files into inbox/")
	return cmd
}

func (a *app) printDemo(w *workspace.Workspace, options demo.Options, result *demo.Result) {
	fmt.Fprintf(a.out, "Billed %s from %s to %s: %s.\nCAPACITY_TUTELA for January to June 2026 is a stand-in, and is labelled so.\n\nThe last night:\n",
		text.Count(options.Contracts, "made-up contract"), options.FirstMonth(), demo.LastMonth, text.Count(result.Documents, "document"))
	result.LastNight.Summary.Print(a.out)
	fmt.Fprintln(a.out)
	table := text.NewTable(a.out, "Open a bill:", "")
	for _, s := range result.Sights {
		table.Row("  "+s.What, w.Archive.Locate(archive.Name(s.Number, s.Date, ".pdf")))
	}
	table.End()
	if len(result.Stories) > 0 {
		fmt.Fprintln(a.out)
		table = text.NewTable(a.out, "Follow a story:", "")
		for _, s := range result.Stories {
			table.Row("  "+s.What, os.Args[0]+" "+s.Command+dirFlag(w.Dir))
		}
		table.End()
	}
	fmt.Fprintln(a.out, "\nThen try:")
	for _, command := range []string{"invoices --period " + demo.LastMonth.String(), "explain " + result.Sights[0].Number, "holds", "cuscinetto", "verify"} {
		fmt.Fprintf(a.out, "  %s %s%s\n", os.Args[0], command, dirFlag(w.Dir))
	}
}
