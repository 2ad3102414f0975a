package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/diff"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, rebillCommand) }

func rebillCommand(a *app) *cobra.Command {
	job := biller.Job{Rebill: &billing.Rebill{}}
	var digest string
	var engine func() biller.Engine
	cmd := &cobra.Command{
		Use:     "rebill",
		GroupID: groupBill,
		Short:   "Bill months again, and issue the differences",
		Long: `Compute billed months again with today's prices and contract data, and issue one
correction for each contract that differs. The reason is recorded, and printed on the bill.
With --next-invoice, only a closed contract gets a correction: the others have the
difference as a ricalcolo on their next invoice.

It lists each contract with what was billed, what it comes to now, and why. A dry run
ends with the command that issues exactly what it showed, or nothing.`,
		Example: `  bolletta rebill --period 2026-01..2026-02 --reason "Rettifica del PUN" --dry-run`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx := cmd.Context()
			w, err := a.open(ctx, a.directory(), store.Options{ReadOnly: job.DryRun})
			if err != nil {
				return err
			}
			job.Date = cmp.Or(job.Date, w.Today())
			changes := rebillTable{out: a.prose(), deferring: job.Rebill.NextInvoice}
			summary, err := biller.Rebill(ctx, w, job, digest, engine(), func(doc *store.Sealed) error {
				if changes.row(changes.Add(ctx, w.Store, doc.Document), doc.Preview); doc.Preview {
					return nil
				}
				return a.printDocument(doc)
			})
			changes.end() // also after an error, since its rows were issued
			if errors.Is(err, biller.ErrChanged) {
				return fmt.Errorf("%w: do the dry run again, and approve its digest", err)
			} else if err != nil {
				return err
			}
			if summary.Print(a.prose()); job.DryRun && summary.Documents+summary.Deferred > 0 {
				fmt.Fprintf(a.prose(), "\nTo issue exactly this:\n  %s\n", approveCommand(job, summary.Digest, a.dir))
			}
			return attentionIf(summary.NeedsAttention())
		},
	}
	monthsFlag(cmd, &job.Rebill.Months, "period", "the months to bill again")
	dayFlag(cmd, &job.Date, "date", "the corrections' date (default today in Italy)")
	cmd.Flags().StringVar(&job.Contract, "contract", "", "only the contract with this `id`")
	cmd.Flags().StringVar(&job.Rebill.Offer, "offer", "", "only months under the offer with this `id`")
	cmd.Flags().StringVar(&job.Rebill.Reason, "reason", "", "why, in `words` that the customer will read")
	cmd.Flags().BoolVar(&job.Rebill.Collect, "collect", false, "under instalments, ask for the difference at once rather than through the cuscinetto")
	cmd.Flags().BoolVar(&job.Rebill.NextInvoice, "next-invoice", false, "leave each difference to the contract's next invoice, unless it is closed; not with --collect")
	cmd.Flags().BoolVar(&job.DryRun, "dry-run", false, "show the differences, and store nothing")
	cmd.Flags().StringVar(&digest, "approve", "", "issue exactly the dry run that printed this `digest`, or nothing")
	engine = distributedFlag(cmd)
	cmd.MarkFlagsMutuallyExclusive("dry-run", "approve")
	cmd.MarkFlagsMutuallyExclusive("collect", "next-invoice")
	require(cmd, "period", "reason")
	return cmd
}

// rebillTable prints a rebill's contracts as they come, and then its totals.
type rebillTable struct {
	diff.Rebill
	out       io.Writer
	table     *text.Table
	deferring bool // each row then says what carries it
}

func (t *rebillTable) row(r diff.RebillRow, deferred bool) {
	const mostCauses = 3
	if t.table == nil {
		headings := []string{"CONTRACT", "MONTHS", ">BILLED", ">RECOMPUTED", ">DIFFERENCE", ">WITH VAT"}
		if t.deferring {
			headings = append(headings, "GOES ON")
		}
		t.table = text.NewTable(t.out, append(headings, "CAUSE")...)
	}
	cause := r.Causes[:min(mostCauses, len(r.Causes))].String()
	if more := len(r.Causes) - mostCauses; more > 0 {
		cause += fmt.Sprintf("; and %d more", more)
	}
	cells := []any{r.Contract, r.Months, r.Billed, r.Recomputed, r.Difference, r.Total}
	if deferred {
		cells = append(cells, "next invoice")
	} else if t.deferring {
		cells = append(cells, r.Number)
	}
	t.table.Row(append(cells, cause)...)
}

func (t *rebillTable) end() {
	if t.table == nil {
		return
	}
	t.table.Row("total", text.Count(t.Contracts, "contract"), t.Billed, t.Recomputed, t.Difference, t.Total)
	t.table.End()
	t.Causes.Print(t.out)
	fmt.Fprintln(t.out)
}

var plainShellWord = regexp.MustCompile(`^[\w./:@+=,-]+$`)

// approveCommand writes the command that issues a dry run, quoted so that it can be pasted into a shell.
func approveCommand(job biller.Job, digest, dir string) string {
	command := "bolletta rebill"
	for _, flag := range [][2]string{
		{"period", job.Rebill.Months.String()}, {"contract", job.Contract}, {"offer", job.Rebill.Offer},
		{"reason", job.Rebill.Reason}, {"date", job.Date.String()}, {"dir", dir}, {"approve", digest},
	} {
		if value := flag[1]; plainShellWord.MatchString(value) {
			command += " --" + flag[0] + " " + value
		} else if value != "" {
			command += " --" + flag[0] + " '" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		}
	}
	if job.Rebill.Collect {
		command += " --collect"
	}
	if job.Rebill.NextInvoice {
		command += " --next-invoice"
	}
	return command
}
