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
		b, err := Reckon(*histories[id], policy, seen)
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
			claims = append(claims, claim{Share{id, it.Number, it.Open()}, it.Date})
		}
		claims = append(claims, claim{Share{Contract: id, Amount: b.Shortfall()}, civil.Never})
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.Invoice, b.Invoice)) })
	left := Euro(amount.Decimal().Abs())
	for _, c := range claims {
		if c.Amount = left.take(c.Amount); c.Amount.Sign() > 0 {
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
