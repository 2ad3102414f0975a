package console

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

const flatOffer = "offer: flat\nname: Fissa\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: 0.50}\n"

// monthFiles are an offer, and contracts with their January of 200 kWh, which comes to 129.79 EUR.
// All pay by debit, and the odd ones take their bills by e-mail.
func monthFiles(contracts int) []string {
	rows := "contract,name,tax_code,address,postcode,city,province,point,offer,use,annual,power_kw,start,direct_debit,iban,mandate,mandate_date,email,e_bill\n"
	readings := "point,date,kind,reading\n"
	for n := 1; n <= contracts; n++ {
		rows += fmt.Sprintf("P%d,Cliente Esempio %[1]d,XXXXXX00A02F205S,Via Esempio 1,20100,Milano,MI,IT001E%08[1]d,flat,resident,2400,3,2026-01-01,"+
			"yes,IT60X0542811101000000123456,M%[1]d,2025-12-01,cliente%[1]d@example.com,%s\n", n, []string{"no", "yes"}[n%2])
		readings += fmt.Sprintf("IT001E%08d,2025-12-31,actual,0\nIT001E%08[1]d,2026-01-31,actual,200\n", n)
	}
	return []string{flatOffer, rows, readings}
}

// newOffice is an empty workspace that collects by debit, on 12 February 2026. January's bills of the 5th are then within a bank's reach.
func newOffice(t *testing.T, settingLines ...string) *site {
	w := fixture.New(t, settingLines...)
	text, err := os.ReadFile(w.Path(settings.FileName))
	fixture.Check(t, err)
	text = append([]byte(strings.Replace(string(text), "# iban:", "iban:", 1)), `payments_from: 2026-01-01
inbox_settle: 0s
post: {since: 2026-01-01}
einvoice: {since: 2026-01-01}
debits: {creditor_id: IT91ZZZ0000001234567897, cuc: 0000000X, since: 2026-01-01}
`...)
	fixture.Check(t, os.WriteFile(w.Path(settings.FileName), text, 0o600))
	fixture.Check(t, w.Close())
	w = fixture.Open(t, w.Dir, store.Options{})
	w.Now = func() time.Time { return time.Date(2026, time.February, 12, 9, 0, 0, 0, time.UTC) }
	return newSite(t, w)
}

func billedOffice(t *testing.T, contracts int, settingLines ...string) *site {
	s := newOffice(t, settingLines...)
	fixture.Import(t, s.w, monthFiles(contracts)...)
	fixture.Run(t, s.w, "2026-02-05")
	return s
}

// unchanged fails if f leaves a record.
func (s *site) unchanged(f func()) {
	s.Helper()
	before := s.lastRun().ID
	if f(); s.lastRun().ID != before {
		s.Fatalf("it was recorded as %+v", s.lastRun())
	}
}

// preview posts a form, which must change nothing.
func (c *client) preview(path string, pairs ...string) (a answer) {
	c.Helper()
	c.unchanged(func() { a = c.post(path, pairs...) })
	return a
}

func TestTheRunIssuesWhatWasPreviewedOrNothing(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s, inputs := newOffice(t, database), monthFiles(3)
		anna := s.as("anna")
		toInbox := func(name, text string) {
			fixture.Check(t, os.WriteFile(s.w.Path(filepath.Join("inbox", name)), []byte(text), 0o600))
		}
		run := func() answer { return anna.preview("/run", "date", "2026-02-05") }
		run().has("Nothing would be issued.", "nothing to confirm")
		anna.post("/run", "date", "2026-02-13").is(http.StatusUnprocessableEntity).has("in the future")
		fixture.Import(t, s.w, inputs[0], inputs[1]+strings.NewReplacer("P1", "P9", "00000001", "00000009", "flat", "lost").Replace(strings.Split(inputs[1], "\n")[1]))
		toInbox("readings.csv", inputs[2]+"IT001E00000009,2025-12-31,actual,0\nIT001E00000009,2026-01-31,actual,200\n")

		stale := run().has("It would issue", "389.37", "readings.csv", "Missing offer", "contract=P9").lacks("/hold?")
		fixture.Import(t, s.w, strings.Replace(flatOffer, "0.50", "0.60", 1))
		s.unchanged(func() { anna.confirm(stale).has("Things have changed") })
		stale = run()
		toInbox("psv.csv", newIndex) // it changes no document, and nobody has seen it
		s.unchanged(func() { anna.confirm(stale).has("Things have changed") })

		fresh := run()
		for range 2 {
			anna.confirm(fresh).has("Issued:", "2026-000003", "/hold?contract=P9")
		}
		if left, _ := os.ReadDir(s.w.Path("inbox")); s.head().Seq != 3 || len(left) > 0 || s.lastRun().User != "anna (console)" {
			t.Errorf("issued %d, and left %v", s.head().Seq, left)
		}
	})
}

func TestAConfirmedRunStillObeysApproval(t *testing.T) {
	s := newOffice(t, "approval: true")
	fixture.Import(t, s.w, monthFiles(1)...)
	anna := s.as("anna")
	if anna.confirm(anna.preview("/run", "date", "2026-02-05").has("would stop for approval")).has("It stopped for approval"); s.head().Seq != 0 {
		t.Error("issued without approval")
	}
}

func TestARebillCanBeLeftToTheNextInvoice(t *testing.T) {
	s := billedOffice(t, 2)
	anna := s.as("anna")
	fixture.Import(t, s.w, strings.Replace(flatOffer, "0.50", "0.60", 1))
	form := []string{"from", "2026-01", "date", "2026-02-12", "reason", "Prezzo", "next_invoice", "on"}
	anna.post("/rebill/preview", append(form, "collect", "on")...).is(http.StatusUnprocessableEntity).has("cannot be both")
	preview := anna.preview("/rebill/preview", form...).has(">next invoice<", "2 of 2")
	anna.post("/rebill/issue", "id", preview.task()).has("Left to the next invoice: 44.00")
	s.unchanged(func() { anna.post("/rebill/issue", "id", preview.task()) })
	if run := s.lastRun(); s.head().Seq != 2 || !strings.Contains(run.Arguments, "--next-invoice") {
		t.Errorf("%d documents, after %+v", s.head().Seq, run)
	}
}

func TestTheOverviewTellsUnpaidFromUnbilled(t *testing.T) {
	s := billedOffice(t, 2)
	later := *s.w
	later.Now = func() time.Time { return time.Date(2026, time.March, 2, 9, 0, 0, 0, time.UTC) }
	page := serve(t, &later, Options{}).as("ugo").get("/?lang=it").has("Non fatturati in tempo <strong>0<", "in attesa da troppo tempo: 2")
	if unpaid := page.all(`Scaduto non pagato\s+<strong[^>]*>([\d,]+)`); len(unpaid) != 1 || unpaid[0] != "259,58" {
		t.Errorf("unpaid: %v", unpaid)
	}
}

func TestMissingRatesAreDownloadedFilledInAndUploaded(t *testing.T) {
	s := billedOffice(t, 1)
	anna, ugo := s.as("anna"), s.as("ugo")
	ugo.get("/rates").has(`value="2026-04"`, "In force in Feb", "€/kWh")
	ugo.post("/rates/missing", "month", "soon").is(http.StatusUnprocessableEntity)
	ugo.preview("/rates/missing", "month", "2031-01").has("Rates missing for Jan").lacks("Upload files")
	table := anna.get("/download?id=" + anna.post("/rates/missing", "month", "2031-01").has("Upload files").task()).body
	anna.previewUpload("rates.csv", table).has("refused", "nothing to confirm")
	filled := strings.Replace(table, "value,last_value", "last_value,value", 1)
	anna.confirm(anna.previewUpload("rates.csv", filled)).has(">imported<")
	anna.post("/rates/missing", "month", "2031-03").has("No rate is missing")
}

func TestTheAuditorHasEveryTableOfTheAccountant(t *testing.T) {
	s := billedOffice(t, 2)
	ugo := s.as("ugo")
	for _, c := range []struct{ form, page, file string }{
		{"kind documents month 2026-01 through 2026-12", "259.58", "2026-000002"},
		{"kind accounts date 2026-02-10", "259.58", "129,79"},
		{"kind unbilled date 2026-01-31", "Unbilled, before VAT", "P2"},
		{"kind contracts", "rows: 2", "Cliente Esempio 2"},
		{"kind readings", "rows: 4", "IT001E00000002"},
		{"kind payments", "rows: 0", "amount"},
	} {
		a := ugo.preview("/export", strings.Fields(c.form+" format csv")...).has(c.page)
		ugo.get("/download?id=" + a.task()).has(c.file)
	}
	for _, form := range []string{"kind unbilled date 2026-01-30", "kind vat month 2026-02 through 2026-01", "kind accounts", "kind post"} {
		ugo.post("/export", strings.Fields(form+" format csv")...).is(http.StatusUnprocessableEntity)
	}
}
