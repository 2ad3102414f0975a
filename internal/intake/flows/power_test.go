package flows_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/intake/input"
)

func powerFlow(code, content string) string {
	return `<FlussoMisure CodFlusso="` + code + `"><DatiPod><Pod>` + pod + `</Pod>` + content + `</DatiPod></FlussoMisure>`
}

func tag(name, text string) string { return "<" + name + ">" + text + "</" + name + ">" }

func actual(content string) string { return tag("Misura", tag("TipoDato", "E")+content) }

// ea writes a day of a curve, with one value from a quarter-hour to another, for each three of spans.
func ea(day, dst int, spans ...any) string {
	var attrs strings.Builder
	for i := 0; i < len(spans); i += 3 {
		for q := spans[i].(int); q <= spans[i+1].(int); q++ {
			fmt.Fprintf(&attrs, ` E%d="%s"`, q, spans[i+2])
		}
	}
	return fmt.Sprintf(`<Ea Dst="%d"%s>%02d</Ea>`, dst, attrs.String(), day)
}

var (
	february = tag("MeseAnno", "02/2026")
	march    = tag("MeseAnno", "03/2026")
	october  = tag("MeseAnno", "10/2026")
	register = tag("EaM", "10")
)

func TestPowerReadings(t *testing.T) {
	m := readXML(t, fixture(t, "pno.xml")).clean(t)
	same(t, m.readingLines(),
		"IT001E00000001 date:2026-02-28,kind:actual,f1:1200.5,f2:800,f3:950.25,reactive_f1:300,reactive_f2:120,k:25,reactive_k:20,peak_kw:37.5",
		"IT001E00000002 date:2026-02-27,kind:self,reading:4321,k:1,peak_kw:2.75,unvalidated:true")
	same(t, m.rows, 8, 19)
	if m.Kind != input.PowerFlow || len(m.Warnings) > 0 {
		t.Errorf("kind %q, warnings %v", m.Kind, m.Warnings)
	}
}

func TestDayThatAPowerReadingCloses(t *testing.T) {
	measured, effective := tag("DataMisura", "15/02/2026"), tag("DataPrest", "15/02/2026")
	for _, c := range []struct{ code, dates, curve, want string }{
		{"PNO2G", february, "", "2026-02-28"},
		{"PNO", february + measured, "", "2026-02-15"},
		{"PDO", february, ea(9, 0, 1, 96, "1"), "2026-02-28"},
		{"PDO2G", february, ea(9, 0, 1, 96, "1"), "2026-02-09"},
		{"VNO", measured, "", "2026-02-15"},
		{"VNO", measured + effective, "", "2026-02-14"},
		{"VNO2G", measured + tag("DataPrest", "16/02/2026"), "", "2026-02-15"},
		{"RNV", february + effective, "", "2026-02-14"},
		{"SNM", tag("DataMisura", "31/01/2026") + tag("DataPrest", "01/02/2026"), "", "2026-01-31"},
		{"SNM2G", tag("DataPrest", "01/02/2026"), "", "2026-01-31"},
	} {
		m := readXML(t, powerFlow(c.code, c.dates+actual(register+c.curve))).clean(t)
		same(t, m.readingLines(), pod+" date:"+c.want+",kind:actual,reading:10")
	}
	readXML(t, powerFlow("VNO", february+actual(register))).refused(t, 1, "nothing else gives the day")
}

func TestCorrectionsCountAsActual(t *testing.T) {
	for _, code := range []string{"RFO", "RNO", "RNV", "RSN", "RFO2G", "RNO2G", "RNV2G", "RSN2G"} {
		m := readXML(t, powerFlow(code, tag("DataMisura", "28/02/2026")+tag("Motivazione", "2")+tag("Misura", register))).clean(t)
		same(t, m.readingLines(), pod+" date:2026-02-28,kind:actual,reading:10")
	}
}

func TestCancellation(t *testing.T) {
	cancel := tag("Motivazione", "3")
	m := readXML(t, powerFlow("RNO", february+cancel)).clean(t)
	same(t, m.readingLines(), pod+" date:2026-02-28,kind:actual,cancelled:true")
	same(t, m.curveLines())

	curves := readXML(t, powerFlow("RFO", february+cancel)).clean(t).curveLines()
	if len(curves) != 28 || curves[0] != "2026-02-01 actual cancelled" || curves[27] != "2026-02-28 actual cancelled" {
		t.Errorf("cancelled %v", curves)
	}
	m = readXML(t, powerFlow("RFO2G", tag("DataMisura", "10/02/2026")+cancel)).clean(t)
	same(t, m.curveLines(), "2026-02-10 actual cancelled")
	same(t, m.readingLines(), pod+" date:2026-02-10,kind:actual,cancelled:true")
}

func TestPowerCurves(t *testing.T) {
	m := readXML(t, powerFlow("PDO", march+tag("Curva", tag("TipoDato", "S")+
		ea(30, 0, 1, 4, "0,046", 5, 6, "", 8, 96, "0,000")+ea(29, 1, 1, 8, "0,001", 13, 96, "0,002")))).clean(t)
	same(t, m.curveLines(), "2026-03-29 estimated 8×1 84×2", "2026-03-30 estimated 4×46 3×gap 89×0")
	same(t, m.readingLines())
	m.warns(t, "2026-03-30 lacks 3 of its 96")

	before, after := ea(25, 2, 1, 12, "0,001"), ea(25, 3, 9, 96, "0,002")
	same(t, readXML(t, powerFlow("PDO", october+actual(after+before))).clean(t).curveLines(), "2026-10-25 actual 12×1 88×2")
	same(t, readXML(t, powerFlow("PDO", october+actual(after))).clean(t).curveLines(), "2026-10-25 actual 12×gap 88×2")
}

func TestPowerWarnings(t *testing.T) {
	m := readXML(t, powerFlow("PDO", february+tag("DatiPdp", tag("Ka", "40"))+actual(tag("Validato", "N")+ea(1, 0, 1, 96, "1,000")+`<Er E1="1">01</Er>`))).clean(t)
	same(t, m.curveLines(), "2026-02-01 actual 96×1000")
	m.warns(t, "Ka is 40, and the curve is taken as it is")
	m.warns(t, "reactive energy in Er is not imported")
	m.warns(t, "has not validated")
}

func TestBadPowerRecords(t *testing.T) {
	day := ea(1, 0, 1, 96, "1")
	for message, content := range map[string]string{
		"column TipoDato: " + pod + ": missing":  february + tag("Misura", register),
		`"X" is not E (actual)`:                  february + tag("Misura", tag("TipoDato", "X")+register),
		"neither registers":                      february + actual(""),
		"only some of EaF1":                      february + actual(tag("EaF1", "1")+tag("EaF2", "1")),
		"beyond F3":                              february + actual(register+tag("EaF4", "1")),
		"is negative":                            february + actual(tag("EaM", "-1")),
		`"1e9999" is not a number`:               february + actual(tag("EaM", "1e9999")),
		"at most 30 digits":                      february + actual(tag("EaM", strings.Repeat("9", 31))),
		`given twice, as "10" and "11"`:          february + actual(register+tag("EaM", "11")),
		"two actual readings":                    february + actual(register) + actual(register),
		"must be above zero":                     february + tag("Ka", "0,000") + actual(register),
		`"13/2026" is not a month`:               tag("MeseAnno", "13/2026") + actual(register),
		`"30/02/2026" is not a day`:              tag("DataMisura", "30/02/2026") + actual(register),
		"nothing else gives the day":             actual(register),
		"to give the curve's month":              actual(day),
		`"29" is not a day of 2026-02`:           february + actual(day+ea(29, 0, 1, 96, "1")),
		"later than DataMisura":                  tag("DataMisura", "01/02/2026") + actual(ea(28, 0, 1, 96, "1")),
		"2026-02-01 is given twice":              february + actual(day+day),
		"run from E1 to E96":                     february + actual(ea(1, 0, 1, 97, "1")),
		"is not between 0 and the limit":         february + actual(ea(1, 0, 1, 96, "99999999999999")),
		"is not 0, 1, 2 or 3":                    february + actual(ea(1, 4, 1, 96, "1")),
		"does not fit a day of 24 hours":         february + actual(ea(1, 1, 1, 8, "1")),
		"an hour that the clock skips":           march + actual(ea(29, 1, 1, 92, "1")),
		"in two parts, with Dst 2 and 3":         october + actual(ea(25, 0, 1, 96, "1")),
		"one part of the day must end at 03:00":  october + actual(ea(25, 2, 1, 96, "1")),
		"a curve is actual (E) or estimated (S)": february + tag("Misura", tag("TipoDato", "A")+day),
	} {
		m := readXML(t, powerFlow("PDO", content))
		m.refused(t, 1, message)
		same(t, m.rows)
	}
}

func TestOneBadPointLeavesTheOthers(t *testing.T) {
	m := readXML(t, strings.Replace(fixture(t, "pno.xml"), "800,000", "8OO", 1))
	m.refused(t, 1, `row 14, column EaF2: IT001E00000001: "8OO" is not a number`)
	same(t, m.rows, 19)

	m = read(t, "a.xml", fixture(t, "pno.xml"), input.Options{Refused: map[int]input.Problem{19: {Message: "not ours"}}})
	m.refused(t, 1, "row 19: not ours")
	same(t, m.rows, 8)
}
