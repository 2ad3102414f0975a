package verify

import (
	"bytes"
	"slices"
	"sync"

	quickjson "github.com/goccy/go-json"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/tariffs"
)

// Half of a document's text is inputs that thousands of others have too. Once one
// document has shown what such a text stands for, it need not be decoded and encoded again.
var sharedInputs = [...]struct {
	begins string
	copy   func(to, from *billing.Inputs)
}{
	{"\n  \"supplier\":", func(to, from *billing.Inputs) { to.Supplier = from.Supplier }},
	{"\n  \"rules\":", func(to, from *billing.Inputs) { to.Rules = from.Rules }},
	{"\n  \"offers\":", func(to, from *billing.Inputs) { to.Offers = from.Offers }},
	{"\n  \"rates\":", func(to, from *billing.Inputs) { to.Rates = from.Rates }},
}

// mostShared bounds the memory of a recomputer.
const mostShared = 1024

// recomputer is recomputeIssued for many documents. It is safe for concurrent use.
type recomputer struct {
	mu    sync.RWMutex
	known map[string]*billing.Inputs // by a shared text, those of a sound document that has it
}

func (r *recomputer) recompute(number string, file []byte) *billing.Document {
	own, shared := cutShared(file)
	if doc := r.fromKnown(number, own, shared); doc != nil {
		return doc
	}
	doc := recomputeIssued(number, file)
	if doc == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.known == nil || len(r.known) > mostShared {
		r.known = map[string]*billing.Inputs{}
	}
	for _, text := range shared {
		if r.known[string(text)] == nil {
			r.known[string(text)] = new(doc.Inputs)
		}
	}
	return doc
}

// fromKnown returns nil unless it knows all the shared texts, and the rest is byte for byte what the inputs give.
func (r *recomputer) fromKnown(number string, own []byte, shared [len(sharedInputs)][]byte) *billing.Document {
	doc := &billing.Document{Number: number}
	if _, inputs := docjson.CutInputs(own); quickjson.Unmarshal(inputs, &doc.Inputs) != nil {
		return nil
	}
	for i, text := range shared {
		r.mu.RLock()
		known := r.known[string(text)]
		r.mu.RUnlock()
		if known == nil || len(text) == 0 {
			return nil
		}
		sharedInputs[i].copy(&doc.Inputs, known)
	}
	frozen := doc.Inputs.Rates
	doc, err := billing.Recompute(doc)
	// A rate that was used is a copy of the frozen one, down to its pointers.
	if err != nil || !slices.EqualFunc(doc.Inputs.Rates, frozen, func(a, b tariffs.Rate) bool { return a == b }) {
		return nil
	}
	bare := *doc
	for _, input := range sharedInputs {
		input.copy(&bare.Inputs, &billing.Inputs{})
	}
	file, err := docjson.Encode(&bare)
	if again, _ := cutShared(file); err != nil || !bytes.Equal(again, own) {
		return nil
	}
	return doc
}

// cutShared parts a file into the texts of the shared inputs and the rest. Each input begins a line, and no text holds a line's end.
func cutShared(file []byte) (own []byte, shared [len(sharedInputs)][]byte) {
	own = make([]byte, 0, len(file)*2/3)
	for i, input := range sharedInputs {
		from := bytes.Index(file, []byte(input.begins))
		if from < 0 {
			continue
		}
		length := bytes.Index(file[from+1:], []byte("\n  \"")) + 1
		own, shared[i], file = append(own, file[:from]...), file[from:from+length], file[from+length:]
	}
	return append(own, file...), shared
}
