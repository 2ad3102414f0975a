package templates

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// What FatturaPA wants of a buyer abroad.
const (
	fpaForeignRecipient = "XXXXXXX"
	fpaForeignPostcode  = "00000"
)

func fpaPartyOf(c *billing.Customer) fpaParty {
	party := fpaParty{
		TaxCode: c.TaxCode, Name: fpaText(c.Name, 80), Address: fpaText(c.Address, 60),
		Postcode: c.Postcode, City: fpaText(c.City, 60), Province: c.Province, Country: "IT",
	}
	if c.VATNumber != "" {
		party.VATNumber = &fpaTaxID{"IT", c.VATNumber}
	}
	return party
}

func (e eInvoice) seller() fpaParty {
	s := e.Seller
	party := fpaPartyOf(&billing.Customer{Name: s.Name, VATNumber: s.VATNumber, TaxCode: s.TaxCode, Address: s.Address, Postcode: s.Postcode, City: s.City, Province: s.Province})
	party.Regime = cmp.Or(s.Regime, "RF01")
	if r := s.REA; r != nil {
		party.REA = &fpaREA{Office: r.Office, Number: r.Number, Liquidation: "LN"}
		if r.InLiquidation {
			party.REA.Liquidation = "LS"
		}
		// Only a company with share capital says how many hold it.
		if r.Capital != nil {
			if party.REA.Capital, party.REA.Holders = r.Capital.StringFixed(2), "SM"; r.SoleShareholder {
				party.REA.Holders = "SU"
			}
		}
	}
	return party
}

// buyer gives the seat or residence, which is not always where the bill goes.
func (e eInvoice) buyer() fpaParty {
	c, t := e.customer, e.Buyer
	country := t.Country
	if country == "" && t.Use != billing.Resident {
		country = c.Country
	}
	abroad := country != "" && country != "IT"
	if !abroad && !e.FirstRelease && (t.Use == billing.Resident || c.Country != "") {
		c.Address, c.Postcode, c.City, c.Province = t.Address, t.Postcode, t.City, t.Province
	}
	party := fpaPartyOf(&c)
	if abroad {
		party.Postcode, party.Province, party.Country = fpaForeignPostcode, "", country
	}
	if party.VATNumber != nil {
		party.VATNumber.Country = cmp.Or(t.Country, "IT")
	}
	return party
}

func (e eInvoice) transmission(progressive string, buyer *fpaParty) fpaTransmission {
	sent := fpaTransmission{
		Sender: fpaTaxID{"IT", cmp.Or(e.Seller.TaxCode, e.Seller.VATNumber)}, Progressive: progressive,
		Format: "FPR12", Recipient: cmp.Or(e.customer.SDICode, fpaNoRecipient),
	}
	switch {
	case len(sent.Recipient) == 6:
		sent.Format = "FPA12"
	case sent.Recipient != fpaNoRecipient:
	case buyer.VATNumber != nil && buyer.VATNumber.Country != "IT":
		sent.Recipient = fpaForeignRecipient
	default:
		sent.PEC = e.customer.PEC
	}
	return sent
}

// contract gives a public body's codes, under the contract's id.
func (e eInvoice) contract() *fpaContract {
	if e.Buyer.CIG == "" && e.Buyer.CUP == "" {
		return nil
	}
	ascii := strings.Map(func(r rune) rune {
		if r > '~' {
			return '?'
		}
		return r
	}, fpaText(e.Contract, 20))
	return &fpaContract{ID: ascii, CUP: e.Buyer.CUP, CIG: e.Buyer.CIG}
}

var (
	stampAbove = dec.Must("77.47")
	// stampNatures bear no VAT at all. Exports, reverse charge and the margin scheme are free of the stamp.
	stampNatures = []string{"N1", "N2.1", "N2.2", "N3.5", "N3.6", "N4"}
)

// stamp declares the stamp duty, if it is due. The TV licence is not among the document's VAT entries, and so does not count.
func (e eInvoice) stamp() *fpaStamp {
	var outside billing.Money
	for _, entry := range e.VAT {
		if slices.Contains(stampNatures, entry.Nature) {
			outside = outside.Plus(entry.Taxable)
		}
	}
	if !outside.Decimal().Mul(e.sign).GreaterThan(stampAbove) {
		return nil
	}
	return &fpaStamp{"SI", "2.00"}
}

// legalReferences are by Natura, or else by the part before its dot.
var legalReferences = map[string]string{
	"N1":   "Esclusa dalla base imponibile, art. 15 DPR 633/1972",
	"N2.1": "Non soggetta, artt. da 7 a 7-septies DPR 633/1972",
	"N2.2": "Non soggetta, fuori dal campo di applicazione del DPR 633/1972",
	"N3":   "Non imponibile, DPR 633/1972",
	"N3.2": "Non imponibile, art. 41 DL 331/1993",
	"N3.5": "Non imponibile, art. 8 c. 1 lett. c DPR 633/1972",
	"N4":   "Esente, art. 10 DPR 633/1972",
	"N5":   "Regime del margine, art. 36 DL 41/1995",
	"N6":   "Inversione contabile, DPR 633/1972",
	"N6.8": "Inversione contabile, art. 17 c. 6 DPR 633/1972",
	"N7":   "IVA assolta in altro Stato UE",
}

func (e eInvoice) legalReference(nature string) string {
	family, _, _ := strings.Cut(nature, ".")
	return fpaText(cmp.Or(e.Seller.LegalReferences[nature], legalReferences[nature], legalReferences[family]), 100)
}
