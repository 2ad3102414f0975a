package intake_test

import (
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestAnImportCountsTheBilledMonthsThatItChanges(t *testing.T) {
	const (
		offer     = "offer: gas\nname: Gas\ncommodity: gas\ncharges:\n  - {code: gas, label: Gas, per: Smc, price: PSV + 0.1, pcs: true}\n"
		indices   = "index,month,value,unit\nPSV,2026-01,0.4,EUR/Smc\nPSV,2026-02,0.5,EUR/Smc\n"
		contracts = `contract,name,vat_number,address,postcode,city,province,point,offer,start,use,annual,c,pcs,plant,excise
G1,Uno,00000010157,Via Uno,20100,Milano,MI,00880000000001,gas,2026-01-01,business,1000,1.02,0.03852,X,domestic
G2,Due,00000010157,Via Uno,20100,Milano,MI,00880000000002,gas,2026-01-01,business,1000,1.03,0.03852,Y,domestic
`
		readings = "point,date,kind,reading\n00880000000001,2025-12-31,actual,0\n00880000000001,2026-02-28,actual,330\n00880000000002,2025-12-31,actual,0\n00880000000002,2026-02-28,actual,330\n"
	)
	for _, c := range []struct {
		name, file string
		count      int
		months     string
	}{
		{"the same prices again", indices + "PSV,2026-03,0.6,EUR/Smc\n", 0, ""},
		{"an index", strings.Replace(indices, "0.5", "0.55", 1), 2, "2026-02"},
		{"an index in another unit", "index,month,value,unit\nPSV,2026-02,40,EUR/MWh\n", 2, "2026-02"},
		{"an offer", strings.Replace(offer, "0.1", "0.2", 1), 4, "2026-01..2026-02"},
		{"an offer's name", strings.Replace(offer, "name: Gas", "name: Altro", 1), 0, ""},
		{"a rate", "component,class,from,to,per,value\nqt,gas,2026-01,2026-01,Smc,0.01\n", 2, "2026-01"},
		{"a plant's PCS", "plant,month,pcs\nX,2026-02,0.04\n", 1, "2026-02"},
		{"a contract's C", strings.Replace(contracts, "1.02", "1.05", 1), 2, "2026-01..2026-02"},
		{"a reading, which corrects itself", strings.Replace(readings, "330", "300", 1), 0, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			w := fixture.New(t)
			fixture.Import(t, w, offer, indices, contracts, readings)
			fixture.Run(t, w, "2026-03-01")
			if r := fixture.Import(t, w, c.file); r.BilledMonths != c.count || r.BilledRange.String() != c.months {
				t.Errorf("%d months in %q, want %d in %q", r.BilledMonths, r.BilledRange, c.count, c.months)
			}
		})
	}
}
