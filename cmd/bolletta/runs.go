package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, runsCommand) }

func runsCommand(a *app) *cobra.Command {
	var filter store.RunFilter
	cmd := &cobra.Command{
		Use:     "runs [ID]",
		GroupID: groupAudit,
		Short:   "List who ran, imported, rebilled or released what, and when",
		Long: `List the commands that changed the workspace, newest first. Given an id, show that
one with its control totals and the hash of each file that it imported.`,
		Example: "  bolletta runs\n  bolletta runs 12\n  bolletta runs --command rebill --limit 1000 --json",
		Args:    cobra.MaximumNArgs(1),
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) (err error) {
			if len(args) == 1 {
				if filter.ID, err = strconv.ParseInt(args[0], 10, 64); err != nil || filter.ID < 1 {
					return usagef("%q is not the id of a run", args[0])
				}
			}
			if filter.Limit < 1 {
				return usagef("--limit must be 1 or more")
			}
			runs, err := w.Store.Runs(ctx, filter)
			if err != nil {
				return err
			}
			if filter.ID != 0 && len(runs) == 0 {
				return fmt.Errorf("run %d: %w (`bolletta runs` lists them)", filter.ID, store.ErrNotFound)
			}
			return a.printRuns(runs, filter.ID != 0 && !a.json)
		}),
	}
	cmd.Flags().StringVar(&filter.Command, "command", "", "only this `command`, such as run, import, rebill or adjust")
	cmd.Flags().IntVar(&filter.Limit, "limit", 30, "list at most this many")
	return cmd
}

func (a *app) printRuns(runs []store.Run, detailed bool) error {
	rows := a.list("Nothing has been run.", ">ID", "STARTED", "USER", "OUTCOME", ">FILES", ">ISSUED", ">TOTAL", ">HELD", "COMMAND", "REASON")
	for i := range runs {
		run := &runs[i]
		report, failure, err := night.ReportOf(run)
		if err != nil {
			return err
		}
		start, _ := run.Times()
		total := ""
		if report.Issued() > 0 {
			total = report.Total.String()
		}
		rows.add(run, run.ID, start.In(civil.Rome).Format(time.DateTime), run.User, status.Outcome(run.Outcome), len(run.Files),
			report.Issued(), total, report.Held, strings.TrimSpace(run.Command+" "+run.Arguments), run.Reason)
		if detailed {
			rows.end()
			a.printRunDetails(run, report, failure)
			return nil
		}
	}
	rows.end()
	return nil
}

func (a *app) printRunDetails(run *store.Run, report *night.Report, failure string) {
	if failure != "" {
		fmt.Fprintf(a.out, "\nFailed: %s\n", text.Safe(failure))
	}
	if len(run.Files) > 0 {
		fmt.Fprintln(a.out)
		table := text.NewTable(a.out, "SHA-256", "KIND", ">ROWS", "FILE")
		for _, file := range run.Files {
			table.Row(file.SHA256, file.Kind, file.Rows, file.Name)
		}
		table.End()
	}
	if refused := report.Inbox.Refused(); refused > 0 {
		fmt.Fprintf(a.out, "\nRefused %s: --json has the hashes.\n", text.Count(refused, "file"))
	}
	if report.Date != 0 {
		fmt.Fprintln(a.out)
		report.Summary.Print(a.out)
	}
	for _, reason := range report.Stopped {
		fmt.Fprintf(a.out, "Stopped before numbering: %s\n", reason)
	}
}
