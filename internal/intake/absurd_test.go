package intake_test

import (
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
)

func TestAbsurdExtrasAndVATNeedForce(t *testing.T) {
	const usual = "extra,contract,from,per,price,label,vat,vat_nature\nOK1,A,2026-01-05,once,-10000,Rimborso,0,N1\nOK2,A,2026-01-05,day,-2.5,Bonus,10,\n"
	for text, want := range map[string]string{
		usual + "X,A,2026-01-05,once,25000,Allaccio,,\n":                     "row 4, column price: extra X is 25000 EUR, which is not plausible: expected from -10000 to 10000",
		usual + "X,A,2026-01-05,day,-167.9,Bonus,,\n":                        "row 4, column price: extra X is -167.9 EUR a day",
		usual + "X,A,2026-01-05,once,25,Allaccio,2.2,\n":                     "row 4, column vat: the VAT of extra X is 2.2%",
		strings.Replace(flatOffer, "PUN}", "0.1, vat: 100}", 1):              "the VAT of charge e is 100%",
		"component,class,from,per,value\nvat,standard,2026-01,percent,2.2\n": "vat of standard from 2026-01 is 2.2 %",
	} {
		w := fixture.New(t)
		imported := func(options intake.Options) *intake.File {
			report, _ := try(t, w, options, text)
			return report.Files[0]
		}
		if f := imported(intake.Options{}); f.Status != intake.Refused || len(f.Problems) != 1 || !strings.Contains(f.Problems[0].In(""), want) {
			t.Errorf("%s: it is %s, with %v", want, f.Status, f.Problems)
		}
		if strings.HasPrefix(text, usual) {
			if f := imported(intake.Options{SkipBadRows: true, DryRun: true}); f.Rows != 2 || f.BadRows != 1 {
				t.Errorf("%s: %d rows go in, and %d are skipped", want, f.Rows, f.BadRows)
			}
		}
		if f := imported(intake.Options{Force: true}); f.Status != intake.Imported {
			t.Errorf("%s: forced, it is %s: %v", want, f.Status, f.Problems)
		} else if strings.HasPrefix(text, usual) && !strings.Contains(f.Warnings[0].In(""), want) {
			t.Errorf("%s: forced, it warns %v", want, f.Warnings)
		}
	}
}
