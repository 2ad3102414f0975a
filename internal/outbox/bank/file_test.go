package bank_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

func TestEveryFormatIsValid(t *testing.T) {
	t.Parallel()
	for format, schema := range map[settings.DebitFormat]string{
		settings.CBI: "sepa-cbi/CBIBdySDDReq.00.01.01.xsd", settings.CBIBare: "sepa-cbi/CBISDDReqLogMsg.00.01.01.xsd", settings.Pain008: "iso20022/pain.008.001.08.xsd",
	} {
		t.Run(string(format), func(t *testing.T) {
			t.Parallel()
			o, dir := newOffice(t, 3), t.TempDir()
			o.w.Settings.Debits.Format = format
			o.imports(columns + contract(1, "Niccolò D’Esempio & <Figli> Straße "+strings.Repeat("x", 70), ownIBAN, "") + contract(2, "例", ownIBAN, "b2b"))
			o.imports("contract,valid_from,iban,account_holder\nP3,2026-03,CH9300762011623852957,Altro Titolare\n")
			fixture.Run(t, o.w, "2026-02-05")
			fixture.Run(t, o.w, "2026-03-05")
			r, err := bank.Export(t.Context(), o.w, bank.Options{Path: filepath.Join(dir, "d.xml"), Day: civil.MustDay("2026-03-12")})
			if fixture.Check(t, err); len(r.Files) != 2 || r.Debits != 6 || !r.Files[0].Total.Plus(r.Files[1].Total).Equal(r.Total) {
				t.Fatalf("%+v", r)
			}
			for _, f := range r.Files {
				text, err := os.ReadFile(f.Path)
				fixture.Check(t, err)
				for _, want := range map[string][]string{
					"d.xml":     {"<Nm>Niccolo D'Esempio + Figli Strasse xxx", "<Nm>Altro Titolare<", "SMNDA", "<TwnNm>Milano<", "<Cd>CORE<", "<NbOfTxs>4<", "<CtrlSum>" + f.Total.String()},
					"d-b2b.xml": {"<Cd>B2B<", "<NbOfTxs>2<", "<Nm>NOTPROVIDED<"},
				}[filepath.Base(f.Path)] {
					if !bytes.Contains(text, []byte(want)) {
						t.Errorf("%s lacks %s", f.Path, want)
					}
				}
				_, err = bank.Again(t.Context(), o.w, f.ID, f.Path+".again")
				if again, _ := os.ReadFile(f.Path + ".again"); err != nil || !bytes.Equal(again, text) {
					t.Errorf("%s is another when written again: %v", f.ID, err)
				}
			}
			lint := exec.Command(testtool.Path(t, "xmllint"), "--nonet", "--noout", "--schema", testtool.Reference(t, schema), r.Files[0].Path, r.Files[1].Path)
			if out, err := lint.CombinedOutput(); err != nil {
				t.Errorf("xmllint: %v\n%s", err, out)
			}
		})
	}
}
