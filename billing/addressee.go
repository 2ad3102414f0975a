package billing

import "cmp"

// Addressee returns the customer, at the address where the bill goes.
func (t *Terms) Addressee() Customer {
	c := Customer{
		ID: t.Customer, Name: t.Name, TaxCode: t.TaxCode, VATNumber: t.VATNumber, Email: t.Email, SDICode: t.SDICode, PEC: t.PEC,
		Address: cmp.Or(t.BillingAddress, t.Address), Postcode: cmp.Or(t.BillingPostcode, t.Postcode),
		City: cmp.Or(t.BillingCity, t.City), Province: cmp.Or(t.BillingProvince, t.Province),
	}
	country := t.BillingCountry
	if country == "" && t.BillingAddress != "" && t.BillingProvince == "" {
		country = t.Country
	}
	if country != "" && country != "IT" {
		c.Postcode, c.Province, c.Country = t.BillingPostcode, "", country
	}
	return c
}
