package store

import (
	"encoding/json"
	"fmt"

	"github.com/bolletta/bolletta/billing"
)

const insertDeferred = "INSERT INTO deferred_rebills (contract, ordinal, run, body) VALUES (?)"

// Defer stores, under the batch's run, a rebill that waits for the contract's next invoice.
func (b *Batch) Defer(contract string, r *billing.DeferredRebill) {
	b.deferred = append(b.deferred, contract, r.Ordinal, b.Run, string(must(json.Marshal(r))))
	b.Wake(contract, 0)
}

func (b *batch) deferred() error {
	var id string
	var body []byte
	return b.t.each([]any{&id, &body}, func() error {
		if err := decodeOnto(&b.byID[id].Deferred, body); err != nil {
			return fmt.Errorf("a stored rebill of contract %s is damaged: %w", id, err)
		}
		return nil
	}, "SELECT contract, body FROM deferred_rebills WHERE contract IN (?) ORDER BY contract, ordinal", b.ids)
}
