package flows_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/intake/input"
)

var forPoint = input.Options{Point: pod}

func curveHeader() string {
	header := "Giorno"
	for q := range 96 {
		header += fmt.Sprintf(";%02d:%02d-%02d:%02d", q/4, q%4*15, (q+1)/4%24, (q+1)%4*15)
	}
	return header + "\n"
}

// curveRow has the value from one quarter-hour to another, and zeros in the rest.
func curveRow(date string, from, to int, value string) string {
	return `"` + date + `";` + strings.Repeat(`"0,000";`, from-1) + strings.Repeat(`"`+value+`";`, to-from+1) + strings.Repeat(`"0,000";`, 96-to) + "\n"
}

func readCurve(t *testing.T, rows ...string) *imported {
	t.Helper()
	return read(t, "ExportData.csv", curveHeader()+strings.Join(rows, ""), forPoint)
}

func TestLoadCurve(t *testing.T) {
	plain := curveRow("01/10/2019 00:00:00", 1, 96, "1,250")
	m := readCurve(t, curveRow("02/10/2019", 5, 6, ""), plain, plain).clean(t)
	same(t, m.curveLines(), "2019-10-01 actual 96×1250", "2019-10-02 actual 4×0 2×gap 90×0")
	same(t, m.rows, 3, 2)
	m.warns(t, "2019-10-02 lacks 2 of its 96")
	if m.Kind != input.LoadCurve || m.curves[0].Point != pod {
		t.Errorf("kind %q, point %q", m.Kind, m.curves[0].Point)
	}
}

func TestLoadCurveSavedByASpreadsheet(t *testing.T) {
	header, row := strings.Split(strings.TrimSpace(curveHeader()), ";"), []string{"2026-02-01", "1.250"}
	row = append(row, slices.Repeat([]string{"0.5"}, 95)...)
	const want = "2026-02-01 actual 1×1250 95×500"

	typed := [][]any{{}, {row[0], 1.25, 0.5}}
	for _, name := range header {
		typed[0] = append(typed[0], name)
	}
	same(t, read(t, "a.xlsx", workbook(t, "Foglio", typed), forPoint).clean(t).curveLines(), "2026-02-01 actual 1×1250 1×500 94×gap")

	slices.Reverse(header)
	slices.Reverse(row)
	content := "Consumi di febbraio\n" + strings.Join(header, ",") + "\n" + strings.Join(row, ",")
	same(t, read(t, "a.csv", content, forPoint).clean(t).curveLines(), want)
}

func TestLoadCurveWhenTheClockChanges(t *testing.T) {
	before, after := curveRow("25/10/2026", 1, 12, "0,001"), curveRow("25/10/2026", 9, 96, "0,002")
	night, day := curveRow("29/03/2026", 1, 8, "0,001"), curveRow("29/03/2026", 13, 96, "0,002")
	for _, c := range []struct{ rows, want string }{
		{before + after, "2026-10-25 actual 12×1 88×2"},
		{after + before, "2026-10-25 actual 12×1 88×2"},
		{before, "2026-10-25 actual 12×1 88×gap"},
		{after, "2026-10-25 actual 12×gap 88×2"},
		{curveRow("25/10/2026", 1, 96, "0,001"), "2026-10-25 actual 12×1 4×gap 84×1"},
		{curveRow("25/10/2026", 1, 96, "0") + curveRow("25/10/2026", 1, 96, "0"), "2026-10-25 actual 100×0"},
		{day, "2026-03-29 actual 8×0 84×2"},
		{day + night, "2026-03-29 actual 8×1 84×2"},
		{night + day, "2026-03-29 actual 8×1 84×2"},
	} {
		same(t, readCurve(t, c.rows).clean(t).curveLines(), c.want)
	}
}

func TestBadLoadCurves(t *testing.T) {
	good := curveRow("01/02/2026", 1, 96, "0,100")
	for message, rows := range map[string]string{
		`row 3, column 00:30-00:45: "x" is not a number`: curveRow("02/02/2026", 3, 3, "x"),
		"row 3, column Giorno":                           curveRow("30/02/2026", 1, 96, "1"),
		"is not between 0 and":                           curveRow("02/02/2026", 3, 3, "-0,1"),
		"has 3 of the 96":                                `"02/02/2026";"1";"1";"1"`,
		"more cells than the header":                     strings.Replace(curveRow("02/02/2026", 1, 96, "1"), "\n", "1\n", 1),
		"row 4: 2026-02-02 is in row 3 already":          curveRow("02/02/2026", 1, 96, "1") + curveRow("02/02/2026", 1, 96, "2"),
		"an hour that the clock skips":                   curveRow("29/03/2026", 1, 96, "1"),
		"must end at 03:00":                              curveRow("25/10/2026", 1, 96, "1") + curveRow("25/10/2026", 1, 96, "2"),
	} {
		m := readCurve(t, good, rows)
		m.refused(t, 1, message)
		same(t, m.curveLines(), "2026-02-01 actual 96×100")
	}
	readCurve(t).refused(t, 0, "no days")
	read(t, "a.csv", curveHeader()+good, input.Options{}).refused(t, 0, "--point")
	read(t, "a.csv", curveHeader()+good, input.Options{Point: "IT1"}).refused(t, 0, "is not a POD")
	read(t, "a.csv", strings.Replace(curveHeader(), ";12:00-12:15", "", 1)+good, forPoint).refused(t, 0, "12:00-12:15")
}

func TestRealLoadCurve(t *testing.T) {
	m := readReference(t, forPoint, "e-distribuzione", "ExportData_settembre.csv")
	var total int64
	for _, day := range m.curves {
		for _, energy := range day.Quarters {
			total += energy
		}
	}
	if len(m.curves) != 30 || total != 269_281_000 || len(m.Warnings) > 0 {
		t.Errorf("%d days, %d millionths of a kWh, warnings %v", len(m.curves), total, m.Warnings)
	}
}
