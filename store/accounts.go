package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Scope chooses contracts. Its zero value chooses all.
type Scope struct {
	Contract    string
	Awake       civil.Day   // those that a run on this day must look at
	Supplied    civil.Month // those billed here for a day of this month
	Billed      bool        // those with documents
	Instalments bool        // those that have, or had, a cuscinetto
	NotVoid     bool
}

func (c Scope) conditions() (where conditions) {
	where.addIf(c.Contract != "", "contract = ?", c.Contract)
	where.addIf(c.NotVoid, "void = 0")
	where.addIf(c.Awake != 0, "wake <= ?", c.Awake)
	if c.Supplied != 0 {
		where.addIf(true, "void = 0 AND first_day <= ?", c.Supplied.Last())
		where.addIf(true, "last_day >= ?", c.Supplied.First())
	}
	where.addIf(c.Billed, "EXISTS (SELECT 1 FROM ledgers l WHERE l.contract = a.contract)")
	where.addIf(c.Instalments, "EXISTS (SELECT 1 FROM ledgers l WHERE l.contract = a.contract AND balance IS NOT NULL)")
	return where
}

// CountContracts returns how many contracts are in the scope.
func (s *Store) CountContracts(ctx context.Context, scope Scope) (int, error) {
	where := scope.conditions()
	return one[int](ctx, s, "SELECT COUNT(*) FROM accounts a"+where.sql(), where.args...)
}

// Batches calls f with the ids of the contracts in the scope, in order and up to size at a time.
// No transaction is open meanwhile, so f may use the store.
func (s *Store) Batches(ctx context.Context, scope Scope, size int, f func(contracts []string) error) error {
	for after := ""; ; {
		page, err := s.ContractsAfter(ctx, scope, after, size)
		if err != nil || len(page) == 0 {
			return err
		}
		after = page[len(page)-1]
		if err := f(page); err != nil {
			return err
		}
	}
}

// ContractsAfter returns the next ids in the scope, in order and up to limit.
func (s *Store) ContractsAfter(ctx context.Context, scope Scope, after string, limit int) ([]string, error) {
	where := scope.conditions()
	where.addIf(true, "contract > ?", after)
	return list[string](ctx, s, "SELECT contract FROM accounts a"+where.sql()+" ORDER BY contract LIMIT ?", append(where.args, limit)...)
}

// Backlog returns, for each of the contracts, how many months before the given one are not billed yet.
func (s *Store) Backlog(ctx context.Context, contracts []string, before civil.Month) (map[string]int, error) {
	months := make(map[string]int, len(contracts))
	var id string
	var first, last, billed civil.Day
	return months, s.view(ctx, func(t *tx) error {
		return t.each([]any{&id, &first, &last, &billed}, func() error {
			months[id] = max(0, int(min(before, last.Month()+1)-max(first, billed+1).Month()))
			return nil
		}, "SELECT a.contract, first_day, last_day, billed_to FROM accounts a LEFT JOIN ledgers l ON l.contract = a.contract WHERE a.contract IN (?)", contracts)
	})
}

// Account returns all that is known of one contract.
func (s *Store) Account(ctx context.Context, contract string) (*billing.Account, error) {
	accounts, err := s.Accounts(ctx, []string{contract})
	if err != nil {
		return nil, err
	}
	return &accounts[0], nil
}

// Accounts returns all that is known of the contracts, in their order, from one snapshot.
func (s *Store) Accounts(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, append(slices.Clip(toBill), (*batch).receivables)...)
}

// AccountsToBill is Accounts without the receivables and their payments, which grow with a contract's age and which billing.Next does not need.
func (s *Store) AccountsToBill(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, toBill...)
}

var toBill = []func(*batch) error{(*batch).meters, (*batch).neighbours, (*batch).ledgers, (*batch).extras, (*batch).decisions, (*batch).deferred, (*batch).postings, (*batch).suspensions}

// accounts returns the contracts with their rows, and whatever else the loaders add.
func (s *Store) accounts(ctx context.Context, contracts []string, loaders ...func(*batch) error) ([]billing.Account, error) {
	accounts := make([]billing.Account, len(contracts))
	b := batch{ids: contracts, byID: make(map[string]*billing.Account, len(contracts))}
	issued := func(number string) (*billing.Document, error) {
		_, doc, err := s.Document(ctx, number)
		return doc, err
	}
	for i, id := range contracts {
		accounts[i].Issued, b.byID[id] = issued, &accounts[i]
		accounts[i].AllPostings = func() (*account.History, error) { return s.History(ctx, id) }
	}
	return accounts, s.view(ctx, func(t *tx) error {
		b.t = t
		err := b.contracts()
		for i := 0; i < len(loaders) && err == nil; i++ {
			err = loaders[i](&b)
		}
		return err
	})
}

// batch loads each kind of fact for many contracts with one query.
type batch struct {
	t    *tx
	ids  []string
	byID map[string]*billing.Account
}

func (b *batch) contracts() error {
	rows, err := b.t.termsRows(b.ids)
	for i := 0; i < len(b.ids) && err == nil; i++ {
		known := b.byID[b.ids[i]]
		if len(rows[b.ids[i]]) == 0 {
			return fmt.Errorf("contract %s: %w", b.ids[i], ErrNotFound)
		}
		known.Contract, err = decodeContract(rows[b.ids[i]])
	}
	return err
}

// meters asks once for each day from which readings are wanted, and most of a batch shares one.
func (b *batch) meters() error {
	after := map[civil.Day][]*billing.Account{}
	for _, id := range b.ids {
		var day civil.Day
		if s := b.byID[id].Settled; s != nil {
			day = s.Reading.Date
		}
		after[day] = append(after[day], b.byID[id])
	}
	for day, accounts := range after {
		points, curvesAfter := make([]string, len(accounts)), day
		for i, known := range accounts {
			points[i] = known.Contract[0].Point
		}
		if day != 0 {
			curvesAfter = day.Month().First() - 1
		}
		readings, err := b.t.readingsOf(points, day)
		if err != nil {
			return err
		}
		curves, err := b.t.curvesOf(points, curvesAfter)
		if err != nil {
			return err
		}
		for i, known := range accounts {
			known.Readings, known.Curves = readings[points[i]], curves[points[i]]
		}
	}
	return nil
}

// neighbours finds the contracts before and after each on its point.
func (b *batch) neighbours() error {
	var id string
	var first civil.Day
	var other metering.Days
	return b.t.each([]any{&id, &first, &other.First, &other.Last}, func() error {
		if known := b.byID[id]; other.Last < first {
			known.Previous = other
		} else if known.NextStart == 0 {
			known.NextStart = other.First
		}
		return nil
	}, `SELECT a.contract, a.first_day, n.first_day, n.last_day FROM accounts a JOIN accounts n ON n.point = a.point AND n.contract <> a.contract AND n.void = 0
		WHERE a.contract IN (?) ORDER BY n.first_day`, b.ids)
}

func (b *batch) ledgers() error {
	var id string
	var body []byte
	return b.t.each([]any{&id, &body}, func() error {
		var from civil.Month
		if s := b.byID[id].Settled; s != nil {
			from = s.FirstKept()
		}
		if err := decodeLedger(body, &b.byID[id].Ledger, from); err != nil {
			return fmt.Errorf("the stored ledger of contract %s is damaged: %w", id, err)
		}
		return nil
	}, "SELECT contract, body FROM ledgers WHERE contract IN (?)", b.ids)
}

// newest says that the row x is not undone, and that no later row of the table that stands has the same key.
func newest(table, key string) string {
	return fmt.Sprintf(`x.import_id NOT IN %[3]s AND NOT EXISTS (SELECT 1 FROM %[1]s later WHERE later.%[2]s = x.%[2]s AND later.import_id NOT IN %[3]s
		AND (later.import_id > x.import_id OR (later.import_id = x.import_id AND later.row_no > x.row_no)))`, table, key, undone)
}

func (b *batch) extras() error {
	var id, body string
	var billedApart int
	return b.t.each([]any{&id, &body, &billedApart}, func() error {
		extra := billing.Extra{OnlyWithSupply: billedApart == 0}
		err := json.Unmarshal([]byte(body), &extra)
		b.byID[id].Extras = append(b.byID[id].Extras, extra)
		return err
	}, "SELECT contract, body, billed_apart FROM extras x WHERE contract IN (?) AND "+newest("extras", "extra")+" ORDER BY extra", b.ids)
}

// decisions loads what operators have decided: releases and manual instalments.
func (b *batch) decisions() error {
	var id, text string
	var month civil.Month
	err := b.t.each([]any{&id, &month, &text}, func() error {
		quantity, err := dec.Parse(text)
		b.byID[id].Releases = append(b.byID[id].Releases, billing.Release{Month: month, Quantity: quantity})
		return err
	}, "SELECT contract, month, quantity FROM releases WHERE contract IN (?)", b.ids)
	if err != nil {
		return err
	}
	return b.t.each([]any{&id, &text}, func() error {
		b.byID[id].Manual = &billing.ManualInstalment{}
		return json.Unmarshal([]byte(text), b.byID[id].Manual)
	}, "SELECT contract, body FROM manual_instalments WHERE contract IN (?) ORDER BY contract, ordinal", b.ids)
}

// receivables loads all documents and the payments that name them, unless the supplier imports none.
func (b *batch) receivables() error {
	var imported bool
	if err := b.t.get(&imported, "SELECT EXISTS (SELECT 1 FROM payments WHERE import_id NOT IN "+undone+") OR EXISTS (SELECT 1 FROM debits)"); err != nil || !imported {
		return err
	}
	var id string
	var amount int64
	var body []byte
	err := b.t.each([]any{&id, &body}, func() error {
		var d account.Document
		err := json.Unmarshal(body, &d)
		r := billing.Receivable{Number: d.Number, Date: d.Date, DueDate: d.DueDate, ToPay: d.ToPay, LatePoints: d.LatePoints, Earlier: d.Earlier}
		b.byID[id].Receivables = append(b.byID[id].Receivables, r)
		return err
	}, "SELECT contract, body FROM postings WHERE contract IN (?) ORDER BY contract, ordinal", b.ids)
	if err != nil {
		return err
	}
	var p billing.Payment
	return b.t.each([]any{&id, &p.ID, &p.Invoice, &p.Date, &amount}, func() error {
		p.Amount = euros(amount).Decimal()
		b.byID[id].Payments = append(b.byID[id].Payments, p)
		return nil
	}, "SELECT contract, payment, invoice, paid_on, cents FROM matched_payments WHERE contract IN (?) ORDER BY paid_on, payment, position", b.ids)
}
