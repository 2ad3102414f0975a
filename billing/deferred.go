package billing

import (
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// DeferredRebill is a rebill that waits for its contract's next invoice. It covers only what differed
// when it was asked for, and that invoice ends it whether or not anything still differs.
type DeferredRebill struct {
	Ordinal int       `json:"ordinal"` // counts the contract's deferred rebills from 1
	Date    civil.Day `json:"date"`
	Rebill
	Stale     []StaleMonth  `json:"stale,omitempty"`
	TVLicence []civil.Month `json:"tv_licence,omitempty"` // the instalments to give back
}

// StaleMonth is a month that a deferred rebill found to differ.
type StaleMonth struct {
	Month civil.Month `json:"month"`
	// Documents is how many held its lines then. One more has recalculated it, and left the rebill nothing to do there.
	Documents int `json:"documents"`
}

// Deferral is what a rebill for the next invoice comes to on an open contract.
type Deferral struct {
	Rebill DeferredRebill // to keep, and give with Account.Deferred
	// Preview is the corrections that a plain rebill would issue. They have no real numbers, and are never issued.
	Preview []*Document
}

func (r *DeferredRebill) covers(month civil.Month) bool {
	return slices.ContainsFunc(r.Stale, func(s StaleMonth) bool { return s.Month == month })
}

// deferral turns the corrections that the rebill has made into a request for the next invoice. It is nil if there are none.
func (p *planner) deferral() *Deferral {
	if len(p.issued) == 0 {
		return nil
	}
	r := DeferredRebill{Ordinal: len(p.known.Deferred) + 1, Date: p.request.Date, Rebill: *p.request.Rebill}
	for _, doc := range p.issued {
		for i := range doc.Inputs.Months {
			if month := doc.Inputs.Months[i].Month; r.chooses(p.contract, month) {
				r.Stale = append(r.Stale, StaleMonth{month, len(p.known.Ledger.Entry(month).Documents)})
			}
		}
		for _, tv := range doc.Inputs.TVLicence {
			if tv.Amount.Sign() < 0 {
				r.TVLicence = append(r.TVLicence, tv.Month)
			}
		}
	}
	return &Deferral{r, p.issued}
}

// waiting returns the deferred rebills that no invoice has ended, less the months that have been recalculated since.
func (p *planner) waiting() (rebills []DeferredRebill) {
	for _, r := range p.known.Deferred {
		if r.Ordinal > p.ledger.Deferred {
			r.Stale = slices.DeleteFunc(slices.Clone(r.Stale), func(s StaleMonth) bool {
				entry := p.ledger.Entry(s.Month)
				return entry == nil || len(entry.Documents) != s.Documents
			})
			rebills = append(rebills, r)
		}
	}
	return rebills
}

// rebillApart corrects the deferred months that have only extras. No invoice carries those, so they cannot wait for one.
func (p *planner) rebillApart() error {
	var months []civil.Month
	for _, r := range p.waiting() {
		for _, s := range r.Stale {
			if p.ledger.hasExtrasApart(s.Month) {
				months = append(months, s.Month)
			}
		}
	}
	if slices.Sort(months); months == nil {
		return nil
	}
	return p.do(job{kind: Correction, apart: slices.Compact(months)})
}

// rebills reports whether an operator has asked for the month to be computed again, now or for this document.
func (d *draft) rebills(month civil.Month) bool {
	return (d.job.rebill != nil && d.looksAt(month)) || slices.ContainsFunc(d.in.Deferred, func(r DeferredRebill) bool { return r.covers(month) })
}

// deferredReasons joins the reasons of the chosen deferred rebills.
func (in *Inputs) deferredReasons(chosen func(*DeferredRebill) bool) string {
	var reasons []string
	for i := range in.Deferred {
		if r := &in.Deferred[i]; chosen(r) && !slices.Contains(reasons, r.Reason) {
			reasons = append(reasons, r.Reason)
		}
	}
	return strings.Join(reasons, "; ")
}

// carries reports whether the document changes anything that the rebill asked for.
func (in *Inputs) carries(r *DeferredRebill) bool {
	return slices.ContainsFunc(in.Months, func(m MonthInputs) bool { return r.covers(m.Month) }) ||
		slices.ContainsFunc(in.TVLicence, func(tv TVInstalment) bool { return tv.Amount.Sign() < 0 && slices.Contains(r.TVLicence, tv.Month) })
}
