package bank_test

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

const (
	debitSettings = "payments_from: 2026-01-01\ndebits: {creditor_id: IT91ZZZ0000001234567897, cuc: 0000000X, since: 2026-01-01}"
	ownIBAN       = "IT60X0542811101000000123456"
	otherIBAN     = "DE89370400440532013000"
	first         = "2026-000001"
	columns       = "contract,name,tax_code,address,postcode,city,province,point,offer,use,annual,power_kw,start,direct_debit,iban,mandate,mandate_date,mandate_scheme\n"
)

func offer(price string) string {
	return "offer: flat\nname: Fissa\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: " + price + "}\n"
}

func contract(n int, name, iban, scheme string) string {
	return fmt.Sprintf("P%d,%s,XXXXXX00A02F205S,Via Esempio 1,20100,Milano,MI,IT001E%08[1]d,flat,resident,2400,3,2026-01-01,yes,%[3]s,M%[1]d,2025-12-01,%[4]s\n", n, name, iban, scheme)
}

// office is a supplier whose contracts use 200 kWh a month. January comes to 129.79 EUR.
type office struct {
	testing.TB
	w    *workspace.Workspace
	file string // the MsgId of the last export
}

func newOffice(t testing.TB, contracts int, settings ...string) *office {
	t.Helper()
	w := fixture.New(t, settings...)
	path := w.Path("bolletta.yaml")
	text, err := os.ReadFile(path)
	fixture.Check(t, err)
	fixture.Check(t, os.WriteFile(path, []byte(strings.Replace(string(text), "# iban:", "iban:", 1)+debitSettings+"\n"), 0o600))
	fixture.Check(t, w.Close())
	o := &office{TB: t, w: fixture.Open(t, w.Dir, store.Options{})}
	var rows, readings strings.Builder
	for n := 1; n <= contracts; n++ {
		rows.WriteString(contract(n, "Cliente Esempio", ownIBAN, ""))
		for month := range 7 {
			fmt.Fprintf(&readings, "IT001E%08d,%s,actual,%d\n", n, (civil.MustMonth("2025-12") + civil.Month(month)).Last(), 200*month)
		}
	}
	fixture.Import(t, o.w, offer("0.50"), columns+rows.String(), "point,date,kind,reading\n"+readings.String())
	return o
}

type debitFile struct {
	ID      string `xml:"CBIEnvelSDDReqLogMsg>CBISDDReqLogMsg>GrpHdr>MsgId"`
	Batches []struct {
		Day    string `xml:"ReqdColltnDt"`
		Debits []struct {
			ID      string `xml:"PmtId>EndToEndId"`
			Amount  string `xml:"InstdAmt"`
			Amended string `xml:"DrctDbtTx>MndtRltdInf>AmdmntInfDtls>OrgnlDbtrAcct>Id>Othr>Id"`
		} `xml:"DrctDbtTxInf"`
	} `xml:"CBIEnvelSDDReqLogMsg>CBISDDReqLogMsg>PmtInf"`
}

// debitsIn returns each debit of a file as its id, amount and day.
func (o *office) debitsIn(path string) (debits []string) {
	o.Helper()
	text, err := os.ReadFile(path)
	var file debitFile
	fixture.Check(o, err)
	fixture.Check(o, xml.Unmarshal(text, &file))
	o.file = file.ID
	for _, batch := range file.Batches {
		for _, d := range batch.Debits {
			debits = append(debits, strings.TrimSpace(strings.Join([]string{d.ID, d.Amount, batch.Day, d.Amended}, " ")))
		}
	}
	return debits
}

func (o *office) exports(date string, want ...string) *bank.Report {
	o.Helper()
	r, err := bank.Export(o.Context(), o.w, bank.Options{Path: filepath.Join(o.TempDir(), "debits.xml"), Day: civil.MustDay(date)})
	fixture.Check(o, err)
	var got []string
	for _, f := range r.Files {
		got = append(got, o.debitsIn(f.Path)...)
	}
	if strings.Join(got, "\n") != strings.Join(want, "\n") {
		o.Fatalf("on %s: got %q, want %q", date, got, want)
	}
	return r
}

// stands checks what is open on P1, less its credit, and that the workspace verifies.
func (o *office) stands(date, want string) {
	o.Helper()
	b, err := accounts.BalanceOf(o.Context(), o.w, "P1", civil.MustDay(date))
	if fixture.Check(o, err); b.Open.Minus(b.Credit).String() != want {
		o.Fatalf("on %s, %s is open and %s in credit, want %s", date, b.Open, b.Credit, want)
	}
	if verdict, err := verify.Workspace(o.Context(), o.w, verify.Options{}); err != nil || !verdict.Sound() {
		o.Fatalf("verify: %+v, %v", verdict, err)
	}
}

func (o *office) imports(text string) *intake.File {
	o.Helper()
	return fixture.Import(o, o.w, text).Files[0]
}

func (o *office) undo(f *intake.File) {
	o.Helper()
	fixture.Check(o, o.w.Recorded(o.Context(), store.Run{Command: "undo"}, nil, func(run int64) error {
		return o.w.Store.Undo(o.Context(), &store.Undo{Import: f.Import, Run: run}, fixture.Now)
	}))
}

func (o *office) reissue(number, date string) {
	o.Helper()
	_, err := biller.Reissue(o.Context(), o.w, number, "Rettifica", civil.MustDay(date))
	fixture.Check(o, err)
}

func (o *office) retry(id string, want int) {
	o.Helper()
	outcome, err := bank.Retry(o.Context(), o.w, id, civil.MustDay("2026-12-01"), func(string, string) {})
	if fixture.Check(o, err); outcome.Done != want {
		o.Fatalf("retry of %s: %+v, want %d", id, outcome, want)
	}
}

func (o *office) unmatched() (payments []string) {
	fixture.Check(o, o.w.Store.EachPayment(o.Context(), store.PaymentFilter{Unmatched: true}, func(p *store.ListedPayment) { payments = append(payments, p.Amount.String()) }))
	return payments
}

var pathPattern = regexp.MustCompile(`(?:^|\s)([A-Z][\w/]*)=(\S*)`)

// tags spells "A/B=c_d" as nested elements around "c d".
func tags(text string) string {
	return pathPattern.ReplaceAllStringFunc(text, func(pair string) string {
		path, value, _ := strings.Cut(strings.TrimSpace(pair), "=")
		names := strings.Split(path, "/")
		value = strings.ReplaceAll(value, "_", " ")
		for i := len(names) - 1; i >= 0; i-- {
			value = "<" + names[i] + ">" + value + "</" + names[i] + ">"
		}
		return value
	})
}

func entry(way, amount, day, own string, transactions ...string) string {
	text := "<Ntry>" + tags("Amt="+amount+" CdtDbtInd="+way+" "+own+" Sts=BOOK BookgDt/Dt="+day) + "<NtryDtls>"
	for _, tx := range transactions {
		text += "<TxDtls>" + tags(tx) + "</TxDtls>"
	}
	return text + "</NtryDtls></Ntry>\n"
}

func camt053(entries ...string) string {
	return "<Document><BkToCstmrStmt><Stmt>\n" + strings.Join(entries, "") + "</Stmt></BkToCstmrStmt></Document>"
}

func camt054(entries ...string) string {
	return "<Document><BkToCstmrDbtCdtNtfctn><Ntfctn>\n" + strings.Join(entries, "") + "</Ntfctn></BkToCstmrDbtCdtNtfctn></Document>"
}

func rejection(id, reason string) string {
	return "<CBISDDStsRptLogMsg><OrgnlPmtInfAndSts><TxInfAndSts>" + tags("OrgnlEndToEndId="+id+" TxSts=RJCT StsRsnInf/Rsn/Cd="+reason) + "</TxInfAndSts></OrgnlPmtInfAndSts></CBISDDStsRptLogMsg>"
}

// returned is the entry that takes back the first bill's first debit.
func returned(reason string) string {
	return entry("DBIT", "129.79", "2026-02-27", "", "Refs/EndToEndId="+first+"-1 RtrInf/Rsn/Cd="+reason)
}
