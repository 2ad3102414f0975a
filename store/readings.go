package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// readingQueue inserts one chunk of readings while the next is being read from the file.
type readingQueue struct {
	rows    []readingRow
	writing chan error // nil unless a chunk is being inserted
	keys    int        // inserted so far
}

type readingRow struct {
	point, day, kind, event string
	row                     int
	registers               string
}

func (q *readingQueue) wait() (err error) {
	if q.writing != nil {
		err, q.writing = <-q.writing, nil
	}
	return err
}

// Reading stores a reading.
func (im *Import) Reading(row int, r billing.Reading) error {
	im.meter(r.Point, r.Date)
	q := &im.readings
	if q.rows = append(q.rows, readingRow{r.Point, r.Date.String(), string(r.Kind), string(r.Event), row, encodeRegisters(&r)}); len(q.rows) < 16*rowsAtOnce {
		return nil
	}
	return im.sendReadings()
}

func (im *Import) sendReadings() error {
	q := &im.readings
	rows, values := q.rows, make([]any, 0, 6*len(q.rows))
	for i := range rows {
		r := &rows[i]
		values = append(values, r.point, r.day, r.kind, r.event, int64(r.row), r.registers)
	}
	if err := q.wait(); err != nil || len(rows) == 0 {
		return err
	}
	done := make(chan error, 1)
	q.rows, q.writing = make([]readingRow, 0, len(rows)), done
	go func() { done <- im.insertReadings(rows, values) }()
	return nil
}

func (im *Import) insertReadings(rows []readingRow, values []any) error {
	const columns = "INSERT INTO readings (point, day, kind, event, row_no, registers, import_id, repeat) "
	added, err := im.t.insert(fmt.Sprintf(columns+"VALUES (?, %d, 0) ON CONFLICT DO NOTHING", im.id), values)
	if im.readings.keys += added; err != nil || added == len(rows) {
		return err
	}
	for _, r := range rows {
		var first struct {
			Row       int    `db:"row_no"`
			Registers string `db:"registers"`
		}
		err := im.t.get(&first, `SELECT row_no, registers FROM readings
			WHERE point = ? AND day = ? AND kind = ? AND event = ? AND import_id = ? ORDER BY repeat DESC LIMIT 1`, r.point, r.day, r.kind, r.event, im.id)
		if err != nil {
			return err
		}
		if first.Registers == r.registers {
			continue
		}
		im.position++
		if err := im.t.add(columns+"VALUES (?)", r.point, r.day, r.kind, r.event, r.row, r.registers, im.id, im.position); err != nil {
			return err
		}
		if !strings.Contains(first.Registers+r.registers, "cancelled=yes") && len(im.Repeats) < largestSet {
			im.Repeats = append(im.Repeats, Conflict{Row: r.row, Message: fmt.Sprintf(
				"row %d has another %s reading of %s on %s: keep the right one", first.Row, r.kind, r.point, r.day)})
		}
	}
	return nil
}

// readingsOf returns the newest reading of each key after a day, by point.
func (t *tx) readingsOf(points []string, after civil.Day) (map[string][]billing.Reading, error) {
	byPoint := make(map[string][]billing.Reading, len(points))
	var point, text string
	// One text column costs a fraction of four, and most of a run's reading is this query.
	err := t.each([]any{&point, &text}, func() (err error) {
		r := billing.Reading{Point: point}
		day, rest, _ := strings.Cut(text, " ")
		kind, rest, _ := strings.Cut(rest, " ")
		event, registers, _ := strings.Cut(rest, " ")
		r.Kind, r.Event = billing.Quality(kind), billing.Event(event)
		if r.Date, err = civil.ParseDay(day); err == nil {
			err = decodeRegisters(registers, &r)
		}
		if err != nil {
			return fmt.Errorf("a stored reading of %s is damaged: %w", point, err)
		}
		known := byPoint[point]
		if n := len(known) - 1; n >= 0 && known[n].Date == r.Date && known[n].Kind == r.Kind && known[n].Event == r.Event {
			known = known[:n]
		}
		byPoint[point] = append(known, r)
		return nil
	}, `SELECT point, day || ' ' || kind || ' ' || event || ' ' || registers FROM readings
		WHERE point IN (?) AND day > ? AND import_id NOT IN `+undone+" ORDER BY point, day, kind, event, import_id, repeat", points, after)
	return byPoint, err
}

// curvesOf returns the newest curve of each kind and day after the given one, by point.
func (t *tx) curvesOf(points []string, after civil.Day) (map[string][]billing.CurveDay, error) {
	byPoint := map[string][]billing.CurveDay{}
	var day billing.CurveDay
	var quarters []byte
	err := t.each([]any{&day.Point, &day.Date, &day.Kind, &quarters}, func() error {
		if err := decodeQuarters(quarters, &day); err != nil {
			return fmt.Errorf("%s on %s: %w", day.Point, day.Date, err)
		}
		known := byPoint[day.Point]
		if n := len(known) - 1; n >= 0 && known[n].Date == day.Date && known[n].Kind == day.Kind {
			known = known[:n]
		}
		byPoint[day.Point] = append(known, day)
		return nil
	}, "SELECT point, day, kind, quarters FROM curves WHERE point IN (?) AND day > ? AND import_id NOT IN "+undone+" ORDER BY point, day, kind, import_id, position", points, after)
	return byPoint, err
}

// Origin is where a stored value came from.
type Origin struct {
	File       string `db:"name" json:"file"`
	Row        int    `db:"row_no" json:"row"`
	SHA256     string `db:"sha256" json:"sha256"`
	ImportedAt string `db:"imported_at" json:"imported_at"`
}

// ReadingOrigin returns where the point's reading with that key came from, as things stood after the import known.
func (s *Store) ReadingOrigin(ctx context.Context, point string, r *billing.Reading, known int64) (Origin, error) {
	return one[Origin](ctx, s, `SELECT name, row_no, sha256, imported_at FROM readings r JOIN imports ON id = import_id
		WHERE point = ? AND day = ? AND r.kind = ? AND event = ? AND import_id <= ?
		AND import_id NOT IN (SELECT u.undoes FROM imports u WHERE u.undoes > 0 AND u.id <= ?) ORDER BY import_id DESC, repeat DESC LIMIT 1`,
		point, r.Date, string(r.Kind), string(r.Event), known, known)
}
