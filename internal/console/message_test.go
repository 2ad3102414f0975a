package console

import (
	"net/http"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/store"
)

func TestMessagesAreEscapedAndMarked(t *testing.T) {
	const message = `the XML cannot be read: unexpected <b>`
	for code, want := range map[string]string{
		"it": `l’XML non è leggibile: <span lang="en">unexpected &lt;b&gt;</span>`,
		"en": `the XML cannot be read: unexpected &lt;b&gt;`,
	} {
		if got := (&language{code: code}).message(message); string(got) != want {
			t.Errorf("%s: %s", code, got)
		}
	}
}

func TestHoldsFollowTheLanguage(t *testing.T) {
	anna := newSite(t, smallDemo(t)).as("anna")
	for _, page := range []string{"/hold?contract=" + held, "/holds?reason=implausible"} {
		anna.get(page + "&lang=en").has("2026-07 comes to 28884 kWh")
		anna.get(page + "&lang=it").has("luglio 2026 ha un consumo di 28.884 kWh")
	}
}

func TestImportProblemsFollowTheLanguage(t *testing.T) {
	anna := newSite(t, fixture.New(t)).as("anna")
	const readings = "point,date,kind,reading\nIT001E00000001,31 del mese,actual,5\n"
	anna.upload("readings.csv", readings).has("31 del mese", "is not a day")
	anna.get("/?lang=it")
	anna.upload("readings.csv", readings).has("31 del mese", "non è una data")
}

func TestFormsWarnOfAnAbsurdExtraAndOfADebitInFlight(t *testing.T) {
	s := billedOnce(t)
	due := civil.MustDay("2026-02-25")
	fixture.Check(t, s.w.Store.AddDebits(t.Context(), s.lastRun().ID, due-13, []store.DirectDebit{
		{ID: "2026-000001-1", Seq: 1, Contract: "P1", Invoice: "2026-000001", Due: due, Collected: due, PaidOn: due, Amount: billing.Euro(dec.Must("129.79"))},
	}))
	anna := s.as("anna")
	anna.get("/?lang=it")
	anna.post("/contract/extra", "contract", "P1", "label", "Spese", "price", "23000", "from", "2026-02-10").has("vale 23.000 EUR, e non è plausibile")
	anna.post("/contract/void", "contract", "P1", "date", "2026-02-13", "reason", "Ripensamento").has("2026-000001-1 di 129,79", "incassato il 25/02/2026")
	const debit = "2026-000001-1 di 129,79"
	pay := func(more ...string) answer {
		return anna.post("/contract/payment", append([]string{"contract", "P1", "invoice", january, "amount", "129.79", "date", "2026-02-13"}, more...)...).is(http.StatusOK)
	}
	pay().has(debit)
	pay("payment", "2026-000001-1").lacks(debit)
	anna.post("/contract/adjust", "contract", "P1", "invoice", january, "amount", "-20", "date", "2026-02-13", "reason", "Abbuono").has(debit)
	anna.post("/document/plan", "number", january, "instalments", "3", "date", "2026-02-13", "reason", "Accordo").has(debit)
}
