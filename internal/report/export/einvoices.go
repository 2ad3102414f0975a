package export

import (
	"context"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func einvoicesToFolder(ctx context.Context, w *workspace.Workspace, months civil.Months, path string) (*Report, error) {
	return einvoices(ctx, w, months, " --to "+path, func(e sdi.Export) error { return e.ToFolder(ctx, w, path) })
}

// einvoices hands over all the files of the months, or with no months those that wait.
func einvoices(ctx context.Context, w *workspace.Workspace, months civil.Months, arguments string, to func(sdi.Export) error) (*Report, error) {
	report, which := reportOn(FatturaPA, months), "--new"
	export := sdi.Export{Day: w.Today(), Each: func(o *sdi.Outcome) {
		if o.Fault != nil {
			report.Refused = append(report.Refused, Refusal{o.Number, o.Fault.Error()})
		} else {
			report.count(o.Total, o.VAT, o.TVLicence)
		}
	}}
	if months.From != 0 {
		export.Again, which = new(issuedIn(months)), "--month "+months.String()
	}
	return report, w.Recorded(ctx, store.Run{Command: "export", Arguments: "fatturapa " + which + arguments}, report, func(run int64) error {
		export.Run = run
		return to(export)
	})
}
