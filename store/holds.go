package store

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// HoldFilter chooses holds. Zero fields choose all, but Limit must be set.
type HoldFilter struct {
	Contract string
	Reason   billing.Reason
	After    string // a contract, for paging
	Limit    int
}

// Holds returns what the last run that looked could not bill, by contract.
func (s *Store) Holds(ctx context.Context, filter HoldFilter) ([]billing.Hold, error) {
	var where conditions
	where.addIf(filter.Contract != "", "contract = ?", filter.Contract)
	where.addIf(filter.Reason != "", "reason = ?", string(filter.Reason))
	where.addIf(filter.After != "", "contract > ?", filter.After)
	return read(ctx, s, func(t *tx) (holds []billing.Hold, err error) {
		var h billing.Hold
		var quantity string
		err = t.each([]any{&h.Contract, &h.Month, &h.Reason, &h.Message, &quantity}, func() error {
			if holds = append(holds, h); quantity == "" {
				return nil
			}
			q, err := dec.Parse(quantity)
			holds[len(holds)-1].Quantity = &q
			return err
		}, "SELECT contract, month, reason, message, quantity FROM holds"+where.sql()+" ORDER BY contract LIMIT ?", append(where.args, filter.Limit)...)
		return holds, err
	})
}

// HoldCount is how many contracts are held for one reason.
type HoldCount struct {
	Reason    billing.Reason `db:"reason" json:"reason"`
	Contracts int            `db:"contracts" json:"contracts"`
}

// HoldCounts returns the holds by reason.
func (s *Store) HoldCounts(ctx context.Context) ([]HoldCount, error) {
	return list[HoldCount](ctx, s, "SELECT reason, COUNT(*) AS contracts FROM holds GROUP BY reason ORDER BY reason")
}

// Release lets an implausible month through. The run holds who did it and why.
func (s *Store) Release(ctx context.Context, run int64, contract string, r billing.Release) error {
	return s.update(ctx, func(t *tx) error {
		return errors.Join(
			t.add("INSERT INTO releases (contract, month, run, quantity) VALUES (?)", contract, r.Month.String(), run, r.Quantity.String()),
			t.exec("DELETE FROM holds WHERE contract = ? AND month = ? AND reason = ?", contract, r.Month, string(billing.Implausible)),
			t.exec(wakeUp+" AND contract = ?", contract))
	})
}

// SetInstalment stores an operator's instalment, giving it the contract's next ordinal.
func (s *Store) SetInstalment(ctx context.Context, run int64, contract string, manual billing.ManualInstalment) error {
	return s.update(ctx, func(t *tx) error {
		if err := t.get(&manual.Ordinal, "SELECT COUNT(*) + 1 FROM manual_instalments WHERE contract = ?", contract); err != nil {
			return err
		}
		body, err := json.Marshal(manual)
		if err != nil {
			return err
		}
		return t.add("INSERT INTO manual_instalments (contract, ordinal, run, body) VALUES (?)", contract, manual.Ordinal, run, string(body))
	})
}
