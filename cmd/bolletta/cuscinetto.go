package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/audit/explain"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, cuscinettoCommand) }

func cuscinettoCommand(a *app) *cobra.Command {
	var limit int
	cmd := &cobra.Command{
		Use: "cuscinetto [CONTRACT]", GroupID: groupLook, Args: cobra.MaximumNArgs(1),
		Short: "Show a contract's cuscinetto, or all balances with the largest debt first",
		Long: `Show a contract's rata fissa, a row for each document: planned and real consumption, instalment,
cost, cuscinetto, balance and reviews. With no contract, list the running plans with the largest debt
first, and their total. A positive balance is the customer's credit.`,
		Example: "  bolletta cuscinetto P7\n  bolletta cuscinetto --limit 20",
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			if len(args) == 1 {
				return a.cuscinettoStatement(ctx, w, args[0])
			}
			rows := a.list("No instalment plan is running.", "CONTRACT", "NAME", ">INSTALMENT", ">BALANCE", "YEAR ENDS", ">EXPECTED", "")
			p, err := accounts.Cuscinetti(ctx, w, limit, func(s *accounts.Standing) {
				rows.add(s, s.Contract, s.Name, s.Instalment, s.Balance, s.YearEnd, orUnknown(s.Expected), s.Unknown)
			})
			if err != nil {
				return err
			}
			rows.end()
			fmt.Fprintf(a.prose(), "Portfolio: %s EUR (debts %s, credits %s). Expected at year's end: %v, from %d of the %d listed.\n",
				p.Balance, p.Debts, p.Credits, orUnknown(p.Expected), p.Listed-p.Unknown, p.Listed)
			return nil
		}),
	}
	cmd.Flags().IntVar(&limit, "limit", 0, "list only the first `N` (default all)")
	return cmd
}

func (a *app) cuscinettoStatement(ctx context.Context, w *workspace.Workspace, contract string) error {
	s, err := accounts.StatementOf(ctx, w, contract)
	if err != nil {
		return err
	}
	rows := a.list("", "PERIOD", "NUMBER", "KIND", ">PLANNED", ">CONSUMED", "", ">INSTALMENT", ">COST", ">CUSCINETTO", ">MOVED", ">BALANCE", "REVIEW")
	for _, m := range s.Movements {
		review := ""
		if r := m.Review; r != nil {
			review = fmt.Sprintf("%s: %s EUR on %s %s", r.Reason, r.Amount, r.Basis, s.Unit)
		} else if m.Settles {
			review = "settled"
		}
		quality := ""
		if m.Estimated {
			quality = "estimated"
		}
		rows.add(m, m.Period, m.Number, m.Kind, m.Planned, m.Consumed, quality, m.Amount, m.Owed, m.Buffer, blankIfZero(m.Moved), m.Balance, review)
	}
	rows.end()
	for _, m := range s.Movements {
		for _, move := range m.Moves {
			fmt.Fprintf(a.prose(), "%s moved it by %s EUR: %s.\n", m.Number, move.Amount, text.Safe(explain.WhyMoved(move)))
		}
	}
	fmt.Fprintf(a.prose(), "Opening balance %s, now %s EUR. Below zero is the customer's debt.\n", s.Opening, s.Balance)
	if p := s.Plan; p != nil && p.Expected != nil {
		fmt.Fprintf(a.prose(), "Expected after %s, at %s EUR a month: %s EUR.\n", p.YearEnd, p.Instalment, p.Expected)
	} else if p != nil {
		fmt.Fprintf(a.prose(), "No balance can be expected for %s: %s.\n", p.YearEnd, text.Safe(p.Unknown))
	}
	return nil
}
