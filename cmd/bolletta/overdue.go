package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, overdueCommand) }

func overdueCommand(a *app) *cobra.Command {
	var date civil.Day
	var limit int
	cmd := &cobra.Command{
		Use: "overdue", GroupID: groupLook, Args: cobra.NoArgs,
		Short:   "List what is unpaid past its due date, the oldest first",
		Long:    "List what is unpaid past its due date, the oldest first, with totals by age. What is more than\n15 days late is marked.",
		Example: "  bolletta overdue --date 2026-08-31",
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			rows := a.list("Nothing is overdue.", "NUMBER", "CONTRACT", "NAME", "DUE", ">OPEN", ">DAYS LATE", "")
			arrears, err := accounts.Overdue(ctx, w, cmp.Or(date, w.Today()), limit, func(d *accounts.Debt) {
				rows.add(d, d.Number, d.Contract, d.Name, d.DueDate, d.Open, d.DaysLate, map[bool]string{true: "over 15 days"}[d.Over15Days])
			})
			if err != nil {
				return err
			}
			if a.sayIfUntracked(arrears.PaymentsImported); !arrears.PaymentsImported && arrears.Documents == 0 {
				return nil
			}
			rows.end()
			t := text.NewTable(a.prose(), "DAYS LATE", ">DOCUMENTS", ">OPEN")
			for _, age := range arrears.Ages {
				t.Row(age.Days, age.Documents, age.Open)
			}
			t.Row("total", arrears.Documents, arrears.Open)
			t.End()
			return nil
		}),
	}
	dayFlag(cmd, &date, "date", "as of this day (default today)")
	cmd.Flags().IntVar(&limit, "limit", 0, "list only the oldest `N` (default all)")
	return cmd
}
