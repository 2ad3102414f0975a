package flows

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// maxParameters is about ten times what a real file has.
const maxParameters = 1000

func isParameterHeader(header []string) bool {
	return column(header, "nomeparametro") >= 0 && column(header, "valore") >= 0
}

// readParameters reads a Portale Offerte parameter file, for power or for gas.
func (r *reader) readParameters(t *table.Table) error {
	r.result.Kind = input.Parameters
	first, err := r.quarter()
	if err != nil {
		return err
	}
	names, values := column(t.Header.Cells, "nomeparametro"), column(t.Header.Cells, "valore")
	c, err := r.cellsOf(t, table.NoMark, values)
	if err != nil {
		return err
	}
	q := &quarterValues{reader: r, first: first, parameters: map[string]parameter{}}
	err = t.Each(func(row *table.Row) error {
		if len(q.parameters) == maxParameters {
			return fmt.Errorf("the file has more than the limit of %d parameters", maxParameters)
		}
		name := strings.ToLower(cell(row, names))
		value, bad := c.number(row, values)
		if earlier, repeated := q.parameters[name]; repeated && bad == nil && !earlier.value.Equal(value) {
			bad = faultAt(row.Number, "", "%.40s is given twice, as %s in row %d and as %s here", name, earlier.value, earlier.row, value)
		}
		if r.accepts(row.Number, cmp.Or(c.check(row), bad)) {
			q.parameters[name] = parameter{row.Number, value}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if r.result.Bad > 0 {
		// Half a quarter's rates would be billed together with the old ones.
		return errors.New("a parameter file is imported whole or not at all, and this one has bad rows")
	}
	if err := q.convert(); err != nil {
		return err
	}
	return q.deliver()
}

var dateInName = regexp.MustCompile(`(?:^|\D)(20\d\d-?\d\d-?\d\d)(?:\D|$)`)

// quarter returns the first month of the quarter that a parameter file is for.
func (r *reader) quarter() (civil.Month, error) {
	month := r.opts.Quarter
	if found := dateInName.FindStringSubmatch(filepath.Base(r.file.Name)); month == 0 && found != nil {
		if day, err := parseDay(found[1]); err == nil {
			month = day.Month()
		}
	}
	if month == 0 {
		return 0, errors.New("the file does not say which quarter it is for: keep the date in its name, as in PO_Parametri_Mercato_Libero_E_20260105.csv, or import it with --quarter 2026-01")
	}
	return month - civil.Month(month.OfYear()-1)%3, nil
}
