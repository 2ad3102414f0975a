package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/tariffs"
)

// Cause is an input that differs, and so made a line differ.
type Cause struct {
	Input string `json:"input"`
	Old   string `json:"old,omitempty"`
	New   string `json:"new,omitempty"`
}

func (c Cause) String() string {
	if c.Old == "" && c.New == "" {
		return c.Input
	}
	return fmt.Sprintf("%s, %s to %s", c.Input, c.Old, c.New)
}

// Causes are all the inputs behind one difference.
type Causes []Cause

func (cs Causes) String() string {
	parts := make([]string, len(cs))
	for i, c := range cs {
		parts[i] = c.String()
	}
	return strings.Join(parts, "; ")
}

func (cs Causes) with(more ...Cause) Causes {
	for _, c := range more {
		if !slices.Contains(cs, c) {
			cs = append(cs, c)
		}
	}
	return cs
}

// inquiry finds why the lines of one month differ.
type inquiry struct {
	old, new           *standing
	oldRated, newRated []billing.Rated
	usage              Causes // why its consumption differs, if it does
	terms              Causes // the contract's columns that differ and bear on prices
}

var pricedColumns = []string{
	"offer", "use", "power_kw", "voltage", "tariff", "province", "meter_class", "excise", "mezzogiorno", "climate_zone",
	"reduced_vat", "split_payment", "tv_licence", "e_bill", "direct_debit", "start", "used_calendar_year", "used_supply_year",
	"billed_power", "municipal_fee",
}

func newInquiry(old, now *standing) *inquiry {
	q := &inquiry{old: old, new: now}
	// Inputs that cannot be rated leave no working, and their lines are then reported as not following from them.
	q.oldRated, _ = billing.ExplainMonth(old.doc, old.inputs)
	q.newRated, _ = billing.ExplainMonth(now.doc, now.inputs)
	columns := audit.ChangedValues(old.doc.Inputs.Contract.In(old.inputs.Month), now.doc.Inputs.Contract.In(now.inputs.Month))
	q.terms, q.usage = contractCauses(columns, pricedColumns...), q.usageCauses(columns)
	return q
}

func contractCauses(changes []audit.Change, columns ...string) (causes Causes) {
	for _, c := range changes {
		if slices.Contains(columns, c.Path) {
			causes = append(causes, Cause{"contract's " + c.Path, c.Old, c.New})
		}
	}
	return causes
}

func (q *inquiry) daysCause() Causes {
	a, b := q.old.inputs, q.new.inputs
	if a.Month != b.Month || (a.From == b.From && a.To == b.To) {
		return nil
	}
	days := func(m *billing.MonthInputs) string {
		if !m.Supplied() {
			return audit.Absent
		}
		return fmt.Sprintf("%s..%s", m.From, m.To)
	}
	return Causes{{"days supplied " + b.Month.String(), days(a), days(b)}}
}

// usageCauses goes behind a change of consumption, to the dates, readings or constants that made it.
func (q *inquiry) usageCauses(columns []audit.Change) Causes {
	a, b := q.old.inputs, q.new.inputs
	month := " " + b.Month.String()
	if len(audit.ChangedValues(a.Quantities, b.Quantities)) == 0 {
		return nil
	}
	consumption := Causes{{"consumption" + month, a.Total().String(), b.Total().String()}}
	if days := q.daysCause(); days != nil {
		return days
	} else if a.Month != b.Month || q.old.doc.Point != q.new.doc.Point {
		return consumption
	} else if a.Curve != b.Curve {
		return Causes{{"load curve" + month, a.Total().String(), b.Total().String()}}
	}
	causes := changedReadings(audit.ReadingsBehind(q.old.doc, a), audit.ReadingsBehind(q.new.doc, b))
	if a.C != nil && b.C != nil && !a.C.Equal(*b.C) {
		causes = append(causes, Cause{"C" + month, a.C.String(), b.C.String()})
	}
	if causes == nil {
		causes = contractCauses(columns, "profile")
	}
	if causes == nil && b.Quality == billing.Estimated {
		causes = contractCauses(columns, "annual")
		if causes == nil {
			causes = Causes{{"estimate" + month, fmt.Sprintf("%s (%s)", a.Total(), a.Method), fmt.Sprintf("%s (%s)", b.Total(), b.Method)}}
		}
	}
	if causes == nil {
		return consumption
	}
	return causes
}

func changedReadings(old, now []billing.UsedReading) (causes Causes) {
	name := func(r *billing.UsedReading) string {
		return strings.TrimSpace(fmt.Sprintf("reading %s %s", r.Date, r.Event))
	}
	value := func(all []billing.UsedReading, wanted string) string {
		for i := range all {
			if r := &all[i]; name(r) == wanted {
				shown := audit.Dials(audit.Counted(r))
				if r.K != nil {
					shown += " k " + r.K.String()
				}
				if r.Kind != billing.Actual {
					shown += " (" + string(r.Kind) + ")"
				}
				return shown
			}
		}
		return audit.Absent
	}
	for _, r := range slices.Concat(old, now) {
		if c := (Cause{name(&r), value(old, name(&r)), value(now, name(&r))}); c.Old != c.New {
			causes = causes.with(c)
		}
	}
	// A reading that only one side has often just replaces a further one as the bound of the month.
	if changed := slices.DeleteFunc(slices.Clone(causes), func(c Cause) bool { return c.New == audit.Absent }); len(changed) > 0 {
		return changed
	}
	return causes
}

// factsOf returns the line's facts, or with no line those of all the lines of its partner's charge.
func factsOf(rated []billing.Rated, line, partner *billing.Line) (facts []billing.Fact, follows bool) {
	for i := range rated {
		if r := &rated[i]; line != nil && sameFigures(&r.Line, line) {
			return r.Facts, true
		} else if line == nil && sameCharge(&r.Line, partner) {
			facts = append(facts, r.Facts...)
		}
	}
	return facts, line == nil
}

func startsWith(s string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(s, p) })
}

// causes returns the inputs that made the pair differ, preferring those that follow from no other.
func (q *inquiry) causes(pair linePair) Causes {
	line := cmp.Or(pair.new, pair.old)
	before, oldFollows := factsOf(q.oldRated, pair.old, line)
	after, newFollows := factsOf(q.newRated, pair.new, line)
	if !oldFollows || !newFollows {
		return Causes{{Input: "the line does not follow from its document's inputs"}}
	}
	if offer := slices.IndexFunc(q.terms, func(c Cause) bool { return c.Input == "contract's offer" }); offer >= 0 && isOffered(line) {
		return q.terms[offer : offer+1]
	}
	paired := pair.old != nil && pair.new != nil
	var roots, derived, oneSided Causes
	if line.Part == billing.PartConsumption && (!paired || !pair.old.Quantity.Equal(pair.new.Quantity)) {
		roots = roots.with(q.usage...)
	} else if line.Part != billing.PartConsumption && line.Part != billing.PartExtra {
		roots = roots.with(q.daysCause()...)
	}
	if !paired {
		roots = roots.with(q.conditionCauses(line)...)
	}
	for _, c := range q.changedFacts(before, after) {
		switch {
		case startsWith(c.Input, "lag(", "last_quarter(") && q.old.inputs.Month == q.new.inputs.Month, startsWith(c.Input, "month of supply"):
			derived = append(derived, c) // the values behind it are named
		case startsWith(c.Input, "consumption ", "C "):
		case startsWith(c.Input, "extra "):
			roots = roots.with(c)
		case c.Old == audit.Absent || c.New == audit.Absent:
			oneSided = append(oneSided, c)
		case startsWith(c.Input, "calendar year's", "supply year's", "exempt ", "days supplied"):
			derived = append(derived, c)
		case !paired || !samePrice(pair.old, pair.new) || !startsWith(c.Input, "PCS "):
			roots = roots.with(c)
		}
	}
	unpriced := Causes{{Input: "charge " + line.Code, Old: "not billed", New: "billed"}}
	if pair.new == nil {
		unpriced[0].Old, unpriced[0].New = "billed", "not billed"
	} else if paired {
		unpriced = oneSided.with(Cause{Input: "the rules in the settings"})[:max(1, len(oneSided))]
	}
	if !paired && len(roots) == 0 {
		derived = derived.with(q.tierCauses(line)...)
	}
	for _, causes := range []Causes{roots, q.terms, derived} {
		if len(causes) > 0 {
			return causes
		}
	}
	return unpriced
}

// isOffered reports whether the line is a charge of the offer.
func isOffered(l *billing.Line) bool {
	return l.Group == billing.Sales || (l.Group == billing.Service && l.Part != billing.PartExtra)
}

func (s *standing) offer() (*tariffs.Offer, *billing.Terms) {
	terms := s.doc.Inputs.Contract.In(s.inputs.Month)
	for _, offer := range s.doc.Inputs.Offers {
		if offer.ID == terms.Offer {
			return offer, terms
		}
	}
	return &tariffs.Offer{}, terms
}

// conditionCauses accounts for a charge that one side lacks because one of the supplier's own columns answers otherwise.
func (q *inquiry) conditionCauses(line *billing.Line) (causes Causes) {
	oldOffer, oldTerms := q.old.offer()
	newOffer, newTerms := q.new.offer()
	for _, c := range slices.Concat(oldOffer.Charges, newOffer.Charges) {
		for _, when := range c.AllConditions() {
			was, _ := oldOffer.OwnValue(oldTerms.Own, when.Column)
			is, _ := newOffer.OwnValue(newTerms.Own, when.Column)
			if c.Code == line.Code && isOffered(line) && was != is {
				causes = causes.with(Cause{when.Column, cmp.Or(string(was), audit.Absent), cmp.Or(string(is), audit.Absent)})
			}
		}
	}
	return causes
}

// tierCauses accounts for a line of consumption that one side lacks altogether.
func (q *inquiry) tierCauses(line *billing.Line) Causes {
	a, b, month := q.old.inputs.Tiers, q.new.inputs.Tiers, " "+q.new.inputs.Month.String()
	switch {
	case line.Part != billing.PartConsumption:
	case a.Unconfirmed != b.Unconfirmed:
		return Causes{{"threshold confirmed" + month, fmt.Sprint(!a.Unconfirmed), fmt.Sprint(!b.Unconfirmed)}}
	case isOffered(line) && !a.SupplyYear.Equal(b.SupplyYear) && a.CalendarYear.Equal(b.CalendarYear):
		return Causes{{"supply year's total before" + month, a.SupplyYear.String(), b.SupplyYear.String()}}
	}
	return nil
}

// changedFacts matches facts by their names, less the month: two different months may be compared.
func (q *inquiry) changedFacts(before, after []billing.Fact) (causes Causes) {
	oldMonth, newMonth := " "+q.old.inputs.Month.String(), " "+q.new.inputs.Month.String()
	same := func(a, b billing.Fact) bool {
		return strings.TrimSuffix(a.Name, oldMonth) == strings.TrimSuffix(b.Name, newMonth)
	}
	for _, b := range after {
		if i := slices.IndexFunc(before, func(a billing.Fact) bool { return same(a, b) }); i < 0 {
			causes = causes.with(Cause{b.Name, audit.Absent, b.Value})
		} else if before[i].Value != b.Value {
			causes = causes.with(Cause{b.Name, before[i].Value, b.Value})
		}
	}
	for _, a := range before {
		if !slices.ContainsFunc(after, func(b billing.Fact) bool { return same(a, b) }) {
			causes = causes.with(Cause{a.Name, a.Value, audit.Absent})
		}
	}
	return causes
}
