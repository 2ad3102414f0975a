package verify

import (
	"bytes"
	"context"

	quickjson "github.com/goccy/go-json"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

// Files checks documents' JSON files, each by itself and with no workspace.
// A file that cannot be opened is an error; one that is no document is a fault.
func Files(ctx context.Context, paths []string, limit int) (*Report, error) {
	found := faults{limit: limit}
	for i, path := range paths {
		text, err := audit.ReadText(path)
		if err != nil {
			return nil, err
		}
		at := Fault{File: path, seq: int64(i)}
		if doc := recomputeAny(&found, at, text); doc != nil {
			at.Document = doc.Number
			checkRegisters(&found, at, doc)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return found.into(&Report{Documents: len(paths)}), nil
}

// recomputeIssued returns the document if the file is, byte for byte, what its inputs give, and
// else nil. For speed it decodes the inputs alone, with a quicker decoder: if that misread
// anything the bytes would differ, and recomputeAny would then have the last word.
func recomputeIssued(number string, file []byte) *billing.Document {
	return recomputeWith(quickjson.Unmarshal, number, file)
}

func recomputeWith(decode func([]byte, any) error, number string, file []byte) *billing.Document {
	_, inputs := docjson.CutInputs(file)
	doc := &billing.Document{Number: number}
	if decode(inputs, &doc.Inputs) != nil {
		return nil
	}
	doc, err := billing.Recompute(doc)
	if err != nil {
		return nil
	}
	if again, err := docjson.Encode(doc); err != nil || !bytes.Equal(again, file) {
		return nil
	}
	return doc
}

// recomputeAny names the fields of a file, however it is laid out, that do not
// follow from its inputs. It returns the document as the file has it, or nil if it is none.
func recomputeAny(found *faults, at Fault, file []byte) *billing.Document {
	doc, err := audit.Decode(file)
	if err != nil {
		found.add(at, CheckRecomputed, "%v", err)
		return nil
	}
	if at.Document == "" {
		at.Document = doc.Number
	}
	if changes, err := audit.Unsound(doc, file); err != nil {
		found.add(at, CheckRecomputed, "it cannot be computed again: %v", err)
	} else if len(changes) > 0 {
		found.add(at, CheckRecomputed, "it does not follow from its inputs: %s", audit.Mismatch(changes))
	}
	return doc
}

func checkRegisters(found *faults, at Fault, doc *billing.Document) {
	if err := billing.CheckRegisters(doc); err != nil {
		found.add(at, CheckRegisters, "%v", err)
	}
}
