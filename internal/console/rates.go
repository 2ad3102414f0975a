package console

import (
	"cmp"
	"context"
	"fmt"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/tariffs"
)

func (v *visit) rates() error {
	market, err := v.w.Market(v.ctx)
	if err != nil {
		return err
	}
	now := v.w.Today().Month()
	month, nextQuarter := cmp.Or(v.optionalMonth("in"), now), now+civil.Month(3-(now.OfYear()-1)%3)
	return v.render("rates", struct {
		paged[*tariffs.Rate]
		Month, NextQuarter civil.Month
	}{pageFrom(market.Rates.InForce(month), v.value("after")), month, nextQuarter})
}

// missingRates is a task, since it reads every contract.
func (v *visit) missingRates() error {
	month := v.month("month")
	if v.problems != nil {
		return v.rates()
	}
	t := &task{Kind: "rates"}
	return v.start(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		missing, err := status.MissingIn(ctx, w, month)
		if err != nil {
			return err
		}
		if r.Missing = missing; len(missing.Rates) == 0 {
			return nil
		}
		return t.prepareDownload(fmt.Sprintf("rates-%s.csv", month), func(path string) error {
			return writeFile(path, missing.WriteRates)
		})
	})
}
