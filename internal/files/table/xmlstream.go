package table

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"
)

// xmlStream walks a workbook's part one token at a time.
type xmlStream struct {
	decoder *xml.Decoder
	source  *budgetReader
	token   xml.Token
	depth   int
	err     error
}

// budgetReader fails once a token has taken its share, since encoding/xml holds each whole.
type budgetReader struct {
	io.Reader
	left int
}

const tokenBudget = 1 << 20

var errLongCell = &FormatError{Message: "a cell of the workbook is too long: a row may have 64 KiB"}

func (r *budgetReader) Read(p []byte) (int, error) {
	if r.left <= 0 {
		return 0, errLongCell
	}
	n, err := r.Reader.Read(p)
	r.left -= n
	return n, err
}

func newXMLStream(part io.Reader) *xmlStream {
	source := &budgetReader{Reader: part, left: tokenBudget}
	return &xmlStream{decoder: newDecoder(source), source: source}
}

// newDecoder reads a part in UTF-8 or UTF-16, the two that the standard allows.
func newDecoder(part io.Reader) *xml.Decoder {
	in := bufio.NewReaderSize(part, 32<<10)
	head, _ := in.Peek(8) // a read error is met again by the decoder
	decoder := xml.NewDecoder(wideEncoding(head).Decode(in))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return decoder
}

func (x *xmlStream) next() bool {
	if x.err != nil {
		return false
	}
	x.source.left = tokenBudget
	x.token, x.err = x.decoder.RawToken()
	switch x.token.(type) {
	case xml.StartElement:
		x.depth++
	case xml.EndElement:
		x.depth--
	}
	if errors.Is(x.err, io.EOF) {
		if x.err = nil; x.depth != 0 {
			x.err = io.ErrUnexpectedEOF
		}
		return false
	}
	return x.err == nil
}

func (x *xmlStream) opens(name string) bool {
	start, ok := x.token.(xml.StartElement)
	return ok && start.Name.Local == name
}

func (x *xmlStream) closes(name string) bool {
	end, ok := x.token.(xml.EndElement)
	return ok && end.Name.Local == name
}

func (x *xmlStream) attribute(name string) string {
	start, _ := x.token.(xml.StartElement)
	for _, a := range start.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// rawCell is a cell, or a shared text, as the XML has it.
type rawCell struct {
	reference, kind        string
	style                  int
	value, inline, formula []byte
	hasValue, hasFormula   bool
	spill                  string // the range that an array formula fills
}

// read takes the element that x has just opened, without its phonetic guides and extensions.
func (c *rawCell) read(x *xmlStream) {
	*c = rawCell{reference: x.attribute("r"), kind: x.attribute("t"), value: c.value[:0], inline: c.inline[:0], formula: c.formula[:0]}
	if style := x.attribute("s"); style != "" {
		c.style, _ = strconv.Atoi(style)
	}
	var into *[]byte
	for depth := x.depth; x.next() && x.depth >= depth; {
		switch token := x.token.(type) {
		case xml.CharData:
			if into != nil {
				if *into = append(*into, token...); len(*into) > MaxRowLength {
					x.err = errLongCell
				}
			}
		case xml.EndElement:
			into = nil
		case xml.StartElement:
			switch token.Name.Local {
			case "v":
				into, c.hasValue = &c.value, true
			case "t":
				into, c.hasValue = &c.inline, true
			case "f":
				if into, c.hasFormula = &c.formula, true; x.attribute("t") != "shared" {
					c.spill = x.attribute("ref")
				}
			case "rPh", "extLst":
				x.skip()
			}
		}
	}
	if len(c.inline) > 0 && (c.kind == "inlineStr" || len(c.value) == 0) {
		c.kind, c.value = "inlineStr", append(c.value[:0], c.inline...)
	}
}

// skip passes over the element that has just opened.
func (x *xmlStream) skip() {
	for depth := x.depth; x.depth >= depth; {
		if !x.next() {
			return
		}
	}
}
