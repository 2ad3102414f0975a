package console

import (
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func (c *client) previewUpload(name, content string) answer {
	return c.upload(name, content, "preview", "yes")
}

func TestAnUploadShowsItsChangesAndImportsOnlyThose(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s := newSite(t, fixture.New(t, database))
		anna, price := s.as("anna"), func(value string) string { return strings.Replace(newIndex, "0.55", value, 1) }
		anna.upload("first.csv", newIndex).has(">imported<") // without the field, as the released form posts
		before := s.lastRun().ID
		stale := anna.previewUpload("psv.csv", price("0.56")).has("ready to import", "Changed: 1.", "0.55", "0.56")
		for _, nothing := range []string{newIndex, price("much")} {
			a := anna.previewUpload("psv.csv", nothing).has("nothing to confirm")
			anna.post("/confirm", "id", a.task()).is(http.StatusConflict)
		}
		if s.lastRun().ID != before {
			t.Fatal("a preview was recorded")
		}
		anna.upload("other.csv", price("0.57"))
		anna.confirm(stale).has("Things have changed since the preview")
		if s.lastRun().ID != before+1 {
			t.Fatal("imported over a value that nobody saw")
		}
		fresh := anna.previewUpload("psv.csv", price("0.56")).has("0.57")
		anna.confirm(fresh).has(">imported<")
		anna.get(fresh.at.RequestURI()).has("has been confirmed").lacks(`action="/confirm"`)
		if run := s.lastRun(); run.ID != before+2 || run.User != "anna (console)" || run.Files[0].Name != "psv.csv" {
			t.Errorf("recorded as %+v", run)
		}
		for _, task := range s.console.tasks.of("anna") {
			if _, err := os.Stat(task.dir); err == nil {
				t.Errorf("%s is left behind", task.dir)
			}
		}
	})
}

func TestConfirmingManyTimesAtOnceDoesItOnce(t *testing.T) {
	s := newSite(t, fixture.New(t))
	anna, before := s.as("anna"), s.lastRun().ID
	preview := anna.upload("psv.csv", newIndex, "preview", "yes", "force", "yes") // forced, so the importer would take it again
	var clicks sync.WaitGroup
	for range 4 {
		click := *anna
		clicks.Go(func() {
			if a := click.post("/confirm", "id", preview.task()); !strings.Contains(a.body, ">imported<") {
				t.Errorf("a click gave %d:\n%s", a.status, a.body)
			}
		})
	}
	if clicks.Wait(); s.lastRun().ID != before+1 {
		t.Errorf("it was done %d times", s.lastRun().ID-before)
	}
}

func TestAnImportIsFoundInTheHistoryAndUndone(t *testing.T) {
	s := newSite(t, smallDemo(t))
	anna, ugo := s.as("anna"), s.as("ugo")
	anna.upload("psv.csv", newIndex)
	id, before := ugo.get("/imports").lacks("Upload files").all(`import=(\d+)">psv.csv`)[0], s.lastRun().ID
	ugo.get("/import?import=" + id).has("anna (console)").lacks("Undo this import")
	ugo.get("/import/file?import=" + id).has(newIndex)
	ugo.get("/import?import=9999").is(http.StatusNotFound)
	anna.post("/undo", "import", id).is(http.StatusUnprocessableEntity).has("Give a reason")
	fixture.Rebill(t, s.w, "2026-06", "2026-08-20")
	preview := anna.post("/undo", "import", id, "reason", "Last year's file").has("It needs a re-billing.")
	if s.lastRun().ID != before+1 {
		t.Fatal("the preview was recorded")
	}
	anna.confirm(preview).has(">undone<", "/rebill?from=2026-06")
	ugo.get("/import?import="+id).has("Undone by anna (console)", "Last year's file")
	anna.post("/undo", "import", id, "reason", "Again").has("It failed.", "Back to the form").lacks(`action="/confirm"`)
}
