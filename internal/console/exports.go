package console

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

// tables are the exports of documents that only read. FatturaPA takes counters, and is the outbox's.
var tables = slices.DeleteFunc(slices.Clone(export.Kinds), func(k export.Kind) bool { return k == export.FatturaPA })

// exporter writes a file at the path, and notes in the result what it came to.
type exporter func(ctx context.Context, w *workspace.Workspace, path string, r *result) error

func (v *visit) export() error {
	kind, format := export.Kind(v.value("kind")), export.Format(v.value("format"))
	var of any
	var write exporter
	switch {
	case format != export.CSV && format != export.XLSX:
	case slices.Contains(tables, kind):
		of, write = v.tableExport(kind)
	case slices.Contains(export.DayKinds, kind):
		of, write = v.dayExport(kind)
	case slices.Contains(export.InputKinds, kind):
		of, write = v.w.Today(), func(ctx context.Context, w *workspace.Workspace, path string, r *result) error {
			rows, err := export.InputsToPath(ctx, w, kind, path)
			r.ExportedRows = &rows
			return err
		}
	}
	if write == nil {
		v.complain("Choose a table and a format.")
	}
	return v.startExport(fmt.Sprintf("%s-%s.%s", kind, of, format), write)
}

func (v *visit) tableExport(kind export.Kind) (string, exporter) {
	months := v.months("month", "through")
	name := months.From.String()
	if months.To > months.From {
		name += "-" + months.To.String()
	}
	return name, func(ctx context.Context, w *workspace.Workspace, path string, r *result) (err error) {
		r.Exported, err = export.ToPath(ctx, w, kind, months, path)
		return err
	}
}

func (v *visit) dayExport(kind export.Kind) (civil.Day, exporter) {
	day := v.day("date")
	if kind == export.Unbilled && v.problems == nil && day != day.Month().Last() {
		v.complain("Unbilled revenue is taken at a month's end: give its last day.")
	}
	return day, func(ctx context.Context, w *workspace.Workspace, path string, r *result) (err error) {
		r.ExportedDay, err = export.DayToPath(ctx, w, kind, day, path, func(h *billing.Hold) { r.leaveOut(h.Contract, h.Month.String()+": "+h.Message) })
		return err
	}
}

// exportFatturaPA hands a month over with no preview. No page leads here: it serves programs that post to it.
func (v *visit) exportFatturaPA() error {
	month := v.month("month")
	return v.startExport(fmt.Sprintf("fatturapa-%s.zip", month), func(ctx context.Context, w *workspace.Workspace, path string, r *result) error {
		return writeFile(path, func(out io.Writer) (err error) {
			r.Exported, err = export.FatturaPAZip(ctx, w, month, out)
			return err
		})
	})
}

func (v *visit) startExport(name string, write exporter) error {
	if v.problems != nil {
		return v.audit()
	}
	t := &task{Kind: "export"}
	return v.start(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		err := t.prepareDownload(name, func(path string) error { return write(ctx, w, path, r) })
		if err != nil {
			*r = result{} // the totals of half a file would mislead
		}
		return err
	})
}
