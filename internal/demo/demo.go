// Package demo makes a workspace of made-up customers, and bills them month by month.
package demo

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// LastMonth is the last month that the demo bills: its published indices end there.
var LastMonth = civil.MustMonth("2026-07")

// The limits of a demo: its months begin with the built-in rates, and its ids have seven digits.
const (
	MostMonths    = 19
	MostContracts = 9_999_999
)

// Options size the demo. The same options give the same documents.
type Options struct {
	Contracts, Months int
	Seed              uint64
}

// Defaults has each story once under each offer, and months enough for a yearly review.
var Defaults = Options{Contracts: len(offers) * int(stories), Months: 14, Seed: 1}

// FirstMonth returns the first month billed.
func (o Options) FirstMonth() civil.Month { return LastMonth - civil.Month(o.Months) + 1 }

// Night returns the day on which a month is billed.
func Night(month civil.Month) civil.Day { return (month + 1).First() + 15 }

// WriteAll puts the files of every month into the inbox, and bills nothing.
func (o Options) WriteAll(w *workspace.Workspace) error {
	inbox := w.Path(workspace.Inbox)
	err := o.WriteStart(inbox)
	for month := o.FirstMonth(); month <= LastMonth && err == nil; month++ {
		err = o.WriteReadings(inbox, month)
	}
	return err
}

// Sight is a document worth opening.
type Sight struct {
	What     string    `json:"what"`
	Number   string    `json:"number"`
	Date     civil.Day `json:"date"`
	Contract string    `json:"contract"`
}

// Result is what a demo came to.
type Result struct {
	Documents int           `json:"documents"`
	Sights    []Sight       `json:"sights"`
	Stories   []Story       `json:"stories"`
	LastNight *night.Report `json:"last_night"`
}

// Run drops each month's files into the inbox and runs its night. A nil engine is this machine.
func (o Options) Run(ctx context.Context, workspaceAsSet *workspace.Workspace, engine biller.Engine) (*Result, error) {
	w, settings := *workspaceAsSet, *workspaceAsSet.Settings
	w.Settings, settings.InboxSettle = &settings, 0 // the files are whole when they are dropped
	w.Log = slog.New(slog.DiscardHandler)           // a line for each night would bury the result
	inbox, result := w.Path(workspace.Inbox), &Result{}
	desk := &office{w: &w, open: o.hasOffice() && settings.Debits.Since != 0, last: map[string]*billing.Document{}}
	if err := o.WriteStart(inbox); err != nil {
		return nil, err
	}
	for month := o.FirstMonth(); month <= LastMonth; month++ {
		if err := o.WriteReadings(inbox, month); err != nil {
			return nil, err
		}
		// These reach the inbox after tonight has emptied it, so the next night imports them.
		payments := &table{path: filepath.Join(inbox, "payments-"+month.String()+".csv"), columns: paymentColumns}
		report, err := night.Run(ctx, &w, night.Options{Job: biller.Job{Date: Night(month)}, Engine: engine, Each: func(doc *store.Sealed) error {
			result.notice(doc.Document)
			desk.notice(doc.Document)
			if month < LastMonth {
				desk.pay(doc.Document, payments)
			}
			return nil
		}})
		if err == nil {
			err = desk.afterNight(ctx, month, payments)
		}
		if err = errors.Join(err, payments.close()); err != nil {
			return nil, err
		}
		if err := refusal(&report.Inbox); err != nil {
			return nil, err
		}
		result.Documents, result.LastNight = result.Documents+report.Documents, report
	}
	slices.SortFunc(result.Sights, func(a, b Sight) int { return slices.Index(sights, a.What) - slices.Index(sights, b.What) })
	result.Stories = desk.stories()
	return result, nil
}

func refusal(report *intake.Report) error {
	if !report.NeedsAttention() {
		return nil
	}
	var problems strings.Builder
	report.Print(&problems, &problems)
	return fmt.Errorf("the demo's own files were refused:\n%s", &problems)
}

var sights = []string{"a home's power bill", "a gas bill", "a ricalcolo", "an estimate", "a yearly review", "a supero", "a closing settlement"}

// notice keeps, for each sight, the first document of the latest night that shows it.
func (r *Result) notice(doc *billing.Document) {
	rata := doc.Instalment
	reviewed := func(reason billing.ReviewReason) bool {
		return rata != nil && rata.Review != nil && rata.Review.Reason == reason
	}
	home, gas := doc.Terms().Use == billing.Resident, doc.Terms().C != nil
	for i, shows := range []bool{home, gas, len(doc.Recalculated) > 0, doc.Estimated(), reviewed(billing.ReviewYearly), reviewed(billing.ReviewSupero), rata != nil && rata.Settles} {
		if !shows {
			continue
		}
		sight := Sight{sights[i], doc.Number, doc.Date, doc.Contract}
		if at := slices.IndexFunc(r.Sights, func(s Sight) bool { return s.What == sight.What }); at < 0 {
			r.Sights = append(r.Sights, sight)
		} else if r.Sights[at].Date < doc.Date {
			r.Sights[at] = sight
		}
	}
}
