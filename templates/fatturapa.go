package templates

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

const (
	fpaNamespace   = "http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2"
	fpaNoRecipient = "0000000"
	fpaPlaces      = 8 // of a quantity or a price
	fpaLastCounter = 36*36*36*36*36 - 1
)

// FatturaPA returns the document's electronic invoice and its file's name, which
// holds the counter. The text has passed the SDI's checks; the error names those
// that it fails. The same document and counter always give the same bytes.
func FatturaPA(doc *billing.Document, counter int64) (name string, file []byte, err error) {
	return EInvoice{Counter: counter}.File(doc)
}

// EInvoice is all that, beside the document, goes into its FatturaPA file.
type EInvoice struct {
	Counter int64
	// Buyer and Seller, if set, take the place of the document's, for an invoice that is sent again.
	Buyer  *billing.Terms
	Seller *billing.Supplier
	// FirstRelease gives the name and the bytes that the first release gave, and makes only its checks.
	FirstRelease bool
}

// File is FatturaPA with those choices.
func (o EInvoice) File(doc *billing.Document) (name string, file []byte, err error) {
	counter := o.Counter
	if counter < 1 || counter > fpaLastCounter {
		return "", nil, fmt.Errorf("the file counter %d does not fit in five letters or digits", counter)
	}
	progressive := fmt.Sprintf("%05s", strings.ToUpper(strconv.FormatInt(counter, 36)))
	f := newEInvoice(doc, o).file(progressive)
	if err := f.check(!o.FirstRelease); err != nil {
		return "", nil, err
	}
	text := bytes.NewBuffer(append(make([]byte, 0, 4096+768*len(f.Body.Lines)), xml.Header...))
	encoder := xml.NewEncoder(text)
	encoder.Indent("", " ")
	if err := encoder.Encode(f); err != nil {
		return "", nil, err
	}
	file = append(text.Bytes(), '\n')
	sender := f.Transmission.Sender.Code
	if o.FirstRelease {
		sender = doc.Inputs.Supplier.VATNumber
	}
	return "IT" + sender + "_" + progressive + ".xml", file, nil
}

// FatturaPAType returns TD04 for a net credit, or for the cancellation of a document of no amount, else TD01.
// The TV licence counts, as it is a line of the file: so the file's total is never below zero.
func FatturaPAType(doc *billing.Document) string {
	if sign := cmp.Or(doc.Total.Plus(doc.TVLicence).Sign(), doc.Total.Sign()); sign < 0 || (sign == 0 && doc.Cancels != "") {
		return "TD04"
	}
	return "TD01"
}

type eInvoice struct {
	*billing.Document
	EInvoice
	customer billing.Customer
	sign     decimal.Decimal // a TD04 has the signs reversed
}

func newEInvoice(doc *billing.Document, o EInvoice) eInvoice {
	e := eInvoice{doc, o, doc.Customer, dec.Int(1)}
	if o.Buyer != nil {
		e.customer = o.Buyer.Addressee()
	}
	e.Buyer, e.Seller = cmp.Or(o.Buyer, doc.Terms()), cmp.Or(o.Seller, &doc.Inputs.Supplier)
	if FatturaPAType(doc) == "TD04" {
		e.sign = dec.Int(-1)
	}
	return e
}

func (e eInvoice) amount(m billing.Money) string { return m.Decimal().Mul(e.sign).StringFixed(2) }

func (e eInvoice) file(progressive string) *fpaFile {
	f := &fpaFile{XMLName: xml.Name{Local: "p:FatturaElettronica"}, Namespace: fpaNamespace, Seller: e.seller(), Buyer: e.buyer(), Body: e.body()}
	f.Transmission = e.transmission(progressive, &f.Buyer)
	f.Version = f.Transmission.Format
	if e.FirstRelease {
		return f
	}
	b := &f.Body
	if own := f.Buyer.VATNumber; own != nil && *own == *f.Seller.VATNumber && b.Head.Type == "TD01" {
		b.Head.Type = "TD27" // self-consumption
	}
	b.Head.Stamp, b.Contract = e.stamp(), e.contract()
	for i := range b.Summaries {
		b.Summaries[i].Law = e.legalReference(b.Summaries[i].Nature)
	}
	return f
}

func (e eInvoice) body() fpaBody {
	b := fpaBody{
		Head: fpaHead{
			Type: FatturaPAType(e.Document), Currency: "EUR", Date: e.Date.String(), Number: e.Number,
			Total: e.amount(e.Total.Plus(e.TVLicence)), Reasons: e.reasons(),
		},
		Payment: e.payment(),
	}
	for _, link := range e.Corrects {
		b.Linked = append(b.Linked, fpaLink{link.Number, link.Date.String()})
	}
	lines, entries := e.linesAndVAT()
	for i := range lines {
		b.Lines = append(b.Lines, e.line(i+1, &lines[i]))
	}
	for _, entry := range entries {
		summary := fpaSummary{Rate: entry.Rate.StringFixed(2), Nature: entry.Nature, Taxable: e.amount(entry.Taxable), Tax: e.amount(entry.Tax)}
		if !entry.Rate.IsZero() {
			if summary.Chargeable = "I"; e.SplitPayment {
				summary.Chargeable = "S"
			}
		}
		b.Summaries = append(b.Summaries, summary)
	}
	return b
}

// payment gives what is to pay with the file's signs: above zero, money goes the way that the
// type implies (to the supplier on a TD01, to the customer on a TD04), and below zero the other way.
func (e eInvoice) payment() fpaPayment {
	p := fpaPayment{Terms: "TP02", Method: "MP05", Due: e.DueDate.String(), Amount: e.amount(e.ToPay)}
	switch {
	case e.ToPay.Sign() <= 0: // nothing is debited, and nothing goes to the supplier's account
	case e.PaidByDebit():
		p.Method = "MP19"
	default:
		p.IBAN = strings.ReplaceAll(e.Inputs.Supplier.IBAN, " ", "")
	}
	return p
}

// linesAndVAT adds to the document's own the TV licence, and the one line that the schema wants of a document with none.
func (e eInvoice) linesAndVAT() ([]billing.Line, []billing.VATEntry) {
	lines, entries := slices.Clone(e.Lines), slices.Clone(e.VAT)
	nature := e.Inputs.Rules.TVLicenceNature
	add := func(label string, month civil.Month, amount billing.Money) {
		lines = append(lines, billing.Line{Month: month, Label: label, Quantity: dec.Int(1), UnitPrice: amount.Decimal(), Amount: amount, VATNature: nature, Reverses: e.Cancels})
		at := slices.IndexFunc(entries, func(v billing.VATEntry) bool { return v.Nature == nature })
		if at < 0 {
			at, entries = len(entries), append(entries, billing.VATEntry{Nature: nature})
		}
		entries[at].Taxable = entries[at].Taxable.Plus(amount)
	}
	for _, tv := range e.Inputs.TVLicence {
		label, amount := "Canone di abbonamento alla televisione per uso privato", tv.Amount
		if e.Cancels != "" {
			amount = amount.Neg()
		}
		if tv.Amount.Sign() < 0 {
			label += ", rimborso"
		}
		add(label, tv.Month, amount)
	}
	if len(lines) == 0 {
		add("Nessun importo da fatturare", e.Period, billing.Money{})
	}
	return lines, entries
}

var fpaUnits = map[string]string{"month": "mese", "day": "giorno", "each": "nr"}

func (e eInvoice) line(number int, l *billing.Line) fpaLine {
	from, to := max(l.Month.First(), e.Inputs.Contract.FirstDay()), min(l.Month.Last(), e.Inputs.Contract.End())
	if from > to { // a month that was taken back
		from, to = l.Month.First(), l.Month.Last()
	}
	line := fpaLine{
		Number: number, PointKind: "POD", Point: e.Point, From: from.String(), To: to.String(),
		Amount: e.amount(l.Amount), Rate: l.VAT.StringFixed(2), Nature: l.VATNature,
	}
	if e.Commodity == tariffs.Gas {
		line.PointKind = "PDR"
	}
	description, unit := cmp.Or(fpaText(l.Label, 800), l.Code), cmp.Or(fpaUnits[l.Unit], l.Unit)
	if l.Band != "" && l.Band != "F0" {
		description += " " + string(l.Band)
	}
	if l.Reverses != "" {
		description += ", storno dalla bolletta " + l.Reverses
	}
	fits := func(d decimal.Decimal) bool { return d.Equal(d.Round(fpaPlaces)) }
	if !l.Quantity.IsZero() && fits(l.Quantity) && fits(l.UnitPrice) {
		price := l.UnitPrice.Mul(e.sign).Mul(dec.Int(l.Quantity.Sign()))
		line.Quantity, line.Unit, line.UnitPrice = dec.AtLeast(l.Quantity.Abs(), 2), unit, dec.AtLeast(price, 2)
	} else {
		// Rounding would break the SDI's product, so the line is one of its amount and tells its figures in words.
		description += fmt.Sprintf(" (%s %s a %s EUR)", italian.Number(l.Quantity), unit, italian.Number(l.UnitPrice))
		line.UnitPrice = line.Amount
	}
	line.Description = fpaText(description, 1000)
	return line
}
