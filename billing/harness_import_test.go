package billing_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/tariffs"
)

// imported stands in for the store: it keeps what the product's readers find in a file, the newest of each key.
type imported struct {
	terms    keyed[billing.Terms]
	readings keyed[billing.Reading]
	curves   keyed[billing.CurveDay]
	extras   keyed[billing.Extra]
	payments keyed[billing.Payment]
	profiles keyed[billing.Profile]
	ecb      keyed[tariffs.ECBRate]
	offers   keyed[*tariffs.Offer]
	pcs      []billing.PlantPCS
	rates    []tariffs.Rate
	indices  []indices.Value
	days     []indices.Day
	tracked  bool
}

// read imports a file. A load curve is taken to be of pod.
func (m *imported) read(text string) error {
	file := input.File{Name: "file", Size: int64(len(text)), Data: strings.NewReader(text)}
	result, recognised, err := flows.Read(file, input.Options{Point: pod}, m)
	if err == nil && !recognised {
		result, err = input.Read(file, input.Options{}, m)
	}
	if err == nil && len(result.Problems) > 0 {
		err = fmt.Errorf("%s\n%s", result.Problems[0].In(file.Name), text)
	}
	return err
}

func (m *imported) curve(from, to billing.Day, kWh decimal.Decimal, estimated bool) error {
	for date := from; date <= to; date++ {
		day := billing.CurveDay{Point: pod, Date: date, Kind: billing.Actual, Quarters: make([]int64, indices.QuartersIn(date))}
		day.Quarters[10*4] = kWh.Shift(billing.CurvePlaces).IntPart()
		if estimated {
			day.Kind = billing.Estimated
		}
		if err := m.Curve(0, day); err != nil {
			return err
		}
	}
	return nil
}

func (m *imported) Terms(_ int, t billing.Terms) error {
	return m.terms.put(t, t.Contract, t.ValidFrom, t.ValidFromDay)
}
func (m *imported) Reading(_ int, r billing.Reading) error {
	return m.readings.put(r, r.Point, r.Date, r.Kind, r.Event)
}
func (m *imported) Curve(_ int, c billing.CurveDay) error {
	return m.curves.put(c, c.Point, c.Date, c.Kind)
}
func (m *imported) LegalInterest(int, tariffs.ECBRate) error {
	return errors.ErrUnsupported
}
func (m *imported) Payment(_ int, p billing.Payment) error {
	m.tracked = m.tracked || p.Amount.IsPositive()
	return m.payments.put(p, p.ID)
}
func (m *imported) Extra(_ int, e billing.Extra) error     { return m.extras.put(e, e.ID) }
func (m *imported) Profile(_ int, p billing.Profile) error { return m.profiles.put(p, p.Name) }
func (m *imported) ECBRate(_ int, r tariffs.ECBRate) error { return m.ecb.put(r, r.From) }
func (m *imported) Offer(_ int, o *tariffs.Offer) error    { return m.offers.put(o, o.ID) }
func (m *imported) PCS(_ int, p billing.PlantPCS) error    { return add(&m.pcs, p) }
func (m *imported) Rate(_ int, r tariffs.Rate) error       { return add(&m.rates, r) }
func (m *imported) Index(_ int, v indices.Value) error     { return add(&m.indices, v) }
func (m *imported) IndexDay(_ int, d indices.Day) error    { return add(&m.days, d) }

var builtInRates, builtInIndices = tariffs.BuiltInRates(), slices.Clip(indices.Regulated())

func (m *imported) market(rules billing.Rules) *billing.Market {
	market := &billing.Market{
		Rules: rules, Offers: m.offers, Profiles: m.profiles.all(), Payments: m.tracked,
		Rates:   tariffs.NewRates(builtInRates, m.rates),
		Indices: indices.NewTable(append(builtInIndices, m.indices...), m.days),
		PCS:     map[string]map[billing.Month]decimal.Decimal{},
		ECB:     m.ecb.all(),

		LegalInterest: tariffs.BuiltInLegalInterest(),
	}
	for _, rate := range tariffs.BuiltInECBRates() {
		if _, replaced := m.ecb[rate.From.String()]; !replaced {
			market.ECB = append(market.ECB, rate)
		}
	}
	slices.SortFunc(market.ECB, func(a, b tariffs.ECBRate) int { return cmp.Compare(a.From, b.From) })
	for _, p := range m.pcs {
		if market.PCS[p.Plant] == nil {
			market.PCS[p.Plant] = map[billing.Month]decimal.Decimal{}
		}
		market.PCS[p.Plant][p.Month] = p.PCS
	}
	return market
}

func (m *imported) contractIDs() (ids []string) {
	for _, t := range m.terms.all() {
		ids = append(ids, t.Contract)
	}
	return slices.Compact(ids)
}

func (m *imported) contract(id string) billing.Contract {
	return m.terms.where(func(t billing.Terms) bool { return t.Contract == id })
}

func (m *imported) account(id string) billing.Account {
	contract := m.contract(id)
	point := contract[0].Point
	account := billing.Account{
		Contract: contract,
		Readings: m.readings.where(func(r billing.Reading) bool { return r.Point == point }),
		Curves:   m.curves.where(func(c billing.CurveDay) bool { return c.Point == point }),
		Extras:   m.extras.where(func(e billing.Extra) bool { return e.Contract == id }),
	}
	for _, other := range m.contractIDs() {
		if next := m.contract(other); next[0].Point == point && next.FirstDay() > contract.End() {
			account.NextStart = min(cmp.Or(account.NextStart, billing.Never), next.FirstDay())
		} else if next[0].Point == point && next.End() < contract.FirstDay() && next.End() > account.Previous.Last {
			account.Previous = metering.Days{First: next.FirstDay(), Last: next.End()}
		}
	}
	return account
}

// keyed holds the newest row of each key, and gives them in the order of the keys.
type keyed[T any] map[string]T

func (k *keyed[T]) put(row T, key ...any) error {
	if *k == nil {
		*k = keyed[T]{}
	}
	(*k)[strings.TrimSpace(fmt.Sprintln(key...))] = row
	return nil
}

func (k keyed[T]) all() (rows []T) {
	for _, key := range slices.Sorted(maps.Keys(k)) {
		rows = append(rows, k[key])
	}
	return rows
}

func (k keyed[T]) where(keep func(T) bool) []T {
	return slices.DeleteFunc(k.all(), func(row T) bool { return !keep(row) })
}

func add[T any](rows *[]T, row T) error {
	*rows = append(*rows, row)
	return nil
}
