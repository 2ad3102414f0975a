package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, invoicesCommand) }

func invoicesCommand(a *app) *cobra.Command {
	var filter store.Filter
	var contract string
	cmd := &cobra.Command{
		Use:     "invoices",
		GroupID: groupLook,
		Short:   "List documents in the order issued",
		Example: "  bolletta invoices --period 2026-07\n  bolletta invoices --contract P1 --json",
		Args:    cobra.NoArgs,
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if contract != "" {
				if _, err := w.Store.Account(ctx, contract); err != nil {
					return err
				}
				filter.Contracts = []string{contract}
			}
			if a.json {
				return w.Store.Documents(ctx, filter, a.printRecords)
			}
			rows := a.list("No documents.", "NUMBER", "DATE", "CONTRACT", "PERIOD", "KIND", ">TOTAL", ">TO PAY", "CUSTOMER")
			defer rows.end()
			return w.Store.EachHeading(ctx, filter, func(d *store.Heading) {
				rows.add(nil, d.Number, d.Date, d.Contract, d.Period, d.Kind, d.Total, d.ToPay, d.Customer)
			})
		}),
	}
	cmd.Flags().StringVar(&contract, "contract", "", "only the contract with this `id`")
	monthFlag(cmd, &filter.Period, "period", "only documents for this month")
	return cmd
}

func (a *app) printRecords(records []store.Record) error {
	for i := range records {
		file, err := records[i].File()
		if err == nil {
			err = a.printDocument(&store.Sealed{File: file})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
