package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestWorkersLeaveAnApprovedRebillToTheNextInvoice(t *testing.T) {
	t.Parallel()
	c := onPostgres(t, fixture.PostgreSQL(t))
	c.cwd = fixture.Testdata("cases", "real-illumia-gas-2026-06-ricalcolo")
	c.run(t, statusDone, "init")
	c.run(t, statusDone, "import", "offerta.yaml", "contracts.csv", "indices.csv", "readings.csv", "extras.csv")
	c.run(t, statusDone, "run", "--date", "2026-06-18")
	startWorker(t, c, outFolder(c))

	rebill := []string{"rebill", "--period", "2026-05", "--reason", "Prezzo", "--date", "2026-07-17", "--next-invoice"}
	digest := func() string {
		return regexp.MustCompile(`--approve (\w+)`).FindStringSubmatch(string(c.run(t, statusDone, append(rebill, "--dry-run")...)))[1]
	}
	wrong := filepath.Join(t.TempDir(), "wrong.csv")
	fixture.Check(t, os.WriteFile(wrong, []byte("index,month,value,unit\nPREZZO,2026-05,0.9,EUR/Smc\n"), 0o600))
	c.run(t, statusDone, "import", wrong)
	outdated := digest()
	c.run(t, statusDone, "import", "indices-2.csv", "readings-2.csv")
	refusedWith(t, c, "would differ", append(rebill, "--distributed", "--approve", outdated)...)
	if out := c.run(t, statusDone, append(rebill, "--distributed", "--json", "--approve", digest())...); len(out) > 0 {
		t.Fatalf("the rebill issued %s", out)
	}
	docs := jsonLines[billing.Document](t, c.run(t, statusDone, "run", "--date", "2026-07-17", "--distributed", "--json"))
	if len(docs) != 1 || len(docs[0].Inputs.Deferred) != 1 || len(docs[0].Recalculated) != 1 || docs[0].Recalculated[0].Reason != "Prezzo" {
		t.Errorf("want one invoice with the one rebill, got %+v", docs)
	}
	c.run(t, statusDone, "verify")
}
