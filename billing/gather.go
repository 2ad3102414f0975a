package billing

import (
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// gather collects the inputs of the job's document. It returns none for a correction that would change nothing.
func (p *planner) gather(j job) (*Inputs, error) {
	d := &draft{planner: p, job: j, through: p.lastMonthOf(j), since: len(p.meter.marks)}
	d.in = &Inputs{
		Date: p.request.Date, Kind: j.kind, TermsOf: d.through, Closed: j.closed,
		Supplier: p.market.Supplier, Rules: p.market.Rules, Contract: p.Contract,
		Profiles: p.meter.weights.imported, Position: p.Ledger.Position,
	}
	in := d.in
	if j.rebill != nil {
		in.Reason, in.Collect = j.rebill.Reason, j.rebill.Collect
	}
	if err := d.walk(); err != nil {
		return nil, err
	}
	if err := d.addPayments(); err != nil {
		return nil, err
	}
	if j.kind == Correction && len(in.Months) == 0 && len(in.Interest) == 0 {
		return nil, nil
	}
	offer, err := d.useOffer(d.through)
	if err != nil {
		return nil, err
	}
	if offer.Instalments && j.kind != Correction {
		if err := d.addOutlook(); err != nil {
			return nil, err
		}
	}
	if n := len(in.Months); n > 0 {
		in.Readings, in.SetAside = p.meter.freeze(d.since, in.Months[0].Month.First(), min(in.Months[n-1].Month.Last(), p.Contract.End()))
	}
	d.addHistory()
	return in, d.addTVLicence()
}

// useOffer adds the month's offer to the inputs.
func (d *draft) useOffer(month civil.Month) (*tariffs.Offer, error) {
	offer, err := d.market.offerFor(d.Contract.In(month))
	if err == nil && !slices.Contains(d.in.Offers, offer) {
		d.in.Offers = append(d.in.Offers, offer)
	}
	return offer, err
}

// addPayments adds the earlier documents that are unpaid, and the interest that is not yet charged as it should be.
func (d *draft) addPayments() error {
	if !d.market.Payments {
		return nil
	}
	settlements, _ := Settle(d.Receivables, d.Payments, d.in.Date)
	d.in.Arrears = &Arrears{Unpaid: []Unpaid{}}
	for i := range settlements {
		s := &settlements[i]
		if s.Open.Sign() > 0 && s.DueDate < d.in.Date {
			d.in.Arrears.Unpaid = append(d.in.Arrears.Unpaid, Unpaid{s.Number, s.DueDate, s.Open})
		}
		if !d.market.Rules.LateInterest || d.rebill != nil {
			continue
		}
		spans, err := s.interest(d.market.ECB)
		if err != nil {
			return err
		}
		if charge := (InterestCharge{s.Number, s.DueDate, spans, d.Ledger.Interest[s.Number]}); !charge.total().Equal(charge.Charged) {
			d.in.Interest = append(d.in.Interest, charge)
		}
	}
	return nil
}

func (d *draft) addOutlook() error {
	rules, last := &d.market.Rules, &d.stands[len(d.stands)-1]
	outlook := &Outlook{YearUsed: last.Tiers.SupplyYear.Add(last.Total()), LastReal: d.meter.lastRealDay(), Manual: d.Manual}
	from := d.Contract.calendar(last.Month, rules).yearStart(last.Month)
	if used := d.Contract[0].UsedSupplyYear; used != nil && from <= d.Contract.FirstDay() {
		outlook.YearUsed = outlook.YearUsed.Add(*used)
	} else {
		from = max(from, d.Contract.FirstDay())
	}
	weight := d.meter.weights.of(from, last.To)
	if weight.IsZero() {
		weight = dec.Int(int64(last.To-from+1) * flatDay)
	}
	outlook.YearAnnualised = outlook.YearUsed.Mul(yearWeight).DivRound(weight, 0)
	outlook.YearlyBasis = outlook.YearAnnualised
	if len(d.stands) >= 12 {
		var year decimal.Decimal
		for _, month := range d.stands[len(d.stands)-12:] {
			year = year.Add(month.Total())
		}
		outlook.YearlyBasis = year.Round(0)
	}
	d.in.Outlook = outlook
	if d.kind != Periodic {
		return nil
	}
	_, err := d.useOffer(d.through + 1) // whether the plan goes on depends on it
	return err
}

func (d *draft) addHistory() {
	for i := max(0, len(d.stands)-12); i < len(d.stands); i++ {
		state := &d.stands[i]
		past := PastMonth{Month: state.Month, Quantity: state.Total(), Estimated: state.Quality == Estimated}
		if billed := d.Ledger.Month(state.Month); billed != nil {
			past.Instalment, past.Owed = billed.Instalment, billed.Owed
		}
		d.in.History = append(d.in.History, past)
	}
}

// addTVLicence adds the instalments that have fallen due, and gives back those that turn out not to have.
// A correction does so only when it moves the supply's dates.
func (d *draft) addTVLicence() error {
	movesDates := func(m MonthInputs) bool { return m.Billed == nil || m.Billed.Cause == ByDates }
	if d.kind == Correction && (d.rebill != nil || !slices.ContainsFunc(d.in.Months, movesDates)) {
		return nil
	}
	for _, charged := range d.Ledger.TVLicence {
		if !d.Contract.owesTVLicence(charged.Month) && !charged.Amount.IsZero() {
			d.in.TVLicence = append(d.in.TVLicence, TVInstalment{charged.Month, charged.Amount.Neg()})
		}
	}
	for month := d.Contract.FirstDay().Month(); month <= d.in.Date.Month(); month++ {
		if !d.Contract.owesTVLicence(month) || slices.ContainsFunc(d.Ledger.TVLicence, func(tv TVInstalment) bool { return tv.Month == month }) {
			continue
		}
		rows := d.market.Rates.Tiers("tv_licence", "home", tariffs.PerMonth, month)
		if len(rows) == 0 {
			return held(MissingRate, "rate tv_licence for class home, per month, has no value for %s: import it in a rates table", month)
		}
		d.in.TVLicence = append(d.in.TVLicence, TVInstalment{month, Euro(rows[0].Value)})
	}
	return nil
}

// owesTVLicence reports whether an instalment falls due here on the first of the month.
// On the first day of a contract taken over, it was the other system's to bill.
func (c Contract) owesTVLicence(month civil.Month) bool {
	if terms := c.In(month); !terms.TVLicence || terms.isGas() || month.OfYear() > time.October {
		return false
	}
	day := month.First()
	return day <= c.End() && (day > c.FirstDay() || (day == c.FirstDay() && day == c[0].Start))
}
