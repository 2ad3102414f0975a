package billing

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Settled stands for a contract's months and readings up to over a year ago, so that a night in the tenth year costs what it did in the second.
// It changes no document: wherever it might, Next returns ErrReopened.
type Settled struct {
	metering.Settled
	// Facts is a digest of all else that those months rest on, and of the Settled itself.
	Facts uint64 `json:"facts"`
}

// ErrReopened means that the account must be given again, whole and without its Settled.
var ErrReopened = errors.New("the contract's settled months must be looked at again")

// FirstKept returns the first of the ledger's months that must still be given: a bill's charts reach back to it.
func (s *Settled) FirstKept() civil.Month { return s.Month() - earlierMonths }

// settleEvery is how many months are settled at a time, since settling costs as much as reading them.
const settleEvery = 6

// readMeter reads the meter, from what is settled on if nothing has reopened that.
func (p *planner) readMeter() error {
	s := p.known.Settled
	if s == nil {
		p.meter = metering.Read(p.supply, p.point(), p.request.Date)
		return nil
	}
	var sound bool
	if p.meter, sound = metering.Resume(p.supply, p.point(), p.request.Date); !sound || p.request.Rebill != nil || p.waiting() != nil || s.Facts != p.facts(&s.Settled) {
		return ErrReopened
	}
	return nil
}

func (p *planner) point() metering.Point {
	point := metering.Point{Readings: p.known.Readings, Curves: p.known.Curves, NextStart: p.known.NextStart, Previous: p.known.Previous}
	if s := p.known.Settled; s != nil {
		point.Settled = &s.Settled
	}
	return point
}

// facts counts the documents too, since a rebill or a reissue changes old months.
func (p *planner) facts(s *metering.Settled) uint64 {
	extras := slices.DeleteFunc(slices.Clone(p.known.Extras), func(e Extra) bool { return e.From > s.Through })
	// A document holds the same values, so they can be encoded.
	text, _ := json.Marshal([]any{s, p.ledger.Documents, p.contract, &p.market.Rules, p.contract.profilesUsed(p.market.Profiles), p.known.Previous, append([]Extra{}, extras...)})
	return uint64(digest.Empty.Text(string(text)))
}

// settle returns what is settled after an invoice that has looked at every open month, or nil.
func (p *planner) settle() *Settled {
	var s *metering.Settled
	if p.known.Settled != nil {
		s = &p.known.Settled.Settled
	}
	if month := p.ledger.Last() - historyMonths - 1; s == nil || s.Month()+settleEvery <= month {
		if later := p.meter.Settle(p.point(), p.request.Date, month); later != nil && p.standsStill(later.Month()) {
			s = later
		}
	}
	if s == nil {
		return nil
	}
	return &Settled{*s, p.facts(s)}
}

// standsStill reports whether the months up to one are as the last invoice saw them, and wait for nothing.
func (p *planner) standsStill(through civil.Month) bool {
	apart := slices.ContainsFunc(p.known.Extras, func(e Extra) bool { return p.contract.billsApart(&e) })
	if apart || p.waiting() != nil || len(p.seen) != len(p.ledger.Months) {
		return false
	}
	for i := 0; i < len(p.seen) && p.seen[i].Month <= through; i++ {
		seen, billed := &p.seen[i], &p.ledger.Months[i]
		if !seen.Tiers.same(billed.Tiers) || seen.Tiers.YearFrom != billed.Tiers.YearFrom || billed.Tiers.Unconfirmed || billed.Quality == Estimated {
			return false
		}
	}
	return true
}

// isSettled reports whether the month is taken as it stands, unseen.
func (a *Account) isSettled(month civil.Month) bool {
	return a.Settled != nil && month <= a.Settled.Month()
}

// reaches returns ErrReopened if a document would rest on a day that is settled, or close to it.
func (a *Account) reaches(day civil.Day) error {
	if a.Settled != nil && day <= a.Settled.Through {
		return ErrReopened
	}
	return nil
}
