package flows_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
)

type bankLines []string

func (b *bankLines) Rejection(r flows.Rejection) error {
	*b = append(*b, fmt.Sprint(r.ID, " ", r.Whole, " ", r.Reason))
	return nil
}

func (b *bankLines) Movement(m *flows.Movement) error {
	if m.Day == 0 || m.Amount.Sign() < 0 {
		return fmt.Errorf("no day, or a negative amount: %+v", m)
	}
	*b = append(*b, strings.Join(strings.Fields(fmt.Sprintln(m.Day, m.Out, m.Amount, m.EndToEndID, m.Reason, m.Payer, m.Text)), " "))
	return nil
}

func bankSays(t *testing.T, text string) string {
	t.Helper()
	var lines bankLines
	result, recognised, err := flows.ReadBank(input.File{Name: "bank.xml", Size: int64(len(text)), Data: strings.NewReader(text)}, &lines)
	switch {
	case err != nil:
		t.Fatal(err)
	case !recognised:
		return "not a bank's"
	case len(result.Problems) > 0:
		return result.Problems[0].Message
	}
	return strings.Join(lines, "; ") + "."
}

const bankEntry = `<c:CBIBdyBkToCstmrStmtReq xmlns:c="urn:example"><c:Stmt><c:Bal><c:Amt>7</c:Amt></c:Bal><c:Ntry><c:Amt Ccy="EUR">12.5</c:Amt>
<c:CdtDbtInd>CRDT</c:CdtDbtInd><c:Sts><c:Cd>BOOK</c:Cd></c:Sts><c:BookgDt><c:DtTm>2026-02-25T09:00:00</c:DtTm></c:BookgDt><c:NtryDtls><c:TxDtls>
<c:Refs><c:EndToEndId>NOTPROVIDED</c:EndToEndId></c:Refs><c:RltdPties><c:Dbtr><c:Pty><c:Nm>Finto</c:Nm></c:Pty></c:Dbtr></c:RltdPties>
</c:TxDtls></c:NtryDtls><c:AddtlNtryInf>luce</c:AddtlNtryInf></c:Ntry></c:Stmt></c:CBIBdyBkToCstmrStmtReq>`

var bankFiles = map[string]string{
	bankEntry: "2026-02-25 false 12.50 Finto luce.",
	strings.Replace(bankEntry, "12.5", "12.505", 1):                                              `"12.505" is not an amount`,
	strings.Replace(bankEntry, "12.5", "1e9", 1):                                                 `"1e9" is not an amount`,
	strings.Replace(bankEntry, "02-25", "02-30", 1):                                              `"2026-02-30T09:00:00" is not a booking date`,
	strings.Replace(bankEntry, "CRDT", "", 1):                                                    `"" is neither CRDT nor DBIT`,
	bankEntry[:len(bankEntry)-30]:                                                                "the XML is damaged or cut short",
	"<BkToCstmrStmt>" + strings.Repeat("<a>", 40):                                                "elements are nested deeper",
	"<BkToCstmrStmt></BkToCstmrStmt>":                                                            "there is no Stmt",
	"<CstmrPmtStsRpt></CstmrPmtStsRpt>":                                                          "the report has no status",
	"payment,invoice\n<BkToCstmrStmt>,1":                                                         "not a bank's",
	"<CBISDDTechValStsMsg><OrgnlMsgId>F</OrgnlMsgId><GrpSts>ACTC</GrpSts></CBISDDTechValStsMsg>": ".",
	"<CBISDDTechValStsMsg><OrgnlMsgId>F</OrgnlMsgId><GrpSts>RJCT</GrpSts></CBISDDTechValStsMsg>": "F true .",
	"<CstmrPmtStsRpt><TxInfAndSts><TxSts>RJCT</TxSts></TxInfAndSts></CstmrPmtStsRpt>":            "a rejection does not say of which debit",
	`<CstmrPmtStsRpt><OrgnlGrpInfAndSts><OrgnlMsgId>F</OrgnlMsgId><GrpSts>PART</GrpSts></OrgnlGrpInfAndSts>
	<OrgnlPmtInfAndSts><OrgnlPmtInfId>B1</OrgnlPmtInfId><PmtInfSts>RJCT</PmtInfSts><StsRsnInf><Rsn><Prtry>x1</Prtry></Rsn></StsRsnInf></OrgnlPmtInfAndSts>
	<OrgnlPmtInfAndSts><OrgnlPmtInfId>B2</OrgnlPmtInfId><TxInfAndSts><OrgnlEndToEndId>D1</OrgnlEndToEndId><TxSts>ACSC</TxSts></TxInfAndSts>
	<TxInfAndSts><OrgnlEndToEndId>D2</OrgnlEndToEndId></TxInfAndSts></OrgnlPmtInfAndSts></CstmrPmtStsRpt>`: "B1 true X1; D2 false .",
}

func TestBankFiles(t *testing.T) {
	for text, want := range bankFiles {
		if got := bankSays(t, text); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

func TestBankSamples(t *testing.T) {
	for name, want := range map[string]string{
		"sepa-cbi/samples/synthetic-status-00.01.00.xml":        "2026-000298-1 false AM04.",
		"iso20022/samples/synthetic-pain.002.001.10.xml":        "2026-000298-1 false AC04.",
		"iso20022/samples/synthetic-camt.054.001.08-return.xml": "2026-09-09 true 75.19 2026-000298-1 AM04.",
		"iso20022/samples/camt053.v2.minimal.xml":               "2014-12-31 false 8.85",
		"iso20022/samples/camt053.v8.xml":                       "20",
		"iso20022/samples/synthetic-pain.008.001.08.xml":        "not a bank's",
	} {
		text, err := os.ReadFile(testtool.Reference(t, filepath.FromSlash(name)))
		if got := bankSays(t, string(text)); err != nil || !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s: %v", name, got, want, err)
		}
	}
}

func FuzzBank(f *testing.F) {
	for text := range bankFiles {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { bankSays(t, text) })
}
