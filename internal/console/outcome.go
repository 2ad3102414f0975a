package console

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// outcome is what a form's deed came to. A confirmation must come to the same in every exported field.
type outcome struct {
	Import    *intake.Report
	Decision  *account.Decision
	Plan      []account.Part
	Documents []*billing.Document
	Reissued  accounts.Reissued
	InFlight  []*store.DirectDebit
	Accounts  []moved
	// ToBill are the contracts for which a run may now have something to issue.
	ToBill []string

	form *form
}

// moved is an account before and after.
type moved struct {
	Before accounts.Sums
	After  *accounts.Balance
}

func (o *outcome) doesSomething() bool {
	return o.Import == nil || o.Import.Refused() == 0 && slices.ContainsFunc(o.Import.Files, func(f *intake.File) bool { return f.New+f.Changed > 0 })
}

// watch notes what the work does to the contracts' accounts.
func (o *outcome) watch(ctx context.Context, w *workspace.Workspace, contracts []string, work func() error) error {
	watched := make([]moved, len(contracts))
	for i, contract := range contracts {
		before, err := accounts.BalanceOf(ctx, w, contract, w.Today())
		if err != nil {
			return err
		}
		watched[i].Before = before.Sums
	}
	err := work()
	for i := 0; i < len(contracts) && err == nil; i++ {
		if watched[i].After, err = accounts.BalanceOf(ctx, w, contracts[i], w.Today()); err != nil && !w.Rehearsing() {
			err = fmt.Errorf("it is recorded, so do not repeat it, but the account cannot be shown: %w", err)
		}
	}
	if err == nil {
		o.Accounts = watched
	}
	return err
}

func (o *outcome) issued(documents []store.Sealed) {
	for i := range documents {
		o.Documents = append(o.Documents, documents[i].Document)
	}
}

// typedRow is a table of one row, so that what is typed is checked and recorded like any file.
type typedRow struct {
	name            string
	columns, values []string
}

func newRow(name string) *typedRow { return &typedRow{name: "console-" + name + ".csv"} }

func (r *typedRow) set(column, value string) *typedRow {
	r.columns, r.values = append(r.columns, column), append(r.values, value)
	return r
}

func (r *typedRow) get(column string) string {
	if at := slices.Index(r.columns, column); at >= 0 {
		return r.values[at]
	}
	return ""
}

func (r *typedRow) add(fields ...*field) *typedRow {
	for _, f := range fields {
		r.set(f.Name, f.Value)
	}
	return r
}

// imports imports the rows in one command. A remark names the form, so that a row typed anew is not skipped as a file imported before.
func (o *outcome) imports(ctx context.Context, w *workspace.Workspace, rows ...*typedRow) (err error) {
	in := &received{task: &task{}}
	defer in.task.removeFiles()
	for _, row := range rows {
		var table bytes.Buffer
		row.set("#form", o.form.id)
		if err := errors.Join(csv.NewWriter(&table).WriteAll([][]string{row.columns, row.values}), in.add(row.name, &table)); err != nil {
			return err
		}
	}
	options := intake.Options{Force: o.form.force}
	options.Decimal = "point"
	o.Import, err = in.importInto(ctx, w, options)
	return err
}

// outcomePage shows a form's preview or result. One that was refused gets its form back.
func (v *visit) outcomePage(t *task) error {
	o := t.result.Outcome
	view := formView{Form: o.form, Error: t.err}
	if r, ok := errors.AsType[refusal](t.err); ok {
		view.Refusal = r.text
	}
	if o.Import != nil {
		for _, file := range o.Import.Files {
			view.Problems = append(view.Problems, file.Problems...)
		}
	}
	if t.Previews() && (t.err != nil || view.Problems != nil) {
		v.status = http.StatusUnprocessableEntity
		return v.render("form", view)
	}
	return v.render("outcome", struct {
		formView
		proposal
		*outcome
		Task *task
	}{view, t.result.proposal, o, t})
}
