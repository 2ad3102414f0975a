package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/biller/distributed"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, workerCommand) }

func workerCommand(a *app) *cobra.Command {
	var atOnce int
	cmd := &cobra.Command{
		Use:     "worker",
		GroupID: groupOperate,
		Short:   "Rate and draw the batches of distributed runs",
		Long: `Take batches of contracts that run --distributed or rebill --distributed has queued,
until stopped. Of its own settings a worker uses only database, documents and log: it must
reach the same PostgreSQL database and the same folder or bucket. It is safe to kill.`,
		Example: "  BOLLETTA_DATABASE=postgres://billing@db.example.com/billing bolletta worker",
		Args:    cobra.NoArgs,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if atOnce < 1 || atOnce > 512 {
				return usagef("--batches goes from 1 to 512")
			}
			totals, err := distributed.Work(ctx, w, programVersion(), atOnce)
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(totals)
			}
			fmt.Fprintf(a.out, "Stopped after issuing %s.\n", text.Count(totals.Documents, "document"))
			return nil
		}),
	}
	cmd.Flags().IntVar(&atOnce, "batches", runtime.GOMAXPROCS(0)+2, "how many batches to work on at once; more suit a slow folder or bucket")
	return cmd
}

// distributedFlag returns what gives the engine that the command's flags ask for; nil is this machine.
func distributedFlag(cmd *cobra.Command) func() biller.Engine {
	on := cmd.Flags().Bool("distributed", false, "have the workers do the batches (needs PostgreSQL)")
	// The engine would refuse too, but only once the inbox is imported, or the daemon's night has come.
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		if !*on {
			return nil
		}
		dir := cmp.Or(cmd.Flag("dir").Value.String(), os.Getenv("BOLLETTA_DIR"), ".")
		if s, err := workspace.ReadSettings(dir); err == nil && !store.IsPostgreSQL(s.Database) {
			return store.ErrNeedsServer
		}
		return nil
	}
	return func() biller.Engine {
		if !*on {
			return nil
		}
		return distributed.Engine(programVersion())
	}
}

// documentPrinter is printDocument, or nil if it would print nothing: a distributed run then need not read its documents back.
func (a *app) documentPrinter() biller.Each {
	if !a.json {
		return nil
	}
	return a.printDocument
}
