package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, paymentsCommand) }

func paymentsCommand(a *app) *cobra.Command {
	var filter store.PaymentFilter
	cmd := &cobra.Command{
		Use: "payments", GroupID: groupLook, Args: cobra.NoArgs,
		Short: "List payments, and the accounts that they are on",
		Long: `List the payments by date, each as it was last imported. One that matches nothing is kept,
and counts once what it names is there. To mend it, import the same id again.`,
		Example: "  bolletta payments --unmatched\n  bolletta payments --contract P7 --json",
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if filter.Contract != "" {
				if _, err := w.Store.AccountsWithTerms(ctx, []string{filter.Contract}); err != nil {
					return err
				}
			}
			empty := "No payments."
			if filter.Unmatched {
				empty = "No payment is unmatched."
			}
			rows := a.list(empty, "PAYMENT", "DATE", ">AMOUNT", "NAMES", "ON THE ACCOUNT OF")
			err := w.Store.EachPayment(ctx, filter, func(p *store.ListedPayment) {
				rows.add(p, p.ID, p.Date, p.Amount, paymentNames(p), paymentWent(p))
			})
			if err == nil {
				rows.end()
			}
			return err
		}),
	}
	cmd.Flags().BoolVar(&filter.Unmatched, "unmatched", false, "only those that match no document, contract or customer")
	cmd.Flags().StringVar(&filter.Contract, "contract", "", "only those on the account of the contract with this `id`")
	cmd.MarkFlagsMutuallyExclusive("unmatched", "contract")
	return cmd
}

func paymentNames(p *store.ListedPayment) string {
	switch {
	case p.Invoice == store.UnknownInvoice:
		return fmt.Sprintf("%q", p.Note)
	case p.Invoice != "":
		return "invoice " + p.Invoice
	case p.Contract != "":
		return "contract " + p.Contract
	case p.Customer != "":
		return "customer " + p.Customer
	}
	return ""
}

func paymentWent(p *store.ListedPayment) string {
	switch {
	case p.Cancelled:
		return "cancelled"
	case len(p.Matched) == 0:
		return fmt.Sprintf("unmatched (%s, row %d)", p.File, p.Row)
	case len(p.Matched) == 1:
		return p.Matched[0].Contract
	}
	shares := make([]string, len(p.Matched))
	for i, s := range p.Matched {
		shares[i] = fmt.Sprintf("%s (%s for %s)", s.Contract, s.Amount, cmp.Or(s.Invoice, "the contract"))
	}
	return strings.Join(shares, ", ")
}
