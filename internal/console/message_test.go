package console

import (
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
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
