package verify

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// frozen compares a document's inputs with the imported rows, as they stood when it was issued.
type frozen struct {
	*verifier
	at      Fault
	in      *billing.Inputs
	known   int64
	sources *store.Sources
}

func (v *verifier) checkInputs(ctx context.Context, r *store.RawRecord, doc *billing.Document, sources *store.Sources) {
	run, errRun := strconv.ParseInt(r.Run, 10, 64)
	known, errKnown := strconv.ParseInt(r.Known, 10, 64)
	// A reissue carries the inputs of its original. The seals name a damaged column.
	if v.sight == nil || doc.Inputs.Reissue != nil || len(doc.Inputs.Contract) == 0 || errRun != nil || errKnown != nil {
		return
	}
	if !v.sight.Has(run, known) {
		v.uncompared.Add(1)
		return
	}
	f := frozen{v, placeOf(r), &doc.Inputs, known, sources}
	v.prices.add(f.at, known, f.in)
	if err := cmp.Or(f.contract(), f.readings(ctx), f.months(ctx)); err != nil {
		v.add(f.at, CheckInputs, "its inputs could not be compared with the imported rows: %v", err)
	}
}

// differs says how a frozen value differs from the imported one, which may be nil, or returns "".
func differs[T any](kept, imported *T) string {
	if imported == nil {
		return "was never imported"
	}
	if reflect.DeepEqual(kept, imported) {
		return ""
	}
	if changes := audit.ChangedValues(kept, imported); len(changes) > 0 {
		return "is not as it was imported: " + audit.Mismatch(changes)
	}
	return ""
}

func (f *frozen) contract() error {
	rows, err := f.sources.Contract(f.known)
	if err != nil {
		return err
	}
	if problem := differs(&f.in.Contract, &rows); problem != "" {
		f.add(f.at, CheckInputs, "its contract %s", problem)
	}
	return nil
}

func (f *frozen) readings(ctx context.Context) error {
	err := f.w.Store.TurnTo(ctx, f.sources, f.in.Contract[0].Point)
	for i := 0; i < len(f.in.Readings) && err == nil; i++ {
		err = f.reading(f.in.Readings[i].Reading)
		for _, part := range f.in.Readings[i].Curves {
			err = cmp.Or(err, f.curve(ctx, part.From, part.To, part.Quantities, ""))
		}
	}
	for i := 0; i < len(f.in.SetAside) && err == nil; i++ {
		err = f.reading(f.in.SetAside[i].Reading)
	}
	return err
}

func (f *frozen) reading(kept billing.Reading) error {
	row, err := f.sources.Reading(&kept, f.known)
	if err != nil {
		return err
	}
	if row != nil { // a reading takes the constants that it lacks from those around it
		row.K, row.ReactiveK, row.C = cmp.Or(row.K, kept.K), cmp.Or(row.ReactiveK, kept.ReactiveK), cmp.Or(row.C, kept.C)
		row.Meter, row.Digits = cmp.Or(row.Meter, kept.Meter), cmp.Or(row.Digits, kept.Digits)
		row.DropFillersAs(&kept.Registers)
	}
	if problem := differs(&kept, row); problem != "" {
		f.add(f.at, CheckInputs, "its %s reading of %s %s", kept.Kind, kept.Date, problem)
	}
	return nil
}

func (f *frozen) months(ctx context.Context) error {
	for i := range f.in.Months {
		month := &f.in.Months[i]
		for j := range month.Extras {
			kept := &month.Extras[j]
			row, err := f.sources.Extra(kept.ID, f.known)
			if err != nil {
				return fmt.Errorf("extra %s: %w", kept.ID, err)
			}
			if problem := differs(kept, row); problem != "" {
				f.add(f.at, CheckInputs, "its extra %s %s", kept.ID, problem)
			}
		}
		if month.Method == billing.FromCurve {
			if err := f.curve(ctx, month.From, month.To, month.Quantities, month.Curve); err != nil {
				return err
			}
		}
	}
	return nil
}

// curve measures some days again from the imported load curve. A part of a month has no digest.
func (f *frozen) curve(ctx context.Context, from, to civil.Day, quantities []decimal.Decimal, digest string) error {
	days, err := f.w.Store.CurvesAsOf(ctx, f.sight, f.in.Contract[0].Point, from, to, f.known)
	if err != nil {
		return err
	}
	meter := metering.Read(&metering.Supply{First: from, Last: to, Terms: make([]metering.Terms, 1)}, metering.Point{Curves: days}, f.in.Date)
	var got metering.Measure
	if curve, _ := meter.Curve(from, to); curve != nil {
		got, _ = meter.Measure(from, to) // its holds are about registers, of which it has none
	}
	if got.Curve == "" || got.Curve != cmp.Or(digest, got.Curve) || !slices.EqualFunc(got.Quantities, quantities, decimal.Decimal.Equal) {
		f.add(f.at, CheckInputs, "its load curve from %s to %s is not as it was imported", from, to)
	}
	return nil
}
