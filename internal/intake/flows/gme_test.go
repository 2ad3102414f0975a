package flows_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// gmeDay prices each hour or quarter-hour at its number and a half, one to a line from the third.
func gmeDay(date string, count int) string {
	text := "<NewDataSet>\n" + `<xs:schema><xs:element name="Prezzi"/></xs:schema>` + "\n"
	for n := 1; n <= count; n++ {
		fields := tag("Data", date) + tag("Mercato", "MGP") + tag("NAT", "999,0") + tag("PUN", fmt.Sprintf("%d,500000", n))
		if count > 25 {
			text += tag("Prezzi15", fields+tag("Periodo", strconv.Itoa(n))+tag("Granularity", "PT15")) + "\n"
		} else {
			text += tag("Prezzi", fields+tag("Ora", strconv.Itoa(n))) + "\n"
		}
	}
	return text + "</NewDataSet>"
}

// dayLines writes each day with its count of prices, and the first and last.
func (m *imported) dayLines() []string {
	var all []string
	for _, d := range m.days {
		all = append(all, fmt.Sprintf("%s %s %d: %s to %s %s", d.Index, d.Date, len(d.Prices), d.Prices[0], d.Prices[len(d.Prices)-1], d.Unit))
	}
	return all
}

func TestGMEDays(t *testing.T) {
	for date, hours := range map[string]int{"2026-01-15": 24, "2026-03-29": 23, "2026-10-25": 25} {
		for _, count := range []int{hours, 4 * hours} {
			m := readXML(t, gmeDay(strings.ReplaceAll(date, "-", ""), count)).clean(t)
			same(t, m.dayLines(), fmt.Sprintf("PUN %s %d: 1.5 to %[2]d.5 EUR/MWh", date, count))
		}
	}
	extremes := strings.NewReplacer(">1,500000", ">0,000000", ">24,500000", ">3.000,000000").Replace(gmeDay("20260115", 24))
	same(t, readXML(t, extremes).clean(t).dayLines(), "PUN 2026-01-15 24: 0 to 3000 EUR/MWh")
}

func TestBadGMEDays(t *testing.T) {
	day := gmeDay("20260115", 24)
	for _, c := range []struct {
		content, message string
		bad              int
	}{
		{gmeDay("20261025", 24), "2026-10-25 has 24 of its 25 prices, and lacks hour 25", 1},
		{gmeDay("20260115", 80), "lacks quarter-hour 81, 82, 83, 84, 85, 86, 87, 88 and 8 more", 1},
		{gmeDay("20260329", 24), "row 26: 2026-03-29 has 23 hours, so there is no hour 24", 1},
		{strings.Replace(day, "<Ora>3<", "<Ora>2<", 1), "hour 2 of 2026-01-15 has two prices, 2.5 and 3.5", 1},
		{strings.Replace(day, "3,500000", "", 1), "row 5, column PUN: missing", 1},
		{strings.Replace(day, "MGP", "MI-A1", 1), `market "MI-A1"`, 0},
		{strings.ReplaceAll(gmeDay("20260115", 48), "PT15", "PT30"), `granularity "PT30"`, 0},
		{day[:len(day)-5], "cut short", 0},
	} {
		m := readXML(t, c.content)
		m.refused(t, c.bad, c.message)
		same(t, m.dayLines())
	}
}

func TestErrorPageUnderAGMEName(t *testing.T) {
	for _, name := range []string{"a.zip/20260115MGPPrezzi15.xml", "Anno 2026_01_60.xlsx"} {
		read(t, name, "Service Unavailable\n", input.Options{}).refused(t, 0, `"Service Unavailable"`)
	}
}

// workbook has the rows on a second sheet of that name.
func workbook(t testing.TB, sheet string, rows [][]any) string {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	_, err := book.NewSheet(sheet)
	if err == nil {
		err = book.SetCellStr("Sheet1", "A1", "Legenda")
	}
	for i := 0; i < len(rows) && err == nil; i++ {
		err = book.SetSheetRow(sheet, "A"+strconv.Itoa(i+1), &rows[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestGMEWorkbook(t *testing.T) {
	hours := [][]any{{"  Data/Date\n(YYYYMMDD)", "Ora\n/Hour", "NAT", "PUN "}}
	quarters := [][]any{{"Data/Date", "Ora/Hour", "Periodo\n/Period", "PUN INDEX GME"}}
	for n := range 25 {
		hours = append(hours, []any{20261025, n + 1, 999, 100.123456700000006 + float64(n)})
	}
	for n := range 92 {
		quarters = append(quarters, []any{20260329, n/4 + 1, strconv.Itoa(n + 1), 1.125 * float64(n+1)})
	}
	readBook := func(rows [][]any) *imported {
		return read(t, "prices.xlsx", workbook(t, "Prezzi-Prices", rows), input.Options{})
	}
	same(t, readBook(append(hours, []any{"", ""})).clean(t).dayLines(), "PUN 2026-10-25 25: 100.1234567 to 124.1234567 EUR/MWh")
	same(t, readBook(quarters).clean(t).dayLines(), "PUN 2026-03-29 92: 1.125 to 103.5 EUR/MWh")

	readBook(hours[:25]).refused(t, 1, "row 2: 2026-10-25 has 24 of its 25 prices")
	readBook(hours[:1]).refused(t, 0, "no prices")
	readBook([][]any{{"Data", "Ora", "NORD"}, {20260101, 1, 1}}).refused(t, 0, "PUN")
	hours[3][3] = "n.d."
	readBook(hours).refused(t, 1, `row 4, column PUN: "n.d." is not a number`)
}

func readReference(t *testing.T, opts input.Options, path ...string) *imported {
	t.Helper()
	name := testtool.Reference(t, path...)
	return read(t, name, load(t, name), opts).clean(t)
}

func TestRealGMEDays(t *testing.T) {
	for _, name := range []string{"20250901MGPPrezzi.xml", "20250907MGPPrezzi.xml"} {
		days := readReference(t, input.Options{}, "gme", name).days
		if len(days) != 1 || strings.ReplaceAll(days[0].Date.String(), "-", "") != name[:8] || len(days[0].Prices) != 24 {
			t.Fatalf("%s gives %v", name, days)
		}
		if last := days[0].Prices[23].String(); name[:8] == "20250901" && last != "107.79134" {
			t.Errorf("the last hour costs %s", last)
		}
	}
}

func TestRealWorkbooksGiveThePublishedMeans(t *testing.T) {
	hours := readReference(t, input.Options{}, "gme", "Anno 2026_01_60.xlsx").days
	quarters := readReference(t, input.Options{}, "gme", "Anno 2026_01_15.xlsx").days
	for _, days := range [][]indices.Day{hours, quarters, append(hours, quarters...), append(quarters, hours...)} {
		table := indices.NewTable(nil, days)
		var got []string
		for _, band := range []indices.Band{indices.F0, indices.F1, indices.F2, indices.F3} {
			v, err := table.Lookup("PUN", civil.MustMonth("2026-01"), band, indices.PerKWh)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, v.Value.String())
		}
		same(t, got, "0.132665", "0.151261", "0.137405", "0.118292")
	}
}
