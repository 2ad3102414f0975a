// Package explain shows where each figure of a document comes from. It reads what the document froze, never today's prices.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// Explanation is where each figure of a document comes from.
type Explanation struct {
	Document *billing.Document `json:"-"`
	Number   string            `json:"number"`
	Contract string            `json:"contract"`
	Issuer   *store.Issuer     `json:"issued_by,omitempty"` // only from a workspace
	Readings []Reading         `json:"readings"`
	Months   []MonthWorking    `json:"months"`
	Lines    []billing.Rated   `json:"lines"`
	// Sums lead from the lines to what is paid: the amounts that are not subtotals add up to ToPay.
	Sums  []Step        `json:"sums"`
	ToPay billing.Money `json:"to_pay"`
	// Instalment is the arithmetic of the rata fissa and of its reviews.
	Instalment []Step `json:"instalment,omitempty"`
	// Decisions are the adjustments, plans and void behind the document, or made on it since. Only from a workspace.
	Decisions []store.Decided `json:"decisions,omitempty"`
	// Fault is set if the document does not follow from its inputs. The working is then only what it should have been.
	Fault string `json:"fault,omitempty"`
}

// Reading is a reading that a document used, or set aside.
type Reading struct {
	billing.UsedReading
	SetAside string        `json:"set_aside,omitempty"` // why; empty if it was used
	Origin   *store.Origin `json:"origin,omitempty"`    // only from a workspace
}

// MonthWorking is how a month's consumption follows from the readings.
type MonthWorking struct {
	Month civil.Month `json:"month"`
	billing.Usage
	Method billing.Method `json:"method"`
	Steps  []string       `json:"steps"`
}

// Step is one amount and how it was reached.
type Step struct {
	Name     string        `json:"name"`
	Working  string        `json:"working,omitempty"`
	Amount   billing.Money `json:"amount"`
	Subtotal bool          `json:"subtotal,omitempty"`
}

// Issued explains a stored document, with the file and row of each reading.
func Issued(ctx context.Context, s *store.Store, number string) (*Explanation, error) {
	record, doc, err := s.Document(ctx, number)
	if err != nil {
		return nil, err
	}
	e, err := Document(doc)
	if err != nil {
		return nil, err
	}
	issuer, err := s.IssuerOf(ctx, record)
	if err != nil {
		return nil, err
	}
	e.Issuer = &issuer
	if e.Decisions, err = decisionsBehind(ctx, s, record, doc); err != nil {
		return nil, err
	}
	// A reissue copies its readings, so they are those that the first document could see.
	for first := doc; first.Inputs.Reissue != nil; {
		later := record.Seq
		if record, first, err = s.Document(ctx, first.Inputs.Reissue.Original.Number); err != nil {
			return nil, err
		} else if record.Seq >= later {
			return nil, fmt.Errorf("%s repeats %s, which was not issued before it: run `bolletta verify`", number, record.Number)
		}
	}
	for i := range e.Readings {
		r := &e.Readings[i]
		origin, err := s.ReadingOrigin(ctx, doc.Inputs.Contract[0].Point, &r.Reading, record.Known)
		if err != nil {
			return nil, fmt.Errorf("the import of the reading of %s: %w", r.Date, err)
		}
		r.Origin = &origin
	}
	return e, nil
}

// Document explains a document from itself alone.
func Document(doc *billing.Document) (*Explanation, error) {
	e := &Explanation{Document: doc, Number: doc.Number, Contract: doc.Contract, ToPay: doc.ToPay, Readings: []Reading{}, Months: []MonthWorking{}}
	fail := func(err error) (*Explanation, error) {
		return nil, fmt.Errorf("%s cannot be explained, and `bolletta verify` will find it at fault: %w", doc.Number, err)
	}
	changes, err := audit.Unsound(doc, audit.AsJSON(doc))
	if err != nil {
		return fail(err)
	}
	if len(changes) > 0 {
		e.Fault = audit.Mismatch(changes)
	} else if err := billing.CheckRegisters(doc); err != nil {
		e.Fault = err.Error()
	}
	if e.Lines, err = billing.Explain(doc); err != nil {
		return fail(err)
	}
	in := &doc.Inputs
	for _, r := range in.Readings {
		e.Readings = append(e.Readings, Reading{UsedReading: r})
	}
	for _, r := range in.SetAside {
		e.Readings = append(e.Readings, Reading{UsedReading: billing.UsedReading{Reading: r.Reading}, SetAside: r.Why})
	}
	slices.SortStableFunc(e.Readings, func(a, b Reading) int { return cmp.Compare(a.Date, b.Date) })
	for i := range in.Months {
		month := &in.Months[i]
		steps, err := billing.ExplainConsumption(doc, month)
		if err != nil {
			return fail(err)
		}
		if b := month.Billed; b != nil {
			steps = append(steps, fmt.Sprintf("recalculated (%s): %s stood billed, and only the lines that differ are on this document", b.Cause, b.Quantity))
		}
		for _, r := range in.Deferred {
			if slices.ContainsFunc(r.Stale, func(s billing.StaleMonth) bool { return s.Month == month.Month }) {
				steps = append(steps, fmt.Sprintf("a rebill of %s on %s left it to this document: %q", r.Months, r.Date, r.Reason))
			}
		}
		e.Months = append(e.Months, MonthWorking{month.Month, month.Usage, month.Method, steps})
	}
	e.Sums = sums(doc)
	if e.Fault == "" {
		e.Instalment = instalmentSteps(doc)
	}
	return e, nil
}
