package metering

import (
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

// weight returns that of the days from one to another, both included.
func (s *Supply) weight(from, to civil.Day) decimal.Decimal {
	var sum decimal.Decimal
	for month := from.Month(); from <= to; month++ {
		last := min(to, month.Last())
		days := int64(last - from + 1)
		if shares := s.in(month).Shares; shares == nil {
			sum = sum.Add(dec.Int(days * flatDay))
		} else {
			sum = sum.Add(shares[month.OfYear()-1].Mul(dec.Int(days * 365 * int64(everyMonthLength/month.Days()))))
		}
		from = last + 1
	}
	return sum
}

// Share returns the part of a yearly quantity that falls on the days, to 3 decimals.
func (s *Supply) Share(yearly decimal.Decimal, from, to civil.Day) decimal.Decimal {
	return yearly.Mul(s.weight(from, to)).DivRound(yearWeight, 3)
}

// Annualise returns the whole yearly quantity of which so much falls on the days.
func (s *Supply) Annualise(used decimal.Decimal, from, to civil.Day) decimal.Decimal {
	weight := s.weight(from, to)
	if weight.IsZero() {
		weight = dec.Int(int64(to-from+1) * flatDay)
	}
	return used.Mul(yearWeight).DivRound(weight, 0)
}

// ratio returns the weights of two runs of days. Where a profile gives the second none, days take their place.
func (s *Supply) ratio(partFrom, partTo, from, to civil.Day) (part, whole decimal.Decimal) {
	if whole = s.weight(from, to); whole.IsZero() {
		return dec.Int(partTo - partFrom + 1), dec.Int(to - from + 1)
	}
	return s.weight(partFrom, partTo), whole
}
