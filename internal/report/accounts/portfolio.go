package accounts

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/tariffs"
)

// Standing is a running instalment plan and where it is heading.
type Standing struct {
	Holder
	BilledTo   civil.Month   `json:"billed_to"`
	Instalment billing.Money `json:"instalment"`
	Balance    billing.Money `json:"balance"` // negative is the customer's debt
	// YearEnd is the last month of the supply year, or of the plan if it Settles by then.
	YearEnd civil.Month `json:"year_end"`
	Settles bool        `json:"settles,omitempty"`
	// Expected is the balance after YearEnd, before any settlement. If it is nil, Unknown says why.
	Expected *billing.Money `json:"expected,omitempty"`
	Unknown  string         `json:"unknown,omitempty"`
}

// Portfolio sums up the cuscinetti.
type Portfolio struct {
	// Debts, Credits and Balance are of all contracts, whatever the limit.
	Debts   billing.Money `json:"debts"`
	Credits billing.Money `json:"credits"`
	Balance billing.Money `json:"balance"`
	Listed  int           `json:"listed"`
	// Expected is the sum over those listed that have one, and nil if none has. Unknown counts the others.
	Expected *billing.Money `json:"expected,omitempty"`
	Unknown  int            `json:"unknown"`
}

var errEnough = errors.New("the limit is reached")

// Cuscinetti calls each for the running plans, the largest debt first. A limit of zero lists all.
func Cuscinetti(ctx context.Context, w *workspace.Workspace, limit int, each func(*Standing)) (*Portfolio, error) {
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	p := &Portfolio{}
	if p.Debts, p.Credits, err = w.Store.CuscinettoSums(ctx); err != nil {
		return nil, err
	}
	p.Balance = p.Debts.Plus(p.Credits)
	err = w.Store.ByCuscinetto(ctx, func(page []string) error {
		for contracts := range slices.Chunk(page, batchSize) {
			found, err := w.Store.AccountsWithLedgers(ctx, contracts)
			if err != nil {
				return err
			}
			for i := range found {
				if s := standingOf(market, &found[i]); s != nil {
					each(s)
					if p.count(s); p.Listed == limit {
						return errEnough
					}
				}
			}
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return p, err
}

func (p *Portfolio) count(s *Standing) {
	switch p.Listed++; {
	case s.Expected == nil:
		p.Unknown++
	case p.Expected == nil:
		p.Expected = s.Expected
	default:
		p.Expected = new(p.Expected.Plus(*s.Expected))
	}
}

// standingOf returns nil for a contract with no running plan.
func standingOf(market *billing.Market, account *billing.Account) *Standing {
	plan, contract, last := account.Ledger.Position.Plan, account.Contract, account.Ledger.Last()
	if plan == nil || plan.Settled {
		return nil
	}
	s := &Standing{Holder: holderOf(contract), BilledTo: last, Instalment: plan.Amount, Balance: plan.Balance}
	s.YearEnd = contract.SupplyYearEnd(last+1, &market.Rules)
	for month := last; month <= s.YearEnd && !s.Settles; month++ {
		next := market.Offers[contract.In(month+1).Offer]
		if contract.End() <= month.Last() || (next != nil && !next.Instalments) {
			s.YearEnd, s.Settles = month, true
		}
	}
	if s.YearEnd == last {
		s.Unknown = "the plan has ended, and the next run settles it"
	} else if expected, err := expectedBalance(market, contract, plan, last, s.YearEnd); err != nil {
		s.Unknown = err.Error()
	} else {
		s.Expected = &expected
	}
	return s
}

// expectedBalance adds the instalments to come, and takes off those months' part of a year's quote
// for the basis: a twelfth each of what is fixed, and the profile's share of what goes with consumption.
func expectedBalance(market *billing.Market, contract billing.Contract, plan *billing.Plan, last, end civil.Month) (billing.Money, error) {
	terms := contract.In(last + 1)
	var costs [2]decimal.Decimal
	for i, annual := range []decimal.Decimal{decimal.Zero, plan.Basis} {
		quote, err := billing.QuoteOptions{Instalment: true}.QuoteYear(market, contract, annual, last+1, last)
		if err != nil {
			return billing.Money{}, err
		}
		if costs[i] = quote.Total.Decimal(); terms.SplitPayment {
			costs[i] = costs[i].Sub(quote.VAT.Decimal())
		}
	}
	fixed, variable, balance := dec.Div(costs[0], dec.Int(12)), costs[1].Sub(costs[0]), plan.Balance.Decimal()
	for month := last + 1; month <= end; month++ {
		share, err := shareOf(market, terms, month)
		if err != nil {
			return billing.Money{}, err
		}
		buffer, days := plan.Amount.Decimal().Sub(fixed).Sub(variable.Mul(share)), min(month.Last(), contract.End())-month.First()+1
		balance = balance.Add(dec.Div(buffer.Mul(dec.Int(days)), dec.Int(month.Days())))
	}
	return billing.Euro(balance), nil
}

// shareOf returns the part of a year's consumption that a quote puts in the month.
func shareOf(market *billing.Market, terms *billing.Terms, month civil.Month) (decimal.Decimal, error) {
	name := terms.Profile
	if name == "" && terms.Commodity() == tariffs.Gas {
		name = "heating"
	}
	if at := slices.IndexFunc(market.Profiles, func(p billing.Profile) bool { return p.Name == name }); at >= 0 {
		return market.Profiles[at].Shares[month.OfYear()-1].Shift(-2), nil
	}
	switch name {
	case "heating":
		return market.Rules.HeatingShares[month.OfYear()-1].Shift(-2), nil
	case "", "flat":
		return dec.Div(dec.Int(1), dec.Int(12)), nil
	}
	return decimal.Zero, fmt.Errorf("profile %s is not known: import it", name)
}
