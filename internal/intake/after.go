package intake

import (
	"context"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// noticeMonths is how long before a change of terms the customer must hear of it.
const noticeMonths = 3

// afterAll makes the checks that must wait for every file, since files come in any order.
func (im *importer) afterAll(ctx context.Context) error {
	market := workspace.MarketOf(im.w.Settings.Supplier, im.w.Settings.Rules, im.prices)
	for _, f := range im.report.Files {
		err := im.checkAccounts(ctx, f, market)
		switch {
		case err != nil, f.Status != Imported, f.Kind == input.Payments:
		case f.Kind == input.Contracts:
			own := newOwnCheck(f, market)
			err = im.w.Store.ImportedTerms(ctx, f.id, func(row int, contract billing.Contract, i int) {
				im.checkTerms(f, row, market, contract, i)
				own.row(row, &contract[i])
			})
			slices.SortStableFunc(f.Warnings[min(f.Doubts, len(f.Warnings)):], func(a, b input.Problem) int { return a.Row - b.Row })
		case f.Kind == input.Offer:
			checkIndexNames(f, market, im.w.Today())
		case f.Kind == input.Extras:
			err = im.checkExtras(ctx, f)
		default:
			err = im.countOrphans(ctx, f)
		}
		if err != nil {
			return err
		}
	}
	return im.countBilledMonths(ctx, market)
}

func (im *importer) checkTerms(f *File, row int, market *billing.Market, contract billing.Contract, i int) {
	t := &contract[i]
	if i > 0 && t.Offer != contract[i-1].Offer && t.ValidFrom.First() < im.w.Today().AddMonths(noticeMonths) {
		f.warn(row, "valid_from", "contract %s changes from offer %s to %s on %s, with less than three months' notice: make sure that the customer asked for it, or was told in time",
			t.Contract, contract[i-1].Offer, t.Offer, t.ValidFrom.First())
	}
	offer := market.Offers[t.Offer]
	switch {
	case offer == nil:
		f.warn(row, "offer", "offer %s is not imported yet: contract %s will be held until it is", t.Offer, t.Contract)
		return
	case offer.Commodity != t.Commodity():
		f.warn(row, "offer", "offer %s is for %s, and the point of contract %s is for %s: it will be held", t.Offer, offer.Commodity, t.Contract, t.Commodity())
	case offer.For != "" && (offer.For == "business") != (t.Use == billing.Business):
		f.warn(row, "use", "offer %s is for a %s, and contract %s is %s", t.Offer, offer.For, t.Contract, t.Use)
	case offer.MaxAnnual != nil && t.Annual != nil && t.Annual.GreaterThan(*offer.MaxAnnual):
		f.warn(row, "annual", "offer %s is for up to %s %s a year, and contract %s declares %s", t.Offer, offer.MaxAnnual, offer.Commodity.Unit(), t.Contract, t.Annual)
	}
	if i == 0 && !offer.Instalments && (t.Instalment != nil || t.OpeningBalance != nil) {
		f.doubt(row, "instalment", "offer %s has no instalments, so the instalment and opening_balance of contract %s are not billed under it", t.Offer, t.Contract)
	}
}

// checkIndexNames warns of a name in a formula that has no values, unless its charge has yet to begin.
func checkIndexNames(f *File, market *billing.Market, today civil.Day) {
	known := []string{tariffs.Lambda, "PUN", "PSV"}
	for _, v := range market.Indices.Values() {
		if !slices.Contains(known, v.Index) {
			known = append(known, v.Index)
		}
	}
	for _, offer := range f.offers {
		for _, charge := range offer.Charges {
			for _, name := range charge.Indices() {
				if slices.Contains(known, name) || charge.From > today.Month() {
					continue
				}
				advice := "import it, or correct the name"
				if indices.IsRegulated(name) {
					advice = "import the Portale Offerte's parameter file"
				} else if near := table.Nearest(name, known); near != "" {
					advice = "did you mean " + near + "?"
				}
				f.warn(0, "", "charge %s names index %s, which has no values: %s", charge.Code, name, advice)
			}
		}
	}
}

func (im *importer) checkExtras(ctx context.Context, f *File) error {
	strays, err := im.w.Store.StrayExtras(ctx, f.id)
	if err != nil {
		return err
	}
	var deposits billing.Money
	for _, s := range strays {
		if held, err := im.isHeld(ctx, &s); err != nil {
			return err
		} else if held {
			deposits = deposits.Plus(billing.Euro(s.Extra.Price))
			continue
		}
		doubt := f.doubt
		if s.Restated {
			doubt = f.warn
		}
		switch {
		case !s.Known:
			f.warn(s.Row, "contract", "contract %s is not imported yet: extra %s is kept until it is", s.Extra.Contract, s.Extra.ID)
		case s.Extra.Price.IsZero(): // it is withdrawn, as the warnings below advise
		case s.Extra.Daily:
			doubt(s.Row, "from", "extra %s falls outside the days billed on contract %s, so no invoice will carry it: date it within them", s.Extra.ID, s.Extra.Contract)
		case s.TakenOver:
			doubt(s.Row, "from", "extra %s is dated before the bill_from of contract %s, and gets a document of its own: if the other system has billed it, import it again with price 0", s.Extra.ID, s.Extra.Contract)
		default:
			f.warn(s.Row, "from", "extra %s falls outside the months billed on contract %s, so it gets a document of its own", s.Extra.ID, s.Extra.Contract)
		}
	}
	if !deposits.IsZero() {
		f.warn(0, "", "deposits of %s EUR are dated before bill_from, and count as paid in the other system: they are not billed, and the closing invoice returns them", deposits)
	}
	return nil
}

// isHeld reports whether the extra is a deposit that is taken over.
func (im *importer) isHeld(ctx context.Context, s *store.StrayExtra) (bool, error) {
	if !s.Known || !s.TakenOver || s.Extra.Group != billing.Deposit {
		return false, nil
	}
	found, err := im.w.Store.AccountsWithLedgers(ctx, []string{s.Extra.Contract})
	return err == nil && found[0].Contract.TakesOver(&s.Extra), err
}

func (im *importer) countOrphans(ctx context.Context, f *File) error {
	count, err := im.w.Store.Orphans(ctx, f.id, f.points, false)
	if count > 0 {
		f.warn(0, "", "%d of the readings are for points that have no contract yet: they are kept", count)
	}
	f.points = store.Set{}
	return err
}
