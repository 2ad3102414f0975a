// Package docjson is a document's JSON file: the bytes that are stored, hashed and written.
package docjson

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"sync"

	quickjson "github.com/goccy/go-json"

	"github.com/bolletta/bolletta/billing"
)

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// Encode returns the document's file. Each field, bill line, reading and rate
// has a text line of its own, so that an ordinary diff of two files is readable.
func Encode(doc *billing.Document) ([]byte, error) {
	compact := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(compact)
	compact.Reset()
	encoder := json.NewEncoder(compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(doc); err != nil {
		return nil, err
	}
	return breakLines(compact.Bytes()), nil
}

const indent = "\n        "

func breakLines(compact []byte) []byte {
	out := make([]byte, 0, len(compact)+len(compact)/16)
	var open []byte // the brackets that are open
	inInputs, copied := false, 0
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; c {
		case '"':
			for i++; compact[i] != '"'; i++ {
				if compact[i] == '\\' {
					i++
				}
			}
			continue
		case '{', '[':
			open = append(open, c)
			inInputs = inInputs || (len(open) == 2 && bytes.HasSuffix(compact[:i], []byte(`"inputs":`)))
		case '}', ']':
			open = open[:len(open)-1]
			continue
		case ',':
		default:
			continue
		}
		depth := len(open)
		if depth == 1 || (depth == 2 && inInputs) || (open[depth-1] == '[' && compact[i+1] == '{') {
			out = append(append(out, compact[copied:i+1]...), indent[:min(1+depth, len(indent))]...)
			copied = i + 1
		}
	}
	return append(out, compact[copied:]...)
}

// Decode reads a document's file, wherever it comes from.
func Decode(file []byte) (*billing.Document, error) { return decode(json.Unmarshal, file) }

// DecodeOwn is Decode in under half the time, for a file that Encode wrote. Its decoder is less strict, and words its errors less well.
func DecodeOwn(file []byte) (*billing.Document, error) {
	if doc, err := decode(quickjson.Unmarshal, file); err == nil {
		return doc, nil
	}
	return Decode(file)
}

// CutInputs parts a file that Encode wrote into its figures and its inputs, each as a JSON object.
func CutInputs(file []byte) (figures, inputs []byte) {
	figures, inputs, _ = bytes.Cut(file, []byte(",\n \"inputs\":"))
	return append(slices.Clip(figures), '}'), bytes.TrimSuffix(inputs, []byte("}\n"))
}

// DecodeFigures is DecodeOwn without the inputs, which are most of a file.
func DecodeFigures(file []byte) (*billing.Document, error) {
	var doc billing.Document
	if figures, _ := CutInputs(file); quickjson.Unmarshal(figures, &doc) == nil && doc.Format == billing.Format {
		return &doc, nil
	}
	return Decode(file)
}

func decode(unmarshal func([]byte, any) error, file []byte) (*billing.Document, error) {
	var doc billing.Document
	if err := unmarshal(file, &doc); err != nil {
		return nil, fmt.Errorf("not a bolletta document: %w", err)
	}
	switch {
	case doc.Format > billing.Format:
		return nil, fmt.Errorf("the document has format %d, from a newer version of bolletta: upgrade to read it", doc.Format)
	case doc.Format < 1 || doc.Number == "" || len(doc.Inputs.Contract) == 0 || doc.OfferTerms() == nil:
		return nil, fmt.Errorf("not a bolletta document: it lacks its format, number, contract or offer")
	}
	return &doc, nil
}

// OneLine returns a document's file on a single line.
func OneLine(file []byte) []byte {
	line := make([]byte, 0, len(file))
	for part := range bytes.Lines(file) {
		line = append(line, bytes.TrimSpace(part)...)
	}
	return append(line, '\n')
}
