package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, indicesCommand) }

func indicesCommand(a *app) *cobra.Command {
	var name string
	var month civil.Month
	cmd := &cobra.Command{
		Use:     "indices",
		GroupID: groupLook,
		Short:   "List monthly index values as the formulas see them",
		Long: `List the built-in and imported indices, in EUR/kWh or EUR/Smc. A month that has
prices for only some of its days has no mean, and the days that it lacks are named.`,
		Example: "  bolletta indices --index PUN --month 2026-01",
		Args:    cobra.NoArgs,
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			market, err := w.Market(ctx)
			if err != nil {
				return err
			}
			chosen := func(index string, m civil.Month) bool {
				return (name == "" || strings.EqualFold(name, index)) && (month == 0 || month == m)
			}
			rows := a.list("No values.", "INDEX", "MONTH", "BAND", ">VALUE", "UNIT", "SOURCE")
			for _, stored := range market.Indices.Values() {
				if !chosen(stored.Index, stored.Month) {
					continue
				}
				for _, unit := range market.IndexUnits(stored) {
					v, err := stored.In(unit)
					if err != nil {
						return err
					}
					rows.add(indexRow{v, v.Text()}, v.Index, v.Month, v.Band, v.Text(), v.Unit, v.Source)
				}
			}
			rows.end()
			for _, gap := range market.Indices.Gaps() {
				if chosen(gap.Index, gap.Month) {
					fmt.Fprintf(a.prose(), "%s has no mean for %s: it lacks %s\n", gap.Index, gap.Month, gap.Days())
				}
			}
			return nil
		}),
	}
	cmd.Flags().StringVar(&name, "index", "", "only the index with this `name`")
	monthFlag(cmd, &month, "month", "only this month")
	return cmd
}

// indexRow writes the value with its six decimals, as it is published.
type indexRow struct {
	indices.Value
	Text string `json:"value"`
}
