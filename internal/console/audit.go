package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

const faultsShown = 200

// tables are the exports that only read. FatturaPA takes counters, and has a route of its own.
var tables = slices.DeleteFunc(slices.Clone(export.Kinds), func(k export.Kind) bool { return k == export.FatturaPA })

func (v *visit) audit() error {
	head, err := v.w.Store.Head(v.ctx)
	if err != nil {
		return err
	}
	data := struct {
		Tables []export.Kind
		Month  civil.Month
	}{Tables: tables}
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

func (v *visit) export() error {
	kind, month, format := export.Kind(v.value("kind")), v.month("month"), export.Format(v.value("format"))
	if !slices.Contains(tables, kind) || format != export.CSV && format != export.XLSX {
		v.complain("Choose a table and a format.")
	}
	return v.startExport(fmt.Sprintf("%s-%s.%s", kind, month, format), func(ctx context.Context, w *workspace.Workspace, out io.Writer) (*export.Report, error) {
		return export.Table(ctx, w, kind, civil.Months{From: month, To: month}, format, out)
	})
}

func (v *visit) exportFatturaPA() error {
	month := v.month("month")
	return v.startExport(fmt.Sprintf("fatturapa-%s.zip", month), func(ctx context.Context, w *workspace.Workspace, out io.Writer) (*export.Report, error) {
		return export.FatturaPAZip(ctx, w, month, out)
	})
}

const exportFile = "export"

// startExport writes to a file first, so that an export which fails halfway is never downloaded.
func (v *visit) startExport(name string, write func(context.Context, *workspace.Workspace, io.Writer) (*export.Report, error)) error {
	if v.problems != nil {
		return v.audit()
	}
	t := &task{Kind: "export"}
	return v.start(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		dir, err := t.folder()
		if err != nil {
			return err
		}
		file, err := os.Create(filepath.Join(dir, exportFile))
		if err != nil {
			return err
		}
		report, err := write(ctx, w, file)
		if err = errors.Join(err, file.Close()); err != nil {
			t.removeFiles()
			return err
		}
		r.Exported, r.Download = report, name
		return nil
	})
}

func (v *visit) download() error {
	t, err := v.ownTask()
	if err != nil {
		return err
	}
	if !t.Ended() || t.result.Download == "" {
		return v.notFound()
	}
	v.note("downloaded", "file", t.result.Download)
	return v.sendFile(filepath.Join(t.dir, exportFile), t.result.Download)
}
