package table

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
)

// xmlStream walks a workbook's part one token at a time.
type xmlStream struct {
	decoder    *xml.Decoder
	source     *budgetReader
	token      xml.Token
	depth      int
	sawFormula bool // within the last appendText
	err        error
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
	source := &budgetReader{Reader: part}
	return &xmlStream{decoder: xml.NewDecoder(bufio.NewReaderSize(source, 32<<10)), source: source}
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
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// appendText appends the values and texts up to the end of the named element,
// without formulas and phonetic guides.
func (x *xmlStream) appendText(to []byte, element string) []byte {
	limit := len(to) + MaxRowLength
	wanted, phonetic := false, false
	x.sawFormula = false
	for x.next() && !x.closes(element) {
		if text, ok := x.token.(xml.CharData); ok {
			if wanted && !phonetic {
				to = append(to, text...)
			}
			if len(to) > limit {
				x.err = errLongCell
			}
			continue
		}
		wanted = x.opens("v") || x.opens("t")
		phonetic = x.opens("rPh") || phonetic && !x.closes("rPh")
		x.sawFormula = x.sawFormula || x.opens("f")
	}
	return to
}
