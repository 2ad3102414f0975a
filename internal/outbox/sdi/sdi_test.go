package sdi_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

const firstName = "IT01234567897_00001.xml"

// billed returns a workspace with January's invoice for each contract, given as the columns in which it differs: "use=business,country=CH".
func billed(t *testing.T, setting string, contracts ...string) *workspace.Workspace {
	t.Helper()
	w := fixture.New(t, setting)
	fixture.ImportFiles(t, w, fixture.Testdata("cases", "payments-instalments", "plain.yaml"))
	for i, columns := range contracts {
		add(t, w, i+1, columns)
	}
	fixture.Run(t, w, "2025-02-01")
	return w
}

func add(t *testing.T, w *workspace.Workspace, n int, columns string) {
	t.Helper()
	cells := map[string]string{}
	for pair := range strings.FieldsFuncSeq(fmt.Sprintf("contract=P%d,point=IT001E%08[1]d,name=Esempio,tax_code=XXXXXX00A02F205S,address=Via Esempio 2,postcode=20100,"+
		"city=Milano,province=MI,start=2025-01-01,use=resident,power_kw=3,annual=1200,offer=plain,%s", n, columns), func(r rune) bool { return r == ',' }) {
		name, value, _ := strings.Cut(pair, "=")
		cells[name] = value
	}
	var names, values []string
	for name, value := range cells {
		names, values = append(names, name), append(values, value)
	}
	fixture.Import(t, w, strings.Join(names, ",")+"\n"+strings.Join(values, ",")+"\n",
		fmt.Sprintf("point,date,kind,reading\n%s,2024-12-31,actual,0\n%[1]s,2025-01-31,actual,100\n", cells["point"]))
}

// export writes into the folder, and returns the faults.
func export(t *testing.T, w *workspace.Workspace, again *store.Filter, dir string) (faults string, err error) {
	err = w.Recorded(t.Context(), store.Run{Command: "export"}, nil, func(run int64) error {
		return sdi.Export{Run: run, Day: w.Today(), Again: again, Each: func(o *sdi.Outcome) {
			if o.Fault != nil {
				faults += o.Fault.Error()
			}
		}}.ToFolder(t.Context(), w, dir)
	})
	return faults, err
}

func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*.xml"))
	fixture.Check(t, err)
	files := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		fixture.Check(t, err)
		files[filepath.Base(path)] = string(text)
	}
	return files
}

func exported(t *testing.T, w *workspace.Workspace, again *store.Filter) (files map[string]string, faults string) {
	t.Helper()
	dir := t.TempDir()
	faults, err := export(t, w, again, dir)
	fixture.Check(t, err)
	if files = filesIn(t, dir); len(files) > 0 {
		t.Run("schema", func(t *testing.T) {
			args := []string{"--nonet", "--noout", "--schema", testtool.Reference(t, "fatturapa", "FatturaPA_v1.2.3.xsd")}
			lint := exec.Command(testtool.Path(t, "xmllint"), append(args, slices.Collect(maps.Keys(files))...)...)
			lint.Dir = dir
			if out, err := lint.CombinedOutput(); err != nil {
				t.Errorf("xmllint: %v\n%s", err, out)
			}
		})
	}
	return files, faults
}

var betweenTags = regexp.MustCompile(`>\s+<`)

func TestWhatAFileSays(t *testing.T) {
	const (
		swiss    = "billing_address=Musterweg 1,billing_postcode=8001,billing_city=Zurigo,"
		abroad   = "<Indirizzo>Musterweg 1</Indirizzo><CAP>00000</CAP><Comune>Zurigo</Comune><Nazione>CH<"
		atHome   = "<Indirizzo>Via Esempio 2</Indirizzo><CAP>20100</CAP><Comune>Milano</Comune><Provincia>MI</Provincia><Nazione>IT<"
		business = "use=business,tax_code=,"
	)
	for name, c := range map[string]struct {
		columns, outsideVAT string
		want, not           []string
	}{
		"a household abroad":   {columns: swiss + "use=nonresident,billing_country=CH", want: []string{abroad, ">0000000<"}},
		"forwarded abroad":     {columns: swiss + "billing_country=CH", want: []string{atHome}},
		"an Italian firm":      {columns: swiss + business + "vat_number=00000010157,country=IT,billing_country=CH", want: []string{atHome}},
		"forwarded in Italy":   {columns: "billing_address=Via Altra 1,billing_postcode=00100,billing_city=Roma,billing_province=RM", want: []string{atHome}},
		"a foreign firm":       {columns: swiss + business + "vat_number=CHE-000.000.000,country=CH", want: []string{abroad, ">XXXXXXX<", ">CH</IdPaese><IdCodice>CHE000000000<"}},
		"a German number":      {columns: business + "vat_number=DE000000000,country=de", want: []string{">DE</IdPaese><IdCodice>000000000<"}},
		"a public body":        {columns: business + "vat_number=00000010157,sdi_code=ABC123,cig=Z000000001,cup=A00000000000001", want: []string{">P1</IdDocumento><CodiceCUP>A00000000000001</CodiceCUP><CodiceCIG>Z000000001<"}},
		"self-consumption":     {columns: business + "vat_number=01234567897", want: []string{">TD27<"}},
		"the seller's code":    {columns: "use=business,tax_code=01234567897", want: []string{"check 00471"}},
		"XXXXXXX in Italy":     {columns: "sdi_code=XXXXXXX", want: []string{"check 00313"}},
		"the SDI's mailbox":    {columns: "pec=SDI24@pec.fatturapa.it", want: []string{"check 00330"}},
		"stamp duty":           {outsideVAT: "77.48", want: []string{"<ImportoBollo>2.00<", "<RiferimentoNormativo>Esclusa dalla base imponibile, art. 15"}},
		"on a credit note":     {outsideVAT: "-77.48", want: []string{">TD04<", "<ImportoBollo>2.00<"}},
		"none for TV licences": {columns: "tv_licence=yes", outsideVAT: "77.47", want: []string{"<Natura>N2.2<"}, not: []string{"Bollo"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := billed(t, "")
			if add(t, w, 1, c.columns); c.outsideVAT != "" {
				fixture.Import(t, w, "extra,contract,from,per,price,label,vat,vat_nature\nE1,P1,2025-01-10,once,"+c.outsideVAT+",Partita,0,N1\n")
			}
			fixture.Run(t, w, "2025-02-01")
			files, faults := exported(t, w, nil)
			got := faults + betweenTags.ReplaceAllString(files[firstName], "><")
			for _, text := range slices.Concat(c.want, c.not) {
				if want := slices.Contains(c.want, text); strings.Contains(got, text) != want {
					t.Errorf("%s: want %v in\n%s", text, want, got)
				}
			}
		})
	}
}

func TestTheSellerAndTheFirstNameComeFromTheSettings(t *testing.T) {
	w := billed(t, "einvoice: {since: 2025-02-02, first_counter: 0A0ZZ}", "")
	path := w.Path("bolletta.yaml")
	text, err := os.ReadFile(path)
	fixture.Check(t, err)
	text = regexp.MustCompile(`# (rea|legal_references):`).ReplaceAll(text, []byte("$1:"))
	text = bytes.Replace(text, []byte("# regime: RF01"), []byte("regime: RF17\n  tax_code: \"00000010157\""), 1)
	fixture.Check(t, os.WriteFile(path, text, 0o600))
	w = fixture.Open(t, w.Dir, store.Options{})
	add(t, w, 2, "tv_licence=yes")
	fixture.Run(t, w, "2025-02-02")
	files, _ := exported(t, w, nil)
	for _, want := range []string{">2025-000002<", ">RF17<", "<NumeroREA>1234567<", ">100000.00<", ">SM<", ">LN<", ">Fuori campo IVA<"} {
		if len(files) != 1 || !strings.Contains(files["IT00000010157_0A0ZZ.xml"], want) {
			t.Fatalf("no %s, or not one file, in %v", want, files)
		}
	}
	if all, _ := exported(t, w, &store.Filter{}); len(all) != 2 || all["IT01234567897_0A100.xml"] == "" {
		t.Errorf("asked for the past too: %v", slices.Collect(maps.Keys(all)))
	}
}

func TestWhatTheReleaseExportedIsHandedOverAndStaysTheSame(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.Released(t, database)
		sent := filesIn(t, w.Path("sdi"))
		fresh, _ := exported(t, w, nil)
		if total := len(fixture.Documents(t, w)); len(fresh) == 0 || len(sent)+len(fresh) != total {
			t.Errorf("%d were sent and %d are new, of %d", len(sent), len(fresh), total)
		}
		maps.Copy(sent, fresh)
		if all, _ := exported(t, w, &store.Filter{}); !maps.Equal(sent, all) {
			t.Error(cmp.Diff(sent, all))
		}
	})
}

// receipt returns one of a kind: its root element, with the Esito after a space.
func receipt(kind, name string) string {
	root, outcome, _ := strings.Cut(kind, " ")
	return fmt.Sprintf(`<?xml version="1.0"?><t:%s xmlns:t="urn:example"><NomeFile>%s</NomeFile><RiferimentoArchivio><NomeFile>a.zip</NomeFile></RiferimentoArchivio>`+
		`<EsitoCommittente><Esito>%s</Esito></EsitoCommittente></t:%[1]s>`, root, name, outcome)
}

func stateOf(t *testing.T, w *workspace.Workspace, seq int64) store.Delivery {
	t.Helper()
	entries, err := w.Store.OutboxOf(t.Context(), store.SDI, seq)
	fixture.Check(t, err)
	return entries[len(entries)-1].State
}

func TestReceiptsComeInAnyOrder(t *testing.T) {
	cases := []struct {
		kinds string
		want  store.Delivery
	}{
		{"RicevutaConsegna", store.Accepted}, {"RicevutaImpossibilitaRecapito", store.Accepted},
		{"RicevutaScarto", store.Refused}, {"NotificaScarto", store.Refused}, {"NotificaMancataConsegna", store.HandedOver},
		{"NotificaMancataConsegna,AttestazioneTrasmissioneFattura", store.Accepted}, {"NotificaDecorrenzaTermini", store.Accepted},
		{"RicevutaConsegna,NotificaEsito EC01", store.Accepted}, {"RicevutaConsegna,NotificaEsito EC02", store.Refused},
		{"RicevutaConsegna,RicevutaScarto", store.Accepted}, // a second copy, after a crash
	}
	w := billed(t, "", make([]string, 2*len(cases))...)
	files, _ := exported(t, w, nil)
	for i, name := range slices.Sorted(maps.Keys(files)) {
		kinds := strings.Split(cases[i/2].kinds, ",")
		if i%2 == 1 {
			slices.Reverse(kinds)
			name += ".P7M"
		}
		for _, kind := range kinds {
			fixture.Import(t, w, receipt(kind, name))
		}
		if got := stateOf(t, w, int64(i+1)); got != cases[i/2].want {
			t.Errorf("%v: %s, want %s", kinds, got, cases[i/2].want)
		}
	}
}

func TestAnswersForAnEarlierName(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := billed(t, database, "")
		first, _ := exported(t, w, nil)
		fixture.Import(t, w, receipt("RicevutaScarto", firstName))
		resent, err := sdi.Resend(t.Context(), w, "2025-000001")
		if err != nil || !resent.Unchanged {
			t.Fatalf("%+v: %v", resent, err)
		}
		if again, _ := exported(t, w, nil); len(again) != 1 || again[firstName] != "" {
			t.Fatalf("sent again as %v", again)
		}
		if fixture.Import(t, w, receipt("NotificaScarto", firstName)); stateOf(t, w, 1) != store.HandedOver {
			t.Error("the old rejection counts again")
		}

		// An attestation comes zipped with the invoice.
		var packed bytes.Buffer
		z := zip.NewWriter(&packed)
		for name, text := range map[string]string{firstName: first[firstName], "IT01234567897_00001_AT_001.xml": receipt("AttestazioneTrasmissioneFattura", firstName)} {
			entry, err := z.Create(name)
			fixture.Check(t, err)
			_, err = entry.Write([]byte(text))
			fixture.Check(t, err)
		}
		path := filepath.Join(t.TempDir(), "IT01234567897_00001_AT_001.zip")
		fixture.Check(t, z.Close())
		fixture.Check(t, os.WriteFile(path, packed.Bytes(), 0o600))
		fixture.ImportFiles(t, w, path)
		if fixture.Import(t, w, receipt("RicevutaScarto", "IT01234567897_00002.xml")); stateOf(t, w, 1) != store.Accepted {
			t.Error("it was issued under its first name, and does not stand accepted")
		}

		fixture.Check(t, os.WriteFile(path, []byte(receipt("RicevutaConsegna", "IT01234567897_ZZZZZ.xml")), 0o600))
		if report, err := intake.Command(t.Context(), w, []string{path}, intake.Options{}); err != nil || report.Refused() != 1 {
			t.Errorf("another system's receipt went in: %v", err)
		}
	})
}

func TestUndoingARejectionWithdrawsItsResend(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := billed(t, database, "")
		exported(t, w, nil)
		for _, sentAgain := range []bool{false, true} {
			notice := fixture.Import(t, w, receipt("RicevutaScarto", firstName)).Files[0].Import
			for range 2 {
				_, err := sdi.Resend(t.Context(), w, "2025-000001")
				fixture.Check(t, err)
			}
			if sentAgain { // a file that has left stays handed over
				exported(t, w, nil)
			}
			_, err := intake.Undo(t.Context(), w, notice, "Of another system", false)
			fixture.Check(t, err)
			entries, err := w.Store.OutboxOf(t.Context(), store.SDI, 1)
			fixture.Check(t, err)
			if last := entries[len(entries)-1]; last.State != store.HandedOver || (last.Reference != firstName) != sentAgain {
				t.Errorf("sent again %v: it stands as %+v", sentAgain, last)
			}
			if again, _ := exported(t, w, nil); len(again) > 0 {
				t.Errorf("sent again %v: %d more files went", sentAgain, len(again))
			}
		}
		if report, err := verify.Workspace(t.Context(), w, verify.Options{}); err != nil || !report.Sound() {
			t.Errorf("%+v: %v", report, err)
		}
	})
}

// The process dies before or after each commit in turn, and the intermediary at once takes away what it finds.
func TestACrashLosesNothingAndReusesNoName(t *testing.T) {
	errDied := errors.New("died")
	for moment, died := 0, true; died; moment++ {
		w := billed(t, "", "", "")
		exported(t, w, &store.Filter{Through: 1})
		fixture.Import(t, w, receipt("RicevutaScarto", firstName))
		_, err := sdi.Resend(t.Context(), w, "2025-000001")
		fixture.Check(t, err)

		left, dir := moment, t.TempDir()
		dying := fixture.Open(t, w.Dir, store.Options{AroundCommit: func(commit func() error) error {
			if left -= 2; left < -1 {
				return errDied
			} else if err := commit(); err != nil || left >= 0 {
				return err
			}
			return errDied
		}})
		_, err = export(t, dying, nil, dir)
		if died = err != nil; died && !errors.Is(err, errDied) || !died && moment == 0 {
			t.Fatalf("moment %d: %v", moment, err)
		}
		taken := filesIn(t, dir)
		add(t, w, 1, "name=Cambiato")
		w.Settings.EInvoice.FirstCounter = "00100"
		dir = t.TempDir()
		_, err = export(t, w, nil, dir)
		fixture.Check(t, err)
		for name, text := range filesIn(t, dir) {
			if before, twice := taken[name]; twice && before != text {
				t.Errorf("moment %d: %s has other bytes", moment, name)
			}
			taken[name] = text
		}
		all := strings.Join(slices.Collect(maps.Values(taken)), "")
		if len(taken) != 2 || taken[firstName] != "" || !strings.Contains(all, ">2025-000001<") || !strings.Contains(all, ">2025-000002<") ||
			stateOf(t, w, 1) != store.HandedOver || stateOf(t, w, 2) != store.HandedOver {
			t.Errorf("moment %d: the intermediary has %v", moment, slices.Collect(maps.Keys(taken)))
		}
	}
}

func TestADownloadThatFailsHandsNothingOver(t *testing.T) {
	w, errFull := billed(t, "", ""), errors.New("full")
	err := sdi.Export{Run: 1, Day: w.Today(), Each: func(*sdi.Outcome) {}}.ToStream(t.Context(), w,
		func(string, civil.Day, []byte) error { return nil }, func() error { return errFull })
	if !errors.Is(err, errFull) || stateOf(t, w, 1) != store.Waiting {
		t.Errorf("it is %s: %v", stateOf(t, w, 1), err)
	}
}
