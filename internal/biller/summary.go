package biller

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// examples is how many holds of one reason, and how many notices, a summary keeps. All are counted.
const examples = 10

// Summary is a job's control totals.
type Summary struct {
	Date   civil.Day `json:"date"`
	DryRun bool      `json:"dry_run,omitempty"`
	// Recovered counts documents of an interrupted run whose files were written now.
	Recovered int `json:"recovered,omitempty"`

	Documents   int    `json:"documents"`
	Periodic    int    `json:"periodic"`
	Closing     int    `json:"closing"`
	Corrections int    `json:"corrections"`
	CreditNotes int    `json:"credit_notes"`
	Estimated   int    `json:"estimated"` // invoices whose month rests on an estimate
	First       string `json:"first,omitempty"`
	Last        string `json:"last,omitempty"`
	// Digest stands for the exact bytes of all the documents, in order.
	Digest string `json:"digest,omitempty"`

	Power     Energy             `json:"power"`
	Gas       Energy             `json:"gas"`
	VAT       []billing.VATEntry `json:"vat,omitempty"`
	Total     billing.Money      `json:"total"`
	TVLicence billing.Money      `json:"tv_licence"`
	ToPay     billing.Money      `json:"to_pay"`

	// Deferred counts the contracts whose rebill waits for their next invoice, and DeferredTotal is their differences with VAT.
	Deferred      int           `json:"deferred,omitempty"`
	DeferredTotal billing.Money `json:"deferred_total,omitzero"`

	Due   int    `json:"due"` // contracts that got a document, or were held
	Held  int    `json:"held"`
	Holds []Held `json:"holds,omitempty"`

	Late        int           `json:"late"`
	Indemnities billing.Money `json:"indemnities"`
	Credited    bool          `json:"indemnities_credited,omitempty"`
	Unconfirmed []string      `json:"unconfirmed,omitempty"`
	NoticeCount int           `json:"notice_count,omitempty"`
	Notices     []string      `json:"notices,omitempty"`
	Rollovers   []string      `json:"rollovers,omitempty"` // all that were assumed
	Lacks       Lacks         `json:"bills_lack,omitempty"`

	// Hashes are the SHA-256 of one batch's files, which Add folds into Digest.
	Hashes []byte `json:"hashes,omitempty"`

	prepared bool
	rebill   bool
	previews []store.Sealed // of one batch's deferred rebills
}

// Energy is what was billed of one commodity, net of what was taken back.
type Energy struct {
	Quantity decimal.Decimal `json:"quantity"`
	// Amount is the lines per kWh or Smc, before VAT: over Quantity, the average price.
	Amount billing.Money `json:"amount"`
}

// Held is the holds of one reason.
type Held struct {
	Reason   billing.Reason `json:"reason"`
	Count    int            `json:"count"`
	Examples []billing.Hold `json:"examples"`
}

// NeedsAttention reports whether contracts were held.
func (s *Summary) NeedsAttention() bool { return s.Held > 0 }

// HoldsStored reports whether `holds` knows of these: a dry run and a rebill store none.
func (s *Summary) HoldsStored() bool { return !s.rebill && (!s.DryRun || s.prepared) }

func (s *Summary) addNotice(notice string) {
	s.NoticeCount, s.Notices = s.NoticeCount+1, some(s.Notices, []string{notice})
}

func (s *Summary) addContract(id string, result billing.Result) {
	for _, warning := range result.Warnings {
		s.addNotice(id + ": " + warning)
	}
	if len(result.Documents) > 0 || result.Hold != nil {
		s.Due++
	}
	if result.Hold != nil {
		s.addHeld(Held{result.Hold.Reason, 1, []billing.Hold{*result.Hold}})
	}
}

func (s *Summary) addHeld(more Held) {
	at, found := slices.BinarySearchFunc(s.Holds, more.Reason, func(h Held, r billing.Reason) int { return cmp.Compare(h.Reason, r) })
	if !found {
		s.Holds = slices.Insert(s.Holds, at, Held{Reason: more.Reason})
	}
	held := &s.Holds[at]
	s.Held, held.Count, held.Examples = s.Held+more.Count, held.Count+more.Count, some(held.Examples, more.Examples)
}

func some[T any](kept, more []T) []T {
	return append(kept, more[:min(len(more), examples-len(kept))]...)
}

func (s *Summary) addDocuments(docs []store.Sealed) {
	for i := range docs {
		doc := &docs[i]
		s.Documents, s.First, s.Last, s.Hashes = s.Documents+1, cmp.Or(s.First, doc.Number), doc.Number, append(s.Hashes, doc.SHA256...)
		s.count(doc.Document)
		energy := &s.Power
		if doc.Commodity == tariffs.Gas {
			energy = &s.Gas
		}
		energy.Quantity = energy.Quantity.Add(doc.NetQuantity())
		for l := range doc.Lines {
			if line := &doc.Lines[l]; line.Part == billing.PartConsumption {
				energy.Amount = energy.Amount.Plus(line.Amount)
			}
		}
		s.addVAT(doc.VAT)
		s.Total, s.TVLicence, s.ToPay = s.Total.Plus(doc.Total), s.TVLicence.Plus(doc.TVLicence), s.ToPay.Plus(doc.ToPay)
		if late := doc.Late; late != nil {
			s.Late, s.Indemnities, s.Credited = s.Late+1, s.Indemnities.Plus(late.Indemnity), late.Credited
		}
		s.addUnconfirmed(doc.Unconfirmed())
		s.Lacks.Add(doc.Lacks()...)
		for _, notice := range doc.Notices() {
			s.addNotice(doc.Contract + ", " + doc.Number + ": " + notice)
		}
		for _, rollover := range doc.Rollovers() {
			s.Rollovers = append(s.Rollovers, doc.Contract+", "+doc.Number+": "+rollover)
		}
	}
}

// addDeferral counts a rebill that waits for an invoice. Its preview goes into the digest, so that an approval covers it.
func (s *Summary) addDeferral(d *billing.Deferral) error {
	s.Deferred++
	for _, doc := range d.Preview {
		sealed, err := store.Seal(doc)
		if err != nil {
			return err
		}
		sealed.Preview = true
		s.DeferredTotal, s.Hashes, s.previews = s.DeferredTotal.Plus(doc.Total), append(s.Hashes, sealed.SHA256...), append(s.previews, sealed)
	}
	return nil
}

func (s *Summary) count(doc *billing.Document) {
	switch doc.Kind {
	case billing.Periodic:
		s.Periodic++
	case billing.Closing:
		s.Closing++
	case billing.Correction:
		s.Corrections++
	}
	if doc.Type == billing.CreditNote {
		s.CreditNotes++
	}
	if doc.Kind != billing.Correction && doc.Estimated() {
		s.Estimated++
	}
}

func (s *Summary) addVAT(entries []billing.VATEntry) {
	for _, e := range entries {
		at, found := slices.BinarySearchFunc(s.VAT, e, func(a, b billing.VATEntry) int { return cmp.Or(a.Rate.Cmp(b.Rate), cmp.Compare(a.Nature, b.Nature)) })
		if !found {
			s.VAT = slices.Insert(s.VAT, at, billing.VATEntry{Rate: e.Rate, Nature: e.Nature})
		}
		s.VAT[at].Taxable, s.VAT[at].Tax = s.VAT[at].Taxable.Plus(e.Taxable), s.VAT[at].Tax.Plus(e.Tax)
	}
}

func (s *Summary) addUnconfirmed(names []string) {
	for _, name := range names {
		if at, found := slices.BinarySearch(s.Unconfirmed, name); !found {
			s.Unconfirmed = slices.Insert(s.Unconfirmed, at, name)
		}
	}
}

// Add takes in the summary of the next batch.
func (s *Summary) Add(batch *Summary) {
	s.Documents, s.Periodic, s.Closing = s.Documents+batch.Documents, s.Periodic+batch.Periodic, s.Closing+batch.Closing
	s.Corrections, s.CreditNotes, s.Estimated = s.Corrections+batch.Corrections, s.CreditNotes+batch.CreditNotes, s.Estimated+batch.Estimated
	s.First, s.Last, s.Due = cmp.Or(s.First, batch.First), cmp.Or(batch.Last, s.Last), s.Due+batch.Due
	// Folding file by file makes the digest the same however the contracts fell into batches.
	for hash := range slices.Chunk(batch.Hashes, sha256.Size) {
		s.Digest = hex.EncodeToString(store.Link([]byte(s.Digest), hash)[:12])
	}
	s.Power = Energy{s.Power.Quantity.Add(batch.Power.Quantity), s.Power.Amount.Plus(batch.Power.Amount)}
	s.Gas = Energy{s.Gas.Quantity.Add(batch.Gas.Quantity), s.Gas.Amount.Plus(batch.Gas.Amount)}
	s.addVAT(batch.VAT)
	s.Total, s.TVLicence, s.ToPay = s.Total.Plus(batch.Total), s.TVLicence.Plus(batch.TVLicence), s.ToPay.Plus(batch.ToPay)
	s.Deferred, s.DeferredTotal = s.Deferred+batch.Deferred, s.DeferredTotal.Plus(batch.DeferredTotal)
	for _, held := range batch.Holds {
		s.addHeld(held)
	}
	s.Late, s.Indemnities, s.Credited = s.Late+batch.Late, s.Indemnities.Plus(batch.Indemnities), s.Credited || batch.Credited
	s.addUnconfirmed(batch.Unconfirmed)
	s.Lacks.Add(batch.Lacks...)
	s.NoticeCount, s.Notices = s.NoticeCount+batch.NoticeCount, some(s.Notices, batch.Notices)
	s.Rollovers = append(s.Rollovers, batch.Rollovers...)
}
