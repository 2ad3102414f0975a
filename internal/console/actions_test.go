package console

import (
	"archive/zip"
	"context"
	"errors"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace/archive"
)

func TestATypedReadingIsCheckedAndRecorded(t *testing.T) {
	s := newSite(t, smallDemo(t))
	anna := s.as("anna")
	reading := func(pairs ...string) answer {
		return anna.post("/reading", append([]string{"contract", held, "day", "2026-07-31", "kind", "actual"}, pairs...)...)
	}
	reading("f1", "many", "f2", "77").is(http.StatusUnprocessableEntity).has("“many” is not a number", `value="77"`)
	back := reading("f1", "123").has("refused", "Row 2").all(`href="([^"]+)">Back to the form`)
	anna.get(back[0]).has(`name="f1" value="123"`)
	reading("cancelled", "yes").has(">imported<")
	if run := s.lastRun(); run.User != "anna (console)" || len(run.Files) != 1 || run.Files[0].Name != "console-reading.csv" {
		t.Errorf("recorded as %+v", run)
	}
	anna.post("/bill", "contract", held, "date", "2026-08-01").is(http.StatusUnprocessableEntity).has("documents are dated in order")
	anna.post("/bill", "date", "2026-08-16").is(http.StatusNotFound)
	anna.post("/bill", "contract", held, "date", "2026-08-16", "through", "2026-07").has("Issued:")
	if _, doc, err := s.w.Store.Document(t.Context(), s.head().Number); err != nil || doc.Contract != held || !doc.Estimated() {
		t.Errorf("without the withdrawn reading, July should be estimated: %v", err)
	}
	anna.get("/holds").has("Nothing is held")
	anna.get("/").has("· tester") // the night, and not anna's run for one contract
}

func TestBillingObeysSettingsChangedSinceTheStart(t *testing.T) {
	s := newSite(t, smallDemo(t))
	anna, before := s.as("anna"), s.head().Seq
	s.addSetting("approval: true")
	anna.post("/release", "contract", held, "month", "2026-07").is(http.StatusUnprocessableEntity).has("Give a reason")
	anna.post("/release", "contract", held, "month", "2026-07", "reason", "A new oven").has("Released")
	anna.post("/bill", "contract", held, "date", "2026-08-16").has("It stopped for approval")
	digest := anna.get("/").has("A run waits for approval").all(`name="digest" value="(\w+)"`)[0]
	anna.post("/approve", "digest", "another").has("It failed.")
	anna.upload("pun.csv", "index,month,band,value,unit\nPUN,2026-07,F1,0.16,EUR/kWh\n").has(">imported<")
	anna.post("/approve", "digest", digest).has("no longer be those that you saw")
	anna.post("/rerun").has("It stopped for approval")
	digest = anna.get("/").all(`name="digest" value="(\w+)"`)[0]
	if s.head().Seq != before {
		t.Fatal("issued without approval")
	}
	anna.post("/approve", "digest", digest).has("Issued:")
	if s.head().Seq != before+1 {
		t.Error("the approval did not issue the invoice")
	}
	s.as("ugo").get("/activity").has("anna (console)", "A new oven", "--approve "+digest)
}

func TestARebillIssuesWhatWasPreviewedOrNothing(t *testing.T) {
	s := newSite(t, smallDemo(t))
	anna, before := s.as("anna"), s.head().Seq
	preview := func() answer {
		return anna.post("/rebill/preview", "from", "2026-06", "date", "2026-08-20", "reason", "Rettifica del PSV")
	}
	empty := preview().has("Nothing differs")
	anna.upload("psv.csv", newIndex).has("would now come out otherwise")
	anna.post("/rebill/issue", "id", empty.task()).is(http.StatusConflict)
	stale := preview().has("Confirm and issue")
	anna.upload("psv.csv", strings.Replace(newIndex, "0.55", "0.56", 1))
	anna.post("/rebill/issue", "id", stale.task()).has("nothing was issued")
	if s.head().Seq != before {
		t.Fatal("issued what nobody saw")
	}
	fresh := preview()
	s.as("ugo").get(fresh.at.RequestURI()).is(http.StatusNotFound)
	anna.post("/rebill/issue", "id", fresh.task()).has("Issued:")
	anna.post("/rebill/issue", "id", fresh.task()).has("Issued:") // the first one's result
	if issued, seen := s.head().Seq-before, len(fresh.all(`href="/contract\?contract=(\w+)"`)); int(issued) != seen {
		t.Errorf("issued %d corrections, and showed %d", issued, seen)
	}
}

func TestUploadsAreLimitedAndTheirNamesAreText(t *testing.T) {
	s := newSite(t, fixture.New(t))
	anna := s.as("anna")
	anna.upload("big.csv", strings.Repeat("x", 1<<20+largestForm)).is(http.StatusRequestEntityTooLarge).has("1 MiB")
	for i, name := range []string{"..", `..\<b>bolletta.yaml`} {
		a := anna.upload(name, newIndex+strings.Repeat("\n", i)).has(">imported<")
		if files := s.lastRun().Files; files[0].Name != name || strings.Contains(a.body, "<b>") {
			t.Errorf("%s was recorded as %+v", name, files)
		}
	}
	for _, task := range s.console.tasks.of("anna") {
		if _, err := os.Stat(task.dir); err == nil {
			t.Errorf("%s is left behind", task.dir)
		}
	}
}

func TestTheAuditorVerifiesAndExportsWithoutChangingAnything(t *testing.T) {
	s := newSite(t, smallDemo(t))
	ugo, head, before := s.as("ugo"), s.head(), s.lastRun().ID
	ugo.get("/document.pdf?number=" + head.Number).has("%PDF-")
	ugo.get("/document.json?number=" + head.Number).has(head.Number)
	ugo.post("/verify").has("No fault was found.")
	fixture.Check(t, s.w.Archive.Remove(t.Context(), archive.Name(head.Number, head.Date, ".pdf")))
	ugo.post("/verify").has("Faults: 1", head.Number)
	ugo.get("/document.pdf?number=" + head.Number).is(http.StatusNotFound).has("reprint")
	ugo.get("/download?id=" + ugo.post("/export", "kind", "lines", "month", "2026-08", "format", "csv").task()).has(head.Number)
	ugo.post("/export", "kind", "fatturapa", "month", "2026-08", "format", "csv").is(http.StatusUnprocessableEntity)
	if s.lastRun().ID != before {
		t.Error("the auditor changed the database")
	}
	anna := s.as("anna")
	file := anna.get("/download?id=" + anna.post("/export/fatturapa", "month", "2026-08").task()).body
	if files, err := zip.NewReader(strings.NewReader(file), int64(len(file))); err != nil || len(files.File) == 0 {
		t.Errorf("no FatturaPA files: %v", err)
	}
}

func TestLongWorkShowsProgressIsBoundedAndStops(t *testing.T) {
	s := newSite(t, fixture.New(t))
	anna := s.as("anna")
	start := func(id string) (*task, error) {
		slow := &task{ID: id, Kind: "verify", User: "anna"}
		advance, _ := slow.progress("documents", 4000)
		advance(1500)
		return slow, s.console.tasks.start(slow, func(ctx context.Context) error {
			<-ctx.Done()
			return ctx.Err()
		})
	}
	first, err := start("first")
	fixture.Check(t, err)
	if anna.once(http.MethodGet, "/task?id=first", "", nil).has("1,500 of 4,000").header.Get("Refresh") == "" {
		t.Error("the progress page does not reload")
	}
	_, err = start("second")
	fixture.Check(t, err)
	anna.post("/verify").is(http.StatusServiceUnavailable)
	if s.console.Close(); !errors.Is(first.err, context.Canceled) {
		t.Errorf("the work ended with %v", first.err)
	}
}
