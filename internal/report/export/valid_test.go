package export_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

func TestEveryDocumentIsValid(t *testing.T) {
	t.Run("demo", func(t *testing.T) {
		t.Parallel()
		validate(t, fixture.Demo(t, demo.Defaults))
	})
	for _, c := range fixture.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			w := fixture.New(t)
			c.Play(t, w)
			validate(t, w)
		})
	}
}

func validate(t *testing.T, w *workspace.Workspace) {
	docs, dir, done := fixture.Documents(t, w), t.TempDir(), map[civil.Month]bool{}
	for _, doc := range docs {
		if month := doc.Date.Month(); !done[month] {
			done[month] = true
			for _, kind := range export.Kinds {
				report, err := export.ToPath(t.Context(), w, kind, civil.Months{From: month, To: month}, filepath.Join(dir, string(kind)+".csv"))
				if fixture.Check(t, err); report.NeedsAttention() {
					t.Errorf("refused: %v", report.Refused)
				}
			}
		}
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*", "*.xml"))
	pdfs, _ := filepath.Glob(w.Path("out/*/*/*.pdf"))
	if len(files) != len(docs) || len(pdfs) != len(docs) {
		t.Fatalf("%d documents gave %d XML files and %d PDFs", len(docs), len(files), len(pdfs))
	}
	for _, pdf := range pdfs {
		if out, err := exec.Command(testtool.Path(t, "qpdf"), "--check", pdf).CombinedOutput(); err != nil {
			t.Errorf("qpdf: %v\n%s", err, out)
		}
	}
	if len(files) > 0 {
		checkSchema(t, files)
	}
}
