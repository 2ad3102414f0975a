package main

import (
	"cmp"
	"context"
	"fmt"
	netmail "net/mail"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/outbox/mail"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

func init() { commands = append(commands, sendCommand) }

func sendCommand(a *app) *cobra.Command {
	var dryRun bool
	var to string
	cmd := &cobra.Command{
		Use: "send [NUMBER]", GroupID: groupBill, Args: cobra.MaximumNArgs(1),
		Short:   "E-mail the bills that wait",
		Long:    "E-mail the PDFs that wait, to the contracts with e_bill and an email, as every run does.\nWith --to it sends one trial, which counts for nothing: of NUMBER, or else of the first that waits.",
		Example: "  bolletta send --dry-run\n  bolletta send --to me@example.com\n  bolletta send",
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case cmd.Flags().Changed("to"): // even an empty one, which must not mail the customers
			address, err := netmail.ParseAddress(to)
			if err != nil {
				return usagef("--to: %.60q is not one e-mail address such as nome@example.com", to)
			}
			return a.reading(func(ctx context.Context, w *workspace.Workspace, args []string) error {
				return a.sendTrial(ctx, w, cmp.Or(args...), address.Address)
			})(cmd, args)
		case len(args) > 0:
			return usagef("a NUMBER only chooses the document of a trial: give --to, or leave it out")
		case dryRun:
			return a.reading(a.listMail)(cmd, args)
		}
		return a.writing(a.send)(cmd, args)
	}
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "list what would be sent, and to whom")
	cmd.Flags().StringVar(&to, "to", "", "send one trial to this `address`")
	cmd.MarkFlagsMutuallyExclusive("dry-run", "to")
	return cmd
}

func (a *app) send(ctx context.Context, w *workspace.Workspace, _ []string) error {
	report, err := mail.Send(ctx, w)
	if err != nil {
		return err
	}
	if report.Print(a.prose()); report.HandedOver == 0 && !report.NeedsAttention() {
		fmt.Fprintln(a.prose(), "No e-mail is waiting.")
	}
	return a.endSending(report)
}

func (a *app) endSending(report workspace.Report) error {
	if a.json {
		if err := a.printJSON(report); err != nil {
			return err
		}
	}
	return attentionIf(report.NeedsAttention())
}

func (a *app) listMail(ctx context.Context, w *workspace.Workspace, _ []string) error {
	if !w.Settings.Mail.On() {
		return mail.ErrOff
	}
	rows := a.list("No e-mail is waiting.", "NUMBER", "DATE", "CONTRACT", "TO", "NOTE")
	defer rows.end()
	return mail.EachWaiting(ctx, w, w.Today(), func(p *mail.Waiting) error {
		rows.add(p, p.Number, p.Date, p.Contract, cmp.Or(p.To, "the post"), p.Note)
		return nil
	})
}

func (a *app) sendTrial(ctx context.Context, w *workspace.Workspace, number, to string) error {
	number, err := mail.Trial(ctx, w, number, to)
	if err != nil {
		return err
	}
	if fmt.Fprintf(a.prose(), "Sent %s to %s as a trial. It counts for nothing.\n", number, text.Safe(to)); !a.json {
		return nil
	}
	return a.printJSON(map[string]any{"number": number, "to": to, "trial": true})
}

// exportPost is `export post`.
func (a *app) exportPost(cmd *cobra.Command, onlyNew bool, path string) error {
	if !onlyNew || slices.ContainsFunc([]string{"month", "date", "dry-run"}, cmd.Flags().Changed) || !strings.EqualFold(filepath.Ext(path), ".zip") {
		return usagef("the post takes what has not gone yet: give --new and --to FILE.zip, and no other flag")
	}
	return a.writing(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
		r, err := export.Letters(ctx, w, path)
		if r != nil && r.Finished != "" {
			fmt.Fprintf(a.prose(), "An interrupted export had written %s whole. It now counts as handed over: post it.\n", text.Safe(r.Finished))
		}
		switch {
		case err != nil:
			return err
		case r.HandedOver > 0:
			fmt.Fprintf(a.prose(), "Exported %s dated from %s to %s to %s.\n", text.Count(r.HandedOver, "letter"), r.From, r.To, text.Safe(path))
		case r.Finished == "" && r.Left == 0:
			fmt.Fprintln(a.prose(), "No letter is waiting, so no file was written.")
		}
		if r.Left > 0 {
			fmt.Fprintf(a.prose(), "%s left out: `bolletta outbox --channel post --state waiting` says why.\n", text.Count(r.Left, "letter"))
		}
		return a.endSending(r)
	})(cmd, nil)
}
