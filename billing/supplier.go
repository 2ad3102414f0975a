package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// FuelMix is the sources of one year's electricity, in percent.
type FuelMix struct {
	Of    MixOf  `json:"of"`
	Offer string `json:"offer,omitempty"` // with MixOfOffer
	Year  int    `json:"year"`

	Renewables decimal.Decimal `json:"renewables,omitzero"`
	Coal       decimal.Decimal `json:"coal,omitzero"`
	Lignite    decimal.Decimal `json:"lignite,omitzero"`
	Gas        decimal.Decimal `json:"gas,omitzero"`
	Oil        decimal.Decimal `json:"oil,omitzero"`
	Nuclear    decimal.Decimal `json:"nuclear,omitzero"`
	Other      decimal.Decimal `json:"other,omitzero"`
}

// Shares returns the sources in the order of the fields.
func (m *FuelMix) Shares() [7]decimal.Decimal {
	return [...]decimal.Decimal{m.Renewables, m.Coal, m.Lignite, m.Gas, m.Oil, m.Nuclear, m.Other}
}

// MixOf says whose electricity a fuel mix describes.
type MixOf string

// All that the supplier sold, what it sold under one offer, and all that went into the grid.
const (
	MixOfSupplier MixOf = "supplier"
	MixOfOffer    MixOf = "offer"
	MixOfNation   MixOf = "national"
)

// Message is a text for the bills that are dated From one day To another.
type Message struct {
	From      civil.Day         `json:"from"`
	To        civil.Day         `json:"to"`
	Commodity tariffs.Commodity `json:"commodity,omitempty"`
	For       string            `json:"for,omitempty"` // "home" or "business"
	Own       bool              `json:"own,omitempty"` // it is the supplier's, and not the regulator's
	Text      string            `json:"text"`
}

func (m *Message) isFor(date civil.Day, t *Terms) bool {
	return m.From <= date && date <= m.To && (m.Commodity == "" || m.Commodity == t.Commodity()) &&
		(m.For == "" || (m.For == "business") == (t.Use == Business))
}

// on returns the supplier as one document freezes it: without the messages and fuel mixes that are for others.
func (s Supplier) on(date civil.Day, t *Terms) Supplier {
	s.Messages = only(s.Messages, func(m *Message) bool { return m.isFor(date, t) })
	s.FuelMix = only(s.FuelMix, func(m *FuelMix) bool { return !t.isGas() && (m.Of != MixOfOffer || m.Offer == t.Offer) })
	return s
}

func only[T any](all []T, wanted func(*T) bool) (kept []T) {
	for i := range all {
		if wanted(&all[i]) {
			kept = append(kept, all[i])
		}
	}
	return kept
}

// Lack is something that the regulation asks of a bill, and that was not given.
type Lack struct {
	What Lacking `json:"what"`
	Of   string  `json:"of,omitempty"` // the offer or contract, if it is not the supplier's to give once
}

// Lacking is the kind of a Lack.
type Lacking string

// The kinds.
const (
	LacksOfferCode       Lacking = "offer_code"
	LacksExitFees        Lacking = "exit_fees"
	LacksFaultNumber     Lacking = "fault_number"
	LacksBonusExpiry     Lacking = "bonus_expiry"
	LacksDetailsURL      Lacking = "details_url"
	LacksFuelMix         Lacking = "fuel_mix"
	LacksContacts        Lacking = "contacts"
	LacksHowToPay        Lacking = "how_to_pay"
	LacksPayments        Lacking = "payments"
	LacksSuspensionCosts Lacking = "suspension_costs"
)

type lacks []Lack

func (l *lacks) addIf(lacking bool, what Lacking, of string) {
	if lacking {
		*l = append(*l, Lack{what, of})
	}
}

// Lacks returns what every bill of the supplier under the offer goes without.
func (s *Supplier) Lacks(offer *tariffs.Offer) []Lack {
	hasMix := func(of MixOf) bool { return slices.ContainsFunc(s.FuelMix, func(m FuelMix) bool { return m.Of == of }) }
	var l lacks
	l.addIf(offer.Code == "", LacksOfferCode, offer.ID)
	l.addIf(offer.ExitFees == "", LacksExitFees, offer.ID)
	l.addIf(s.DetailsURL == "", LacksDetailsURL, "")
	l.addIf(offer.Commodity == tariffs.Power && (!hasMix(MixOfSupplier) || !hasMix(MixOfNation)), LacksFuelMix, "")
	l.addIf(s.Phone == "" && s.Email == "", LacksContacts, "")
	l.addIf(s.IBAN == "" && s.HowToPay == "", LacksHowToPay, "")
	return l
}

// Lacks returns what the document's bill goes without. A note that only cancels another document is no bill.
func (d *Document) Lacks() []Lack {
	if d.Cancels != "" {
		return nil
	}
	in := &d.Inputs
	l := lacks(in.Supplier.Lacks(d.OfferTerms()))
	l.addIf(d.Terms().FaultNumber == "", LacksFaultNumber, d.Contract)
	l.addIf(in.Reissue == nil && in.BonusUntil == 0 && slices.ContainsFunc(in.Months, func(m MonthInputs) bool {
		return m.Billed == nil && slices.ContainsFunc(m.Extras, func(e Extra) bool { return e.isDailyBonus() })
	}), LacksBonusExpiry, d.Contract)
	l.addIf(in.Reissue == nil && in.Arrears == nil && in.Position.Previous != "", LacksPayments, "")
	l.addIf(in.Supplier.SuspensionCosts == "" && len(d.StillUnpaid()) > 0, LacksSuspensionCosts, "")
	return l
}
