package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, renewalsCommand) }

func renewalsCommand(a *app) *cobra.Command {
	var filter accounts.RenewalFilter
	cmd := &cobra.Command{
		Use: "renewals", GroupID: groupLook, Args: cobra.NoArgs,
		Short: "List the terms that end soon, with their notice and yearly cost",
		Long: `List the contracts whose terms end soon, with the state of their three months' notice: due or
missed, as its day is to come or has passed; given, if a later contract row changes the offer by the
month after the expiry; tacit, if the terms already renew every three months or less.

The yearly costs under the present and the following prices are quotes for the last twelve months
billed, else for the contract's annual, at the latest month that has all prices.`,
		Example: "  bolletta renewals --months 6",
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if filter.Months < 1 || filter.Months > 120 {
				return usagef("--months must be from 1 to 120")
			}
			collectLess()
			filter.Date = cmp.Or(filter.Date, w.Today())
			rows := a.list("No notice is due or missed.", "CONTRACT", "OFFER", "TERMS END", "NOTICE BY", "NOTICE", ">EUR A YEAR", ">THEN", "PRICES OF", "")
			list, err := accounts.Renewals(ctx, w, filter, func(r *accounts.Renewal) {
				rows.add(r, r.Contract, r.Offer, r.Expires, r.NoticeBy, r.Notice, orUnknown(r.Present), orUnknown(r.Following), r.PricesOf, r.Unknown)
			})
			if err != nil {
				return err
			}
			rows.end()
			n := list.Counts
			fmt.Fprintf(a.prose(), "Due %d, missed %d. Listed only with --all: given %d, tacit %d. Offer not imported: %d.\n",
				n[accounts.NoticeDue], n[accounts.NoticeMissed], n[accounts.NoticeGiven], n[accounts.NoticeTacit], list.NoOffer)
			return nil
		}),
	}
	dayFlag(cmd, &filter.Date, "date", "as of this day (default today)")
	cmd.Flags().IntVar(&filter.Months, "months", 6, "terms that end within `N` months")
	cmd.Flags().IntVar(&filter.Limit, "limit", 0, "list only the earliest `N` (default all)")
	cmd.Flags().BoolVar(&filter.All, "all", false, "also notices given and short tacit renewals")
	return cmd
}
