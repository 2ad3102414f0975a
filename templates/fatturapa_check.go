package templates

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
)

// The schema's patterns for what comes from a user and cannot be mended by cutting it.
var (
	fpaAmount    = regexp.MustCompile(`^-?[0-9]{1,11}\.[0-9]{2,8}$`)
	fpaQuantity  = regexp.MustCompile(`^[0-9]{1,12}\.[0-9]{2,8}$`)
	fpaNumber    = regexp.MustCompile(`^[ -~]{1,20}$`)
	fpaPostcode  = regexp.MustCompile(`^[0-9]{5}$`)
	fpaProvince  = regexp.MustCompile(`^([A-Z]{2})?$`)
	fpaTaxCode   = regexp.MustCompile(`^([A-Z0-9]{11,16})?$`)
	fpaRecipient = regexp.MustCompile(`^[A-Z0-9]{6,7}$`)
	fpaPEC       = regexp.MustCompile(`^([\w!#-'*+/=?^{-~-]+(\.[\w!#-'*+/=?^{-~-]+)*@[\w-]+(\.[\w-]+)*)?$`)

	fpaCent, fpaEuro = dec.Must("0.01"), dec.Int(1)
)

type fpaChecker struct{ faults []string }

// check applies the SDI's checks, which the schema does not make, to the texts that are about to be written.
func (f *fpaFile) check(ofBuyer bool) error {
	var c fpaChecker
	if c.header(f); ofBuyer {
		c.buyer(f)
	}
	c.sums(&f.Body)
	if len(c.faults) > 0 {
		return errors.New(strings.Join(c.faults, "; "))
	}
	return nil
}

func (c *fpaChecker) need(ok bool, code, format string, args ...any) {
	if !ok {
		c.faults = append(c.faults, "SDI check "+code+": "+fmt.Sprintf(format, args...))
	}
}

func (c *fpaChecker) form(pattern *regexp.Regexp, element, value string) {
	if !pattern.MatchString(value) {
		c.need(false, "00200", "%s cannot be %q", element, value)
	}
}

func (c *fpaChecker) number(pattern *regexp.Regexp, element, value string) decimal.Decimal {
	c.form(pattern, element, value)
	n, _ := dec.Parse(value) // the pattern has reported what is no number
	return n
}

func (c *fpaChecker) header(f *fpaFile) {
	sent, head := &f.Transmission, &f.Body.Head
	c.form(fpaRecipient, "CodiceDestinatario", sent.Recipient)
	c.form(fpaPEC, "PECDestinatario", sent.PEC)
	c.form(fpaNumber, "Numero", head.Number)
	for _, party := range []*fpaParty{&f.Seller, &f.Buyer} {
		c.form(fpaPostcode, "CAP", party.Postcode)
		c.form(fpaProvince, "Provincia", party.Province)
		c.form(fpaTaxCode, "CodiceFiscale", party.TaxCode)
		c.need(party.Name != "" && party.Address != "" && party.City != "", "00200", "a name, an address or a city is empty")
	}
	c.need(f.Buyer.TaxCode != "" || f.Buyer.VATNumber != nil, "00417", "the customer has neither a tax code nor a VAT number")
	c.need(strings.ContainsAny(head.Number, "0123456789"), "00425", "the number has no digit")
	c.need((len(sent.Recipient) == 6) == (sent.Format == "FPA12"), "00427", "the recipient code %s does not suit the format %s", sent.Recipient, sent.Format)
	for _, link := range f.Body.Linked {
		c.need(link.Date <= head.Date, "00418", "it is dated before the linked invoice %s", link.Number)
	}
}

func (c *fpaChecker) buyer(f *fpaFile) {
	sent, buyer := &f.Transmission, &f.Buyer
	country, own := buyer.Country, buyer.TaxCode == cmp.Or(f.Seller.TaxCode, f.Seller.VATNumber.Code)
	if vat := buyer.VATNumber; vat != nil {
		country, own = vat.Country, *vat == *f.Seller.VATNumber
	}
	c.need(!own || f.Body.Head.Type != "TD01", "00471", "the buyer is the seller: for self-consumption, give the contract the supplier's vat_number")
	c.need(sent.Recipient != fpaForeignRecipient || country != "IT", "00313", "the sdi_code XXXXXXX is for a buyer abroad, and this one's country is IT")
	c.need(!strings.HasSuffix(strings.ToLower(sent.PEC), "@pec.fatturapa.it"), "00330", "the pec is one of the SDI's own mailboxes")
}

// nature checks that there is a Natura if and only if the rate is 0. The codes differ between lines and summaries.
func (c *fpaChecker) nature(rate decimal.Decimal, nature, lacking, needless string) {
	c.need(nature != "" || !rate.IsZero(), lacking, "a rate of 0 has no Natura")
	c.need(nature == "" || rate.IsZero(), needless, "the rate %s has a Natura", rate)
	c.need(!slices.Contains([]string{"N2", "N3", "N6"}, nature), "00445", "the Natura %s needs its subcode", nature)
}

func (c *fpaChecker) sums(b *fpaBody) {
	within := func(a, b, tolerance decimal.Decimal) bool { return !a.Sub(b).Abs().GreaterThan(tolerance) }
	ofLines, ofSummaries := map[string]decimal.Decimal{}, map[string]decimal.Decimal{}
	for _, l := range b.Lines {
		amount := c.number(fpaAmount, "PrezzoTotale", l.Amount)
		product := c.number(fpaAmount, "PrezzoUnitario", l.UnitPrice).Mul(c.number(fpaQuantity, "Quantita", cmp.Or(l.Quantity, "1.00")))
		c.need(within(amount, product, fpaCent), "00423", "line %d comes to %s, not %s", l.Number, product, l.Amount)
		c.nature(c.number(fpaAmount, "AliquotaIVA", l.Rate), l.Nature, "00400", "00401")
		c.need(slices.ContainsFunc(b.Summaries, func(s fpaSummary) bool { return s.Rate == l.Rate }), "00443", "the rate of line %d has no summary", l.Number)
		c.need(l.Nature == "" || slices.ContainsFunc(b.Summaries, func(s fpaSummary) bool { return s.Nature == l.Nature }), "00444", "the Natura of line %d has no summary", l.Number)
		ofLines[l.Rate] = ofLines[l.Rate].Add(amount)
	}
	var total decimal.Decimal
	for _, s := range b.Summaries {
		rate, taxable, tax := c.number(fpaAmount, "AliquotaIVA", s.Rate), c.number(fpaAmount, "ImponibileImporto", s.Taxable), c.number(fpaAmount, "Imposta", s.Tax)
		c.nature(rate, s.Nature, "00429", "00430")
		c.need(within(tax, taxable.Mul(rate).Shift(-2).Round(2), fpaCent), "00421", "%s is not %s%% of %s", s.Tax, s.Rate, s.Taxable)
		ofSummaries[s.Rate], total = ofSummaries[s.Rate].Add(taxable), total.Add(taxable).Add(tax)
	}
	for _, s := range b.Summaries {
		c.need(within(ofLines[s.Rate], ofSummaries[s.Rate], fpaEuro), "00422", "the lines at %s%% come to %s, not %s", s.Rate, ofLines[s.Rate], ofSummaries[s.Rate])
	}
	if !total.Equal(c.number(fpaAmount, "ImportoTotaleDocumento", b.Head.Total)) {
		c.faults = append(c.faults, fmt.Sprintf("the summaries come to %s, not to the total %s", total, b.Head.Total))
	}
}
