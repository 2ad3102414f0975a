package store

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/tariffs"
)

// Prices is what was imported that holds for all contracts. Each list is in the order imported, so later entries win.
type Prices struct {
	Offers        []*tariffs.Offer
	Rates         []tariffs.Rate
	Indices       []indices.Value
	Days          []indices.Day
	PCS           []billing.PlantPCS
	Profiles      []billing.Profile
	ECB           []tariffs.ECBRate
	LegalInterest []tariffs.ECBRate
	// Payments says whether any money received was ever imported.
	Payments bool
}

// Prices returns all that holds for every contract.
func (s *Store) Prices(ctx context.Context) (*Prices, error) {
	return read(ctx, s, func(t *tx) (*Prices, error) {
		p := &Prices{}
		var kind, body string
		err := t.each([]any{&kind, &body}, func() error { return p.decode(kind, []byte(body)) },
			"SELECT kind, body FROM prices WHERE import_id NOT IN "+undone+" ORDER BY import_id, position")
		if err != nil {
			return nil, fmt.Errorf("reading the stored %s: %w", kind, err)
		}
		return p, t.get(&p.Payments, paymentsTracked)
	})
}

func (p *Prices) decode(kind string, body []byte) error {
	switch kind {
	case "offer":
		return decodeOnto(&p.Offers, body)
	case "rate":
		return decodeOnto(&p.Rates, body)
	case "index":
		return decodeOnto(&p.Indices, body)
	case "index day":
		return decodeOnto(&p.Days, body)
	case "pcs":
		return decodeOnto(&p.PCS, body)
	case "profile":
		return decodeOnto(&p.Profiles, body)
	case "ecb rate":
		return decodeOnto(&p.ECB, body)
	case "legal interest":
		return decodeOnto(&p.LegalInterest, body)
	}
	return fmt.Errorf("unknown kind %q", kind)
}

func decodeOnto[T any](list *[]T, body []byte) error {
	var value T
	if err := json.Unmarshal(body, &value); err != nil {
		return err
	}
	*list = append(*list, value)
	return nil
}

// Add appends what was imported later.
func (p *Prices) Add(later *Prices) {
	p.Offers, p.Rates = append(p.Offers, later.Offers...), append(p.Rates, later.Rates...)
	p.Indices, p.Days = append(p.Indices, later.Indices...), append(p.Days, later.Days...)
	p.PCS, p.Profiles, p.ECB = append(p.PCS, later.PCS...), append(p.Profiles, later.Profiles...), append(p.ECB, later.ECB...)
	p.LegalInterest, p.Payments = append(p.LegalInterest, later.LegalInterest...), p.Payments || later.Payments
}

func (im *Import) addPrice(row int, kind string, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	im.position++
	if err := im.Prices.decode(kind, body); err != nil {
		return err
	}
	return im.queue(&im.prices, im.id, im.position, row, kind, string(body))
}

// Offer stores an offer.
func (im *Import) Offer(row int, o *tariffs.Offer) error { return im.addPrice(row, "offer", o) }

// Rate stores a rate.
func (im *Import) Rate(row int, r tariffs.Rate) error { return im.addPrice(row, "rate", r) }

// Index stores a monthly value.
func (im *Import) Index(row int, v indices.Value) error { return im.addPrice(row, "index", v) }

// IndexDay stores a day's prices.
func (im *Import) IndexDay(row int, d indices.Day) error { return im.addPrice(row, "index day", d) }

// PCS stores a plant's calorific value.
func (im *Import) PCS(row int, p billing.PlantPCS) error { return im.addPrice(row, "pcs", p) }

// Profile stores a consumption profile.
func (im *Import) Profile(row int, p billing.Profile) error { return im.addPrice(row, "profile", p) }

// ECBRate stores an ECB rate.
func (im *Import) ECBRate(row int, r tariffs.ECBRate) error { return im.addPrice(row, "ecb rate", r) }

// LegalInterest stores a legal rate of interest.
func (im *Import) LegalInterest(row int, r tariffs.ECBRate) error {
	return im.addPrice(row, "legal interest", r)
}
