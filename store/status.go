package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Cutoff chooses the contracts that lack an invoice which should exist.
type Cutoff struct {
	MonthEnd civil.Day // those not billed up to this day,
	Wake     civil.Day // unless their next invoice spans later months, and so is not due by this one;
	LastDay  civil.Day // and those that ended by this day and are not closed
}

// Overdue counts the contracts behind each of two cutoffs, the first being the earlier.
// Those that need no look by the day asleep are passed over without reading their ledgers.
func (s *Store) Overdue(ctx context.Context, first, second Cutoff, asleep civil.Day) (behindFirst, behindSecond int, err error) {
	const count = `COALESCE(SUM(CASE WHEN (a.first_day <= ? AND COALESCE(l.billed_to, '') < ? AND a.wake <= ?) OR a.last_day <= ? THEN 1 ELSE 0 END), 0)`
	var args []any
	for _, c := range []Cutoff{first, second} {
		args = append(args, c.MonthEnd, c.MonthEnd, c.Wake, c.LastDay)
	}
	err = s.view(ctx, func(t *tx) error {
		return t.each([]any{&behindFirst, &behindSecond}, func() error { return nil }, "SELECT "+count+", "+count+
			" FROM accounts a LEFT JOIN ledgers l ON l.contract = a.contract WHERE a.void = 0 AND a.wake <= ? AND COALESCE(l.closed, 0) = 0", append(args, asleep)...)
	})
	return behindFirst, behindSecond, err
}

// OffersInUse returns the latest offers of the contracts that are supplied on or after the day.
func (s *Store) OffersInUse(ctx context.Context, day civil.Day) ([]string, error) {
	return list[string](ctx, s, "SELECT DISTINCT offer FROM accounts WHERE void = 0 AND last_day >= ?", day)
}

// Supply is a kind of contract, as far as that decides which rates and indices it needs.
type Supply struct {
	Offer       string      `json:"offer"`
	Use         billing.Use `json:"use"`
	Tariff      string      `json:"tariff,omitempty"` // power only
	Voltage     string      `json:"voltage,omitempty"`
	Province    string      `json:"province,omitempty"` // gas only
	Excise      string      `json:"excise,omitempty"`
	MeterClass  string      `json:"meter_class,omitempty"`
	ClimateZone string      `json:"climate_zone,omitempty"`
	Mezzogiorno bool        `json:"mezzogiorno,omitempty"`
	TVLicence   bool        `json:"tv_licence,omitempty"`
	Since       civil.Day   `json:"since"` // when the first contract of the kind began
}

// supplies is what was gathered from the contracts' rows up to an import.
type supplies struct {
	Import int64    `json:"import"`
	Kinds  []Supply `json:"kinds"`
}

// suppliesState has another name whenever Supply gains a field, so that the kinds are gathered again.
const suppliesState = "supplies 2"

// Supplies returns every kind of contract ever imported and not undone. It reads only the rows that came after RememberSupplies.
func (s *Store) Supplies(ctx context.Context) ([]Supply, error) {
	found, err := read(ctx, s, (*tx).supplies)
	return found.Kinds, err
}

// RememberSupplies keeps Supplies quick. It is called after contracts are imported.
func (s *Store) RememberSupplies(ctx context.Context) error {
	found, err := read(ctx, s, (*tx).supplies)
	if err != nil {
		return err
	}
	text, err := json.Marshal(found)
	if err != nil {
		return err
	}
	return s.SetState(ctx, suppliesState, string(text))
}

func (t *tx) supplies() (found supplies, err error) {
	var text string
	if err = t.get(&text, "SELECT value FROM state WHERE name = ?", suppliesState); err == nil {
		err = json.Unmarshal([]byte(text), &found)
	}
	if err != nil && !errors.Is(err, ErrNotFound) {
		return found, err
	}
	kinds := map[Supply]Supply{}
	add := func(supply Supply) {
		key := supply
		key.Since = 0
		if known, ok := kinds[key]; !ok || supply.Since < known.Since {
			kinds[key] = supply
		}
	}
	for _, supply := range found.Kinds {
		add(supply)
	}
	var row termsRow
	err = t.each([]any{&row.contract, &row.importID, &row.text}, func() error {
		terms, err := row.decode()
		found.Import = max(found.Import, row.importID)
		add(supplyOf(&terms))
		return err
	}, "SELECT contract, import_id, terms FROM contracts WHERE import_id > ? AND import_id NOT IN "+undone+" ORDER BY import_id", found.Import)
	found.Kinds = slices.Collect(maps.Values(kinds))
	return found, err
}

func supplyOf(t *billing.Terms) Supply {
	supply := Supply{Offer: t.Offer, Use: t.Use, Since: t.Start}
	if t.Commodity() == tariffs.Gas {
		supply.Province, supply.Excise = t.Province, cmp.Or(t.Excise, "domestic")
		supply.MeterClass, supply.ClimateZone = t.MeterClass, t.ClimateZone
		supply.Mezzogiorno, _ = t.Flag("mezzogiorno")
	} else {
		supply.Tariff, supply.Voltage, supply.TVLicence = t.TariffClass(), cmp.Or(t.Voltage, "BT"), t.TVLicence
	}
	return supply
}

// WithoutFaultNumber returns the first few contracts that are supplied on or after the day, and whose latest row has no fault number.
func (s *Store) WithoutFaultNumber(ctx context.Context, day civil.Day, most int) ([]string, error) {
	return list[string](ctx, s, `SELECT c.contract FROM contracts c WHERE c.terms NOT LIKE '%"fault_number":%'
		AND EXISTS (SELECT 1 FROM accounts a WHERE a.contract = c.contract AND a.void = 0 AND a.last_day >= ?)
		AND NOT EXISTS (SELECT 1 FROM contracts n WHERE n.contract = c.contract AND (n.valid_from, n.import_id, n.row_no) > (c.valid_from, c.import_id, c.row_no))
		ORDER BY c.contract LIMIT ?`, day, most)
}
