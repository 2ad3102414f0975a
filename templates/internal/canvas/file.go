package canvas

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf16"

	"github.com/jung-kurt/gofpdf"
)

// Info is a document's metadata. Date is its creation and modification date.
type Info struct {
	Title, Subject, Author, Creator string
	Date                            time.Time
}

// PDF returns the finished file. The canvas must not be used afterwards.
func (c *Canvas) PDF(info Info) ([]byte, error) {
	defer canvases.Put(c)
	pdf := newFile()
	pdf.SetTitle(infoText(info.Title), false)
	pdf.SetSubject(infoText(info.Subject), false)
	pdf.SetAuthor(infoText(info.Author), false)
	pdf.SetCreator(infoText(info.Creator), false)
	pdf.SetCreationDate(info.Date)
	pdf.SetModificationDate(info.Date)
	for range c.pages {
		pdf.AddPage()
	}
	helvetica.addTo(pdf)
	helveticaBold.addTo(pdf)
	for w, letters := range c.fallback {
		if len(letters) > 0 {
			(fallback + font(w)).addTo(pdf)
			pdf.SetFont("go", gofpdfStyles[w], 10)
			pdf.Text(0, 0, string(letters)) // gofpdf embeds only the letters that it has seen
		}
	}
	if c.image != nil {
		pdf.ImportObjects(map[string][]byte{imageResource: c.image.object})
		pdf.ImportTemplates(map[string]string{imageResource: imageResource})
	}
	file, err := c.packer.pack(pdf, c.pages)
	if err != nil {
		return nil, fmt.Errorf("write the PDF: %w", err)
	}
	return file, nil
}

func newFile() *gofpdf.Fpdf {
	pdf := gofpdf.NewCustom(&gofpdf.InitType{UnitStr: "pt", Size: gofpdf.SizeType{Wd: Width, Ht: Height}})
	pdf.SetCompression(false)
	pdf.SetCatalogSort(true)
	return pdf
}

// addTo declares Helvetica without its metrics, which gofpdf would parse again for each document.
func (f font) addTo(pdf *gofpdf.Fpdf) {
	switch f {
	case helvetica:
		pdf.AddFontFromReader("core", "", strings.NewReader(`{"Tp":"Core","Name":"Helvetica"}`))
	case helveticaBold:
		pdf.AddFontFromReader("core", "B", strings.NewReader(`{"Tp":"Core","Name":"Helvetica-Bold"}`))
	default:
		// gofpdf writes to the font's bytes, so each document needs its own.
		pdf.AddUTF8FontFromBytes("go", gofpdfStyles[f-fallback], slices.Clone(fallbackFiles[f-fallback]))
	}
}

var resourceNames [fallbackBold + 1]struct {
	once sync.Once
	name string
}

// resource returns the name that gofpdf gives the font, with a space after it.
// It is a digest that gofpdf does not export, so it is read from a trial file.
func (f font) resource() string {
	r := &resourceNames[f]
	r.once.Do(func() {
		pdf := newFile()
		f.addTo(pdf)
		var trial bytes.Buffer
		if err := pdf.Output(&trial); err != nil {
			panic(err) // the fonts are part of the program
		}
		r.name = string(regexp.MustCompile(`/F[0-9a-f]{40} `).Find(trial.Bytes()))
	})
	return r.name
}

// infoText encodes metadata. gofpdf's own conversion panics on broken UTF-8.
func infoText(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return !isPlain(r) }) {
		return s
	}
	text := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(s)) {
		text = append(text, byte(unit>>8), byte(unit))
	}
	return string(text)
}
