package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

// Head is the last document issued. It is zero in an empty archive.
type Head struct {
	Seq    int64     `db:"seq"`
	Number string    `db:"number"`
	Serial int       `db:"serial"`
	Date   civil.Day `db:"day"`
	Chain  []byte    `db:"chain"`
}

// Head returns the last document issued.
func (s *Store) Head(ctx context.Context) (Head, error) { return read(ctx, s, (*tx).head) }

func (t *tx) head() (head Head, err error) {
	if err = t.get(&head, "SELECT seq, number, serial, day, chain FROM documents ORDER BY seq DESC LIMIT 1"); errors.Is(err, ErrNotFound) {
		err = nil
	}
	return head, err
}

// NextSerial returns the serial of the next document if it is dated on the day.
// First is that of an archive's very first document.
func (h Head) NextSerial(date civil.Day, first int) int {
	switch {
	case h.Seq == 0:
		return first
	case h.Date.Year() == date.Year():
		return h.Serial + 1
	}
	return 1
}

// Link returns the hash chain after one more document: SHA-256 of the chain so far, then of the document's JSON file's SHA-256.
func Link(chain, fileHash []byte) []byte {
	sum := sha256.Sum256(append(slices.Clip(chain), fileHash...))
	return sum[:]
}

// Batch is the outcome of a run for some contracts, ready to be committed. The
// costly work of filling it needs no database, so batches can be filled side by side.
type Batch struct {
	Run, Style int64
	// FirstSerial is the serial that the numbers of its documents begin with.
	FirstSerial int
	Documents   []Sealed

	ledgers  []any
	looked   []string
	wakes    map[civil.Day][]string
	holds    []any
	deferred []any

	postings, checkpoints, settled, decisions []any
	voids                                     []string
}

// Sealed is a document with its file.
type Sealed struct {
	*billing.Document
	File   []byte
	SHA256 []byte
	Seq    int64 // set by Commit
	// Preview marks what a rebill would have issued, had it not been left to the next invoice. It is never stored.
	Preview bool

	ordinal int
	claims  []billing.Claim
	body    []byte
}

// Seal encodes a document.
func Seal(doc *billing.Document) (Sealed, error) {
	file, err := docjson.Encode(doc)
	sum := sha256.Sum256(file)
	return Sealed{Document: doc, File: file, SHA256: sum[:]}, err
}

// Add adds a contract's documents, which follow on from the ledger.
func (b *Batch) Add(ledger billing.Ledger, docs []*billing.Document) error {
	if len(docs) == 0 {
		return nil
	}
	for _, doc := range docs {
		sealed, err := Seal(doc)
		if err != nil {
			return err
		}
		ledger, sealed.claims = ledger.After(doc)
		sealed.ordinal, sealed.body = ledger.Documents, compress(sealed.File)
		b.Documents, b.postings = append(b.Documents, sealed), append(b.postings, postingRow(doc.Contract, sealed.ordinal, doc.Posting())...)
	}
	var billedTo civil.Day
	if last := ledger.Month(ledger.Last()); last != nil {
		billedTo = last.To
	}
	var balance any
	if plan := ledger.Position.Plan; plan != nil {
		balance = cents(plan.Balance)
	}
	body, err := encodeLedger(&ledger)
	b.ledgers = append(b.ledgers, docs[0].Contract, billedTo.String(), bit(ledger.Closed), balance, body)
	return err
}

// Wake sets the day on which a run must next look at the contract; zero is any day.
func (b *Batch) Wake(contract string, day civil.Day) {
	if b.wakes == nil {
		b.wakes = map[civil.Day][]string{}
	}
	b.wakes[day] = append(b.wakes[day], contract)
}

// SetHold replaces the contract's hold; nil clears it.
func (b *Batch) SetHold(contract string, hold *billing.Hold) {
	if b.looked = append(b.looked, contract); hold == nil {
		return
	}
	quantity := ""
	if hold.Quantity != nil {
		quantity = hold.Quantity.String()
	}
	b.holds = append(b.holds, contract, hold.Month.String(), string(hold.Reason), hold.Message, quantity)
}

// HoldsOnly returns a batch that stores the holds, and issues nothing.
func (b *Batch) HoldsOnly() *Batch { return &Batch{looked: b.looked, holds: b.holds} }

// Commit issues the batch's documents and stores what else it holds, all or nothing.
// It refuses numbers that are not the very next, and a date before the last document's.
func (s *Store) Commit(ctx context.Context, b *Batch) error {
	if len(b.Documents) == 0 && len(b.wakes) == 0 && len(b.looked) == 0 {
		return nil
	}
	return s.update(ctx, func(t *tx) error { return t.commit(b) })
}

func (t *tx) commit(b *Batch) error {
	if len(b.Documents) > 0 {
		if err := t.issue(b); err != nil {
			return err
		}
	}
	for day, contracts := range b.wakes {
		if err := t.exec("UPDATE accounts SET wake = ? WHERE contract IN (?)", day, contracts); err != nil {
			return err
		}
	}
	if err := t.post(b); err != nil {
		return err
	}
	if err := t.settle(b); err != nil {
		return err
	}
	if err := t.add(insertDeferred, b.deferred...); err != nil {
		return err
	}
	if len(b.looked) > 0 {
		if err := t.exec("DELETE FROM holds WHERE contract IN (?)", b.looked); err != nil {
			return err
		}
	}
	return t.add("INSERT INTO holds (contract, month, reason, message, quantity) VALUES (?)", b.holds...)
}

func (t *tx) issue(b *Batch) error {
	head, err := t.head()
	if err != nil {
		return err
	}
	if first := b.Documents[0]; first.Date < head.Date || b.FirstSerial != head.NextSerial(first.Date, b.FirstSerial) {
		return fmt.Errorf("%s of %s does not follow %s of %s: something else has issued documents meanwhile, so run again", first.Number, first.Date, head.Number, head.Date)
	}
	known, err := t.nextID("imports")
	if err != nil {
		return err
	}
	var documents, claims []any
	totals := map[civil.Month]*PeriodTotal{}
	chain := head.Chain
	for i := range b.Documents {
		d := &b.Documents[i]
		d.Seq, chain = head.Seq+1+int64(i), Link(chain, d.SHA256)
		documents = append(documents, d.Seq, d.Number, b.FirstSerial+i, d.Contract, d.ordinal, d.Date.String(), d.DueDate.String(), d.Period.String(),
			string(d.Kind), cents(d.Total), cents(d.ToPay), d.OfferTerms().LatePoints.String(), b.Run, b.Style, known-1, d.SHA256, chain, d.body, d.Customer.Name)
		for _, claim := range d.claims {
			claims = append(claims, d.Contract, claim.Month.String(), claim.Round, d.Seq)
		}
		if totals[d.Period] == nil {
			totals[d.Period] = &PeriodTotal{}
		}
		totals[d.Period].Add(d.Document)
	}
	var periods []any
	for _, period := range slices.Sorted(maps.Keys(totals)) {
		total := totals[period]
		periods = append(periods, period.String(), total.Documents, total.Cents, total.Invoices, total.Estimated)
	}
	for _, step := range []queue{
		{statement: `INSERT INTO documents (seq, number, serial, contract, ordinal, day, due, period, kind, total, to_pay, late_points,
			run, style, known, sha256, chain, body, customer_name) VALUES (?)`, values: documents},
		{statement: "INSERT INTO billed_months (contract, month, round, seq) VALUES (?)", values: claims},
		{statement: `INSERT INTO ledgers (contract, billed_to, closed, balance, body) VALUES (?) ON CONFLICT (contract) DO UPDATE
			SET billed_to = excluded.billed_to, closed = excluded.closed, balance = excluded.balance, body = excluded.body`, values: b.ledgers},
		{statement: `INSERT INTO period_totals (period, documents, total, invoices, estimated) VALUES (?) ON CONFLICT (period) DO UPDATE
			SET documents = period_totals.documents + excluded.documents, total = period_totals.total + excluded.total,
				invoices = period_totals.invoices + excluded.invoices, estimated = period_totals.estimated + excluded.estimated`, values: periods},
		{statement: "INSERT INTO unwritten (first_seq, last_seq) VALUES (?)", values: []any{head.Seq + 1, head.Seq + int64(len(b.Documents))}},
	} {
		if err := t.add(step.statement, step.values...); err != nil {
			return fmt.Errorf("issuing %s and the %d after it: %w", b.Documents[0].Number, len(b.Documents)-1, err)
		}
	}
	return t.note(issuedNote, Issue{b.Run, b.Style, hex.EncodeToString(chain)})
}

// PeriodTotal sums up the documents of one period.
type PeriodTotal struct {
	Period    civil.Month `db:"period"`
	Documents int         `db:"documents"`
	Cents     int64       `db:"total"`
	Invoices  int         `db:"invoices"`  // periodic and closing
	Estimated int         `db:"estimated"` // of the invoices
}

// Add counts a document of the period.
func (p *PeriodTotal) Add(doc *billing.Document) {
	p.Documents++
	p.Cents += cents(doc.Total)
	if doc.Kind != billing.Correction && doc.Replaces == "" {
		p.Invoices++
		if doc.Estimated() {
			p.Estimated++
		}
	}
}

// PeriodTotals returns the totals of every period, in order.
func (s *Store) PeriodTotals(ctx context.Context) ([]PeriodTotal, error) {
	return list[PeriodTotal](ctx, s, "SELECT period, documents, total, invoices, estimated FROM period_totals ORDER BY period")
}

// SaveStyle stores what documents are about to be printed with, if it is new, and returns its id.
func (s *Store) SaveStyle(ctx context.Context, body []byte) (int64, error) {
	sum := sha256.Sum256(body)
	hash := hex.EncodeToString(sum[:])
	id, err := one[int64](ctx, s, "SELECT id FROM styles WHERE sha256 = ?", hash)
	if !errors.Is(err, ErrNotFound) {
		return id, err
	}
	err = s.update(ctx, func(t *tx) error {
		if id, err = t.nextID("styles"); err != nil {
			return err
		}
		return t.add("INSERT INTO styles (id, sha256, body) VALUES (?)", id, hash, body)
	})
	return id, err
}

// Style returns what SaveStyle stored.
func (s *Store) Style(ctx context.Context, id int64) ([]byte, error) {
	return one[[]byte](ctx, s, "SELECT body FROM styles WHERE id = ?", id)
}
