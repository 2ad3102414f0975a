// Package templates presents a document: as a printed bill and as an electronic invoice.
package templates

import (
	"cmp"
	"fmt"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// Style is a supplier's look. The zero value is the default one.
type Style struct {
	Colour  string            `json:"colour,omitempty"`  // such as #0B6E4F
	Logo    []byte            `json:"logo,omitempty"`    // a PNG or JPEG file
	Wording map[string]string `json:"wording,omitempty"` // replaces texts of DefaultWording, by key
}

const (
	defaultColour         = "#0B6E4F"
	logoWidth, logoHeight = 170, 48
)

// Printer makes the PDF of a bill. It is safe for concurrent use.
type Printer struct {
	theme   theme
	wording wording
	logo    *canvas.Image
	codes   canvas.QRCodes
}

// NewPrinter checks the style and prepares all that the bills have in common.
func NewPrinter(s Style) (*Printer, error) {
	colour, err := canvas.ParseColour(cmp.Or(s.Colour, defaultColour))
	if err != nil {
		return nil, fmt.Errorf("colour: %w", err)
	}
	p := &Printer{theme: newTheme(colour)}
	if p.wording, err = newWording(s.Wording); err != nil {
		return nil, err
	}
	if len(s.Logo) > 0 {
		if p.logo, err = canvas.NewImage(s.Logo, logoWidth, logoHeight); err != nil {
			return nil, fmt.Errorf("logo: %w", err)
		}
	}
	return p, nil
}

// PDF prints the document. The same document and style always give the same bytes.
func (p *Printer) PDF(doc *billing.Document) ([]byte, error) {
	b, err := p.newBill(doc)
	if err != nil {
		return nil, err
	}
	b.timeBarredPage()
	b.firstPage()
	b.newPage()
	if err := b.scontrino(); err != nil {
		return nil, fmt.Errorf("document %s cannot be printed: supplier.details_url: %w", doc.Number, err)
	}
	if concernsSupply(doc) {
		b.offerBox()
	}
	withOffer := b.Pages()
	b.instalmentBox()
	if b.Pages() == withOffer && concernsSupply(doc) {
		b.newPage()
	}
	b.essentials()
	b.detail()
	b.footers()
	return b.PDF(canvas.Info{
		Title:   b.documentName(),
		Subject: b.title() + ", " + b.period(),
		Author:  doc.Inputs.Supplier.Name,
		Creator: "bolletta",
		Date:    doc.Date.Time(),
	})
}
