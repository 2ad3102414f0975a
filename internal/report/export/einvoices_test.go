package export_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
)

var february, march = civil.MustDay("2025-02-01").Month(), civil.MustDay("2025-03-01").Month()

// home returns the contract Pn with the given further columns, and its readings.
// Under either offer its January and February each cost 32.80 plus 3.28 of VAT.
func home(n int, offer, headings, values string) []string {
	return []string{
		fmt.Sprintf("contract,name,tax_code,address,postcode,city,province,point,start,use,power_kw,annual,offer,%s\n"+
			"P%d,Cliente Esempio,XXXXXX00A02F205S,Via Esempio 2,20100,Milano,MI,IT001E0000000%[2]d,2025-01-01,resident,3,1200,%s,%s\n", headings, n, offer, values),
		fmt.Sprintf("point,date,kind,reading\n%[1]s,2024-12-31,actual,0\n%[1]s,2025-01-31,actual,100\n%[1]s,2025-02-28,actual,200\n", fmt.Sprint("IT001E0000000", n)),
	}
}

func withOffers(t *testing.T, settingLines ...string) *workspace.Workspace {
	w, dir := fixture.New(t, settingLines...), fixture.Testdata("cases", "payments-instalments")
	fixture.ImportFiles(t, w, filepath.Join(dir, "plain.yaml"), filepath.Join(dir, "rata.yaml"))
	return w
}

func reissue(t *testing.T, w *workspace.Workspace, number string) {
	t.Helper()
	_, err := biller.Reissue(t.Context(), w, number, "Dati errati", civil.MustDay("2025-03-02"))
	fixture.Check(t, err)
}

// exported returns the month's files by name, from a new folder.
func exported(t *testing.T, w *workspace.Workspace, month civil.Month) (map[string]string, *export.Report) {
	t.Helper()
	dir := t.TempDir()
	report, err := export.ToPath(t.Context(), w, export.FatturaPA, civil.Months{From: month, To: month}, dir)
	fixture.Check(t, err)
	return filesOf(t, os.DirFS(dir)), report
}

func filesOf(t *testing.T, folder fs.FS) map[string]string {
	t.Helper()
	entries, err := fs.ReadDir(folder, ".")
	fixture.Check(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		text, err := fs.ReadFile(folder, entry.Name())
		fixture.Check(t, err)
		files[entry.Name()] = string(text)
	}
	return files
}

func wantCounters(t *testing.T, files map[string]string, counters ...string) {
	t.Helper()
	var want []string
	for _, counter := range counters {
		want = append(want, "IT01234567897_"+counter+".xml")
	}
	if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
		t.Fatalf("the files are %v, want %v", got, want)
	}
}

func checkSchema(t *testing.T, paths []string) {
	t.Helper()
	args := []string{"--nonet", "--noout", "--schema", testtool.Reference(t, "fatturapa", "FatturaPA_v1.2.3.xsd")}
	if out, err := exec.Command(testtool.Path(t, "xmllint"), append(args, paths...)...).CombinedOutput(); err != nil {
		t.Errorf("xmllint: %v\n%s", err, out)
	}
}

func TestExportingAgainGivesTheSameFiles(t *testing.T) {
	t.Parallel()
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := withOffers(t, database)
		fixture.Import(t, w, append(home(1, "plain", "e_bill", "no"), home(2, "rata", "instalment", "30")...)...)
		fixture.Run(t, w, "2025-02-01")
		fixture.Run(t, w, "2025-03-01")
		before, _ := exported(t, w, march) // the later month first
		wantCounters(t, before, "00003", "00004")
		first, _ := exported(t, w, february)
		wantCounters(t, first, "00001", "00002")

		fixture.Import(t, w, home(1, "plain", "sdi_code", "ABC1234")...)
		w.Settings.Supplier.Name = "Altro Nome S.p.A."
		reissue(t, w, "2025-000001")
		after, _ := exported(t, w, march)
		wantCounters(t, after, "00003", "00004", "00005", "00006")
		for name, text := range before {
			if after[name] != text {
				t.Errorf("%s changed after later documents", name)
			}
		}
		if again, _ := exported(t, w, february); !maps.Equal(first, again) {
			t.Errorf("February changed:\n%s", cmp.Diff(first, again))
		}

		var zips [2]bytes.Buffer
		for i := range zips {
			report, err := export.FatturaPAZip(t.Context(), w, march, &zips[i])
			if fixture.Check(t, err); report.Documents != 4 || report.Total.String() != "72.16" {
				t.Errorf("the zip's report is %+v", report)
			}
		}
		if !bytes.Equal(zips[0].Bytes(), zips[1].Bytes()) {
			t.Error("two zips of one month differ")
		}
		unzipped, err := zip.NewReader(bytes.NewReader(zips[0].Bytes()), int64(zips[0].Len()))
		fixture.Check(t, err)
		if diff := cmp.Diff(after, filesOf(t, unzipped)); diff != "" {
			t.Errorf("-folder +zip:\n%s", diff)
		}
	})
}

func TestRefusedDocumentDoesNotStopTheOthers(t *testing.T) {
	t.Parallel()
	w := withOffers(t)
	fixture.Import(t, w, slices.Concat(home(1, "plain", "pec", ""), home(2, "plain", "pec", ""), home(3, "plain", "pec", ""))...)
	// Imports and settings refuse what FatturaPA would, so the fault is put in behind them.
	for _, bill := range [][2]string{{"P1", "20100"}, {"P2", "none"}, {"P3", "20100"}} {
		w.Settings.Supplier.Postcode = bill[1]
		fixture.Bill(t, w, biller.Job{Date: civil.MustDay("2025-02-01"), Contract: bill[0]})
	}
	files, report := exported(t, w, february)
	wantCounters(t, files, "00001", "00003")
	named := len(report.Refused) == 1 && report.Refused[0].Number == "2025-000002" && strings.Contains(report.Refused[0].Why, "SDI check 00200")
	if !named || !report.NeedsAttention() || report.Documents != 2 || report.Total.String() != "72.16" {
		t.Errorf("the report is %+v", report)
	}
}

// gist returns a file's type, total, payment, method, linked documents and last Causale.
func gist(t *testing.T, path string) string {
	t.Helper()
	var f struct {
		Type    string   `xml:"FatturaElettronicaBody>DatiGenerali>DatiGeneraliDocumento>TipoDocumento"`
		Total   string   `xml:"FatturaElettronicaBody>DatiGenerali>DatiGeneraliDocumento>ImportoTotaleDocumento"`
		Reasons []string `xml:"FatturaElettronicaBody>DatiGenerali>DatiGeneraliDocumento>Causale"`
		Linked  []string `xml:"FatturaElettronicaBody>DatiGenerali>DatiFattureCollegate>IdDocumento"`
		Payment string   `xml:"FatturaElettronicaBody>DatiPagamento>DettaglioPagamento>ImportoPagamento"`
		Method  string   `xml:"FatturaElettronicaBody>DatiPagamento>DettaglioPagamento>ModalitaPagamento"`
	}
	text, err := os.ReadFile(path)
	fixture.Check(t, err)
	fixture.Check(t, xml.Unmarshal(text, &f))
	return strings.TrimSpace(fmt.Sprintln(f.Type, f.Total, f.Payment, f.Method, f.Linked, strings.Join(f.Reasons[max(1, len(f.Reasons)-1):], "")))
}

func TestTypeAndPaymentFollowTheMoney(t *testing.T) {
	const nothing = "Nessun pagamento e nessun rimborso con questo documento"
	extra := func(price string) string {
		return "extra,contract,from,per,price,label,vat,vat_nature\nE1,P1,2025-01-10,once," + price + ",Partita,0,N1\n"
	}
	endsInJanuary := home(1, "plain", "tv_licence,end", "yes,2025-01-31")
	// January is billed on 1 February, with two TV instalments of 9. Later is then imported and billed.
	for name, c := range map[string]struct {
		inputs, later []string
		reissue       string
		want          []string
	}{
		"reissue": {inputs: home(1, "plain", "tv_licence,direct_debit", "yes,yes"), reissue: "2025-000001", want: []string{
			"TD01 54.08 54.08 MP19 []",
			"TD04 54.08 0.00 MP05 [2025-000001] " + nothing,
			"TD01 54.08 0.00 MP05 [2025-000001] Nessun nuovo pagamento: quanto già richiesto resta dovuto, se non è stato pagato",
		}},
		"TV licence refund and its reissue": {inputs: home(1, "plain", "tv_licence", "yes"), later: endsInJanuary, reissue: "2025-000002", want: []string{
			"TD01 54.08 54.08 MP05 []",
			"TD04 9.00 9.00 MP05 [2025-000001] Importo da rimborsare al cliente: 9,00 EUR",
			"TD01 9.00 0.00 MP05 [2025-000002] " + nothing,
			"TD04 9.00 0.00 MP05 [2025-000001 2025-000002] Nessun nuovo rimborso: vale quanto indicato nel documento sostituito",
		}},
		"TV licence refund above a charge": {inputs: home(1, "plain", "tv_licence", "yes"), later: append(endsInJanuary, extra("5")), want: []string{
			"TD01 54.08 54.08 MP05 []",
			"TD04 4.00 4.00 MP05 [2025-000001] Importo da rimborsare al cliente: 4,00 EUR",
		}},
		"TV licence above a credit": {inputs: append(home(1, "plain", "tv_licence", "yes"), extra("-40")), want: []string{
			"TD01 14.08 14.08 MP05 []",
		}},
		"instalment due on a credit": {inputs: append(home(1, "rata", "instalment,direct_debit", "60,yes"), extra("-40")), want: []string{
			"TD04 3.92 -20.00 MP19 [] Importo a carico del cliente: 20,00 EUR",
		}},
		"cuscinetto refunded on an invoice": {inputs: home(1, "rata", "opening_balance,end,direct_debit", "100,2025-01-31,yes"), want: []string{
			"TD01 36.08 -63.92 MP05 [] Importo da rimborsare al cliente: 63,92 EUR",
		}},
		"carried credit above the total": {inputs: append(home(1, "plain", "end", ""), extra("-100")), later: home(1, "plain", "end", "2025-02-28"), want: []string{
			"TD04 63.92 0.00 MP05 [] " + nothing,
			"TD01 36.08 -27.84 MP05 [] Importo da rimborsare al cliente: 27,84 EUR",
		}},
		"split payment": {inputs: home(1, "plain", "split_payment", "yes"), want: []string{
			"TD01 36.08 32.80 MP05 [] Importo a carico del cliente: 32,80 EUR",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, dir := withOffers(t), t.TempDir()
			fixture.Import(t, w, c.inputs...)
			fixture.Run(t, w, "2025-02-01")
			if c.later != nil {
				fixture.Import(t, w, c.later...)
				fixture.Run(t, w, "2025-03-01")
			}
			if c.reissue != "" {
				reissue(t, w, c.reissue)
			}
			for _, month := range []civil.Month{february, march} {
				_, err := export.ToPath(t.Context(), w, export.FatturaPA, civil.Months{From: month, To: month}, dir)
				fixture.Check(t, err)
			}
			paths, err := filepath.Glob(filepath.Join(dir, "*.xml"))
			fixture.Check(t, err)
			var got []string
			for _, path := range paths {
				got = append(got, gist(t, path))
			}
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
			t.Run("schema", func(t *testing.T) { checkSchema(t, paths) })
		})
	}
}
