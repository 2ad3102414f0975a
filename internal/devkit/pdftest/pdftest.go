// Package pdftest reads PDF files back for tests, with qpdf, Poppler and ZBar.
package pdftest

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/testtool"
)

// File is the path of a PDF.
type File string

// Write puts the PDF in a file that lasts as long as the test.
func Write(t testing.TB, pdf []byte) File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.pdf")
	if err := os.WriteFile(path, pdf, 0o600); err != nil {
		t.Fatal(err)
	}
	return File(path)
}

func run(t testing.TB, program string, args ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	cmd := exec.Command(testtool.Path(t, program), args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || strings.Contains(complaints.String(), "Syntax") {
		t.Fatalf("%s: %v\n%s", program, err, &complaints)
	}
	return out
}

// Check fails the test unless the file's structure is sound.
func (f File) Check(t testing.TB) {
	t.Helper()
	run(t, "qpdf", "--check", string(f))
}

// Text returns the text in the order drawn, with one space between words.
func (f File) Text(t testing.TB) string {
	t.Helper()
	return strings.Join(strings.Fields(string(run(t, "pdftotext", "-raw", "-enc", "UTF-8", string(f), "-"))), " ")
}

// Pages returns the text of each page, as Text does.
func (f File) Pages(t testing.TB) (pages []string) {
	t.Helper()
	text := string(run(t, "pdftotext", "-raw", "-enc", "UTF-8", string(f), "-"))
	for page := range strings.SplitSeq(strings.TrimSuffix(text, "\f"), "\f") {
		pages = append(pages, strings.Join(strings.Fields(page), " "))
	}
	return pages
}

// QRCode renders a page, counted from 1, as coarsely as a phone may see it, and returns what its QR code reads.
func (f File) QRCode(t testing.TB, page int) string {
	t.Helper()
	picture, n := filepath.Join(t.TempDir(), "page"), strconv.Itoa(page)
	run(t, "pdftoppm", "-png", "-gray", "-r", "150", "-f", n, "-l", n, "-singlefile", string(f), picture)
	return strings.TrimSpace(string(run(t, "zbarimg", "--quiet", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable", picture+".png")))
}

// Word is a word with its box, in points from the top left corner of its page.
type Word struct {
	Page   int     `xml:"-"`
	Text   string  `xml:",chardata"`
	Left   float64 `xml:"xMin,attr"`
	Right  float64 `xml:"xMax,attr"`
	Top    float64 `xml:"yMin,attr"`
	Bottom float64 `xml:"yMax,attr"`
}

// Words returns every word of the file.
func (f File) Words(t testing.TB) []Word {
	t.Helper()
	var doc struct {
		Pages []struct {
			Words []Word `xml:"word"`
		} `xml:"body>doc>page"`
	}
	if err := xml.Unmarshal(run(t, "pdftotext", "-bbox", string(f), "-"), &doc); err != nil {
		t.Fatal(err)
	}
	var words []Word
	for i, page := range doc.Pages {
		for _, word := range page.Words {
			word.Page = i + 1
			words = append(words, word)
		}
	}
	return words
}

// FirstPage renders the first page, a pixel for each point.
func (f File) FirstPage(t testing.TB) image.Image {
	t.Helper()
	page, err := png.Decode(bytes.NewReader(run(t, "pdftoppm", "-png", "-r", "72", "-l", "1", string(f))))
	if err != nil {
		t.Fatal(err)
	}
	return page
}
