package flows_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
)

const (
	unaretiHeader = "POD;DATA;ORA;FL_ORA_LEGALE;CONSUMO_ATTIVA_PRELEVATA;ATTIVA_IMMESSA;CONSUMO_REATTIVA_INDUTTIVA_PRELEVATA;TIPO_DATO;\n"
	tableHeader   = "point,time,kwh,kind\n"
)

// unareti writes the clock's quarter-hours from one hour up to another.
func unareti(day, offset string, from, to int, kWh string) (rows string) {
	for q := 4 * from; q < 4*to; q++ {
		rows += fmt.Sprintf("%s;%s;%02d%02d00;%s;%s;9;0,0;E;\n", pod, day, q/4, q%4*15, offset, kWh)
	}
	return rows
}

// quarters writes n rows of a curve table, all with the offset of the first.
func quarters(t *testing.T, first string, n int, rest string) (rows string) {
	start, err := time.Parse(time.RFC3339, first)
	if err != nil {
		t.Fatal(err)
	}
	for q := range time.Duration(n) {
		rows += pod + "," + start.Add(q*15*time.Minute).Format(time.RFC3339) + "," + rest + "\n"
	}
	return rows
}

func TestCurvesByQuarterHour(t *testing.T) {
	winter := unareti("20260201", "+01", 0, 24, "0,125")
	for name, c := range map[string]struct{ file, want string }{
		"Unareti":             {unaretiHeader + winter, "2026-02-01 actual 96×125"},
		"pasted twice":        {unaretiHeader + winter + unaretiHeader + winter + "Totale;;;;24\n", "2026-02-01 actual 96×125"},
		"three decimals":      {unaretiHeader + unareti("20260701", "+02", 0, 24, "1,125"), "2026-07-01 actual 96×1125"},
		"saved again":         {unaretiHeader + strings.NewReplacer(";000000", ";0.0", ";00", ";", "+01", "1.0", "20260201", "20260201.0").Replace(winter), "2026-02-01 actual 96×125"},
		"one estimate":        {unaretiHeader + strings.Replace(winter, ";E;", ";S;", 1), "2026-02-01 estimated 96×125"},
		"an empty cell":       {unaretiHeader + strings.Replace(winter, "0,125", "", 1), "2026-02-01 actual 1×gap 95×125"},
		"Duereti's short day": {strings.ReplaceAll(unaretiHeader, "CONSUMO_", "") + unareti("20260329", "1", 0, 2, "1") + unareti("20260329", "2", 2, 3, "0") + unareti("20260329", "2", 3, 24, "2"), "2026-03-29 actual 8×1000 84×2000"},
		"the long day": {unaretiHeader + unareti("20261025", "+02", 0, 3, "1") + unareti("20261025", "+02", 3, 24, "0,0") +
			unareti("20261025", "+01", 0, 2, "0,0") + unareti("20261025", "+01", 2, 24, "2"), "2026-10-25 actual 12×1000 88×2000"},

		"our table":         {tableHeader + quarters(t, "2026-02-01T00:00:00+01:00", 96, "1.250,actual"), "2026-02-01 actual 96×1250"},
		"in UTC":            {tableHeader + quarters(t, "2026-10-24T22:00:00Z", 100, "1,estimated"), "2026-10-25 estimated 100×1000"},
		"without kinds":     {"POD,Data ora,kWh,#mine\n" + strings.ReplaceAll(quarters(t, "2026-03-29T00:00:00+01:00", 92, "1,x"), ":00+", "+"), "2026-03-29 actual 92×1000"},
		"actual beats":      {tableHeader + quarters(t, "2026-02-01T00:00:00+01:00", 96, "2,estimated") + quarters(t, "2026-02-01T00:00:00+01:00", 96, "1,"), "2026-02-01 actual 96×1000"},
		"rows that are not": {tableHeader + quarters(t, "2026-02-01T01:00:00+01:00", 92, "0,actual"), "2026-02-01 actual 4×gap 92×0"},
	} {
		t.Run(name, func(t *testing.T) { same(t, read(t, "c.csv", c.file, input.Options{}).clean(t).curveLines(), c.want) })
	}
}

func TestBadQuarterHours(t *testing.T) {
	row := func(rest string) string { return tableHeader + pod + "," + rest + "\n" }
	for _, c := range []struct {
		file string
		bad  int
		want string
	}{
		{row("2026-02-01T00:15,1,actual"), 1, "row 2, column time: \"2026-02-01T00:15\" is not a time with its offset"},
		{row("2026-02-01T00:10+01:00,1,actual"), 1, "not the start of a quarter-hour"},
		{row("2026-02-01T00:15+01:00,-1,actual"), 1, "not between 0"},
		{row("2026-02-01T00:15+01:00,1,self"), 1, "neither actual"},
		{row("2026-02-01T00:15+01:00,1"), 1, "cut short"},
		{row("2026-02-01T00:15+01:00,1,E\n" + pod + ",2026-01-31 23:15Z,2,E"), 1, "twice, with different energy"},
		{row("2026-02-01T00:00+01:00,1,E\n" + pod + ",2026-02-01T01:00+01:00,1,E"), 0, "every time is on the hour"},
		{"point;time;kwh\n" + pod + ";2026-02-01T00:15+01:00;1.250\n", 1, "ambiguous"},
		{"point,time,kwh,unit\n", 0, "column unit: a curve table has no such column"},
		{"time,kwh\n", 0, "lacks a column"},
		{unaretiHeader + unareti("20260701", "+01", 0, 1, "0"), 4, "did not show 2026-07-01T00:00+01:00"},
		{unaretiHeader + unareti("20260329", "+02", 2, 3, "1"), 4, "did not show"},
		{"POD;DATA;ORA;FL_ORA_LEGALE;ATTIVA_IMMESSA\n", 0, "needs the columns"},
	} {
		m := read(t, "c.csv", c.file, input.Options{})
		m.refused(t, c.bad, c.want)
		same(t, m.curveLines())
	}
}

func TestAColumnOfTheUsersOwnMakesNoCurve(t *testing.T) {
	if _, recognised, err := flows.Read(fileOf("r.csv", "point,date,kind,reading,#time,#kwh\n"), input.Options{}, &imported{}); recognised || err != nil {
		t.Errorf("recognised %v, error %v", recognised, err)
	}
}
