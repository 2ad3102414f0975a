package night_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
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

func TestEachWarningIsNotifiedOnce(t *testing.T) {
	w := supplier(t, 1)
	const one, three, rates = "1 contract past the deadline", "3 contracts past the deadline", "rates of class TD: known through 2026-03"
	for i, c := range []struct {
		command        string
		warnings, told []string
	}{
		{"false", []string{one}, nil},
		{"tee", []string{one}, []string{one}},
		{"tee", []string{three}, nil},
		{"tee", []string{three, rates}, []string{rates}},
		{"tee", []string{"rates of class TD: known through 2026-06"}, []string{"rates of class TD: known through 2026-06"}},
		{"tee", []string{three}, []string{three}},
	} {
		fixture.Check(t, os.WriteFile(w.Path("told"), nil, 0o600))
		options, want := on("2026-02-05"), ""
		options.Warnings = func(context.Context, *workspace.Workspace, civil.Day) ([]string, error) { return c.warnings, nil }
		w.Settings.Notify = []string{c.command, "told"}
		_, err := night.Run(t.Context(), w, options)
		fixture.Check(t, err)
		for _, warning := range c.told {
			want += "warning: " + warning + "\n"
		}
		if got, _ := os.ReadFile(w.Path("told")); string(got) != want {
			t.Errorf("night %d told %q, want %q", i, got, want)
		}
	}
}

func TestAnyCommandsRecordCanBeRead(t *testing.T) {
	for _, command := range []string{"export", "a later one"} {
		const summary = `{"vat": "1.00", "documents": 3, "total": []}`
		for outcome, text := range map[store.Outcome]string{store.Done: summary, store.Failed: `{"error": "full", "so_far": ` + summary + "}"} {
			report, failure, err := night.ReportOf(&store.Run{Command: command, Outcome: outcome, Summary: []byte(text)})
			if err != nil || report.Issued() != 0 || (failure == "full") != (outcome == store.Failed) {
				t.Errorf("%s, %s: %+v, %q, %v", command, outcome, report, failure, err)
			}
		}
	}
}
