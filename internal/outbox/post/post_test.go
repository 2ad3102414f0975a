package post_test

import (
	"archive/zip"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/store"
)

func TestEachLetterIsInOneFileWhereverAnExportDies(t *testing.T) {
	billed := fixture.Demo(t, demo.Options{Contracts: 3, Months: 1, Seed: 1})
	if billed.Settings.Mail.On() {
		t.Fatal("the demo mails")
	}
	want := map[string]int{"addresses.csv": 1}
	for _, doc := range fixture.Documents(t, billed) {
		want[doc.Number+".pdf"] = 1
	}
	fixture.Check(t, billed.Close())
	for commits, died := 0, true; died; commits++ {
		dir, left := t.TempDir(), commits
		fixture.Check(t, os.CopyFS(dir, os.DirFS(billed.Dir)))
		w := fixture.Open(t, dir, store.Options{})
		dying := fixture.Open(t, dir, store.Options{AroundCommit: func(commit func() error) error {
			if left--; left < 0 {
				return errors.New("killed")
			}
			return commit()
		}})
		_, err := export.Letters(t.Context(), dying, w.Path("0.zip"))
		if died = err != nil; died && left >= 0 {
			t.Fatal(err)
		}
		for n := 1; n <= 2; n++ {
			_, err = export.Letters(t.Context(), w, w.Path(fmt.Sprint(n, ".zip")))
			fixture.Check(t, err)
		}
		got := map[string]int{}
		paths, _ := filepath.Glob(w.Path("*.zip"))
		for _, path := range paths {
			z, err := zip.OpenReader(path)
			fixture.Check(t, err)
			for _, f := range z.File {
				got[f.Name]++
			}
			fixture.Check(t, z.Close())
		}
		if !maps.Equal(got, want) {
			t.Fatalf("after %d commits: %v, want %v", commits, got, want)
		}
	}
}
