package status

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/tariffs"
	"github.com/bolletta/bolletta/templates"
)

// findLacks looks at the settings, and at the offers and contracts that are still billed. Only a run finds a bonus without an end.
func (s *Status) findLacks(ctx context.Context, w *workspace.Workspace) error {
	since, supplier := (s.Date.Month() - 1).First(), &w.Settings.Supplier
	prices, err := w.Store.Prices(ctx)
	if err != nil {
		return err
	}
	inUse, err := w.Store.OffersInUse(ctx, since)
	if err != nil || len(inUse) == 0 {
		return err
	}
	offers := map[string]*tariffs.Offer{}
	for _, offer := range prices.Offers {
		offers[offer.ID] = offer
	}
	for _, id := range slices.Sorted(slices.Values(inUse)) {
		if offer := offers[id]; offer != nil {
			s.Lacks.Add(supplier.Lacks(offer)...)
		}
	}
	contracts, err := w.Store.WithoutFaultNumber(ctx, since, biller.LacksNamed+1)
	for _, id := range contracts {
		s.Lacks.Add(billing.Lack{What: billing.LacksFaultNumber, Of: id})
	}
	switch tracked := prices.Payments || w.Settings.PaymentsFrom != 0; {
	case !tracked:
		s.Lacks.Add(billing.Lack{What: billing.LacksPayments})
	case supplier.SuspensionCosts == "":
		s.Lacks.Add(billing.Lack{What: billing.LacksSuspensionCosts})
	}

	for _, mix := range supplier.FuelMix {
		if mix.Offer != "" && offers[mix.Offer] == nil {
			s.Unprinted = append(s.Unprinted, fmt.Sprintf("supplier.fuel_mix names offer %s, which is not known: correct its id", mix.Offer))
		}
	}
	texts, _ := w.Wording() // a run says what is wrong with the file
	if keys := (templates.Style{Wording: texts}).Retired(); len(keys) > 0 {
		s.Unprinted = append(s.Unprinted, "the bill no longer prints these keys of templates/wording.yaml, so remove them: "+strings.Join(keys, ", "))
	}
	return err
}
