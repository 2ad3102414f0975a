package console

import (
	"context"
	"path/filepath"
	"strconv"

	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// imports shows the history of imports, under the form for another if the user may upload.
func (v *visit) imports() error {
	records, err := v.w.Store.Imports(v.ctx, store.ImportFilter{Before: v.olderThan(), Limit: pageSize + 1, Newest: true})
	if err != nil {
		return err
	}
	return v.render("imports", struct {
		paged[store.ImportRecord]
		MiB int64
	}{pageOf(records, func(r store.ImportRecord) any { return r.ID }), v.options.MaxUpload >> 20})
}

func (v *visit) importRecord() (*store.ImportRecord, error) {
	id, _ := strconv.ParseInt(v.value("import"), 10, 64) // anything else names no import
	records, err := v.w.Store.Imports(v.ctx, store.ImportFilter{After: id - 1, Limit: 1})
	if err != nil {
		return nil, err
	} else if len(records) == 0 || records[0].ID != id {
		return nil, v.notFound()
	}
	return &records[0], nil
}

func (v *visit) importPage() error {
	record, err := v.importRecord()
	if err != nil {
		return err
	}
	return v.render("import", struct {
		*store.ImportRecord
		Kept bool
	}{record, v.w.CopyOf(record) != ""})
}

func (v *visit) importedFile() error {
	record, err := v.importRecord()
	if err != nil {
		return err
	}
	kept := v.w.CopyOf(record)
	if kept == "" {
		return v.notFound()
	}
	v.note("downloaded", "import", record.ID)
	return v.sendFile(v.w.Path(kept), filepath.Base(kept))
}

func (v *visit) undo() error {
	record, err := v.importRecord()
	if err != nil {
		return err
	}
	reason := v.reason()
	if v.problems != nil {
		return v.importPage()
	}
	return v.propose(&task{Kind: "undo", Again: v.again("/import")}, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		report, err := intake.Undo(ctx, w, record.ID, reason, r.DryRun)
		if err == nil {
			r.Undone, r.Confirmable = report, true
			r.cover(report)
		}
		return err
	})
}
