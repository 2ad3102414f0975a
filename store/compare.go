package store

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/bolletta/bolletta/tariffs"
)

// Replacement is a row of a file, and another with the same key. Old and New are each a billing.Reading, CurveDay, Extra or Payment.
type Replacement struct {
	Row       int
	Old, New  any
	OldImport int64
}

// tables returns those that the file has rows of, contracts and prices apart.
func (im *Import) tables() (tables []*rowTable) {
	if im.readings.keys > 0 {
		tables = append(tables, readingRows)
	}
	for i, q := range []*queue{&im.curves, &im.extras, &im.payments} {
		if q.used {
			tables = append(tables, []*rowTable{curveRows, extraRows, paymentRows}[i])
		}
	}
	return tables
}

func (r *rowTable) isMetered() bool { return r == readingRows || r == curveRows }

// near calls f with conditions on the alias that together cover the file's rows of the table. Readings and curves
// have no index by import, which would slow every import, so they are found by their points and days.
func (im *Import) near(table *rowTable, alias string, f func(condition string, args ...any) error) error {
	if !table.isMetered() {
		return f("1 = 1")
	}
	days := alias + ".day BETWEEN ? AND ?"
	if im.Points.All {
		return f(days, im.firstDay, im.lastDay)
	}
	return im.Points.chunks(func(points []string) error {
		return f(days+" AND "+alias+".point IN (?)", im.firstDay, im.lastDay, points)
	})
}

// Compare counts the file's readings, curves, extras and payments that have a new key, and those that replace a row
// with other values. It calls f, which may not use the store, with each of the latter. It comes after Check.
func (im *Import) Compare(f func(Replacement) error) (added, changed int, err error) {
	added = im.keys + im.readings.keys
	for _, table := range im.tables() {
		// SQLite reads a cross join in the order written. Starting from the old readings, a file of new days costs no look-up at all.
		outer, inner := "n", "o"
		if table.isMetered() {
			if outer, inner = "o", "n"; !im.metered {
				continue
			}
		}
		pairs := fmt.Sprintf(" FROM %[1]s %[2]s CROSS JOIN %[1]s %[3]s WHERE %[4]s AND n.import_id = %[5]d AND o.import_id < %[5]d AND %[6]s AND %[7]s AND ",
			table.name, outer, inner, table.sameKey(inner, outer), im.id, table.last("o", "later.import_id < n.import_id"), table.last("n", "1 = 1"))
		differ := table.bodyOf("n") + " <> " + table.bodyOf("o")
		err = im.near(table, "o", func(near string, args ...any) error {
			var count struct{ Replaced, Differing int }
			err := im.t.get(&count, "SELECT COUNT(*) AS replaced, COUNT(CASE WHEN "+differ+" THEN 1 END) AS differing"+pairs+near, args...)
			if added, changed = added-count.Replaced, changed+count.Differing; err != nil || count.Differing == 0 {
				return err
			}
			return im.eachPair(table, pairs+near+" AND "+differ, args, func(p *pair) error { return p.give(f) })
		})
		if err != nil {
			return 0, 0, err
		}
	}
	return added, changed, nil
}

// pair is a row n of the file and an earlier row o with the same key, as stored.
type pair struct {
	key                  scannedKey
	row, order, olderRow int
	olderImport          int64
	body, older          []byte
}

func (im *Import) eachPair(table *rowTable, from string, args []any, f func(*pair) error) error {
	var p pair
	var into []any
	p.key, into = table.scan(&p.row, &p.order, &p.olderRow, &p.olderImport, &p.body, &p.older)
	return im.t.each(into, func() error { return f(&p) }, fmt.Sprintf("SELECT %s, n.row_no, n.%s, o.row_no, o.import_id, %s, %s%s ORDER BY n.row_no, n.%[2]s",
		table.keyOf("n"), table.order, table.bodyOf("n"), table.bodyOf("o"), from), args...)
}

func (p *pair) give(f func(Replacement) error) error {
	older, errOld := p.key.decode(p.older)
	newer, err := p.key.decode(p.body)
	if err := errors.Join(errOld, err); err != nil {
		return err
	}
	return f(Replacement{p.row, older, newer, p.olderImport})
}

// eachRival calls f with each row of the file and each earlier one with its key, from the import since on.
func (im *Import) eachRival(table *rowTable, since int64, condition string, f func(*pair) error) error {
	pairs := fmt.Sprintf(" FROM %[1]s n CROSS JOIN %[1]s o WHERE %[2]s AND n.import_id = %[3]d AND o.import_id >= %[4]d AND (o.import_id < %[3]d OR o.%[5]s < n.%[5]s) AND %[6]s AND ",
		table.name, table.sameKey("o", "n"), im.id, since, table.order, condition)
	return im.near(table, "n", func(near string, args ...any) error { return im.eachPair(table, pairs+near, args, f) })
}

// findRepeats finds the keys that the file gives more than once. Those of readings show as they are inserted.
func (im *Import) findRepeats() error {
	for _, table := range im.tables() {
		if table == readingRows {
			continue
		}
		last := 0
		err := im.eachRival(table, im.id, "1 = 1", func(p *pair) error {
			if p.order != last {
				im.keys, last = im.keys-1, p.order
			}
			if table != curveRows && !bytes.Equal(p.body, p.older) && len(im.Repeats) < largestSet {
				im.Repeats = append(im.Repeats, Conflict{Row: p.row, Message: fmt.Sprintf(
					"%s %s is also on row %d, with other values: keep one of the two", table.key[0], p.key.parts[0], p.olderRow)})
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// RivalCurves calls f with each day of the file's curves for which the same command has given another curve of the same kind: in
// this file, in an earlier one, or in one that it has already undone for that. F may not use the store. It comes after Check.
func (im *Import) RivalCurves(f func(Replacement) error) error {
	if !im.curves.used || im.again { // a missing import met its rivals the first time
		return nil
	}
	var since int64
	if err := im.t.get(&since, "SELECT COALESCE(MIN(id), ?) FROM imports WHERE run = ?", im.id, im.File.Run); err != nil {
		return err
	}
	return im.eachRival(curveRows, since, "(n.quarters <> o.quarters OR o.import_id IN "+undone+")", func(p *pair) error { return p.give(f) })
}

// OfferFile returns the name of the last file before this one that gave the offer, or "".
func (im *Import) OfferFile(id string) (name string, err error) {
	var file string
	var body []byte
	err = im.t.each([]any{&file, &body}, func() error {
		offer, err := fromJSON[tariffs.Offer](nil, body)
		if err == nil && offer.(tariffs.Offer).ID == id {
			name = file
		}
		return err
	}, "SELECT name, body FROM prices p JOIN imports ON id = import_id WHERE p.kind = 'offer' AND id NOT IN "+undone+" ORDER BY id")
	return name, err
}
