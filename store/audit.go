package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// RawRecord is a document's row with nothing parsed, so that an audit can name a damaged column rather than fail on it.
type RawRecord struct {
	Seq                               int64
	Number, Serial, Contract, Ordinal string
	Date, DueDate, Period, Kind       string
	TotalCents, ToPayCents            string
	LatePoints, CustomerName          string
	Run, Style, Known                 string
	SHA256, Chain                     []byte
	PDFs                              [][]byte // the hashes of those written for it

	body []byte
}

// File returns the document's JSON file.
func (r *RawRecord) File() ([]byte, error) { return expand(r.body) }

// RawLedger is a contract's row of ledgers, with nothing parsed.
type RawLedger struct {
	BilledTo, Closed string
	BalanceCents     sql.NullString

	body []byte
}

// JSON returns the stored billing.Ledger as JSON.
func (l *RawLedger) JSON() ([]byte, error) {
	var ledger billing.Ledger
	if err := decodeLedger(l.body, &ledger, 0); err != nil {
		return nil, err
	}
	return json.Marshal(ledger)
}

// RawClaim is a row of billed_months.
type RawClaim struct{ Month, Round, Seq string }

// Trail is all that issuing has stored for one contract.
type Trail struct {
	Contract  string
	Documents []RawRecord // in the order issued
	Claims    []RawClaim
	Ledger    *RawLedger
	Account   RawAccount
	Sources   Sources
}

// Trails returns, from one snapshot, the trails of the contracts after one id and through another. An empty bound
// is open. It takes a range rather than a list, so that it also finds rows whose contract is otherwise unknown.
func (s *Store) Trails(ctx context.Context, after, through string) (map[string]*Trail, error) {
	return s.TrailsSince(ctx, after, through, 0)
}

// TrailsSince is Trails with only the documents after a Seq, and their sources.
func (s *Store) TrailsSince(ctx context.Context, after, through string, since int64) (map[string]*Trail, error) {
	var where conditions
	where.addIf(after != "", "contract > ?", after)
	where.addIf(through != "", "contract <= ?", through)
	trails := map[string]*Trail{}
	var id string
	var sight *Sight
	trail := func() *Trail {
		if trails[id] == nil {
			trails[id] = &Trail{Contract: id, Sources: Sources{sight: sight}}
		}
		return trails[id]
	}
	return trails, s.view(ctx, func(t *tx) (err error) {
		if sight, err = t.undos(); err != nil {
			return err
		}
		var r RawRecord
		var pdf []byte
		issued := conditions{slices.Clone(where.terms), slices.Clone(where.args)}
		issued.addIf(since > 0, "d.seq + 0 > ?", since) // the sum keeps the planner to the index of contracts
		err = t.each([]any{&id, &r.Seq, &r.Number, &r.Ordinal, &r.Date, &r.DueDate, &r.Period, &r.Kind, &r.TotalCents, &r.ToPayCents, &r.LatePoints, &r.CustomerName, &r.Run, &r.Style, &r.Known, &r.SHA256, &r.body, &pdf}, func() error {
			own := trail()
			if n := len(own.Documents); n == 0 || own.Documents[n-1].Seq != r.Seq {
				r.Contract = id
				own.Documents = append(own.Documents, r)
			}
			if last := &own.Documents[len(own.Documents)-1]; pdf != nil {
				last.PDFs = append(last.PDFs, pdf)
			}
			return nil
		}, `SELECT contract, d.seq, number, ordinal, day, due, period, kind, total, to_pay, late_points, customer_name, run, style, known, d.sha256, body, p.sha256
			FROM documents d LEFT JOIN pdfs p ON p.seq = d.seq`+issued.sql()+" ORDER BY contract, ordinal", issued.args...)
		if err != nil || (since > 0 && len(trails) == 0) {
			return err
		}
		if err := t.rawSources(where, &id, func() *Sources { return &trail().Sources }); err != nil || since > 0 {
			return err
		}
		var claim RawClaim
		err = t.each([]any{&id, &claim.Month, &claim.Round, &claim.Seq}, func() error {
			own := trail()
			own.Claims = append(own.Claims, claim)
			return nil
		}, "SELECT contract, month, round, seq FROM billed_months"+where.sql(), where.args...)
		if err != nil {
			return err
		}
		if err := t.rawAccounts(where, &id, func() *RawAccount { return &trail().Account }); err != nil {
			return err
		}
		var ledger RawLedger
		return t.each([]any{&id, &ledger.BilledTo, &ledger.Closed, &ledger.BalanceCents, &ledger.body}, func() error {
			trail().Ledger = new(ledger)
			return nil
		}, "SELECT contract, billed_to, closed, balance, body FROM ledgers"+where.sql(), where.args...)
	})
}

// Extent is the archive at one moment.
type Extent struct {
	Last      int64 // the Seq of the last document
	Unwritten []Span
	Periods   []PeriodTotal
}

// Extent returns, from one snapshot, how far the archive reaches.
func (s *Store) Extent(ctx context.Context) (Extent, error) {
	return read(ctx, s, func(t *tx) (e Extent, err error) {
		err = errors.Join(
			t.get(&e.Last, "SELECT COALESCE(MAX(seq), 0) FROM documents"),
			t.all(&e.Unwritten, "SELECT first_seq, last_seq FROM unwritten ORDER BY first_seq"),
			t.all(&e.Periods, "SELECT period, documents, total, invoices, estimated FROM period_totals ORDER BY period"))
		return e, err
	})
}

// EachLink calls f with each document through the given Seq, in order. The record is
// reused, and has only its Seq, Number, Serial, Contract, Date, Period, TotalCents and hashes.
func (s *Store) EachLink(ctx context.Context, through int64, f func(*RawRecord)) error {
	return s.EachLinkAfter(ctx, 0, through, f)
}

// EachLinkAfter is EachLink for the documents after a Seq.
func (s *Store) EachLinkAfter(ctx context.Context, after, through int64, f func(*RawRecord)) error {
	const page = 32 * rowsAtOnce // short transactions let SQLite fold its log while a run writes
	r := RawRecord{Seq: after}
	for rows := page; rows == page; {
		rows = 0
		err := s.view(ctx, func(t *tx) error {
			return t.each([]any{&r.Seq, &r.Number, &r.Serial, &r.Contract, &r.Date, &r.Period, &r.TotalCents, &r.SHA256, &r.Chain}, func() error {
				rows++
				f(&r)
				return nil
			}, "SELECT seq, number, serial, contract, day, period, total, sha256, chain FROM documents WHERE seq > ? AND seq <= ? ORDER BY seq LIMIT ?", r.Seq, through, page)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// IssueDates returns the date of each of the numbers that is a document's. A damaged date is zero.
func (s *Store) IssueDates(ctx context.Context, numbers []string) (map[string]civil.Day, error) {
	dates := make(map[string]civil.Day, len(numbers))
	var number, day string
	return dates, s.view(ctx, func(t *tx) error {
		return t.each([]any{&number, &day}, func() error {
			dates[number], _ = civil.ParseDay(day)
			return nil
		}, "SELECT number, day FROM documents WHERE number IN (?)", numbers)
	})
}

// BilledContracts returns the id of every contract that has a document, in no order.
func (s *Store) BilledContracts(ctx context.Context) ([]string, error) {
	return list[string](ctx, s, "SELECT DISTINCT contract FROM documents")
}

// Issuer is the command that issued a document.
type Issuer struct {
	Command   string `db:"command" json:"command"`
	Arguments string `db:"arguments" json:"arguments"`
	User      string `db:"actor" json:"user"`
	StartedAt string `db:"started_at" json:"started_at"`
}

// IssuerOf returns the command that issued the document.
func (s *Store) IssuerOf(ctx context.Context, r *Record) (Issuer, error) {
	return one[Issuer](ctx, s, "SELECT command, arguments, actor, started_at FROM runs WHERE id = ?", r.Run)
}
