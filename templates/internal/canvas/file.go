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
	blank, err := c.blank()
	var file []byte
	if err == nil {
		file, err = c.packer.pack(blank, c.pages, info)
	}
	if err != nil {
		return nil, fmt.Errorf("write the PDF: %w", err)
	}
	return file, nil
}

// shape is all that the blank file of most documents depends on.
type shape struct {
	pages int
	image *Image
}

// blank returns gofpdf's file for the document, with nothing on its pages. Unless it embeds letters, the next of its shape has the same.
func (c *Canvas) blank() (file *blankFile, err error) {
	if len(c.fallback[0])+len(c.fallback[1]) > 0 {
		return c.newBlank()
	}
	if s := (shape{len(c.pages), c.image}); s != c.lastShape {
		if file, err = c.newBlank(); err != nil {
			return nil, err
		}
		c.lastShape, c.lastBlank = s, file
	}
	return c.lastBlank, nil
}

func (c *Canvas) newBlank() (*blankFile, error) {
	pdf := newFile()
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
	var file bytes.Buffer
	if err := pdf.Output(&file); err != nil {
		return nil, err
	}
	return splitFile(file.Bytes())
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

var stringEscapes = strings.NewReplacer(`\`, `\\`, "(", `\(`, ")", `\)`, "\r", `\r`)

// appendTo adds the entries of the file's information dictionary.
func (i Info) appendTo(out []byte) []byte {
	date := i.Date.Format("D:20060102150405")
	for _, entry := range [...][2]string{{"Title", i.Title}, {"Subject", i.Subject}, {"Author", i.Author}, {"Creator", i.Creator}, {"CreationDate", date}, {"ModDate", date}} {
		if entry[1] != "" {
			out = fmt.Appendf(out, "/%s (%s)\n", entry[0], stringEscapes.Replace(infoText(entry[1])))
		}
	}
	return out
}

// infoText encodes what is not ASCII as UTF-16.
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
