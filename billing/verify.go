package billing

import (
	"fmt"

	"github.com/bolletta/bolletta/billing/internal/quantity"
)

// guard turns a panic into an error. Inputs that were edited by hand can lack anything, and must be reported, not crash.
func guard(err *error) {
	if problem := recover(); problem != nil {
		*err = fmt.Errorf("its inputs are incomplete (%v)", problem)
	}
}

// Recompute computes the document again from its frozen inputs alone. A sound document comes out the same.
func Recompute(doc *Document) (again *Document, err error) {
	defer guard(&err)
	return issue(doc.Number, &doc.Inputs, doc.Inputs.book())
}

// CheckRegisters checks that each month's consumption follows from the document's frozen readings.
// A load curve is not frozen, and a standing estimate was checked on the document that made it.
func CheckRegisters(doc *Document) (err error) {
	defer guard(&err)
	in := &doc.Inputs
	m, err := in.meter()
	if err != nil {
		return err
	}
	for i := range in.Months {
		month := &in.Months[i]
		if month.Method == FromCurve || month.Method == Standing || !month.Supplied() {
			continue
		}
		result, err := m.Measure(month.From, month.To)
		if err != nil {
			return fmt.Errorf("%s: %w", month.Month, err)
		}
		if want := caughtUp(result.Quantities, month.CatchUp); !want.Equal(month.Quantities) {
			return fmt.Errorf("%s: it bills %v, and its readings give %v", month.Month, quantity.ByBand(month.Quantities), want)
		}
	}
	return nil
}
