package flows

import (
	"cmp"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// gasPoint imports one DatiPdr. Each of its readings is good or bad by itself.
func (r *reader) gasPoint(pdr *element) error {
	head := &record{}
	common := billing.Reading{Point: required(head, pdr, "cod_pdr", parsePDR)}
	head.subject = common.Point
	for _, technical := range pdr.all("DatiTecnPdr") {
		readGasMeter(head, technical, &common)
	}
	var found []*element
	for _, e := range pdr.all("DatiLettura", "LettureGiornaliere") {
		if len(e.all("DatiLettura", "LettureGiornaliere")) == 0 { // else it only wraps them
			found = append(found, e)
		}
	}
	if len(found) == 0 {
		head.fail(pdr, "DatiLettura", "there is no DatiLettura or LettureGiornaliere in this %s", pdr.label())
	}
	if !r.accepts(pdr.line, head.err) {
		return nil
	}
	for _, e := range found {
		if err := r.gasReading(e, common); err != nil {
			return err
		}
	}
	return nil
}

// readGasMeter sets the serial and the coefficient that e gives.
func readGasMeter(rec *record, e *element, reading *billing.Reading) {
	reading.Meter = cmp.Or(orZero(field(rec, e, "matr_mis", parseText)), reading.Meter)
	reading.C = cmp.Or(field(rec, e, "coeff_corr", parseFactor), reading.C)
}

func (r *reader) gasReading(e *element, reading billing.Reading) error {
	rec := &record{subject: reading.Point}
	readGasMeter(rec, e, &reading)
	dated := "data_racc"
	if e.is("LettureGiornaliere") {
		dated = "data_comp"
	}
	reading.Date = required(rec, e, dated, parseDay)
	reading.Kind = required(rec, e, "tipo_lettura", parseQuality)
	reading.Total = field(rec, e, "let_tot_prel", parseRegister)
	reading.Converter = field(rec, e, "let_tot_conv", parseRegister)
	if reading.Total == nil && reading.Converter == nil {
		rec.fail(e, "let_tot_prel", "missing or empty in this %s", e.label())
	}
	if !r.accepts(e.line, rec.err) {
		return nil
	}
	// Zeros that only fill the field would bill no gas at all, month after month.
	if reading.Converter != nil && reading.Converter.IsZero() && reading.Total != nil && !reading.Total.IsZero() {
		r.warn(e.line, "%s: let_tot_conv is 0 beside a meter that is not, and is taken to mean that there is no converter", reading.Point)
		reading.Converter = nil
	}
	return r.giveReadings(e.line, reading)
}

// gasMeterChange imports one DatiPdR of an IGMG flow, as both of its readings or neither.
func (r *reader) gasMeterChange(pdr *element) error {
	rec := &record{}
	point := required(rec, pdr, "cod_PdR", parsePDR)
	rec.subject = point
	date := required(rec, pdr, "data_misura", parseDay)
	side := func(name string, event billing.Event) billing.Reading {
		reading := billing.Reading{Point: point, Date: date, Kind: billing.Actual, Event: event}
		found := pdr.all(name)
		if len(found) != 1 {
			rec.fail(pdr, name, "a meter change needs one %s, and this has %d", name, len(found))
			return reading
		}
		readGasMeter(rec, found[0], &reading)
		reading.Total = new(required(rec, found[0], "let_misuratore", parseRegister))
		reading.Converter = field(rec, found[0], "let_correttore", parseRegister)
		return reading
	}
	removed, installed := side("Pre-int", billing.Removed), side("Post-int", billing.Installed)
	if !r.accepts(pdr.line, rec.err) {
		return nil
	}
	if dec.Or(removed.Converter, one).IsZero() { // as in gasReading, zeros stand for no converter
		removed.Converter = nil
	}
	return r.giveReadings(pdr.line, removed, installed)
}
