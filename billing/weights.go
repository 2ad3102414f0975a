package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Weights are counted in parts of a year so small that the weight of any day,
// flat or in percent of a month of any length, needs no division.
const (
	everyMonthLength = 377580 // the least common multiple of 28, 29, 30 and 31
	flatDay          = 100 * everyMonthLength
)

var yearWeight = dec.Int(int64(365 * flatDay))

// weights says what share of a year's consumption falls on each day of a contract.
type weights struct {
	contract Contract
	shares   [][]decimal.Decimal // for each row; nil is flat
	imported []Profile           // those that the rows name
}

func newWeights(contract Contract, profiles []Profile, rules *Rules) (*weights, error) {
	w := &weights{contract: contract, shares: make([][]decimal.Decimal, len(contract))}
	for row := range contract {
		name := contract[row].Profile
		if name == "" && contract[row].isGas() {
			name = "heating"
		}
		named := func(p Profile) bool { return p.Name == name }
		switch i := slices.IndexFunc(profiles, named); {
		case i >= 0:
			w.shares[row] = profiles[i].Shares[:]
			if !slices.ContainsFunc(w.imported, named) {
				w.imported = append(w.imported, profiles[i])
			}
		case name == "heating":
			w.shares[row] = rules.HeatingShares
		case name != "" && name != "flat":
			return nil, held(MissingData, "profile %s is not known: import it, or correct the contract's profile", name)
		}
	}
	return w, nil
}

// of returns the weight of the days from one to another, both included.
func (w *weights) of(from, to civil.Day) decimal.Decimal {
	var sum decimal.Decimal
	for month := from.Month(); from <= to; month++ {
		last := min(to, month.Last())
		days := int64(last - from + 1)
		if shares := w.shares[w.contract.rowOf(month)]; shares == nil {
			sum = sum.Add(dec.Int(days * flatDay))
		} else {
			sum = sum.Add(shares[month.OfYear()-1].Mul(dec.Int(days * 365 * int64(everyMonthLength/month.Days()))))
		}
		from = last + 1
	}
	return sum
}

// share returns the part of a yearly quantity that falls on the days, to 3 decimals.
func (w *weights) share(yearly decimal.Decimal, from, to civil.Day) decimal.Decimal {
	return yearly.Mul(w.of(from, to)).DivRound(yearWeight, 3)
}

// ratio returns the weights of two spans. Where a profile gives the second none, days take their place.
func (w *weights) ratio(partFrom, partTo, from, to civil.Day) (part, whole decimal.Decimal) {
	if whole = w.of(from, to); whole.IsZero() {
		return dec.Int(partTo - partFrom + 1), dec.Int(to - from + 1)
	}
	return w.of(partFrom, partTo), whole
}
