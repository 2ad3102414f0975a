package biller_test

import (
	"database/sql"
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestADamagedDocumentHoldsOnlyItsContract(t *testing.T) {
	const offer = "offer: o\nname: O\ncommodity: power\ncharges:\n  - {code: e, label: Energia, per: kWh, price: %s}\n"
	contracts, readings := "contract,name,vat_number,address,postcode,city,province,point,offer,start,use,power_kw\n", "point,date,kind,reading\n"
	for _, n := range []string{"1", "2"} {
		contracts += "C" + n + ",Esempio,00000010157,Via Uno,20100,Milano,MI,IT001E0000000" + n + ",o,2026-01-01,business,6\n"
		readings += "IT001E0000000" + n + ",2025-12-31,actual,0\nIT001E0000000" + n + ",2026-01-31,actual,500\n"
	}
	w := fixture.New(t, fixture.OnSQLite)
	fixture.Import(t, w, fmt.Sprintf(offer, "0.2"), contracts, readings)
	fixture.Run(t, w, "2026-02-01")
	db, err := sql.Open("sqlite3", w.Path("bolletta.db"))
	fixture.Check(t, err)
	defer db.Close()
	_, err = db.Exec("DROP TRIGGER documents_no_update; UPDATE documents SET body = x'00' WHERE contract = 'C1'")
	fixture.Check(t, err)

	fixture.Import(t, w, fmt.Sprintf(offer, "0.1"))
	docs, summary := fixture.Bill(t, w, biller.Job{Date: civil.MustDay("2026-02-02"), Rebill: &billing.Rebill{Reason: "Prova"}})
	if len(docs) != 1 || docs[0].Contract != "C2" || summary.Held != 1 || summary.Holds[0].Reason != biller.Failed {
		t.Errorf("%d documents, and the holds %v", len(docs), summary.Holds)
	}
}
