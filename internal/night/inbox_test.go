package night_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"log/slog"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func zipOf(t *testing.T, namesAndTexts ...string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		entry, err := archive.Create(pair[0])
		fixture.Check(t, err)
		_, err = io.WriteString(entry, pair[1])
		fixture.Check(t, err)
	}
	fixture.Check(t, archive.Close())
	return data.String()
}

func hasFiles(t *testing.T, w *workspace.Workspace, folder string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, slices.Sorted(maps.Keys(tree(t, w, folder)))); diff != "" {
		t.Errorf("%s: %s", folder, diff)
	}
}

func TestTheInboxLosesNothing(t *testing.T) {
	w := supplier(t, 1)
	good, bad := readings(1, "2026-02-28", 600), readingsHeader+pod(1)+",soon,actual,1\n"
	drop(t, w, "sub/good.csv", good)
	drop(t, w, "sub/bad.csv", bad)
	drop(t, w, "mixed.zip", zipOf(t, "bad.csv", bad, "march.csv", readings(1, "2026-03-31", 900)))
	for _, name := range []string{".hidden", "a.csv.part", "b.TMP", "c.tmp/d.csv"} {
		drop(t, w, name, bad)
	}
	if report := run(t, w, "2026-04-05"); report.Documents != 3 || !report.NeedsAttention() {
		t.Errorf("%d documents, attention %v", report.Documents, report.NeedsAttention())
	}
	drop(t, w, "sub/good.csv", good)
	if report := run(t, w, "2026-04-05"); report.Inbox.Files[0].Status != intake.Skipped || report.NeedsAttention() {
		t.Errorf("the same file again: %+v", report.Inbox.Files[0])
	}
	hasFiles(t, w, "inbox", ".hidden", "a.csv.part", "b.TMP", "c.tmp/d.csv")
	hasFiles(t, w, "imported/2026-04-05", "sub/good-2.csv", "sub/good.csv")
	hasFiles(t, w, "rejected/2026-04-05", "mixed.zip", "mixed.zip.reason.txt", "sub/bad.csv", "sub/bad.csv.reason.txt")
	reason := tree(t, w, "rejected/2026-04-05")["mixed.zip.reason.txt"]
	if !strings.Contains(reason, "bad.csv, row 2, column date") || !strings.Contains(reason, "march.csv: readings, 1 row imported") {
		t.Error(reason)
	}
}

func TestAFileThatGrowsWhileItIsReadIsLeftWhole(t *testing.T) {
	w := supplier(t, 1)
	whole := readings(1, "2026-02-28", 600)
	path := drop(t, w, "growing.csv", strings.TrimSuffix(whole, "0\n"))
	calm := w.Progress
	w.Progress = func(label string, total int) (func(int), func()) { // the import begins after the files have settled
		if label == "files" {
			fixture.Check(t, os.WriteFile(path, []byte(whole), 0o600))
		}
		return calm(label, total)
	}
	if report := run(t, w, "2026-03-05"); report.Documents != 1 || len(report.Left) != 1 || report.NeedsAttention() {
		t.Errorf("while it grows: %+v", report)
	}
	w.Progress = calm
	if report := run(t, w, "2026-03-06"); report.Power.Quantity.String() != "300" || report.Archived != 1 {
		t.Errorf("once whole: %+v", report)
	}
}

func TestAFileThatCannotBeMovedDoesNotStopBilling(t *testing.T) {
	w := supplier(t, 1)
	fixture.Check(t, os.WriteFile(w.Path(workspace.Imported), nil, 0o600))
	drop(t, w, "a.csv", readings(1, "2026-02-28", 600))
	if report := run(t, w, "2026-03-05"); report.Documents != 2 || report.Stuck != 1 || !report.NeedsAttention() {
		t.Errorf("%+v", report)
	}
	hasFiles(t, w, "inbox", "a.csv")
}

func TestACorrectionWinsOverItsOriginal(t *testing.T) {
	flow := func(code, kind, register string) string {
		return `<FlussoMisure CodFlusso="` + code + `"><DatiPod><Pod>` + pod(1) + `</Pod><DataPrest>01/03/2026</DataPrest><Misura>` +
			kind + `<EaM>` + register + `</EaM></Misura></DatiPod></FlussoMisure>`
	}
	correction, original := flow("RNV", "", "550"), flow("VNO", "<TipoDato>E</TipoDato>", "600")
	for name, files := range map[string][]string{
		"loose":    {"RNV.xml", correction, "VNO.xml", original},
		"one zip":  {"a.zip", zipOf(t, "RNV.xml", correction, "VNO.xml", original)},
		"two zips": {"a.zip", zipOf(t, "x.xml", correction), "b.zip", zipOf(t, "x.xml", original)},
	} {
		w := supplier(t, 1)
		for pair := range slices.Chunk(files, 2) {
			drop(t, w, pair[0], pair[1])
		}
		if report := run(t, w, "2026-03-05"); report.Power.Quantity.String() != "550" || len(report.Inbox.Files) != 2 {
			t.Errorf("%s: billed %s kWh from %d files", name, report.Power.Quantity, len(report.Inbox.Files))
		}
	}
}

func TestTheRecordAndTheLogHoldNoPersonalData(t *testing.T) {
	w := supplier(t, 2)
	var kept bytes.Buffer
	w.Log = slog.New(slog.NewTextHandler(&kept, &slog.HandlerOptions{Level: slog.LevelDebug}))
	drop(t, w, "Inventato.csv", readingsHeader+pod(1)+",Inventato,actual,1\n")
	drop(t, w, "Inventato.part", "")
	drop(t, w, "backwards.csv", readings(2, "2026-02-28", 5))
	if report := run(t, w, "2026-03-05"); report.Held != 2 || report.Rejected != 1 {
		t.Fatalf("%+v", report)
	}
	runs, err := w.Store.Runs(t.Context(), store.RunFilter{Limit: 1})
	fixture.Check(t, err)
	fixture.Check(t, json.NewEncoder(&kept).Encode(runs))
	if text := kept.String(); strings.Contains(text, "Inventato") || strings.Contains(text, "IT001E") || !strings.Contains(text, `"held":2`) {
		t.Error(text)
	}
}

func TestAFileThatIsOpenForWritingIsLeft(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux shows who has a file open")
	}
	w := supplier(t, 1)
	path := drop(t, w, "stalled.csv", readings(1, "2026-02-28", 600))
	reader, err := os.Open(path)
	fixture.Check(t, err)
	defer reader.Close()
	writer, err := os.OpenFile(path, os.O_WRONLY, 0)
	fixture.Check(t, err)
	if report := run(t, w, "2026-03-05"); len(report.Inbox.Files) != 0 || len(report.Left) != 1 {
		t.Errorf("while it is open: %+v", report)
	}
	fixture.Check(t, writer.Close())
	if report := run(t, w, "2026-03-06"); report.Archived != 1 {
		t.Errorf("once it is only read: %+v", report)
	}
}

func TestAFileThatEndsInMidLineIsWarnedOf(t *testing.T) {
	whole := readings(1, "2026-02-28", 600)
	for content, want := range map[string]int{whole: 0, strings.TrimSuffix(whole, "0\n"): 1, zipOf(t, "a.csv", whole): 0} {
		w := supplier(t, 1)
		drop(t, w, "a", content)
		if file := run(t, w, "2026-03-05").Inbox.Files[0]; file.Status != intake.Imported || len(file.Warnings) != want {
			t.Errorf("%q: %+v", content, file)
		}
	}
}
