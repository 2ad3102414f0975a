package store

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/bolletta/bolletta/billing"
)

// OpenAccounts is AccountsToBill without what is settled. If billing.Next then returns billing.ErrReopened, it needs that one.
func (s *Store) OpenAccounts(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, slices.Insert(slices.Clone(toBill), 0, (*batch).settled)...)
}

// settled does without a row that cannot be read: it only saves time.
func (b *batch) settled() error {
	var id, through string
	var body []byte
	return b.t.each([]any{&id, &through, &body}, func() error {
		var s billing.Settled
		if decodeOwn(body, &s) == nil && s.Through.String() == through {
			b.byID[id].Settled = &s
		}
		return nil
	}, "SELECT s.contract, through, body FROM settled s JOIN accounts a ON a.contract = s.contract AND a.point = s.point WHERE s.contract IN (?)", b.ids)
}

// Settle stores what is settled on a contract after the batch's documents, unless it is nil.
func (b *Batch) Settle(contract billing.Contract, s *billing.Settled) {
	if s != nil {
		b.settled = append(b.settled, contract[0].Contract, contract[0].Point, s.Through.String(), string(must(json.Marshal(s))))
	}
}

// settle replaces what was settled on the contracts that have new documents.
func (t *tx) settle(b *Batch) error {
	for docs := range slices.Chunk(b.Documents, largestSet) {
		contracts := make([]string, len(docs))
		for i := range docs {
			contracts[i] = docs[i].Contract
		}
		if err := t.exec(reopenAll+" WHERE contract IN (?)", contracts); err != nil {
			return err
		}
	}
	return t.add("INSERT INTO settled (contract, point, through, body) VALUES (?)", b.settled...)
}

const reopenAll = "DELETE FROM settled"

// reopen drops what the file's readings and curves reach back into. Billing itself notices every other change.
func (im *Import) reopen() error {
	if im.firstDay == 0 {
		return nil
	}
	const reached = " x WHERE x.point = settled.point AND x.day >= ? AND x.day <= settled.through AND x.import_id = ?)"
	return im.t.exec(reopenAll+" WHERE through >= ? AND (EXISTS (SELECT 1 FROM readings"+reached+" OR EXISTS (SELECT 1 FROM curves"+reached+")",
		im.firstDay, im.firstDay, im.id, im.firstDay, im.id)
}
