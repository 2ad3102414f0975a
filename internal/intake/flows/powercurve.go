package flows

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// The values of Dst, which tells the days when the clock changes.
const (
	dstNone = iota
	dstMarch
	dstOctoberBefore
	dstOctoberAfter
)

// curveParts are the Ea elements of one day, by their Dst.
type curveParts struct {
	first *element
	rows  [4]*clockRow
}

// readCurves returns the days of a measure's curve, in order.
func (p *powerRecord) readCurves(m *element, kind billing.Quality) []billing.CurveDay {
	days := map[civil.Day]*curveParts{}
	for _, ea := range m.all("Ea") {
		date, dst, row := p.curveDate(ea), p.curveDst(ea), p.curveRow(ea)
		if p.err != nil {
			return nil
		}
		if days[date] == nil {
			days[date] = &curveParts{first: ea}
		}
		if days[date].rows[dst] != nil {
			p.fail(ea, "Ea", "the curve of %s is given twice", date)
		}
		days[date].rows[dst] = row
	}
	var curves []billing.CurveDay
	for _, date := range slices.Sorted(maps.Keys(days)) {
		quarters, err := days[date].join(date)
		if err != nil {
			p.fail(days[date].first, "Ea", "%v", err)
		}
		curves = append(curves, billing.CurveDay{Point: p.point, Date: date, Kind: kind, Quarters: quarters})
	}
	if len(curves) > 0 && kind == billing.Self {
		p.fail(m, "TipoDato", "a curve is actual (E) or estimated (S), and cannot be self-read")
	}
	if len(curves) > 0 && p.ka != nil && !p.ka.Equal(one) {
		p.warnings = append(p.warnings, fmt.Sprintf("%s: Ka is %s, and the curve is taken as it is, not multiplied: check its total against the registers", p.point, p.ka))
	}
	return curves
}

func (c *curveParts) join(date civil.Day) ([]int64, error) {
	plain, march, before, after := c.rows[dstNone], c.rows[dstMarch], c.rows[dstOctoberBefore], c.rows[dstOctoberAfter]
	october := before != nil || after != nil
	switch quarters := indices.QuartersIn(date); {
	case quarters == longDay && plain == nil && march == nil:
		return joinLongDay(date, before, after)
	case quarters == longDay:
		return nil, fmt.Errorf("the clock goes back on %s, so its curve must come in two parts, with Dst 2 and 3", date)
	case !october && march == nil:
		return plain.elapsed(date)
	case !october && plain == nil && quarters == shortDay:
		return march.elapsed(date)
	}
	return nil, fmt.Errorf("the Dst given for %s does not fit a day of %d hours", date, indices.QuartersIn(date)/4)
}

// curveDate places an Ea, whose text is only the day of the month.
func (p *powerRecord) curveDate(ea *element) civil.Day {
	var month civil.Month
	switch {
	case p.month != nil:
		month = *p.month
	case p.measured != nil:
		month = p.measured.Month()
	default:
		p.fail(p.pod, "MeseAnno", "missing or empty, and there is no DataMisura either to give the curve's month")
		return 0
	}
	n, _ := strconv.Atoi(ea.text) // 0 is no day either
	date, ok := civil.ValidDate(month.Year(), int(month.OfYear()), n)
	if !ok {
		p.fail(ea, "Ea", "%.40q is not a day of %s", ea.text, month)
	} else if p.month == nil && date > *p.measured {
		p.fail(ea, "Ea", "the curve of %s is later than DataMisura, %s", date, *p.measured)
	}
	return date
}

func (p *powerRecord) curveDst(ea *element) int {
	text := ea.attr("Dst")
	if text == "" {
		return dstNone
	}
	dst, err := parseCount(text)
	if err != nil || dst > dstOctoberAfter {
		p.fail(ea, "Dst", "%.40q is not 0, 1, 2 or 3", text)
	}
	return dst
}

func (p *powerRecord) curveRow(ea *element) *clockRow {
	row := emptyClockRow()
	for _, attr := range ea.attrs {
		name := attr.Name.Local
		if len(name) < 2 || name[0] != 'E' && name[0] != 'e' {
			continue
		}
		quarter, err := strconv.Atoi(name[1:])
		if err != nil {
			continue
		}
		energy, err := parseEnergy(strings.TrimSpace(attr.Value))
		switch {
		case err != nil:
			p.fail(ea, "E"+strconv.Itoa(quarter), "%v", err)
		case energy == billing.CurveGap:
		case quarter < 1 || quarter > clockQuarters:
			p.fail(ea, "E"+strconv.Itoa(quarter), "quarter-hours run from E1 to E96")
		case row[quarter-1] != billing.CurveGap:
			p.fail(ea, "E"+strconv.Itoa(quarter), "given twice")
		default:
			row[quarter-1] = energy
		}
	}
	return row
}
