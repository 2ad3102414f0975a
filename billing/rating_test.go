package billing_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// linesOf writes the lines with those codes, as "code band: quantity x price".
func linesOf(doc *billing.Document, codes ...string) string {
	var lines []string
	for _, l := range doc.Lines {
		if slices.Contains(codes, l.Code) {
			lines = append(lines, fmt.Sprintf("%s: %s x %s", strings.TrimSpace(l.Code+" "+string(l.Band)), l.Quantity, l.UnitPrice))
		}
	}
	return strings.Join(lines, "; ")
}

func offer(charges ...string) string {
	return "offer: own\nname: Own\ncommodity: power\ncharges:\n  - {label: Voce, " + strings.Join(charges, "}\n  - {label: Voce, ") + "}\n"
}

func TestLines(t *testing.T) {
	january := func(used string) string {
		return readings(pod, "reading", "2025-12-31,actual,0", "2026-01-31,actual,"+used)
	}
	banded := readings(pod, "f1,f2,f3", "2025-12-31,actual,0,0,0", "2026-01-31,actual,104,55,46")
	peak := readings(pod, "reading,peak_kw", "2025-12-31,actual,0,70", "2026-01-31,actual,500,41.5")
	for _, c := range []struct {
		name, settings string
		files          []string
		codes, want    string
	}{
		{name: "a price for each band",
			files: []string{contract("offer=own"), banded, offer("code: e, per: kWh, bands: [F1, F23], price: {F1: 0.2, F23: 0.1}")},
			codes: "e", want: "e F1: 104 x 0.2; e F23: 101 x 0.1"},
		{name: "losses are rounded in each band",
			files: []string{contract("offer=own"), banded, offer("code: e, per: kWh, bands: [F1, F2, F3], quantity: losses, price: 0.1")},
			codes: "e", want: "e F1: 10 x 0.1; e F2: 6 x 0.1; e F3: 5 x 0.1"},
		{name: "a charge with no quantity needs no index",
			files: []string{contract("offer=own"), january("100"), offer("code: a, per: kWh, price: 0.1, up_to: 100", "code: b, per: kWh, price: NONE, above: 100")},
			codes: "a b", want: "a F0: 100 x 0.1"},
		{name: "a formula divides last",
			files: []string{contract("offer=own"), january("1"), offer("code: e, per: kWh, price: 0.00000001 / 3 * 1.5")},
			codes: "e", want: "e F0: 1 x 0.00000001"},
		{name: "above 30 kW the peak is billed",
			files: []string{contract("offer=own", "power_kw=50"), peak, offer("code: p, per: kW-year, price: 12")},
			codes: "p", want: "p: 41.5 x 1"},
		{name: "unless that is turned off", settings: "bill_measured_peak: no",
			files: []string{contract("offer=own", "power_kw=50"), peak, offer("code: p, per: kW-year, price: 12")},
			codes: "p", want: "p: 50 x 1"},
		{name: "reactive energy beyond 33% of F1 and F2, around a self-reading that lacks it",
			files: []string{contract("power_kw=20"), "component,class,from,per,value\nreactive,BT,2026-01,kvarh,0.01\n",
				readings(pod, "f1,f2,f3,reactive_f1,reactive_f2,reactive_injected_f3", "2025-12-31,actual,0,0,0,0,0,0", "2026-01-10,self,9,9,9,,,", "2026-01-31,actual,400,200,100,250,50,7")},
			codes: "reactive reactive_injected", want: "reactive: 102 x 0.01; reactive_injected: 7 x 0.01"},
		{name: "business excise in two tiers",
			files: []string{contract("annual=9000000"), january("250000")},
			codes: "excise excise_flat", want: "excise: 200000 x 0.0125; excise: 50000 x 0.0075"},
		{name: "the flat excise replaces the second tier",
			files: []string{contract("annual=9000000"), january("1200001")},
			codes: "excise excise_flat", want: "excise: 200000 x 0.0125; excise_flat: 1 x 4820"},
		{name: "a resident's exemption is gone at 370 kWh",
			files: []string{contract("use=resident", "power_kw=3"), january("370")},
			codes: "excise", want: "excise: 370 x 0.0227"},
		{name: "the plant's PCS wins over the contract's",
			files: []string{gasContract("plant=X", "c=1"), "plant,month,pcs\nX,2026-01,0.040446\n", readings(pdr, "reading", "2025-12-31,actual,0", "2026-01-31,actual,100")},
			codes: "gas", want: "gas: 100 x 0.525"},
		{name: "an imported rate hides the built-in tiers of its months",
			files: []string{gasContract("c=1"), "component,class,from,to,per,value\nexcise_gas,domestic,2026-01,2026-01,Smc,0.01\n", readings(pdr, "reading", "2025-12-31,actual,0", "2026-01-31,actual,200")},
			codes: "excise", want: "excise: 200 x 0.01"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			docs := fixture.Run(t, setUp(t, c.settings, c.files...), "2026-02-01")
			if len(docs) != 1 {
				t.Fatalf("%d documents, want 1", len(docs))
			}
			if got := linesOf(docs[0], strings.Fields(c.codes)...); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

// curveFile is an e-distribuzione export of February 2026: 1 kWh in each day's 10:00 quarter, 3 in its 11:00 one.
func curveFile(days int) string {
	text := "Giorno"
	for q := range 96 {
		text += fmt.Sprintf(";%02d:%02d-%02d:%02d", q/4, q%4*15, (q+1)/4%24, (q+1)%4*15)
	}
	for day := 1; day <= days; day++ {
		text += fmt.Sprintf("\n%02d/02/2026;", day)
		for q := range 96 {
			text += map[int]string{40: "1", 44: "3"}[q] + map[bool]string{true: "0"}[q != 40 && q != 44] + ",000;"
		}
	}
	return text + "\n"
}

// gmeFile has February 2026 at 100 EUR/MWh, but 200 from 11:00 to 12:00.
func gmeFile() string {
	text := "<NewDataSet>"
	for day := civil.MustDay("2026-02-01"); day.Month() == civil.MustMonth("2026-02"); day++ {
		for hour := range indices.QuartersIn(day) / 4 {
			text += fmt.Sprintf("<Prezzi><Data>%s</Data><Ora>%d</Ora><PUN>%s,000000</PUN></Prezzi>\n",
				strings.ReplaceAll(day.String(), "-", ""), hour+1, map[bool]string{true: "200", false: "100"}[hour == 11])
		}
	}
	return text + "</NewDataSet>"
}

func TestALoadCurvePricesByTheHour(t *testing.T) {
	w := setUp(t, "", contract("offer=own", "start=2026-02-01", "power_kw=60"),
		offer("code: e, per: kWh, bands: hourly, price: PUN", "code: m, per: kWh, bands: [F1, F23], price: PUN", "code: p, per: kW-year, price: 12"))
	importCurve := func(days int) {
		path := w.Path("curve.csv")
		fixture.Check(t, os.WriteFile(path, []byte(curveFile(days)), 0o600))
		report, err := intake.Command(t.Context(), w, []string{path}, intake.Options{Options: input.Options{Point: pod}})
		if err != nil || report.NeedsAttention() {
			t.Fatal(err, report.Files[0].Problems)
		}
	}
	importCurve(27)
	if got, want := consumption(t, w, "2026-03-15"), "2026-02 missing_reading"; got != want {
		t.Errorf("with a day lacking: got %s, want %s", got, want)
	}
	importCurve(28)
	if got, want := consumption(t, w, "2026-03-01"), "2026-02 missing_index"; got != want {
		t.Errorf("without hourly prices: got %s, want %s", got, want)
	}
	fixture.Import(t, w, gmeFile())
	// 20 weekdays, 4 Saturdays and 4 Sundays of 4 kWh. Weighted: (1 × 0.1 + 3 × 0.2) / 4. The plain mean of F1 is 1.2 / 11.
	want := "e F1: 80 x 0.175; e F2: 16 x 0.175; e F3: 16 x 0.175; m F1: 80 x 0.109091; m F23: 32 x 0.101872; p: 12 x 1"
	if got := linesOf(fixture.Run(t, w, "2026-03-01")[0], "e", "m", "p"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTVLicence(t *testing.T) {
	home := []string{"use=resident", "power_kw=3", "tv_licence=yes", "start=2026-08-10"}
	w := setUp(t, "", contract(home...), readings(pod, "reading", "2026-08-09,actual,0"))
	for _, step := range []struct{ end, date, want string }{
		{"", "2026-09-15", "9.00"},            // 1 September; the supply began after 1 August
		{"", "2026-11-15", "9.00 0.00"},       // 1 October, and none in November
		{"2026-09-20", "2026-11-16", "-9.00"}, // October's was not due after all
	} {
		fixture.Import(t, w, contract(append(home, "end="+step.end)...))
		var got []string
		for _, doc := range fixture.Run(t, w, step.date) {
			got = append(got, doc.TVLicence.String())
		}
		if strings.Join(got, " ") != step.want {
			t.Errorf("on %s: got %v, want %s", step.date, got, step.want)
		}
	}
}
