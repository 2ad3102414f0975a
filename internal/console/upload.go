package console

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"mime/multipart"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
)

// received is files on their way to the importer. Their paths are made here, and their names are only text.
type received struct {
	task  *task
	paths []string
	names []string // pairs of a path and the name that it stands for
}

func (in *received) add(name string, content io.Reader) error {
	dir, err := in.task.folder()
	if err != nil {
		return err
	}
	path := filepath.Join(dir, fmt.Sprintf("%04d", len(in.paths)))
	in.paths, in.names = append(in.paths, path), append(in.names, path, fmt.Sprintf("%.200s", text.Safe(name)))
	return writeFile(path, func(out io.Writer) error {
		_, err := io.Copy(out, content)
		return err
	})
}

func (in *received) addUpload(header *multipart.FileHeader) error {
	file, err := header.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	return in.add(header.Filename, file)
}

// importInto imports the files under their own names.
func (in *received) importInto(ctx context.Context, w *workspace.Workspace, options intake.Options) (*intake.Report, error) {
	options.Rename = strings.NewReplacer(in.names...).Replace
	return intake.Command(ctx, w, in.paths, options)
}

func (v *visit) startImport(in *received, options intake.Options) error {
	return v.start(in.task, func(ctx context.Context, w *workspace.Workspace, r *result) (err error) {
		defer in.task.removeFiles()
		r.Import, err = in.importInto(ctx, w, options)
		return err
	})
}

// proposeImport is startImport with a preview: it shows what the files change, and imports them once that is confirmed.
func (v *visit) proposeImport(in *received, options intake.Options) error {
	return v.propose(in.task, func(ctx context.Context, w *workspace.Workspace, r *result) (err error) {
		options.DryRun = r.DryRun
		r.Import, err = in.importInto(ctx, w, options)
		r.coverImport(r.Import)
		return err
	})
}

func (p *proposal) coverImport(report *intake.Report) {
	for _, f := range report.Files {
		p.cover(f.SHA256, f.Status, f.Rows, f.New, f.Changed, f.Differences, f.Changes, f.Doubts)
		p.Confirmable = p.Confirmable || f.Status == intake.Imported
	}
	p.cover(report.BilledMonths)
}

// upload imports at once unless it is asked for a preview, as the console's own form does.
func (v *visit) upload() error {
	options := intake.Options{Force: v.value("force") != ""}
	options.Point, options.Quarter = strings.ToUpper(v.value("point")), v.optionalMonth("quarter")
	if mark := v.value("decimal"); mark == "point" || mark == "comma" {
		options.Decimal = mark
	}
	uploads := v.r.MultipartForm.File["files"]
	if len(uploads) == 0 {
		v.complain("Choose a file.")
	}
	if v.problems != nil {
		return v.imports()
	}
	in := &received{task: &task{Kind: "import", Contract: v.value("contract"), Again: v.again("/upload")}}
	for _, upload := range uploads {
		if err := in.addUpload(upload); err != nil {
			in.task.removeFiles()
			return err
		}
	}
	if v.value("preview") != "" {
		return v.proposeImport(in, options)
	}
	return v.startImport(in, options)
}

// enterReading imports a reading with no preview. No page leads here: it serves programs that post to it.
func (v *visit) enterReading() error {
	view, err := v.contractView()
	if err != nil {
		return err
	}
	columns, row := []string{"point", "date", "kind"}, []string{view.Terms.Point, v.day("day").String(), v.value("kind")}
	numbers := []string{"reading", "f1", "f2", "f3", "converter"}
	for _, column := range append(numbers, "event", "meter", "cancelled") {
		value := v.value(column)
		if value == "" {
			continue
		}
		if _, err := dec.Parse(value); err != nil && slices.Contains(numbers, column) {
			v.complain("“%s” is not a number: write it as 1234.5.", value)
		}
		columns, row = append(columns, column), append(row, value)
	}
	if !slices.Contains(columns, "reading") {
		columns, row = append(columns, "reading"), append(row, "") // it tells the importer what the table is
	}
	if v.problems != nil {
		return v.hold()
	}
	var table strings.Builder
	if err := csv.NewWriter(&table).WriteAll([][]string{columns, row}); err != nil {
		return err
	}
	options := intake.Options{Force: true} // the same reading may be entered again after it was withdrawn
	options.Decimal = "point"
	in := &received{task: &task{Kind: "reading", Contract: view.Terms.Contract, Again: v.again("/hold")}}
	if err := in.add("console-reading.csv", strings.NewReader(table.String())); err != nil {
		in.task.removeFiles()
		return err
	}
	return v.startImport(in, options)
}
