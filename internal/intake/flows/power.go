package flows

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// occasion is why a flow was sent, which decides the day that its registers close.
type occasion int

const (
	periodic occasion = iota
	newHolder
	newSupplier
)

type powerFlow struct {
	occasion   occasion
	correction bool // has no TipoDato, and counts as actual
	curves     bool // a cancellation withdraws the curve too
	secondGen  bool // from a 2G meter, which may report a single day
}

var powerFlows = map[string]powerFlow{
	"PDO": {occasion: periodic, curves: true},
	"PNO": {occasion: periodic},
	"VNO": {occasion: newHolder},
	"SNM": {occasion: newSupplier},
	"RFO": {occasion: periodic, curves: true, correction: true},
	"RNO": {occasion: periodic, correction: true},
	"RNV": {occasion: newHolder, correction: true},
	"RSN": {occasion: newSupplier, correction: true},
}

func powerFlowOf(code string) (powerFlow, bool) {
	base, secondGen := strings.CutSuffix(code, "2G")
	flow, ok := powerFlows[base]
	flow.secondGen = secondGen
	return flow, ok
}

// cancellation is the Motivazione that withdraws a reading.
const cancellation = 3

var one = dec.Int(1)

// powerRecord is one DatiPod.
type powerRecord struct {
	record
	flow       powerFlow
	pod        *element
	point      string
	month      *civil.Month // MeseAnno
	measured   *civil.Day   // DataMisura
	effective  *civil.Day   // DataPrest: the first day of the new holder or supplier
	ka, kr, kp *decimal.Decimal

	readings []billing.Reading
	curves   []billing.CurveDay
	warnings []string
}

// powerPoint imports one DatiPod, wholly or not at all.
func (r *reader) powerPoint(flow powerFlow, pod *element) error {
	p := &powerRecord{flow: flow, pod: pod}
	p.read()
	if !r.accepts(pod.line, p.err) {
		return nil
	}
	for _, warning := range p.warnings {
		r.warn(pod.line, "%s", warning)
	}
	for _, day := range p.curves {
		if err := r.giveCurve(pod.line, day); err != nil {
			return err
		}
	}
	return r.giveReadings(pod.line, p.readings...)
}

func (r *reader) giveReadings(row int, readings ...billing.Reading) error {
	for _, reading := range readings {
		if err := give(r, row, r.sink.Reading, reading); err != nil {
			return err
		}
	}
	return nil
}

func (p *powerRecord) read() {
	rec := &p.record
	p.point = required(rec, p.pod, "Pod", parsePOD)
	p.subject = p.point
	p.month = field(rec, p.pod, "MeseAnno", parseMonth)
	p.measured = field(rec, p.pod, "DataMisura", parseDay)
	p.effective = field(rec, p.pod, "DataPrest", parseDay)
	p.ka, p.kr, p.kp = field(rec, p.pod, "Ka", parseFactor), field(rec, p.pod, "Kr", parseFactor), field(rec, p.pod, "Kp", parseFactor)
	if orZero(field(rec, p.pod, "Motivazione", parseCount)) == cancellation {
		p.cancel()
		return
	}
	for _, measure := range p.pod.outermost("Misura", "Curva") {
		p.readMeasure(measure)
	}
	if len(p.readings)+len(p.curves) == 0 {
		p.fail(p.pod, "Misura", "there are neither registers (EaF1 to EaF3, or EaM) nor a curve (Ea)")
	}
}

// closes returns the day at whose end the registers were read.
func (p *powerRecord) closes(curves []billing.CurveDay) civil.Day {
	changes := p.flow.occasion != periodic && p.effective != nil
	switch {
	case changes && p.measured == nil,
		// The new holder's first day begins with this reading, so it closes the day before.
		changes && p.flow.occasion == newHolder && *p.measured == *p.effective:
		return *p.effective - 1
	case p.measured != nil:
		return *p.measured
	case p.flow.secondGen && len(curves) == 1:
		return curves[0].Date
	case p.month != nil && p.flow.occasion != newHolder:
		return p.month.Last()
	}
	p.fail(p.pod, "DataMisura", "missing or empty, and nothing else gives the day of the reading")
	return 0
}

func (p *powerRecord) cancel() {
	last := p.closes(nil)
	if p.err != nil {
		return
	}
	p.readings = append(p.readings, billing.Reading{Point: p.point, Date: last, Kind: billing.Actual, Cancelled: true})
	if !p.flow.curves {
		return
	}
	first := last
	if p.measured == nil {
		first = last.Month().First()
	}
	for date := first; date <= last; date++ {
		p.curves = append(p.curves, billing.CurveDay{Point: p.point, Date: date, Kind: billing.Actual, Cancelled: true})
	}
}

func (p *powerRecord) readMeasure(m *element) {
	rec := &p.record
	kind := billing.Actual
	if !p.flow.correction {
		kind = required(rec, m, "TipoDato", parseQuality)
	}
	validated := field(rec, m, "Validato", parseYesNo)
	unvalidated := validated != nil && !*validated
	if unvalidated && kind == billing.Actual {
		p.warnings = append(p.warnings, p.point+": the distributor has not validated this actual measure (Validato is N), so a correction may follow")
	}
	curves := p.readCurves(m, kind)
	p.curves = append(p.curves, curves...)
	p.warnOfReactive(m)

	registers, found := p.readRegisters(m)
	if !found {
		return
	}
	reading := billing.Reading{
		Point: p.point, Date: p.closes(curves), Kind: kind, Registers: registers,
		K: p.ka, PeakKW: p.readPeak(m), Unvalidated: unvalidated,
	}
	if p.kr != nil && !p.kr.Equal(dec.Or(p.ka, one)) {
		reading.ReactiveK = p.kr
	}
	for _, other := range p.readings {
		if other.Date == reading.Date && other.Kind == kind {
			p.fail(m, m.label(), "there are two %s readings for %s", kind, reading.Date)
			return
		}
	}
	p.readings = append(p.readings, reading)
}

func (p *powerRecord) readRegisters(m *element) (registers billing.Registers, found bool) {
	dial := func(name string) *decimal.Decimal { return field(&p.record, m, name, parseRegister) }
	for _, name := range []string{"EaF4", "EaF5", "EaF6"} {
		if energy := dial(name); energy != nil && !energy.IsZero() {
			p.fail(m, name, "energy in a band beyond F3 is not understood: import this reading in a readings table")
		}
	}
	total, f1, f2, f3 := dial("EaM"), dial("EaF1"), dial("EaF2"), dial("EaF3")
	banded := f1 != nil && f2 != nil && f3 != nil
	singleRate := orZero(field(&p.record, p.pod, "Trattamento", parseCode)) == "M"
	switch {
	case total != nil && banded && f1.IsZero() && f2.IsZero() && f3.IsZero():
		// The zeros are kept: they tell the engine what the same zeros mean in the meter's other readings.
		registers.Total, registers.F1, registers.F2, registers.F3 = total, f1, f2, f3
	case total != nil && (singleRate && !total.IsZero() || !banded):
		registers.Total = total
	case banded:
		registers.F1, registers.F2, registers.F3 = f1, f2, f3
	case f1 != nil || f2 != nil || f3 != nil:
		p.fail(m, m.label(), "only some of EaF1, EaF2 and EaF3 are given: a reading needs all three, or EaM")
	default:
		return registers, false
	}
	registers.ReactiveF1, registers.ReactiveF2 = dial("ErF1"), dial("ErF2")
	return registers, true
}

// readPeak returns the highest of PotMax, taken to be in kW, and the bands' peak registers times Kp.
func (p *powerRecord) readPeak(m *element) *decimal.Decimal {
	peak := field(&p.record, m, "PotMax", parseRegister)
	for _, name := range []string{"PotF1", "PotF2", "PotF3"} {
		if dial := field(&p.record, m, name, parseRegister); dial != nil {
			if kW := dial.Mul(dec.Or(p.kp, one)); peak == nil || kW.GreaterThan(*peak) {
				peak = &kW
			}
		}
	}
	return peak
}

// warnOfReactive names the reactive energy that a reading has no place for. ErF3 is never charged.
func (p *powerRecord) warnOfReactive(m *element) {
	for _, e := range m.children {
		if !strings.HasPrefix(e.key, "er") || strings.HasPrefix(e.key, "erf") || strings.Trim(e.text, "0,.") == "" {
			continue
		}
		p.warnings = append(p.warnings, "the reactive energy in "+e.label()+" is not imported: only the registers ErF1 and ErF2 are")
	}
}
