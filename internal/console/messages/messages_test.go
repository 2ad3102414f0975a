package messages

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// marked puts what stays in English between « and ».
func marked(parts []Part) (text string) {
	for _, p := range parts {
		if p.English {
			p.Text = "«" + p.Text + "»"
		}
		text += p.Text
	}
	return text
}

func TestItalian(t *testing.T) {
	for name, c := range map[string]struct{ english, want string }{
		"month and numbers": {"2026-07 comes to 28884.5 kWh, against 210 kWh expected: import a corrected reading, or release the month if it is right",
			"luglio 2026 ha un consumo di 28.884,5 kWh, contro 210 kWh attesi: importa una lettura corretta, oppure sblocca il mese se il dato è giusto"},
		"three deep, with a list of days": {"to set the instalment, index PUN has no value for 2026-03, because it lacks the prices of 2026-03-01 to 2026-03-04, 2026-03-09: import it",
			"per fissare la rata: l’indice PUN non ha un valore per marzo 2026, perché mancano i prezzi di questi giorni: 01/03/2026 – 04/03/2026, 09/03/2026: importalo"},
		"registers": {"C1, 2026-000007: from 99990/10.5/7 on 2026-01-31 to 12 (converter 1200) on 2026-02-28, on a dial of 5 digits",
			"C1, 2026-000007: da 99.990/10,5/7 del 31/01/2026 a 12 (convertitore 1.200) del 28/02/2026, su un contatore a 5 cifre"},
		"money keeps its cents": {"debit D1 of 1200.50 EUR came back, so 2026-000001 of contract 1000 is open again (AM04: no funds)",
			"l’addebito D1 di 1.200,50 EUR è tornato insoluto, quindi 2026-000001 del contratto 1000 è di nuovo da pagare (AM04: fondi insufficienti)"},
		"ids that look like a month and a number": {"offer 2026-03 is not imported yet: contract 1234.5 will be held until it is",
			"l’offerta 2026-03 non è ancora importata: fino ad allora il contratto 1234.5 resterà bloccato"},
		"a cell that looks like a message": {`"the file is empty\" is not known here: gas" is not known here: did you mean power?`,
			`"the file is empty\" is not known here: gas" non è ammesso qui: intendevi power?`},
		"an ending added to a list": {"a table of contracts has no such column: rename it, or put # before its name to have it ignored; the columns are contract, month, and your own, which begin with x_",
			"una tabella di contratti non ha questa colonna: rinominala, oppure metti # davanti al nome per ignorarla; le colonne sono contract, month, e le tue, che iniziano con x_"},
		"a quoted mark": {"1.500 is read as 1.5, because the file's other numbers have a decimal '.': --decimal says otherwise",
			"1.500 è letto come 1,5, perché gli altri numeri del file hanno '.' come separatore decimale: per cambiarlo usa --decimal"},
		"a percent sign":       {"0.22 is not a VAT rate: write 22% as 22", "0,22 non è un’aliquota IVA: per il 22% scrivi 22"},
		"the system's words":   {"cannot be read: permission denied", "non è leggibile: «permission denied»"},
		"unknown":              {"the moon is full", "«the moon is full»"},
		"unknown, if familiar": {"contract C1 has a list of things: import it", "«contract C1 has a list of things: import it»"},
		"too long":             {"cannot be read: " + strings.Repeat("x", longest), "«cannot be read: " + strings.Repeat("x", longest) + "»"},
		"empty":                {},
	} {
		if got := marked(Italian(c.english)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

// Each entry's English is filled in with values of its kinds, and must come out as that entry's Italian and no other's.
func TestEveryEntryShowsAllItsValues(t *testing.T) {
	for _, e := range catalogue() {
		verbs := verb.FindAllString(e.english, -1)
		values, want := make([]string, len(verbs)+1), ""
		for _, p := range e.italian {
			if p.value > len(verbs) {
				t.Fatalf("%q has no value %d", e.english, p.value)
			}
			english, italian := "", ""
			if p.value > 0 {
				english, italian = sample(p, verbs[p.value-1])
			}
			values[p.value], want = english, want+p.before+italian
		}
		if at := slices.Index(values[1:], ""); at >= 0 {
			t.Errorf("the Italian of %q lacks value %d", e.english, at+1)
			continue
		}
		message := verb.ReplaceAllStringFunc(e.english, func(string) string {
			values = values[1:]
			return values[0]
		})
		if got := marked(Italian(strings.ReplaceAll(message, "%%", "%"))); got != want {
			t.Errorf("%s\n got %s\nwant %s", message, got, want)
		}
	}
}

func sample(p piece, verb string) (english, italian string) {
	switch {
	case p.kind == number:
		return fmt.Sprint(1000 + p.value), fmt.Sprint("1.00", p.value)
	case p.kind == date:
		return fmt.Sprint("2026-03-0", p.value), fmt.Sprintf("0%d/03/2026", p.value)
	case p.kind == nested:
		return "year", "anno"
	case strings.HasSuffix(verb, "q"):
		return `"a b"`, `"a b"`
	}
	return fmt.Sprint(p.value), fmt.Sprint(p.value)
}
