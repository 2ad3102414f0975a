package templates

import (
	"bytes"
	"cmp"
	"encoding/json"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/internal/devkit/pdftest"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// billsToPrint returns the samples and the golden documents, or those under $BOLLETTA_DOCUMENTS, such as a demo's out folder.
func billsToPrint(t testing.TB) map[string]*billing.Document {
	t.Helper()
	docs := sampleBills(t)
	dir := cmp.Or(os.Getenv("BOLLETTA_DOCUMENTS"), "../testdata/golden")
	err := filepath.WalkDir(dir, func(path string, _ os.DirEntry, err error) error {
		if filepath.Ext(path) == ".json" {
			docs[filepath.Base(path)] = readBill(t, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return docs
}

func readBill(t testing.TB, path string) *billing.Document {
	t.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	doc := new(billing.Document)
	if err := json.Unmarshal(file, doc); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return doc
}

func printerWith(t testing.TB, s Style) *Printer {
	t.Helper()
	p, err := NewPrinter(s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func printed(t testing.TB, p *Printer, doc *billing.Document) []byte {
	t.Helper()
	pdf, err := p.PDF(doc)
	if err != nil {
		t.Fatal(err)
	}
	return pdf
}

// wantPrinted ignores spaces, because a text may wrap anywhere.
func wantPrinted(t *testing.T, text string, wanted ...string) {
	t.Helper()
	text = strings.ReplaceAll(text, " ", "")
	for _, want := range wanted {
		if !strings.Contains(text, strings.Join(strings.Fields(want), "")) {
			t.Errorf("the bill lacks %.200q", want)
		}
	}
}

// wantTidy fails if a word leaves the margins or lies over another.
func wantTidy(t *testing.T, file pdftest.File) {
	t.Helper()
	words := file.Words(t)
	for i, w := range words {
		if w.Left < leftEdge-1 || w.Right > rightEdge+1 || w.Top < 20 || w.Bottom > canvas.Height-18 {
			t.Errorf("outside the margins: %+v", w)
		}
		for _, other := range words[i+1:] {
			if other.Page == w.Page && min(w.Right, other.Right)-max(w.Left, other.Left) > 0.5 && min(w.Bottom, other.Bottom)-max(w.Top, other.Top) > 2 {
				t.Errorf("%+v lies over %+v", w, other)
			}
		}
	}
}

func TestEveryBillShowsItsDocument(t *testing.T) {
	p := printerWith(t, Style{})
	for name, doc := range billsToPrint(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := pdftest.Write(t, printed(t, p, doc))
			file.Check(t)
			wantTidy(t, file)
			text := file.Text(t)
			wantPrinted(t, text, figuresOf(doc)...)
			if key := leakedKey.FindString(text); key != "" {
				t.Errorf("%q is printed instead of its text", key)
			}
		})
	}
}

// figuresOf returns what a document's bill must say.
func figuresOf(doc *billing.Document) []string {
	want := []string{
		doc.Number + " del " + italian.Day(doc.Date), doc.Customer.Name, doc.Customer.Address, doc.Customer.TaxCode, doc.Customer.VATNumber,
		doc.Point, doc.OfferTerms().Name, doc.Cancels, doc.Replaces, doc.Reason, italian.Day(doc.TermsExpire),
		"non è valido ai fini IVA",
	}
	if len(doc.Lines) > 0 {
		want = append(want, "Totale della fattura elettronica "+euros(doc.Total))
	}
	if doc.ToPay.Sign() < 0 {
		want = append(want, "Totale da pagare 0,00 € Credito rimanente "+euros(doc.ToPay.Neg()))
	} else {
		want = append(want, "Totale da pagare "+euros(doc.ToPay))
	}
	if concernsSupply(doc) {
		want = append(want, doc.OfferTerms().Code)
	}
	if doc.ToPay.Sign() > 0 {
		want = append(want, "Entro il "+italian.LongDay(doc.DueDate))
	}
	for _, l := range doc.Lines {
		want = append(want, italian.Number(l.Quantity), italian.AtLeast(l.UnitPrice, 2)+" €/", euros(l.Amount))
	}
	for _, v := range doc.VAT {
		want = append(want, euros(v.Taxable)+italian.Number(v.Rate)+"%"+euros(v.Tax))
	}
	for _, c := range doc.Consumption {
		want = append(want, italian.Number(c.Quantity))
	}
	for _, r := range doc.Recalculated {
		want = append(want, italian.Number(r.BilledQuantity)+italian.Number(r.Quantity)+euros(r.BilledAmount)+euros(r.Amount))
	}
	if in := doc.Instalment; in != nil {
		want = append(want, euros(in.Amount)+euros(in.Owed)+euros(in.Buffer), "Saldo del cuscinetto "+euros(in.Balance))
		for _, review := range []*billing.Review{in.First, in.Review, in.Forecast} {
			if review != nil {
				want = append(want, euros(review.Amount)+" al mese", review.Note)
			}
		}
	}
	return want
}

func sampleLogo(t testing.TB) []byte {
	t.Helper()
	logo := image.NewGray(image.Rect(0, 0, 300, 100))
	var file bytes.Buffer
	if err := png.Encode(&file, logo); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestTheSameDocumentGivesTheSameBytes(t *testing.T) {
	style, docs := Style{Logo: sampleLogo(t)}, billsToPrint(t)
	want := make(map[string][]byte)
	for name, doc := range docs {
		want[name] = printed(t, printerWith(t, style), doc)
	}
	if stamp := docs["ordinary"].Date.Time().Format("(D:20060102150405)"); bytes.Count(want["ordinary"], []byte(stamp)) != 2 {
		t.Errorf("the creation and modification dates are not both %s", stamp)
	}
	shared := printerWith(t, style)
	var workers sync.WaitGroup
	for range 6 {
		workers.Go(func() {
			for name, doc := range docs {
				if got, err := shared.PDF(doc); err != nil || !bytes.Equal(got, want[name]) {
					t.Errorf("%s came out differently: %v", name, err)
				}
			}
		})
	}
	workers.Wait()
}

func TestColourAndLogoAreOnTheFirstPage(t *testing.T) {
	file := pdftest.Write(t, printed(t, printerWith(t, Style{Colour: "#ffcc00", Logo: sampleLogo(t)}), sampleBills(t)["ordinary"]))
	file.Check(t)
	page := file.FirstPage(t)
	if r, g, b, _ := page.At(300, 3).RGBA(); r>>8 != 0xff || g>>8 != 0xcc || b != 0 {
		t.Errorf("the band at the top is %v", page.At(300, 3))
	}
	if r, _, _, _ := page.At(100, 60).RGBA(); r != 0 {
		t.Errorf("the black logo is %v", page.At(100, 60))
	}
}

func TestAnOrdinaryBillIsSmall(t *testing.T) {
	p, docs := printerWith(t, Style{}), billsToPrint(t)
	for _, name := range []string{"ordinary", "home", "business", "gas estimate", "forecast", "power-home.json", "gas.json"} {
		if doc := docs[name]; doc != nil { // $BOLLETTA_DOCUMENTS replaces the golden ones
			pdf := printed(t, p, doc)
			if pages := bytes.Count(pdf, []byte("/Type /Page\n")); len(pdf) > 16_000 || pages > 4 {
				t.Errorf("%s: %d bytes on %d pages", name, len(pdf), pages)
			}
		}
	}
}

func TestADocumentWithoutItsInputsIsRefused(t *testing.T) {
	if _, err := printerWith(t, Style{}).PDF(&billing.Document{Number: "2026-000001"}); err == nil || !strings.Contains(err.Error(), "2026-000001") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPDF(b *testing.B) {
	for _, c := range []struct {
		name, document, customer string
		style                    Style
	}{
		{name: "ordinary", document: "ordinary"},
		{name: "instalments", document: "review"},
		{name: "logo", document: "ordinary", style: Style{Logo: sampleLogo(b)}},
		{name: "fallback font", document: "ordinary", customer: "Ștefănescu"},
	} {
		p, doc := printerWith(b, c.style), sampleBills(b)[c.document]
		doc.Customer.Name += c.customer
		size := len(printed(b, p, doc))
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				printed(b, p, doc)
			}
			b.ReportMetric(float64(size), "bytes/file")
		})
	}
}
