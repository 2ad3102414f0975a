package metering_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// A meter is settled on the readings of three years. Then the later ones change in any way, and more come.
func TestAResumedMeterMeasuresAsTheWholeOne(t *testing.T) {
	const seeds = 6000
	var resumed, refused int
	for seed := range uint64(seeds) {
		m := newOddMeter(seed)
		first := m.supply.First.Month()
		point := metering.Point{Readings: m.readings(first-3, first+36)}
		date := (first + 36).Last()
		settled := metering.Read(&m.supply, point, date).Settle(point, date, first+22)
		if settled == nil {
			continue
		}
		before := metering.Read(&m.supply, point, date)
		point.Readings = append(slices.DeleteFunc(point.Readings, func(r metering.Reading) bool { return r.Date > settled.Through }), m.readings(settled.Through.Month()+1, first+40)...)
		open := metering.Point{Settled: settled, Readings: slices.DeleteFunc(slices.Clone(point.Readings), func(r metering.Reading) bool { return r.Date <= settled.Reading.Date })}
		date = (first + 42).Last()
		short, ok := metering.Resume(&m.supply, open, date)
		if !ok {
			refused++
			continue
		}
		resumed++
		whole := metering.Read(&m.supply, point, date)
		for month := first; month <= first+42; month++ {
			got, want := before.Evidence(month.First(), month.Last()), whole.Evidence(month.First(), month.Last())
			if month > settled.Through.Month() {
				got, want = allOf(short, month), allOf(whole, month)
			} else if month > settled.Month() {
				got = short.Evidence(month.First(), month.Last())
			}
			if got != want {
				t.Errorf("seed %d, settled through %s, has for %s\n%s\nand from all the readings\n%s", seed, settled.Month(), month, got, want)
				break
			}
		}
	}
	if t.Logf("%d resumed, %d refused", resumed, refused); resumed < seeds/10 || refused < seeds/10 {
		t.Error("the seeds test too little")
	}
}

func allOf(m *metering.Meter, month civil.Month) string {
	measure, err := m.Measure(month.First(), month.Last())
	used, aside := m.Freeze([]metering.Measure{measure}, month.First(), month.Last())
	text, _ := json.Marshal([]any{measure, fmt.Sprint(err), used, aside, m.Evidence(month.First(), month.Last())})
	return string(text)
}

// oddMeter gives readings that are mostly plain. Each seed has two kinds of oddity, so that they also come alone.
type oddMeter struct {
	*rand.Rand
	supply            metering.Supply
	banded, converter bool
	start             int64
	oddities          [2]int
}

func newOddMeter(seed uint64) *oddMeter {
	m := &oddMeter{Rand: rand.New(rand.NewPCG(seed, 0))}
	m.supply = metering.Supply{
		Gas: m.IntN(3) == 0, First: civil.MustDay("2020-01-01"), Last: civil.Never, ImplausibleTimes: dec.Int(50), ImplausibleMargin: dec.Int(1000),
		Terms: []metering.Terms{{Annual: dec.Int(3650), Declared: true, Reactive: m.IntN(2) == 0}},
	}
	if m.IntN(2) == 0 {
		m.supply.Terms[0].C = new(dec.Must("1.02"))
	}
	m.banded, m.converter = !m.supply.Gas && m.IntN(2) == 0, m.supply.Gas && m.IntN(3) == 0
	m.start, m.oddities = []int64{5000, 5000, 96000}[m.IntN(3)], [2]int{m.IntN(13), m.IntN(13)}
	return m
}

func (m *oddMeter) readings(from, to civil.Month) (all []metering.Reading) {
	rarity, quietFrom := []int{3, 12, 40}[m.IntN(3)], to-civil.Month(m.IntN(4)*m.IntN(4))
	for month := from; month <= to; month++ {
		r := metering.Reading{Date: month.Last(), Kind: []metering.Quality{metering.Actual, metering.Actual, metering.Actual, metering.Self, metering.Estimated}[m.IntN(5)]}
		if r.Date != m.supply.First-1 {
			if r.Date -= civil.Day(m.IntN(2) * m.IntN(20)); m.IntN(5) == 0 || month > quietFrom {
				continue
			}
		} else if m.start > 90000 {
			r.Digits = 5
		}
		m.fill(&r, r.Date)
		if m.IntN(rarity) == 0 {
			m.makeOdd(&r)
		}
		all = append(all, r)
	}
	return all
}

func (m *oddMeter) dial(day civil.Day, daily int64) *decimal.Decimal {
	return new(dec.Int((m.start + int64(day-m.supply.First)*daily) % 100000))
}

func (m *oddMeter) fill(r *metering.Reading, day civil.Day) {
	if r.Total = m.dial(day, 10); m.banded {
		r.Total, r.F1, r.F2, r.F3 = nil, m.dial(day, 7), m.dial(day, 2), m.dial(day, 1)
	} else if m.converter {
		r.Converter = m.dial(day, 11)
	}
}

func (m *oddMeter) makeOdd(r *metering.Reading) {
	zero := new(decimal.Zero)
	switch m.oddities[m.IntN(2)] {
	case 0:
		r.K = new(dec.Int(1 + m.IntN(2)))
	case 1:
		r.C = new(decimal.New(int64(100+m.IntN(3)), -2))
	case 2:
		r.Digits = 5
	case 3:
		r.Meter = []string{"A", "A", "B"}[m.IntN(3)]
	case 4:
		m.fill(r, r.Date-civil.Day(m.IntN(900)))
	case 5:
		r.ReactiveF1, r.ReactiveF2 = zero, zero
	case 6:
		r.ReactiveF1, r.ReactiveF2 = m.dial(r.Date, 1), m.dial(r.Date, 2)
	case 7:
		if m.banded {
			r.Kind, r.Total, r.F1, r.F2, r.F3 = metering.Self, new(decimal.Sum(*r.F1, *r.F2, *r.F3)), nil, nil, nil
		}
	case 8:
		r.F1, r.F2, r.F3 = zero, zero, zero
		if m.IntN(2) == 0 {
			r.Total = nil
		}
	case 9:
		r.F1, r.F2, r.F3 = m.dial(r.Date, 7), m.dial(r.Date, 2), m.dial(r.Date, 1)
	case 10:
		r.Converter = []*decimal.Decimal{nil, zero, m.dial(r.Date, 11)}[m.IntN(3)]
	case 11:
		r.Event = []metering.Event{metering.Removed, metering.Installed}[m.IntN(2)]
	}
	if m.supply.Gas {
		r.F1, r.F2, r.F3, r.ReactiveF1, r.ReactiveF2 = nil, nil, nil, nil, nil
		r.Total = cmp.Or(r.Total, m.dial(r.Date, 10))
	} else {
		r.Converter = nil
	}
}
