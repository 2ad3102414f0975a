package console

import (
	"net/http"
	"path/filepath"
	"slices"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

// resend sends a form as a browser would: with every text and number that the page has, but for those given.
func (c *client) resend(page answer, pairs ...string) answer {
	var sent []string
	values := page.all(`<input (?:type="hidden" )?name="\w+" value="([^"]*)"`)
	for i, name := range page.all(`<input (?:type="hidden" )?name="(\w+)" value="[^"]*"`) {
		sent = append(sent, name, values[i])
	}
	return c.post(page.at.Path, append(sent, pairs...)...)
}

func TestAFormLeftOpenDoesNotTakeBackAnotherChange(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "extra,contract,from,per,price,label\nE1,P1,2026-02-01,once,10,Spese\n")
	anna := s.as("anna")
	contract, extra := anna.get("/contract/edit?contract=P1"), anna.get("/contract/extra?contract=P1&extra=E1")
	fixture.Import(t, s.w, "contract,reduced_vat,end\nP1,yes,2026-02-20\n", "extra,contract,from,per,price,label\nE1,P1,2026-02-01,once,0,Spese\n")

	again := anna.resend(contract, "email", "uno@example.com").is(http.StatusUnprocessableEntity).has("Reduced VAT, Last day supplied", `name="reduced_vat" value="yes" checked`)
	anna.confirm(anna.resend(again, "reduced_vat", "yes"))
	anna.confirm(anna.resend(anna.resend(extra, "label", "Spese varie").is(http.StatusUnprocessableEntity)))
	known := s.known("P1")
	s.wants("the contract", []any{known.Contract[0].Email, known.Contract[0].ReducedVAT, known.Contract.End()}, "[uno@example.com true 2026-02-20]")
	s.wants("the extra", []any{known.Extras[0].Label, known.Extras[0].Price}, "[Spese varie 0]")
}

func TestAValueOfALaterRowCanBeBroughtForward(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "contract,valid_from,power_kw\nP1,2026-06,6\n")
	anna := s.as("anna")
	again := anna.resend(anna.get("/contract/edit?contract=P1"), "valid_from", "2026-03-01", "power_kw", "6", "email", "uno@example.com").has(`name="power_kw" value="3"`)
	anna.confirm(anna.resend(again, "power_kw", "6"))
	march := s.known("P1").Contract[1]
	s.wants("March's row", []any{march.ValidFrom, march.PowerKW, march.Email}, "[2026-03 6 uno@example.com]")
}

func TestANewHolderTakesOverTheRowOfTheLastDay(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "contract,valid_from,power_kw\nP1,2026-02-20,6\n")
	anna := s.as("anna")
	anna.confirm(anna.resend(anna.resend(anna.get("/contract/handover?contract=P1"), newHolder...).has("Power (kW)."), "use", "business"))
	s.wants("the power", s.known("P2").Contract[0].PowerKW, "3")
}

func TestARetypedReadingKeepsWhatItsFormDoesNotAsk(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "point,date,kind,reading,digits,peak_kw,reactive_f1,reactive_f2\nIT001E00000001,2026-02-28,actual,400,5,2.5,70,60\n")
	anna := s.as("anna")
	anna.confirm(anna.post("/contract/close", "contract", "P1", "end", "2026-02-28", "reading", "405"))
	r := s.known("P1").Readings[2]
	s.wants("the closing reading", []any{r.Total, r.Digits, r.PeakKW, r.ReactiveF1}, "[405 5 2.5 70]")
	anna.confirm(anna.post("/contract/reading", "contract", "P1", "day", "2026-02-28", "reading", "410").has("loses peak_kw"))
	r = s.known("P1").Readings[2]
	s.wants("the reading", []any{r.Total, r.Digits, r.PeakKW == nil, r.ReactiveF1}, "[410 5 true 70]")
}

func TestAChangeOfHolderThatStoppedIsCompletedBySendingItAgain(t *testing.T) {
	sent, whole := append(slices.Clip(newHolder), "opened", "ONCE"), billedOnce(t)
	anna := whole.as("anna")
	anna.confirm(anna.post("/contract/handover", sent...))
	imported, err := filepath.Glob(whole.w.Path("originals/*/console-*.csv")) // in the order of their ids
	fixture.Check(t, err)
	whole.wants("the imports", len(imported), "3")
	for done := 1; done < len(imported); done++ {
		s := billedOnce(t)
		fixture.ImportFiles(t, s.w, imported[:done]...)
		anna := s.as("anna")
		anna.confirm(anna.post("/contract/handover", sent...)).has(`id="done"`)
		bills := fixture.Run(t, s.w, "2026-03-05")
		if len(bills) != 2 {
			t.Fatalf("after %d imports, %d documents are issued", done, len(bills))
		}
		s.wants("the bills", []any{bills[0].Kind, bills[0].To, bills[0].Estimated(), bills[1].Contract, bills[1].From}, "[closing 2026-02-14 false P2 2026-02-15]")
	}
}

func TestOneContractIsBilledAsPreviewed(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "contract,name,vat_number,address,postcode,city,province,point,offer,start,use,power_kw\n"+
		"P2,Altro Esempio,00000029991,Via Due 2,20100,Milano,MI,IT001E00000009,flat,2026-02-01,business,3\n")
	anna, before := s.as("anna"), s.traces()
	anna.get("/hold?contract=P1").has(`value="P1"><input type="hidden" name="preview"`)
	preview := func(contract, date string) answer {
		return anna.post("/bill", "contract", contract, "date", date, "preview", "yes")
	}
	stale := preview("P1", "2026-03-20").has("It would issue").lacks("P2")
	if s.traces() != before {
		t.Fatal("the preview left something behind")
	}
	fixture.Import(t, s.w, "point,date,kind,reading\nIT001E00000001,2026-02-28,actual,410\n")
	anna.confirm(stale).has("nothing was done")
	anna.confirm(preview("P1", "2026-03-20")).has("Issued:")
	s.wants("the last document", s.head().Number, "2026-000002")

	anna.confirm(preview("P2", "2026-03-20"))
	anna.get("/hold?contract=P2").has("dated 2026-01-31", `name="day" value=""`) // not the month's last day, which would mend nothing
}
