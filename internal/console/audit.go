package console

import (
	"context"

	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

const faultsShown = 200

func (v *visit) audit() error {
	head, err := v.w.Store.Head(v.ctx)
	if err != nil {
		return err
	}
	data := struct {
		Tables, DayTables, InputTables []export.Kind
		Month                          civil.Month
		MonthEnd                       civil.Day
	}{Tables: tables, DayTables: export.DayKinds, InputTables: export.InputKinds, MonthEnd: v.w.Today().Month().First() - 1}
	if head.Seq > 0 {
		data.Month = head.Date.Month()
	}
	return v.render("audit", data)
}

func (v *visit) verify() (err error) {
	options := verify.Options{Limit: faultsShown}
	if head := v.value("head"); head != "" {
		if options.Head, err = verify.ParseHead(head); err != nil {
			v.complain("This head cannot be used: %s.", err)
			return v.audit()
		}
	}
	return v.start(&task{Kind: "verify"}, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		report, err := verify.Workspace(ctx, w, options)
		if err == nil {
			r.Verified = report
		}
		return err
	})
}
