package flows

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// maxDays bounds the days of prices or of a curve in one file. They are held in
// memory, because a day's rows need not be together.
const maxDays = 4000

var errTooManyDays = fmt.Errorf("the file has more than the limit of %d days: split it by year", maxDays)

// pricePlaces is the most decimals that GME publishes. Any more are a spreadsheet's float noise.
const pricePlaces = 7

// series names one day of prices at one resolution.
type series struct {
	date      civil.Day
	quarterly bool
}

func (s series) length() int {
	if s.quarterly {
		return indices.QuartersIn(s.date)
	}
	return indices.QuartersIn(s.date) / 4
}

func (s series) step() string {
	if s.quarterly {
		return "quarter-hour"
	}
	return "hour"
}

type priceDay struct {
	row    int
	prices []*decimal.Decimal
	spoilt bool // one of its rows was refused, and has been reported
}

// priceDays gathers rows of prices into whole days.
type priceDays struct {
	*reader
	days map[series]*priceDay
}

func (r *reader) newPriceDays() priceDays {
	r.result.Kind = input.GMEPrices
	return priceDays{r, map[series]*priceDay{}}
}

// add takes the price of a period, counted from 1, or the reason why its row is bad.
func (p priceDays) add(row int, s series, period int, price decimal.Decimal, bad error) error {
	if s.date == 0 {
		p.accepts(row, bad)
		return nil
	}
	day := p.days[s]
	if day == nil {
		if len(p.days) == maxDays {
			return errTooManyDays
		}
		day = &priceDay{row: row, prices: make([]*decimal.Decimal, s.length())}
		p.days[s] = day
	}
	if price.Exponent() < -pricePlaces {
		price = price.Round(pricePlaces)
	}
	switch {
	case bad != nil:
	case period < 1 || period > len(day.prices):
		bad = faultAt(row, "", "%s has %d %ss, so there is no %s %d", s.date, len(day.prices), s.step(), s.step(), period)
	case day.prices[period-1] != nil && !day.prices[period-1].Equal(price):
		bad = faultAt(row, "", "%s %d of %s has two prices, %s and %s", s.step(), period, s.date, day.prices[period-1], price)
	default:
		day.prices[period-1] = &price
	}
	if !p.accepts(row, bad) {
		day.spoilt = true
	}
	return nil
}

// flush gives the complete days to the sink, and refuses the others.
func (p priceDays) flush() error {
	order := func(a, b series) int { return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.length(), b.length())) }
	for _, s := range slices.SortedFunc(maps.Keys(p.days), order) {
		day := p.days[s]
		if day.spoilt {
			continue
		}
		prices, err := day.whole(s)
		if !p.accepts(day.row, err) {
			continue
		}
		value := indices.Day{Index: "PUN", Date: s.date, Unit: indices.PerMWh, Prices: prices}
		if err := give(p.reader, day.row, p.sink.IndexDay, value); err != nil {
			return err
		}
	}
	return nil
}

func (d *priceDay) whole(s series) ([]decimal.Decimal, error) {
	var prices []decimal.Decimal
	var lacking []string
	for i, price := range d.prices {
		if price != nil {
			prices = append(prices, *price)
		} else {
			lacking = append(lacking, strconv.Itoa(i+1))
		}
	}
	if len(lacking) > 0 {
		return nil, faultAt(d.row, "", "%s has %d of its %d prices, and lacks %s %s: download the day again",
			s.date, len(prices), len(d.prices), s.step(), someOf(lacking))
	}
	return prices, nil
}

// someOf lists the first few items.
func someOf(items []string) string {
	const few = 8
	if len(items) <= few {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
}

// readGMEDay reads GME's daily XML, in hours or quarter-hours.
func (r *reader) readGMEDay(stream *xmlStream) error {
	days := r.newPriceDays()
	err := stream.records(func(e *element) error {
		rec := &record{}
		s := series{date: required(rec, e, "Data", parseDay)}
		if market := field(rec, e, "Mercato", parseCode); market != nil && *market != "MGP" {
			return faultAt(e.line, "Mercato", "these are prices of the market %q: the PUN is in the day-ahead market's files, MGPPrezzi", *market)
		}
		noHour := field(rec, e, "Ora", parseCount) == nil && len(e.all("Periodo")) > 0
		switch granularity := orZero(field(rec, e, "Granularity", parseCode)); strings.TrimSuffix(granularity, "M") {
		case "":
			s.quarterly = e.is("Prezzi15") || noHour
		case "PT15", "15":
			s.quarterly = true
		case "PT60", "PT1H", "60":
		default:
			return faultAt(e.line, "Granularity", "prices at the granularity %q are not understood: download the hourly or quarter-hourly file", granularity)
		}
		counter := "Ora"
		if s.quarterly || noHour {
			counter = "Periodo"
		}
		period, price := required(rec, e, counter, parseCount), required(rec, e, "PUN", parseNumber)
		return days.add(e.line, s, period, price, rec.err)
	}, "Prezzi", "Prezzi15")
	if err != nil {
		return err
	}
	return days.flush()
}
