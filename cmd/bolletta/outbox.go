package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox/channels"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, outboxCommand) }

func outboxCommand(a *app) *cobra.Command {
	var channel store.Channel
	var state, contract string
	var late bool
	var date civil.Day
	cmd := &cobra.Command{
		Use:     "outbox [NUMBER]",
		GroupID: groupLook,
		Short:   "List what is waiting, handed over, accepted or refused on each channel",
		Long:    "List how far each document has got on its way to the SDI, the customer and the bank.\nIt changes nothing, and works during a run.",
		Example: "  bolletta outbox --channel sdi --state refused\n  bolletta outbox --late\n  bolletta outbox 2026-000042 --json",
		Args:    cobra.MaximumNArgs(1),
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) (err error) {
			filter := store.ParcelFilter{State: store.Delivery(strings.ReplaceAll(state, "-", " ")), Contract: contract}
			if date != 0 && !late {
				return usagef("--date only says on which day to judge --late")
			}
			if len(args) > 0 {
				filter.Number = args[0]
				_, _, err = w.Store.Document(ctx, filter.Number)
			}
			if contract != "" && err == nil {
				_, err = w.Store.Account(ctx, contract)
			}
			if err != nil {
				return err
			}
			rows := a.list("Nothing of the kind is in the outbox.", "NUMBER", "DATE", "CONTRACT", "CHANNEL", "STATE", "SINCE", "REFERENCE", "NOTE")
			defer rows.end()
			for _, c := range channels.Of(w.Settings) {
				overdue, can := c.Late(cmp.Or(date, w.Today()))
				if (channel != "" && c.Channel != channel) || (late && !can) {
					continue
				} else if late {
					filter.State, filter.DatedBy = overdue.State, overdue.DatedBy
				}
				err := w.Store.Parcels(ctx, c.Route, filter, func(page []store.Parcel) error {
					for _, p := range page {
						rows.add(p, p.Number, p.Date, p.Contract, p.Channel, p.State, p.Day, p.Reference, p.Note)
					}
					return nil
				})
				if err != nil {
					return err
				}
			}
			return nil
		}),
	}
	choiceFlag(cmd, &channel, "channel", "only this channel", "sdi", "mail", "post", "debit")
	choiceFlag(cmd, &state, "state", "only this state", "waiting", "handed-over", "accepted", "refused")
	cmd.Flags().StringVar(&contract, "contract", "", "only the contract with this `id`")
	cmd.Flags().BoolVar(&late, "late", false, "only what has waited too long")
	dayFlag(cmd, &date, "date", "judge --late as on this day (default today in Italy)")
	cmd.MarkFlagsMutuallyExclusive("late", "state")
	return cmd
}
