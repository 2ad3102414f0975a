package console

import (
	"io/fs"
	"maps"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/report/accounts"
)

const (
	january   = "2026-000001" // P1's invoice, of 129.79 and unpaid
	afterward = "2026-02-26"
)

// billedOnce is a site on which contract P1 has had one invoice.
func billedOnce(t *testing.T, settings ...string) *site {
	w := fixture.New(t, append(settings, "payments_from: 2026-01-01")...)
	fixture.ImportFiles(t, w, fixture.Testdata("account", "offer.yaml"), fixture.Testdata("account", "contract.csv"), fixture.Testdata("account", "readings.csv"))
	fixture.Run(t, w, "2026-02-05")
	return newSite(t, w)
}

func (s *site) balance(contract string) *accounts.Balance {
	b, err := accounts.BalanceOf(s.Context(), s.w, contract, s.w.Today())
	fixture.Check(s, err)
	return b
}

func (s *site) known(contract string) *billing.Account {
	known, err := s.w.Store.Account(s.Context(), contract)
	fixture.Check(s, err)
	return known
}

// traces is what a change leaves: the last command, and the files of the archive and of the imports.
func (s *site) traces() string {
	traces := plain(s.lastRun().ID)
	fixture.Check(s, filepath.WalkDir(s.w.Dir, func(path string, _ fs.DirEntry, err error) error {
		if !strings.Contains(path, "bolletta.db") {
			traces += " " + path
		}
		return err
	}))
	return traces
}

func (s *site) wants(what string, got any, want string) {
	s.Helper()
	if plain(got) != want {
		s.Errorf("%s is %v, want %s", what, got, want)
	}
}

var newHolder = []string{"contract", "P1", "new_contract", "P2", "start", "2026-02-15", "reading", "300", "name", "Nuova Esempio S.r.l.", "vat_number", "00000029991", "use", "business"}

func TestEachFormPreviewsAndThenActsOnce(t *testing.T) {
	for _, c := range []struct {
		path    string
		sent    []string
		shows   []string
		command string
		check   func(*site)
	}{
		{"/contract/payment", []string{"contract", "P1", "amount", "100", "date", afterward, "invoice", january}, []string{"100.00", "29.79"}, "import",
			func(s *site) { s.wants("open", s.balance("P1").Open, "29.79") }},
		{"/contract/adjust", []string{"contract", "P1", "amount", "-9.79", "date", afterward, "reason", "Abbuono"}, []string{"120.00"}, "adjust",
			func(s *site) { s.wants("open", s.balance("P1").Open, "120.00") }},
		{"/document/plan", []string{"number", january, "instalments", "3", "date", afterward, "reason", "Accordo"}, []string{"43.26", "43.27", "25\u00a0May\u00a02026"}, "plan",
			func(s *site) { s.wants("parts", len(s.balance("P1").Planned(january).Plan), "3") }},
		{"/document/reissue", []string{"number", january, "date", afterward, "reason", "Nome errato"}, []string{"2026-000002", "2026-000003", "-129.79"}, "reissue",
			func(s *site) { s.wants("the last document", s.head().Number, "2026-000003") }},
		{"/contract/void", []string{"contract", "P1", "date", afterward, "reason", "Ripensamento"}, []string{"Credit note", "-129.79"}, "void",
			func(s *site) {
				s.wants("void and open", []any{s.balance("P1").Void, s.balance("P1").Open}, "[true 0.00]")
			}},
		{"/contract/extra", []string{"contract", "P1", "label", `Spese, "varie"; =1`, "price", "23", "from", "2026-02-10"}, []string{`Spese, "varie"; =1`}, "import",
			func(s *site) {
				extras := s.known("P1").Extras
				s.wants("the extras", []any{len(extras), extras[0].Label, extras[0].Price}, `[1 Spese, "varie"; =1 23]`)
			}},
		{"/contract/reading", []string{"contract", "P1", "day", "2026-02-28", "reading", "410.1250"}, []string{"400 → <mark>410.125"}, "import",
			func(s *site) { s.wants("February's register", s.known("P1").Readings[2].Total, "410.125") }},
		{"/contract/edit", []string{"contract", "P1", "email", "uno@example.com", "iban", "", "tv_licence", "yes"}, []string{"IT60X0542811101000000123456 → <mark>(empty)"}, "import",
			func(s *site) {
				terms := s.known("P1").Contract
				s.wants("the contract", []any{len(terms), terms[0].Email, terms[0].IBAN, terms[0].TVLicence, terms[0].Customer}, "[1 uno@example.com  true K1]")
			}},
		{"/contract/edit", []string{"contract", "P1", "valid_from", "2026-03-10", "power_kw", "4.5"}, []string{"4.5"}, "import",
			func(s *site) {
				terms := s.known("P1").Contract
				s.wants("the powers", []any{terms[0].PowerKW, terms[1].PowerKW, terms[1].ValidFromDay}, "[3 4.5 2026-03-10]")
			}},
		{"/contract/edit", []string{"contract", "P1", "customer", "K2"}, []string{"K1 → <mark>K2"}, "import",
			func(s *site) { s.wants("the customer", s.known("P1").Contract[0].Customer, "K2") }},
		{"/contract/close", []string{"contract", "P1", "end", "2026-02-10", "reading", "260"}, []string{"<mark>10\u00a0Feb\u00a02026"}, "import",
			func(s *site) {
				closing := fixture.Run(s, s.w, "2026-03-05")[0]
				s.wants("the next invoice", []any{closing.Kind, closing.To, closing.Estimated()}, "[closing 2026-02-10 false]")
			}},
		{"/contract/handover", newHolder, []string{"<mark>14\u00a0Feb\u00a02026", "Nuova Esempio S.r.l."}, "import",
			func(s *site) {
				next := s.known("P2").Contract[0]
				s.wants("the old end", s.known("P1").Contract.End(), "2026-02-14")
				s.wants("the supply", []any{next.Start, next.Point, next.City, next.PowerKW, next.Offer}, "[2026-02-15 IT001E00000001 Milano 3 flat]")
				s.wants("what is the old holder's", []any{next.IBAN, next.TaxCode, next.Customer}, "[  P2]")
			}},
	} {
		t.Run(c.path, func(t *testing.T) {
			s := billedOnce(t)
			anna, before := s.as("anna"), s.traces()
			opened := anna.get(link(c.path, c.sent[0], c.sent[1])).is(http.StatusOK).all(`name="opened" value="(\w+)"`)
			send := func() answer { return anna.post(c.path, append(slices.Clip(c.sent), "opened", opened[0])...) }
			preview, twin := send().has(c.shows...), send()
			if s.traces() != before {
				t.Fatal("the preview left something behind")
			}
			done := anna.confirm(preview).has(`id="done"`).has(c.shows...)
			run, after := s.lastRun(), s.traces()
			s.wants("the record", run.User+" "+run.Command, "anna (console) "+c.command)

			s.wants("a second click's result", anna.confirm(preview).task(), done.task())
			anna.confirm(twin).has(`role="alert"`).lacks(`id="done"`)
			send().has("This preview has been confirmed.")
			if s.traces() != after {
				t.Fatal("it was done again")
			}
			c.check(s)
			if report, err := verify.Workspace(t.Context(), s.w, verify.Options{}); err != nil || !report.Sound() {
				t.Errorf("verify: %v, %+v", err, report)
			}
		})
	}
}

func TestTwoClicksAtOnceAdjustOnce(t *testing.T) {
	s := billedOnce(t)
	anna := s.as("anna")
	preview := anna.post("/contract/adjust", "contract", "P1", "amount", "-10", "reason", "Abbuono")
	var clicks sync.WaitGroup
	for range 2 {
		same := *anna
		clicks.Go(func() { same.confirm(preview) })
	}
	clicks.Wait()
	s.wants("open", s.balance("P1").Open, "119.79")
}

func TestAConfirmationDoesOnlyWhatWasSeen(t *testing.T) {
	s := billedOnce(t)
	anna := s.as("anna")
	reissue := anna.post("/document/reissue", "number", january, "reason", "Nome errato")
	fixture.Import(t, s.w, "contract,name\nP1,Un Altro Esempio\n")
	anna.confirm(reissue).has("nothing was done")
	writeOff := anna.post("/contract/adjust", "contract", "P1", "amount", "-129.79", "reason", "Inesigibile")
	fixture.Import(t, s.w, "payment,contract,date,amount\nB1,P1,2026-02-20,129.79\n")
	anna.confirm(writeOff).has("nothing was done")
	s.wants("the last document and the credit", []any{s.head().Number, s.balance("P1").Credit}, "["+january+" 0.00]")
}

func TestAFormUsedAgainForAnotherPaymentKeepsTheFirst(t *testing.T) {
	s := billedOnce(t)
	anna := s.as("anna")
	for _, amount := range []string{"10", "20"} {
		anna.confirm(anna.post("/contract/payment", "contract", "P1", "opened", "ONCE", "amount", amount))
	}
	serve(t, s.w, Options{}).as("anna").post("/contract/payment", "contract", "P1", "opened", "ONCE", "amount", "10").has("is recorded already")
	s.wants("paid", s.balance("P1").Paid, "30.00")
}

func TestAMistakeGetsItsFormBackAndChangesNothing(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "payment,contract,date,amount\nB1,P1,2026-02-20,20\n")
	anna, before := s.as("anna"), s.traces()
	handover := func(pairs ...string) []string { return slices.Concat(newHolder, pairs) }
	for _, c := range []struct {
		path string
		sent []string // the last value is the wrong one
		want string
	}{
		{"/contract/payment", []string{"contract", "P1", "amount", "1.500"}, "more than two decimals"},
		{"/contract/payment", []string{"contract", "P1", "amount", "12,50"}, "is not a number"},
		{"/contract/payment", []string{"contract", "P1", "amount", "5", "date", "soon"}, "is not a day"},
		{"/contract/payment", []string{"contract", "P1", "amount", "5", "payment", "B1"}, "Payment B1 is recorded already"},
		{"/contract/payment", []string{"contract", "P1", "invoice", "2026-000009", "amount", "5"}, "not among the choices"},
		{"/contract/adjust", []string{"contract", "P1", "amount", "5"}, "Fill in “Reason”"},
		{"/contract/adjust", []string{"contract", "P1", "amount", "5", "reason", "x", "date", "2026-01-01"}, "dated in order"},
		{"/document/plan", []string{"number", january, "reason", "x", "instalments", "2.5"}, "not a whole number"},
		{"/document/plan", []string{"number", january, "reason", "x", "instalments", "999"}, "not 999"},
		{"/contract/extra", []string{"contract", "P1", "label", "x", "price", "5", "vat", "0"}, "needs a Natura code"},
		{"/contract/extra", []string{"contract", "P1", "label", "x", "price", "25000"}, "not plausible"},
		{"/contract/reading", []string{"contract", "P1", "f1", "5"}, `role="alert"`},
		{"/contract/reading", []string{"contract", "P1", "reading", "1.250"}, "thousands or decimals"},
		{"/contract/edit", []string{"contract", "P1", "annual", "1.400"}, "thousands or decimals"},
		{"/contract/edit", []string{"contract", "P1", "iban", "IT00X0542811101000000123456"}, "<strong>IBAN:"},
		{"/contract/edit", []string{"contract", "P1", "valid_from", "2026-03-01"}, "No field was changed"},
		{"/contract/close", []string{"contract", "P1", "reading", "5", "end", "2025-01-01"}, "before it starts"},
		{"/contract/handover", handover("new_contract", "P1"), "exists already"},
		{"/contract/handover", handover("vat_number", "00000029992"), "<strong>VAT number:"},
		{"/contract/handover", handover("reading", "-1"), "<strong>Single register:"},
		{"/payment/match", []string{"payment", "B1", "contract", "P9"}, "“P9” was not found"},
		{"/payment/match", []string{"payment", "B1", "cancelled", "yes", "contract", "P1"}, "Either say"},
	} {
		a := anna.post(c.path, c.sent...).is(http.StatusUnprocessableEntity).has(c.want, `value="`+c.sent[len(c.sent)-1]+`"`).lacks(`action="/confirm"`)
		if a.task() != "" {
			anna.post("/confirm", "id", a.task()).is(http.StatusConflict)
		}
	}
	anna.post("/contract/reading", "contract", "P1", "day", "2026-02-28", "reading", "400").has("There is nothing to confirm.")
	for _, path := range []string{"/contract/edit?contract=none", "/contract/void", "/document/plan?number=none", "/payment/match", "/contract/extra?contract=P1&extra=none"} {
		anna.get(path).is(http.StatusNotFound)
	}
	if s.traces() != before {
		t.Error("a mistake changed something")
	}
}

func TestAChangeOfHolderDoesNotProlongAContractThatHasEnded(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "contract,end\nP1,2026-02-05\n")
	anna := s.as("anna")
	anna.get("/contract/handover?contract=P1").has(`name="start" value="2026-02-06"`)
	anna.post("/contract/handover", newHolder...).has("nobody would hold the days between")
}

func TestAnExtraIsChangedUnderItsID(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "extra,contract,from,per,price,label,group,vat\nE1,P1,2026-02-01,day,0.125,Assistenza,service,22\n")
	anna := s.as("anna")
	anna.get("/contract?contract=P1").has("Assistenza", "extra=E1")
	anna.confirm(anna.post("/contract/extra", "contract", "P1", "extra", "E1", "to", "2026-02-20"))
	extras := s.known("P1").Extras
	s.wants("the extras", []any{len(extras), extras[0].To, extras[0].Price, extras[0].Daily, extras[0].VAT}, "[1 2026-02-20 0.125 true 22]")
}

func TestAnUnusualExtraGoesInOnceItIsAccepted(t *testing.T) {
	s := billedOnce(t)
	anna := s.as("anna")
	anna.confirm(anna.post("/contract/extra", "contract", "P1", "label", "Allaccio", "price", "25000", "force", "yes"))
	s.wants("the price", s.known("P1").Extras[0].Price, "25000")
}

func TestAValueCanBeTypedAgainAfterItWasReplaced(t *testing.T) {
	s := billedOnce(t)
	anna := s.as("anna")
	for _, email := range []string{"uno@example.com", "due@example.com", "uno@example.com"} {
		anna.confirm(anna.post("/contract/edit", "contract", "P1", "email", email))
		s.wants("the e-mail", s.known("P1").Contract[0].Email, email)
	}
}

func TestANegotiatedPriceIsNotGuessedAtNorHandedOver(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, "contract,x_spread\nP1,0.012\n")
	anna := s.as("anna")
	anna.get("/contract?contract=P1").has("x_spread</dt><dd>0.012")
	anna.get("/contract/handover?contract=P1").has(`name="x_spread" value=""`)
	anna.post("/contract/edit", "contract", "P1", "x_spread", "1,500").is(http.StatusUnprocessableEntity)
	anna.get("/?lang=it")
	anna.confirm(anna.post("/contract/edit", "contract", "P1", "x_spread", "1.125").has("0,012 → <mark>1,125"))
	s.wants("the spread", s.known("P1").Contract[0].Own.Get("x_spread"), "1.125")
}

func TestTheCuscinettoIsAdjustedOnlyWhereThereIsOne(t *testing.T) {
	s := newSite(t, smallDemo(t))
	anna, open := s.as("anna"), s.balance("C0000007").Open
	anna.get("/contract/adjust?contract=" + held).lacks(`name="cuscinetto"`)
	anna.confirm(anna.post("/contract/adjust", "contract", "C0000007", "amount", "-25", "cuscinetto", "yes", "reason", "Accordo").has("25.00\u00a0€ in the customer's favour"))
	b := s.balance("C0000007")
	s.wants("the decision, and what is open", []any{b.Decisions[len(b.Decisions)-1].Kind, b.Open}, "[cuscinetto "+open.String()+"]")
}

func TestACommandsRefusalIsInItalian(t *testing.T) {
	anna := billedOnce(t).as("anna")
	anna.get("/?lang=it")
	anna.post("/document/plan", "number", january, "instalments", "999", "reason", "x").has("rate, non 999")
	anna.post("/contract/void", "contract", "P1", "date", "2026-01-01", "reason", "x").has("01/01/2026 precede")
}

func TestTheFormOfAContractHasEveryColumn(t *testing.T) {
	languages, err := loadLanguages()
	fixture.Check(t, err)
	asked := []string{"contract", "valid_from"}
	for _, c := range contractColumns {
		if asked = append(asked, c.name); languages["it"].texts["field."+c.name] == "" || languages["it"].texts["section."+c.section] == "" {
			t.Errorf("%s or its section has no text", c.name)
		}
	}
	if columns := slices.Sorted(maps.Keys(cellsOf(billing.Terms{}))); !slices.Equal(columns, slices.Sorted(slices.Values(asked))) {
		t.Errorf("the form asks %v, and the table has %v", asked, columns)
	}
}

func TestEveryContractOfTheDemoOpensItsForms(t *testing.T) {
	s := newSite(t, smallDemo(t))
	anna := s.as("anna")
	for _, id := range anna.walk("/search", `href="/contract\?contract=([^"]+)"`) {
		for _, path := range anna.get(link("/contract", "contract", id)).all(`href="(/(?:contract/|customer|payment/)[^"]+)"`) {
			anna.get(path).is(http.StatusOK)
		}
	}
}
