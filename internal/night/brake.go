package night

import (
	"context"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// lookBack is how many runs are searched for the last that billed a commodity: more than a year of nights.
const lookBack = 500

var hundred = dec.Int(100)

// reasonsToStop says why a run with these totals must wait for a person. One that issues nothing never does.
func reasonsToStop(ctx context.Context, w *workspace.Workspace, now *biller.Summary) (reasons []string, err error) {
	if now.Documents == 0 {
		return nil, nil
	}
	if w.Settings.Approval {
		reasons = append(reasons, "approval is on in the settings")
	}
	if bound := w.Settings.Brake.HeldPercent; bound != nil && now.Due > 0 {
		if share := dec.Div(dec.Int(100*now.Held), dec.Int(now.Due)); share.GreaterThan(*bound) {
			reasons = append(reasons, fmt.Sprintf("%d of the %d contracts due are held (%s%%), and brake.held_percent is %s", now.Held, now.Due, share.Round(1), bound))
		}
	}
	bound := w.Settings.Brake.PricePercent
	if bound == nil {
		return reasons, nil
	}
	runs, err := w.Store.Runs(ctx, store.RunFilter{Command: Command, Succeeded: true, NoFiles: true, Limit: lookBack})
	if err != nil {
		return nil, err
	}
	for _, commodity := range []tariffs.Commodity{tariffs.Power, tariffs.Gas} {
		price, billed := averagePrice(now, commodity)
		before, run, err := lastPrice(runs, commodity)
		if err != nil {
			return nil, err
		}
		if !billed || run == 0 {
			continue
		}
		if moved := dec.Div(price.Sub(before).Abs().Mul(hundred), before); moved.GreaterThan(*bound) {
			reasons = append(reasons, fmt.Sprintf("the average price of %s moves by %s%%, from %s EUR/%s in run %d to %s, and brake.price_percent is %s",
				commodity, moved.Round(1), before.Round(4), commodity.Unit(), run, price.Round(4), bound))
		}
	}
	return reasons, nil
}

// lastPrice returns the average price of the newest run that issued bills for the commodity, and its id or zero.
func lastPrice(runs []store.Run, commodity tariffs.Commodity) (decimal.Decimal, int64, error) {
	for i := range runs {
		report, _, err := ReportOf(&runs[i])
		if err != nil {
			return decimal.Zero, 0, err
		}
		if price, billed := averagePrice(&report.Summary, commodity); billed && price.IsPositive() && report.Issued() > 0 {
			return price, runs[i].ID, nil
		}
	}
	return decimal.Zero, 0, nil
}

func averagePrice(s *biller.Summary, commodity tariffs.Commodity) (price decimal.Decimal, billed bool) {
	energy := s.Power
	if commodity == tariffs.Gas {
		energy = s.Gas
	}
	if !energy.Quantity.IsPositive() {
		return price, false
	}
	return dec.Div(energy.Amount.Decimal(), energy.Quantity), true
}
