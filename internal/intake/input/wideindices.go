package input

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/files/table"
)

// A wide table of indices has a row for each month, and a column for each index or band:
// "PUN F1 (€/kWh)". What a heading leaves out comes from a column index or unit.

// wideColumn is what one heading says of the values below it. Any part may be empty.
type wideColumn struct {
	heading     string
	index, unit string
	band        indices.Band
}

var (
	wideHeading = regexp.MustCompile(`(?i)^(.*?)(?:(?:^|[ _-])(F[0-3]|F23|F2 ?\+ ?F3|mono(?:rari[ao])?))?(?:[ _]*[(\[]? ?((?:€|euro?) ?/[ \pL]+?) ?[)\]]?)?$`)
	valueWords  = []string{"value", "valore", "prezzo", "price", "fascia"}
)

func wideColumnOf(heading string) (c wideColumn, ok bool) {
	parts := wideHeading.FindStringSubmatch(heading)
	if parts == nil {
		return c, false
	}
	c = wideColumn{heading: heading, index: spellIndex(strings.TrimSpace(parts[1])), unit: parts[3]}
	if parts[2] != "" {
		c.band, _ = band(cell{text: strings.Replace(strings.ToLower(parts[2]), "rario", "raria", 1)}) // the pattern has only bands
	}
	switch word := table.Fold(c.index); {
	case word == "punindex" || word == "punindexgme":
		c.index = "PUN"
	case slices.Contains(valueWords, word):
		c.index = ""
		return c, c.band != ""
	}
	return c, c.band != "" || c.unit != "" || slices.Contains(knownIndices, c.index)
}

// wideIndices returns the heading of a wide table, if the cells are one.
func wideIndices(cells []string) (h heading, ok bool) {
	shared := sharedWideColumns(new(indices.Value))
	var wide []wideColumn
	dated := false
	for _, text := range cells {
		word := headerWord(text)
		at := slices.IndexFunc(shared, func(c column) bool {
			return c.name == word || slices.ContainsFunc(c.aliases, func(alias string) bool { return table.Fold(alias) == word })
		})
		if dated = dated || at == 0; at >= 0 || IsRemark(text) {
			continue
		}
		c, ok := wideColumnOf(text)
		if !ok {
			return h, false
		}
		wide = append(wide, c)
	}
	if !dated || len(wide) == 0 {
		return h, false
	}
	return headingOf(func() *layout { return wideLayout(wide) }), true
}

func sharedWideColumns(v *indices.Value) []column {
	columns := []column{field(monthNames, &v.Month, month), field(indexNames, &v.Index, indexName), field(unitNames, &v.Unit, unit), field(sourceNames, &v.Source, text)}
	columns[1].required, columns[2].required = false, false
	return columns
}

func wideLayout(wide []wideColumn) *layout {
	var shared indices.Value
	figures := make([]*decimal.Decimal, len(wide))
	var values []indices.Value
	l := &layout{
		kind:    Indices,
		columns: sharedWideColumns(&shared),
		reset: func() {
			shared, values = indices.Value{}, nil
			clear(figures)
		},
		check: func(r *tableReader) {
			for i, c := range wide {
				if figures[i] == nil {
					continue
				}
				v, err := c.value(shared, *figures[i])
				if err != nil {
					r.fail(c.heading, "%v", err)
				}
				values = append(values, v)
			}
			if values == nil {
				r.warnOnce("the month has no value, and is skipped")
			}
		},
		key: func() (string, any) { return strings.TrimSpace(shared.Index + " " + shared.Month.String()), values },
		send: func(r *tableReader) error {
			for _, v := range values {
				if err := r.sink.Index(r.row.Number, v); err != nil {
					return err
				}
			}
			return nil
		},
	}
	for i, c := range wide {
		// Two headings of one index and band share a name, and are refused as any repeated column is.
		value := numeric(strings.TrimSpace(fmt.Sprint(c.index, " ", cmp.Or(c.band, indices.F0))), &figures[i], optional(number))
		value.aliases = []string{c.heading}
		l.columns = append(l.columns, value)
		l.columns[1].required = l.columns[1].required || c.index == ""
		l.columns[2].required = l.columns[2].required || c.unit == ""
	}
	return l
}

// value completes what the row's shared columns say.
func (c wideColumn) value(v indices.Value, figure decimal.Decimal) (_ indices.Value, err error) {
	row := v
	v.Band, v.Value = cmp.Or(c.band, indices.F0), figure
	if c.index != "" {
		v.Index, err = indexName(cell{text: c.index})
	}
	if c.unit != "" && err == nil {
		v.Unit, err = unit(cell{text: c.unit})
	}
	if err == nil && (cmp.Or(row.Index, v.Index) != v.Index || cmp.Or(row.Unit, v.Unit) != v.Unit) {
		err = fmt.Errorf("the heading says %s in %s, and the row says otherwise: mend one of the two", v.Index, v.Unit)
	}
	return v, err
}
