package billing

import (
	"fmt"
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
		if month.Method == FromCurve || month.Method == Standing || month.Method == TakenBack {
			continue
		}
		result, err := m.measure(month.From, month.To)
		if err != nil {
			return fmt.Errorf("%s: %w", month.Month, err)
		}
		if want := quantities(result.Quantities).caughtUp(month.CatchUp); !want.equal(month.Quantities) {
			return fmt.Errorf("%s: it bills %v, and its readings give %v", month.Month, month.Quantities, want)
		}
	}
	return nil
}

// meter returns the meter of the frozen readings.
func (in *Inputs) meter() (m *meter, err error) {
	m = &meter{contract: in.Contract, rules: &in.Rules}
	for i := range in.Readings {
		m.marks = append(m.marks, in.Readings[i].thaw())
	}
	m.weights, err = newWeights(in.Contract, in.Profiles, &in.Rules)
	return m, err
}
