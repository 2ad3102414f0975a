package metering_test

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// story is a supply and what is known of its point. Unless its facts say otherwise, the supply is of power, begins on
// 1 January 2026 and declares 7,300 kWh a year, which is 20 a day. Facts are separated by semicolons:
//
//	31Dec25 100                   an actual reading; a date without a year is of 2026
//	31Jan self 70/20/10 k=2       a kind, registers by band, and any of: removed installed cancelled unvalidated
//	                              k= digits= c= meter= converter= peak= reactive=F1/F2 injected=
//	curve 1Jan 31Jan 20           20 kWh at 10:00 on each of those days; then any of: estimated cancelled gap
//	start 10Jan, end 20Jan        the supply's first and last day
//	next 21Jan                    the next holder's first day
//	previous 1Nov25 31Dec25       the days of the holder before
//	today 5Feb                    nothing later is known
//	annual 3650, typical 3650     the yearly consumption, declared or not
//	shares 18 15 12 ...           the profile, in percent from January on
//	gas, c 1.02, peak, reactive   the commodity, the contract's C, and what else is billed
type story struct {
	t      *testing.T
	supply metering.Supply
	point  metering.Point
	today  civil.Day
}

const heating = "shares 18 15 12 7 4 3 2 2 3 6 12 16"

func tell(t *testing.T, facts string) *story {
	t.Helper()
	s := &story{t: t, today: civil.MustDay("2030-01-01"), supply: metering.Supply{
		First: civil.MustDay("2026-01-01"), Last: civil.Never,
		Terms:            []metering.Terms{{Annual: dec.Int(7300), Declared: true}},
		ImplausibleTimes: dec.Int(5), ImplausibleMargin: dec.Int(1000),
	}}
	for fact := range strings.SplitSeq(facts, ";") {
		if words := strings.Fields(fact); len(words) > 0 {
			s.learn(words[0], words[1:])
		}
	}
	return s
}

func (s *story) meter() *metering.Meter { return metering.Read(&s.supply, s.point, s.today) }

func (s *story) learn(what string, args []string) {
	switch terms := &s.supply.Terms[0]; what {
	case "start":
		s.supply.First = s.day(args[0])
	case "end":
		s.supply.Last = s.day(args[0])
	case "next":
		s.point.NextStart = s.day(args[0])
	case "previous":
		s.point.Previous = metering.Days{First: s.day(args[0]), Last: s.day(args[1])}
	case "today":
		s.today = s.day(args[0])
	case "annual", "typical":
		terms.Annual, terms.Declared = dec.Must(args[0]), what == "annual"
	case "shares":
		terms.Shares = numbers(args)
	case "gas":
		s.supply.Gas, s.supply.ImplausibleMargin = true, dec.Int(500)
	case "c":
		terms.C = new(dec.Must(args[0]))
	case "peak":
		terms.Peak = true
	case "reactive":
		terms.Reactive = true
	case "curve":
		for date := s.day(args[0]); date <= s.day(args[1]); date++ {
			s.point.Curves = append(s.point.Curves, s.curveDay(date, args[2], args[3:]))
		}
	default:
		s.point.Readings = append(s.point.Readings, s.reading(s.day(what), args))
	}
}

func (s *story) curveDay(date civil.Day, kWh string, words []string) metering.CurveDay {
	day := metering.CurveDay{Date: date, Kind: metering.Actual, Quarters: make([]int64, indices.QuartersIn(date))}
	day.Quarters[10*4] = dec.Must(kWh).Shift(metering.CurvePlaces).IntPart()
	for _, word := range words {
		switch word {
		case "estimated":
			day.Kind = metering.Estimated
		case "cancelled":
			day.Cancelled = true
		case "gap":
			day.Quarters[0] = metering.CurveGap
		default:
			s.t.Fatalf("a curve cannot be %q", word)
		}
	}
	return day
}

func (s *story) reading(date civil.Day, words []string) metering.Reading {
	r := metering.Reading{Date: date, Kind: metering.Actual}
	figures := map[string]**decimal.Decimal{"k": &r.K, "c": &r.C, "converter": &r.Converter, "peak": &r.PeakKW, "injected": &r.InjectedF3}
	for _, word := range words {
		switch name, value, _ := strings.Cut(word, "="); {
		case word == "self" || word == "estimated":
			r.Kind = metering.Quality(word)
		case word == "removed" || word == "installed":
			r.Event = metering.Event(word)
		case word == "cancelled":
			r.Cancelled = true
		case word == "unvalidated":
			r.Unvalidated = true
		case name == "meter":
			r.Meter = value
		case name == "digits":
			var err error
			r.Digits, err = strconv.Atoi(value)
			s.must(err)
		case name == "reactive":
			bands := numbers(strings.Split(value, "/"))
			r.ReactiveF1, r.ReactiveF2 = &bands[0], &bands[1]
		case figures[name] != nil:
			*figures[name] = new(dec.Must(value))
		case strings.Contains(word, "/"):
			bands := numbers(strings.Split(word, "/"))
			r.F1, r.F2, r.F3 = &bands[0], &bands[1], &bands[2]
		default:
			r.Total = new(dec.Must(word))
		}
	}
	return r
}

func numbers(words []string) (all []decimal.Decimal) {
	for _, word := range words {
		all = append(all, dec.Must(word))
	}
	return all
}

func (s *story) day(text string) civil.Day {
	if last := text[len(text)-1]; last > '9' {
		text += "26"
	}
	date, err := time.Parse("2Jan06", text)
	s.must(err)
	return civil.MustDay(date.Format(time.DateOnly))
}

func (s *story) write(day civil.Day) string {
	date, err := time.Parse(time.DateOnly, day.String())
	s.must(err)
	return strings.TrimSuffix(date.Format("2Jan06"), "26")
}

// supplied returns the first and last day supplied in a month such as Jan or Dec25.
func (s *story) supplied(month string) (from, to civil.Day) {
	first := s.day("1" + month)
	return max(first, s.supply.First), min(first.Month().Last(), s.supply.Last)
}

func (s *story) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}
