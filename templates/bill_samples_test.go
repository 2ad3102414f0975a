package templates

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

const sampleOffers = `{
"luce": {"offer": "luce", "name": "Esempio Luce Variabile", "code": "000000ESVFL01XX000ESEMPIOLUCE001", "commodity": "power",
  "term_months": 24, "renews": 12, "exit_fees": "Nessuno", "payment_days": 20, "late_points": "3.5", "charges": [
  {"code": "energy", "label": "Prezzo energia", "per": "kWh", "price": "PUN * (1 + lambda) + 0.0198", "bands": ["F1", "F2", "F3"]},
  {"code": "dispatching", "label": "Dispacciamento", "per": "kWh", "price": "TIDE * (1 + lambda)"},
  {"code": "sales", "label": "Commercializzazione", "per": "year", "price": "120"}]},
"rata": {"offer": "rata", "name": "Esempio Luce a Rata", "commodity": "power", "payment_days": 20, "instalments": true, "charges": [
  {"code": "energy", "label": "Prezzo energia", "per": "kWh", "price": "0.129", "up_to": "20000"},
  {"code": "excess", "label": "Prezzo oltre soglia", "per": "kWh", "price": "PUN + 0.015", "above": "20000"},
  {"code": "dispatching", "label": "Dispacciamento", "per": "kWh", "price": "TIDE"},
  {"code": "sales", "label": "Quota fissa di vendita", "per": "month", "price": "9"}]},
"gas": {"offer": "gas", "name": "Esempio Gas", "commodity": "gas", "payment_days": 20, "charges": [
  {"code": "gas", "label": "Prezzo gas", "per": "Smc", "price": "max(PSV, 0.2) + 0.14", "pcs": true},
  {"code": "qvd", "label": "Quota fissa di vendita", "per": "month", "price": "12"}]}}`

// story bills one made-up contract with the real calculation.
type story struct {
	t       testing.TB
	market  *billing.Market
	account billing.Account
	terms   *billing.Terms
	docs    []*billing.Document
}

func newStory(t testing.TB, offer, start string) *story {
	t.Helper()
	values := indices.Regulated()
	for month := civil.MustMonth("2025-01"); month <= civil.MustMonth("2026-12"); month++ {
		for i, band := range []indices.Band{indices.F0, indices.F1, indices.F2, indices.F3} {
			values = append(values, indices.Value{Index: "PUN", Month: month, Band: band, Unit: indices.PerKWh, Value: decimal.New(int64(131457-4213*i), -6)})
		}
		values = append(values, indices.Value{Index: "PSV", Month: month, Band: indices.F0, Unit: indices.PerMWh, Value: dec.Int(40)})
	}
	s := &story{t: t, market: &billing.Market{
		Rules: billing.DefaultRules(), Rates: tariffs.NewRates(tariffs.BuiltInRates(), nil), Indices: indices.NewTable(values, nil), ECB: tariffs.BuiltInECBRates(),
		LegalInterest: tariffs.BuiltInLegalInterest(),
		Supplier: billing.Supplier{
			Name: "Energia Esempio S.p.A.", VATNumber: "01234567897", Address: "Via dell'Esempio 1", Postcode: "20100", City: "Milano", Province: "MI",
			Phone: "800 000 000", Email: "clienti@energia.example", Website: "www.energia.example", Complaints: "reclami@energia.example",
			IBAN: "IT60X0542811101000000123456", DetailsURL: "https://www.energia.example/bollette/{number}", SuspensionCosts: "25 € ciascuna.",
			FuelMix: []billing.FuelMix{
				{Of: billing.MixOfSupplier, Year: 2024, Renewables: dec.Must("61.5"), Gas: dec.Must("35.5"), Other: dec.Int(3)},
				{Of: billing.MixOfNation, Year: 2024, Renewables: dec.Int(50), Coal: dec.Int(2), Gas: dec.Int(44), Other: dec.Int(4)},
			},
		},
	}}
	if err := json.Unmarshal([]byte(sampleOffers), &s.market.Offers); err != nil {
		t.Fatal(err)
	}
	s.account.Contract = billing.Contract{{
		Contract: "C00042", Customer: "K00042", Name: "Maria Esempio", TaxCode: "SMPMRA80A41F205X", Address: "Via dei Tigli 12", Postcode: "40100", City: "Bologna", Province: "BO",
		Point: "IT001E00000042", Offer: offer, Start: civil.MustDay(start), Use: billing.Resident, Annual: new(dec.Int(2700)), PowerKW: new(dec.Int(3)), FaultNumber: "800 000 001",
	}}
	s.terms = &s.account.Contract[0]
	if offer == "gas" {
		s.terms.Point, s.terms.PowerKW, s.terms.C, s.terms.PCS = "00000000000042", nil, new(dec.Must("1.018")), new(dec.Must("0.039512"))
	}
	s.account.Issued = func(number string) (*billing.Document, error) {
		for _, doc := range s.docs {
			if doc.Number == number {
				return doc, nil
			}
		}
		return nil, fmt.Errorf("no document %s", number)
	}
	return s.read((s.terms.Start - 1).String(), 0)
}

// read adds an actual reading, with that much used since the start.
func (s *story) read(day string, used int) *story {
	r := billing.Reading{Point: s.terms.Point, Date: civil.MustDay(day), Kind: billing.Actual, Meter: "M0012345"}
	if s.terms.PowerKW == nil {
		r.Total = new(dec.Int(5000 + used))
	} else {
		r.F1, r.F2, r.F3 = new(dec.Int(4000+used*38/100)), new(dec.Int(3000+used*29/100)), new(dec.Int(3500+used*33/100))
		r.PeakKW = new(s.terms.PowerKW.Mul(dec.Int(60 + 3*r.Date.Month().OfYear())).Shift(-2))
	}
	s.account.Readings = append(s.account.Readings, r)
	return s
}

// monthly reads and bills that many months, and returns the last invoice.
func (s *story) monthly(months, usual int) *billing.Document {
	used := 0
	for i := range months {
		month := s.terms.Start.Month() + civil.Month(i)
		used += usual * []int{118, 106, 99, 88, 82, 97, 124, 112, 86, 90, 98, 115}[month.OfYear()-1] / 100
		s.read(month.Last().String(), used).bill((month.Last() + 5).String())
	}
	return s.docs[len(s.docs)-1]
}

func (s *story) request(day string) billing.Request {
	return billing.Request{Date: civil.MustDay(day), Number: func(n int) string { return fmt.Sprintf("%.4s-%06d", day, 1001+len(s.docs)+n) }}
}

func (s *story) keep(docs []*billing.Document, err error) *billing.Document {
	s.t.Helper()
	if err != nil || len(docs) == 0 {
		s.t.Fatalf("%d documents after %d: %v", len(docs), len(s.docs), err)
	}
	for _, doc := range docs {
		s.account.Ledger, _ = s.account.Ledger.After(doc)
		s.docs, s.account.Receivables = append(s.docs, doc), append(s.account.Receivables, doc.Receivable())
	}
	return s.docs[len(s.docs)-1]
}

func (s *story) next(request billing.Request) *billing.Document {
	s.t.Helper()
	result, err := billing.Next(s.market, s.account, request)
	if result.Hold != nil {
		err = result.Hold
	}
	return s.keep(result.Documents, err)
}

func (s *story) bill(day string) *billing.Document { return s.next(s.request(day)) }

// sampleBills returns a document of each kind that strains the layout.
func sampleBills(t testing.TB) map[string]*billing.Document {
	t.Helper()
	docs := make(map[string]*billing.Document)

	s := newStory(t, "luce", "2025-01-01")
	s.terms.TVLicence = true
	docs["ordinary"] = s.monthly(14, 230)
	docs["replacement"] = s.keep(billing.IssueAgain(s.market, s.account, docs["ordinary"], "Codice fiscale errato", s.request("2026-03-10")))
	docs["cancellation"] = s.docs[len(s.docs)-2]

	s = newStory(t, "rata", "2025-01-01")
	docs["review"] = s.monthly(12, 250)
	docs["first instalment"], docs["forecast"] = s.docs[0], s.docs[9]
	s.terms.End = civil.MustDay("2026-01-17")
	s.account.Extras = []billing.Extra{{ID: "b", From: s.terms.End - 9, Daily: true, Price: dec.Must("-0.46"), Label: "Bonus sociale", Group: billing.Bonus}}
	docs["closing"] = s.read("2026-01-17", 3200).bill("2026-01-25")

	s = newStory(t, "gas", "2025-10-01")
	docs["estimate"] = s.bill("2026-01-20")
	docs["credit note"] = s.read("2026-01-31", 90).bill("2026-02-05")
	docs["carried credit"] = s.read("2026-02-28", 260).bill("2026-03-05")
	s.terms.PCS = new(dec.Must("0.04"))
	rebill := s.request("2026-03-09")
	rebill.Rebill = &billing.Rebill{Months: civil.Months{From: civil.MustMonth("2026-01"), To: civil.MustMonth("2026-02")}, Reason: "PCS corretto dal distributore"}
	docs["correction"] = s.next(rebill)

	s = newStory(t, "luce", "2025-01-01")
	s.terms.End = civil.MustDay("2026-12-31")
	s.bill("2027-01-20")
	docs["time-barred"] = s.read("2026-12-31", 7000).bill("2027-06-01")

	s = newStory(t, "luce", "2026-01-10")
	s.terms.BillEvery, s.terms.DirectDebit, s.terms.IBAN = 2, true, "IT60X0542811101000000654321"
	docs["two months"] = s.read("2026-02-28", 400).bill("2026-03-05")
	s.account.Suspended = []billing.Mandate{{Scheme: billing.Core, IBAN: s.terms.IBAN}}
	docs["debit suspended"] = s.read("2026-04-30", 800).bill("2026-05-05")

	s = newStory(t, "luce", "2025-06-01")
	s.market.Payments, s.market.Rules.CreditIndemnities = true, true
	s.monthly(7, 230)
	s.account.Payments = []billing.Payment{{ID: "p", Invoice: s.docs[0].Number, Date: civil.MustDay("2026-02-01"), Amount: s.docs[0].ToPay.Decimal()}}
	late := s.request("2026-03-30")
	late.Through = civil.MustMonth("2026-01")
	docs["late"] = s.read("2026-01-31", 1900).next(late)

	s = newStory(t, "luce", "2025-06-01")
	s.terms.Use, s.terms.Voltage, s.terms.SplitPayment = billing.Business, "MT", true
	s.terms.PowerKW, s.terms.Annual = new(dec.Int(90_000)), new(dec.Int(600_000_000))
	docs["millions"] = s.monthly(3, 54_321_987)

	s = newStory(t, "luce", "2026-01-01")
	long := func(text string) string { return strings.TrimSpace(strings.Repeat(text+" ", 4)) }
	s.terms.Name, s.terms.Address = long("Società Agricola Ștefănescu, Čapek e Жуков"), long("Strada Provinciale dei Colli Orientali km 12")
	s.terms.City, s.terms.Contract = long("San Valentino in Abruzzo"), strings.Repeat("W", 64)
	s.market.Supplier.Name, s.market.Supplier.HowToPay = long("Consorzio Elettrico Esempio"), long("Puoi pagare anche in posta o in tabaccheria.")
	s.market.Supplier.Notes = []string{long(long("Una comunicazione molto lunga.")), "Su due\nrighe."}
	offer := s.market.Offers["luce"]
	offer.Name, offer.ExitFees, offer.Charges[0].Label = long("Offerta dal nome lungo"), long("Fino a 100 € nel primo anno."), long("Prezzo della materia")
	docs["long texts"] = s.monthly(1, 230)
	addAccountSamples(t, docs)
	addRegulationSamples(t, docs)
	return docs
}
