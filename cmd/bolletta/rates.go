package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, ratesCommand) }

func ratesCommand(a *app) *cobra.Command {
	var month civil.Month
	var component, class string
	cmd := &cobra.Command{
		Use:     "rates",
		GroupID: groupLook,
		Short:   "List the regulated rates and taxes in force, with their sources",
		Example: "  bolletta rates --month 2026-07 --class BTA3",
		Args:    cobra.NoArgs,
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			market, err := w.Market(ctx)
			if err != nil {
				return err
			}
			rows := a.list("No rates.", "COMPONENT", "CLASS", "PER", "TIER", ">VALUE", "FROM", "TO", "SOURCE")
			defer rows.end()
			for _, r := range market.Rates.InForce(cmp.Or(month, w.Today().Month())) {
				if strings.EqualFold(cmp.Or(component, r.Component), r.Component) && strings.EqualFold(cmp.Or(class, r.Class), r.Class) {
					rows.add(r, r.Component, r.Class, r.Per, r.Tier(), r.Value, r.From, r.To, r.Source)
				}
			}
			return nil
		}),
	}
	monthFlag(cmd, &month, "month", "the month (default this one)")
	cmd.Flags().StringVar(&component, "component", "", "only the component with this `name`")
	cmd.Flags().StringVar(&class, "class", "", "only the class with this `name`")
	return cmd
}
