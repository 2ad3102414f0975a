package status_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/report/status"
)

// Each kind of contract is billed for January 2027 with the missing rows, and every one of their series is used.
func TestTheMissingRatesAreEnoughAndAllNeeded(t *testing.T) {
	const offers = "offer: %s\nname: Fissa\ncommodity: %s\ncharges:\n  - {code: fee, label: Quota, per: year, price: 120}\n"
	const who = ",Bar Inventato,00000010157,Via Finta 1,20100,Esempio,"
	w := fixture.New(t)
	fixture.Import(t, w, strings.ReplaceAll(offers, "%s", "power"), strings.ReplaceAll(offers, "%s", "gas"),
		"contract,name,vat_number,address,postcode,city,province,point,offer,start,end,use,annual,power_kw,voltage,tv_licence,c,pcs,excise,meter_class\n"+
			"HOME"+who+"MI,IT001E00000001,power,2027-01-01,,nonresident,3600,3,,yes,,,,\n"+
			"MT"+who+"MI,IT001E00000002,power,2027-01-01,,business,3600,200,MT,,,,,\n"+
			"LATER"+who+"MI,IT001E00000003,power,2027-02-01,,business,3600,10,,,,,,\n"+
			"GAS"+who+"CA,00880000000001,gas,2027-01-01,,business,9000,,,,1,0.039,non_domestic,G16\n",
		"point,date,kind,reading,reactive_injected_f3\n"+
			"IT001E00000001,2026-12-31,actual,0,\nIT001E00000001,2027-01-31,actual,300,\n"+
			"IT001E00000002,2026-12-31,actual,0,0\nIT001E00000002,2027-01-31,actual,300,5\n"+
			"00880000000001,2026-12-31,actual,0,\n00880000000001,2027-01-31,actual,1600,\n")
	missingIn := func(month string) *status.Missing {
		missing, err := status.MissingIn(t.Context(), w, civil.MustMonth(month))
		fixture.Check(t, err)
		return missing
	}
	missing := missingIn("2027-01")
	var table strings.Builder
	fixture.Check(t, missing.WriteRates(&table))
	filled := ""
	for row := range strings.Lines(table.String()) {
		cells := strings.Split(row, ",")
		if cells[7] == "" {
			cells[7] = cells[8]
		}
		filled += strings.Join(cells, ",")
	}
	fixture.Import(t, w, filled)

	docs := fixture.Run(t, w, "2027-02-01")
	if len(docs) != 3 {
		t.Fatalf("%d invoices, want 3", len(docs))
	}
	var used []string
	for _, doc := range docs {
		for _, r := range doc.Inputs.Rates {
			used = append(used, r.Component+" "+r.Class+" "+string(r.Per))
		}
	}
	for _, r := range missing.Rates {
		if name := r.Component + " " + r.Class + " " + string(r.Per); !slices.Contains(used, name) || r.To.String() != "2027-03" {
			t.Errorf("%s to %s is asked for, and no bill uses it or the quarter ends otherwise", name, r.To)
		}
	}
	if left := missingIn("2027-01").Rates; len(left) > 0 {
		t.Errorf("still missing: %v", left)
	}
	for _, r := range missingIn("2027-02").Rates {
		if r.Class != "BTA4" {
			t.Errorf("February lacks %s of %s, though only a BTA4 is new", r.Component, r.Class)
		}
	}
}
