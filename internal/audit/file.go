// Package audit has what explain, diff and verify share: reading a file that anyone may have
// edited, and comparing and naming its parts. It knows no workspace.
package audit

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/shopspring/decimal"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

const (
	largestFile     = 32 << 20 // far above a correction of ten years
	largestExponent = 100      // 1e999999999 parses, and the first sum with it would never end
)

// ReadFile reads a document's JSON file, also after an editor or a shell has re-encoded it.
func ReadFile(path string) (*billing.Document, error) {
	text, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	doc, err := Decode(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return doc, nil
}

// ReadText reads a file as UTF-8, whatever its byte-order mark says.
func ReadText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(transform.NewReader(io.LimitReader(file, largestFile), unicode.BOMOverride(transform.Nop)))
}

// Decode is docjson.Decode for a text that anyone may have edited.
func Decode(text []byte) (doc *billing.Document, err error) {
	defer func() {
		if problem := recover(); problem != nil {
			doc, err = nil, fmt.Errorf("not a bolletta document: its inputs are incomplete (%v)", problem)
		}
	}()
	if bytes.HasPrefix(text, []byte("%PDF")) {
		return nil, errors.New("this is a PDF: give the JSON file of the same name")
	}
	if doc, err = docjson.Decode(text); err == nil && enormous(reflect.ValueOf(doc)) {
		return nil, errors.New("not a bolletta document: a number has an exponent that no bill could hold")
	}
	return doc, err
}

func enormous(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer:
		return !v.IsNil() && enormous(v.Elem())
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			if enormous(v.Index(i)) {
				return true
			}
		}
	case reflect.Struct:
		if d, ok := reflect.TypeAssert[decimal.Decimal](v); ok {
			return d.Exponent() > largestExponent || d.Exponent() < -largestExponent
		}
		for i := range v.NumField() {
			if inner := v.Field(i); inner.CanInterface() && enormous(inner) {
				return true
			}
		}
	}
	return false
}

// Unsound returns the changes from the document's text to what its inputs give.
func Unsound(doc *billing.Document, text []byte) ([]Change, error) {
	again, err := billing.Recompute(doc)
	if err != nil {
		return nil, err
	}
	return ChangedFields(text, AsJSON(again)), nil
}
