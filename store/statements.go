package store

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Decided is a decision with who made it, and when.
type Decided struct {
	account.Decision
	Run       int64  `json:"run"`
	User      string `json:"user"`
	StartedAt string `json:"started_at"`
}

// Decisions returns what operators did to a contract's account, in order.
func (s *Store) Decisions(ctx context.Context, contract string) ([]Decided, error) {
	return read(ctx, s, func(t *tx) (all []Decided, err error) {
		var by Decided
		var body []byte
		err = t.each([]any{&body, &by.Run, &by.User, &by.StartedAt}, func() error {
			all = append(all, by)
			if err := json.Unmarshal(body, &all[len(all)-1].Decision); err != nil {
				return fmt.Errorf("a stored decision on contract %s is damaged: %w", contract, err)
			}
			return nil
		}, "SELECT body, run, actor, started_at FROM decisions JOIN runs ON id = run WHERE contract = ? ORDER BY ordinal", contract)
		return all, err
	})
}

// ContractsOf returns a customer's contracts, the oldest first.
func (s *Store) ContractsOf(ctx context.Context, customer string) ([]string, error) {
	contracts, err := list[string](ctx, s, "SELECT contract FROM accounts WHERE customer = ? ORDER BY first_day, contract", customer)
	if err == nil && len(contracts) == 0 {
		err = fmt.Errorf("customer %s: %w", customer, ErrNotFound)
	}
	return contracts, err
}

// ListedPayment is the newest row of a payment, with the accounts that it is on. It has none if it is unmatched or cancelled.
type ListedPayment struct {
	ID        string          `json:"payment"`
	Invoice   string          `json:"invoice,omitempty"`
	Contract  string          `json:"contract,omitempty"`
	Customer  string          `json:"customer,omitempty"`
	Date      civil.Day       `json:"date,omitzero"`
	Amount    billing.Money   `json:"amount"`
	Cancelled bool            `json:"cancelled,omitempty"`
	Matched   []account.Share `json:"matched"`
	File      string          `json:"file"`
	Row       int             `json:"row"`
	// Note is the payer and the text of a movement on a bank's statement.
	Note string `json:"note,omitempty"`
}

// PaymentFilter chooses payments. Its zero value chooses all.
type PaymentFilter struct {
	ID        string
	Unmatched bool
	Contract  string // those on its account
}

// EachPayment calls f with the payments, by date and id. F must not use the store.
func (s *Store) EachPayment(ctx context.Context, filter PaymentFilter, f func(*ListedPayment)) error {
	var where conditions
	where.addIf(true, newest("payments", "payment"))
	where.addIf(filter.ID != "", "x.payment = ?", filter.ID)
	where.addIf(filter.Unmatched, unmatched)
	where.addIf(filter.Contract != "", "x.payment IN (SELECT payment FROM matched_payments WHERE contract = ?)", filter.Contract)
	return s.view(ctx, func(t *tx) error {
		var row ListedPayment
		var last *ListedPayment
		var share account.Share
		var amount, part, cancelled int64
		into := []any{&row.ID, &row.Invoice, &row.Contract, &row.Customer, &row.Date, &amount, &cancelled, &row.File, &row.Row, &share.Contract, &share.Invoice, &part, &row.Note}
		err := t.each(into, func() error {
			if last != nil && last.ID != row.ID {
				f(last)
				last = nil
			}
			if last == nil {
				last = new(row)
				last.Amount, last.Cancelled, last.Matched = euros(amount), cancelled != 0, []account.Share{}
			}
			if share.Amount = euros(part); share.Contract != "" {
				last.Matched = append(last.Matched, share)
			}
			return nil
		}, `SELECT x.payment, x.invoice, x.contract, x.customer, x.day, x.cents, x.cancelled, i.name, x.row_no,
				COALESCE(own.contract, ''), COALESCE(p.invoice, ''), COALESCE(p.cents, 0),
				COALESCE((SELECT MAX(note) FROM movements m WHERE m.payment = x.payment), '')
			FROM payments x JOIN imports i ON i.id = x.import_id LEFT JOIN matched_payments p ON p.payment = x.payment
			LEFT JOIN accounts own ON own.contract = p.contract`+where.sql()+" ORDER BY x.day, x.payment, p.position", where.args...)
		if err == nil && last != nil {
			f(last)
		}
		return err
	})
}

// ExtrasLeftOut returns the once-only extras of schema 1 that are dated outside the months supplied. No document of its own is made for those.
func (s *Store) ExtrasLeftOut(ctx context.Context) ([]billing.Extra, error) {
	return read(ctx, s, func(t *tx) (extras []billing.Extra, err error) {
		var body []byte
		var first, last civil.Day
		err = t.each([]any{&body, &first, &last}, func() error {
			var e billing.Extra
			err := json.Unmarshal(body, &e)
			if month := e.From.Month(); !e.Daily && !e.Price.IsZero() && (month < first.Month() || month > last.Month()) {
				extras = append(extras, e)
			}
			return err
		}, `SELECT body, first_day, last_day FROM extras x JOIN accounts a ON a.contract = x.contract
			WHERE billed_apart = 0 AND a.void = 0 AND `+newest("extras", "extra")+" ORDER BY x.contract, extra")
		return extras, err
	})
}
