package night_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func TestAPanicIsRecordedAndAnnounced(t *testing.T) {
	w := supplier(t, 1, "notify: [tee, 'told; $HOME']", "metrics: {file: m.prom}")
	has := func(name string, parts ...string) {
		t.Helper()
		text, err := os.ReadFile(w.Path(name))
		fixture.Check(t, err)
		for _, part := range parts {
			if !strings.Contains(string(text), part) {
				t.Errorf("%s lacks %q:\n%s", name, part, text)
			}
		}
	}
	options := on("2026-02-05")
	options.Each = func(*store.Sealed) error { panic("boom") }
	if _, err := night.Run(t.Context(), w, options); err == nil {
		t.Fatal("no error")
	}
	has("told; $HOME", "The run failed", "boom", "Issued 1 document")
	has("m.prom", "\nbolletta_last_run_failed 1\n", "\nbolletta_last_success_timestamp_seconds 0\n", "\nbolletta_documents_issued_total 1\n")

	fixture.Check(t, os.Remove(w.Path("told; $HOME")))
	if report := run(t, w, "2026-02-05"); report.Recovered != 1 {
		t.Errorf("%+v", report)
	}
	has("m.prom", "\nbolletta_last_run_failed 0\n", "\nbolletta_last_success_timestamp_seconds 1.8946782e+09\n")
	if _, err := os.Stat(w.Path("told; $HOME")); err == nil {
		t.Error("a clean run notified")
	}
}

func TestANotifyCommandThatHangsIsStopped(t *testing.T) {
	night.ShortenNotify(t)
	w := supplier(t, 1, "notify: [sleep, '3600']", "approval: yes")
	if report := run(t, w, "2026-02-05"); len(report.Stopped) == 0 {
		t.Errorf("%+v", report)
	}
}

func TestStoredErrorsNameNobody(t *testing.T) {
	err := errors.New("/w/inbox/Anna Finta.csv: IT001E00000001 of XXXXXX00A02F205S at anna@example.com: disk full\nstack")
	if got, want := workspace.Impersonal(err), "/w/inbox/...: ... of ... at ...: disk full"; got != want {
		t.Errorf("got %q", got)
	}
}
