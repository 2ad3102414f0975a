package biller_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

// The month's old supply year began before the months that a run still reads.
func TestALateChangeOfOfferWaitsForItsRebillBesideASettledPast(t *testing.T) {
	const (
		point   = "IT001E00000001"
		charges = "name: Luce\ncommodity: power\ncharges:\n  - {code: e, label: E, per: kWh, price: 0.1, up_to: 500}\n  - {code: f, label: F, per: kWh, price: %s, above: 500}\n"
	)
	first := civil.MustMonth("2026-01")
	readings := "point,date,kind,reading\n"
	for n := range civil.Month(26) {
		readings += fmt.Sprintf("%s,%s,actual,%d\n", point, (first + n - 1).Last(), 200*int(n))
	}
	w := fixture.New(t)
	fixture.Import(t, w, fixture.RatesFor(civil.Months{From: first + 12, To: first + 25}), readings,
		fmt.Sprintf("offer: old\n"+charges, "0.2"), fmt.Sprintf("offer: new\n"+charges, "0.3"),
		"contract,name,tax_code,address,postcode,city,province,point,offer,start,use,power_kw\n"+
			"A,Cliente Esempio,XXXXXX00A02F205S,Via Uno 1,20100,Milano,MI,"+point+",old,2026-01-01,resident,3\n")
	fixture.Run(t, w, "2027-12-05")
	fixture.Import(t, w, "contract,valid_from,offer\nA,2026-12,new\n")
	for _, date := range []string{"2028-01-05", "2028-02-05"} {
		if doc := fixture.Run(t, w, date)[0]; len(doc.Recalculated) > 0 {
			t.Errorf("the invoice of %s recalculates %v, for a total of %s", date, doc.Recalculated, doc.Total)
		}
	}
}
