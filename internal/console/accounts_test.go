package console

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
)

const secondContract = "contract,customer,name,tax_code,address,postcode,city,province,point,offer,use,annual,power_kw,start,email,iban,mandate,mandate_date,direct_debit,tv_licence\n" +
	"P3,K1,Cliente Esempio,XXXXXX00A02F205S,Via Esempio 2,20100,Milano,MI,IT001E00000002,flat,resident,2400,3,2026-01-01,uno@example.com,IT60X0542811101000000123456,M-0003,2026-01-02,yes,yes\n"

func TestACustomersPageSumsTheContracts(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, secondContract, "payment,contract,date,amount\nB1,P3,2026-02-20,55\n")
	ugo := s.as("ugo")
	ugo.get("/contract?contract=P3").has("uno@example.com", "IT60X0542811101000000123456", "M-0003", "TV licence</dt><dd>yes", "In credit <strong>55.00", "/customer?customer=K1")
	ugo.get("/customer?customer=K1").has("contract=P1", "contract=P3", "Open <strong>129.79", "In credit <strong>55.00", january, "Payment B1")
	ugo.get("/customer?customer=none").is(http.StatusNotFound)
}

func TestMoneyLeavesEachListByItsOwnLink(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s := billedOnce(t, database)
		fixture.Import(t, s.w, "payment,invoice,date,amount\nB/1&2,2026-999999,2026-02-20,100\n")
		anna := s.as("anna")
		anna.get(anna.get("/accounts?list=unmatched").has("2026-999999", "100.00").all(`href="(/payment/match[^"]+)"`)[0]).has("B/1&2")
		anna.confirm(anna.post("/payment/match", "payment", "B/1&2", "customer", "K1").has("29.79").lacks("undo this import"))
		anna.get("/accounts?list=unmatched").has("No payment is unmatched.")

		anna.get(anna.get("/accounts").has(january, "29.79").all(`href="(/contract/payment[^"]+)"`)[0]).has(`value="29.79"`, `value="`+january+`" selected`)
		anna.confirm(anna.post("/contract/payment", "contract", "P1", "invoice", january, "amount", "29.79", "date", afterward, "payment", "B2"))
		anna.get("/accounts").has("Nothing is overdue.")
		anna.confirm(anna.post("/payment/match", "payment", "B2", "cancelled", "yes"))
		anna.get("/accounts").has("29.79")

		anna.confirm(anna.post("/contract/void", "contract", "P1", "reason", "Ripensamento"))
		anna.get(anna.get("/accounts?list=refunds").has("IT60X0542811101000000123456").all(`href="(/contract/payment[^"]+)"`)[0]).has(`value="-100.00"`)
		anna.confirm(anna.post("/contract/payment", "contract", "P1", "amount", "-100.00"))
		anna.get("/accounts?list=refunds").has("Nothing is to be refunded.")
	})
}

func TestTheAuditorReadsTheAccountsAndIsOfferedNoForm(t *testing.T) {
	s := billedOnce(t)
	fixture.Import(t, s.w, secondContract, "contract,end\nP3,2026-01-02\n", "payment,contract,date,amount\nB1,P9,2026-02-20,11\nB2,P1,2026-02-20,12\nB3,P3,2026-02-20,900\n",
		"extra,contract,from,per,price,label\nE1,P1,2026-06-01,once,5,Spese\n")
	fixture.Run(t, s.w, "2026-02-26")
	ugo := s.as("ugo")
	for path, want := range map[string]string{
		"/accounts": "117.79", "/accounts?list=refunds": "contract=P3", "/accounts?list=unmatched": "Contract P9",
		"/contract?contract=P1": "Payment B2", "/customer?customer=K1": "Payment B3", "/document?number=" + january: january,
	} {
		if forms := ugo.get(path).is(http.StatusOK).has(want).all(`href="(/(?:contract|document|payment)/[^"]+)"`); forms != nil {
			t.Errorf("%s offers the auditor %v", path, forms)
		}
	}
}

func TestTheListsPageAndFollowTheSettings(t *testing.T) {
	s := newSite(t, fixture.New(t))
	var contracts, readings, payments strings.Builder
	for i := range pageSize + 5 {
		fmt.Fprintf(&contracts, "P%d,K1,Cliente Esempio,XXXXXX00A02F205S,Via Esempio 1,20100,Milano,MI,IT001E%08[1]d,flat,resident,2400,3,2026-01-01\n", i)
		fmt.Fprintf(&readings, "IT001E%08d,2025-12-31,actual,0\nIT001E%08[1]d,2026-01-31,actual,200\n", i)
		fmt.Fprintf(&payments, "B%d,nobody,2026-02-20,-%[1]d.50\n", i)
	}
	fixture.ImportFiles(t, s.w, fixture.Testdata("account", "offer.yaml"))
	fixture.Import(t, s.w, "contract,customer,name,tax_code,address,postcode,city,province,point,offer,use,annual,power_kw,start\n"+contracts.String(),
		"point,date,kind,reading\n"+readings.String(), "payment,customer,date,amount\n"+payments.String())
	fixture.Run(t, s.w, "2026-02-05")
	ugo := s.as("ugo")
	ugo.get("/accounts").has("Nothing is overdue.", "every document counts as paid")
	s.addSetting("payments_from: 2026-01-01")
	for path, row := range map[string]string{
		"/accounts": `document\?number=([\w-]+)`, "/accounts?list=unmatched": `<small>(B\d+)`, "/customer?customer=K1": `class="text"><a href="/contract\?contract=(\w+)`,
	} {
		first, all := ugo.get(path).all(row), ugo.walk(path, row)
		if slices.Sort(all); len(first) != pageSize || len(all) != pageSize+5 || len(slices.Compact(all)) != pageSize+5 {
			t.Errorf("%s begins with %d rows, and holds %v", path, len(first), all)
		}
	}
}

func TestASlowReportIsMadeOnceAndShownAsStale(t *testing.T) {
	s := billedOnce(t)
	v := &visit{Console: s.console, ctx: t.Context(), out: httptest.NewRecorder()}
	var kept background[int]
	editions := make(chan int)
	get := func(want string) {
		t.Helper()
		report, stale, err := kept.get(v, func(context.Context, *workspace.Workspace) (*int, error) { return new(<-editions), nil })
		if fixture.Check(t, err); report == nil {
			report = new(0)
		}
		s.wants("the edition, and whether it is stale", []any{*report, stale}, want)
	}
	finish := func(edition int) {
		pending := kept.pending
		editions <- edition
		<-pending.ended
	}
	get("[0 true]")
	get("[0 true]")
	finish(1)
	get("[1 false]")
	fixture.Import(t, s.w, "payment,contract,date,amount\nB1,P1,2026-02-20,20\n")
	get("[1 true]")
	finish(2)
	get("[2 false]")
}

func TestBrowserFromAChangeOfHolderToBothInvoices(t *testing.T) {
	b := openTab(t, func() *site { return billedOnce(t) })
	b.logIn("anna")
	b.visit("/contract?contract=P1")
	b.press("a[href^='/contract/handover']")
	b.fill("[name=start]", "2026-02-15")
	for name, value := range map[string]string{"new_contract": "P2", "reading": "300", "name": "Nuova Esempio", "tax_code": "XXXXXX01A01X001A"} {
		b.find("#entry [name=" + name + "]").MustInput(value)
	}
	b.fill("[name=use]", "resident")
	b.find("[type=checkbox][name=reduced_vat]").MustClick()
	b.inspect("handover")
	b.press("#entry > button")
	b.sees("Tax code:")
	b.inspect("handover-refused")
	b.fill("[name=tax_code]", "XXXXXX01A01X001P")
	b.press("#entry > button")
	b.sees("Nuova Esempio", "14\u00a0Feb\u00a02026", "Nothing has been changed yet")
	b.inspect("handover-preview")
	b.press("#confirm button")
	b.inspect("handover-done")
	done := strings.TrimPrefix(b.page.MustInfo().URL, b.url)
	for contract, want := range map[string][]string{
		"P1": {"Cliente Esempio", "closing", "100 kWh", "14\u00a0Feb\u00a02026"},
		"P2": {"Nuova Esempio", "periodic", "100 kWh", "15\u00a0Feb\u00a02026"},
	} {
		b.visit(done)
		b.press("a[href='/hold?contract=" + contract + "#bill']")
		b.fill("#bill [name=date]", "2026-03-05")
		b.press("#bill button")
		b.press("#confirm button")
		b.press("#issued a")
		b.sees(want...)
	}
	b.wants("the box that was ticked", b.known("P2").Contract[0].ReducedVAT, "true")
}

func TestBrowserThroughTheCustomersPages(t *testing.T) {
	b := openTab(t, func() *site {
		return newSite(t, smallDemo(t))
	})
	fixture.Import(t, b.w, "payment,invoice,contract,date,amount\nBONIFICO-17,2026-999999,,2026-08-20,12345.67\n")
	anna := b.as("anna")
	anna.confirm(anna.post("/contract/void", "contract", "C0000003", "reason", "Ripensamento"))
	debt := anna.get("/accounts").all(`document\?number=([\w-]+)`)[0]
	b.logIn("anna")
	for name, path := range map[string]string{
		"overdue": "/accounts?", "refunds": "/accounts?list=refunds", "unmatched": "/accounts?list=unmatched",
		"customer": link("/customer", "customer", b.known("C0000003").Contract[0].Customer), "running-contract": "/contract?contract=C0000007", "invoice": link("/document", "number", debt),
		"void-contract": "/contract?contract=C0000003",
	} {
		b.visit(path + "&lang=it")
		b.settle()
		b.inspect(name)
	}
	for _, id := range anna.walk("/search", `href="/contract\?contract=([^"]+)"`)[:8] {
		b.visit("/contract/edit?contract=" + id)
		b.press("#entry > button")
		b.sees("Nessun campo è stato modificato.") // so the form gives back what it was given
	}
	for name, path := range map[string]string{
		"payment": "/contract/payment?contract=C0000001&amount=1234.56", "match": "/payment/match?payment=BONIFICO-17&contract=C0000001",
		"reading": "/contract/reading?contract=C0000001&reading=99999", "extra": "/contract/extra?contract=C0000001&label=Spese&price=23",
		"adjust": "/contract/adjust?contract=C0000007&amount=-25&cuscinetto=yes", "edit": "/contract/edit?contract=C0000001&power_kw=6",
		"close": "/contract/close?contract=C0000001&end=2026-08-20", "void": "/contract/void?contract=C0000001",
		"reissue": "/document/reissue?number=" + debt, "plan": "/document/plan?instalments=3&number=" + debt,
	} {
		b.visit(path + "&reason=Richiesta+del+cliente")
		b.inspect("form-" + name)
		b.press("#entry > button")
		b.find("#confirm")
		b.inspect("preview-" + name)
	}
}
