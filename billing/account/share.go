package account

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Share is the part of a customer's payment that goes to one contract, and perhaps to one of its documents.
type Share struct {
	Contract string `json:"contract"`
	Invoice  string `json:"invoice,omitempty"`
	Amount   Money  `json:"amount"`
}

// ShareOut shares a payment among a customer's contracts, which come oldest first, each with its postings. It goes to their
// open documents, oldest first, and a negative one to their credits. What is over goes to the newest contract.
func ShareOut(amount Money, date civil.Day, contracts []string, histories map[string]*History, policy *Policy) (shares []Share, err error) {
	type claim struct {
		Share
		date civil.Day
	}
	var claims []claim
	back, early, seen := amount.Sign() < 0, date < policy.From, civil.Never
	if early {
		seen = date
	}
	for _, id := range contracts {
		h := histories[id]
		if h.Checkpoint != nil && date <= h.Checkpoint.Through {
			return nil, ErrNeedsHistory
		}
		b, err := Reckon(*h, policy, seen)
		switch {
		case err != nil:
			return nil, err
		case back:
			claims = append(claims, claim{Share: Share{Contract: id, Amount: b.Credit()}})
			continue
		case early: // it is one of the payments that are assumed, on each of the contracts
			claims = append(claims, claim{Share: Share{Contract: id, Amount: b.Assumed}})
		}
		for _, it := range b.Items {
			byOthers, byOwn := it.settledAfter(date, h.Payments)
			// What has a later payment of its own, such as a debit, yields to all else that was billed by the day.
			claims = append(claims, claim{Share{id, it.Number, byOthers}, it.Date})
			if it.Date <= date {
				claims = append(claims, claim{Share{id, it.Number, byOwn}, date + 1})
			}
			for _, part := range it.Parts { // a plan's part is as old as a bill that falls due with it
				claims = append(claims, claim{Share{id, it.Number, part.Open}, it.Date + part.Due - it.DueDate})
			}
		}
		claims = append(claims, claim{Share{Contract: id, Amount: b.Shortfall()}, civil.Never})
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.Invoice, b.Invoice)) })
	left := Euro(amount.Decimal().Abs())
	for _, c := range claims {
		c.Amount = left.take(c.Amount)
		if at := slices.IndexFunc(shares, func(s Share) bool { return s.Contract == c.Contract && s.Invoice == c.Invoice }); at >= 0 {
			shares[at].Amount.add(c.Amount)
		} else if c.Amount.Sign() > 0 {
			shares = append(shares, c.Share)
		}
	}
	if left.Sign() > 0 || len(shares) == 0 {
		shares = append(shares, Share{Contract: contracts[len(contracts)-1], Amount: left})
	}
	for i := 0; back && i < len(shares); i++ {
		shares[i].Amount = shares[i].Amount.Neg()
	}
	return shares, nil
}

// settledAfter returns what was settled after the day, corrections apart: by other postings, and by the item's own payments.
// A payment of that day that is imported late comes before those, or the item would seem paid late.
func (it *Item) settledAfter(date civil.Day, payments []Payment) (byOthers, byOwn Money) {
	for _, s := range it.Settled {
		if s.Date > date {
			byOthers.add(s.Amount)
		}
	}
	for _, p := range payments {
		if p.Date > date && p.Amount.IsPositive() && !p.Cancelled && it.Is(p.Invoice) {
			byOwn.add(byOthers.take(Euro(p.Amount)))
		}
	}
	return byOthers, byOwn
}
