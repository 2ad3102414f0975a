package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// rowTable describes a table of imported rows, so that one query serves them all.
type rowTable struct {
	name  string
	key   []string
	order string // among the rows of one key in one import
	body  string // the rest of the row as one value, with @ for the table's alias
	// decode returns a billing.Terms, Reading, CurveDay, Extra or Payment.
	decode func(key []string, body []byte) (any, error)
}

var (
	contractRows = &rowTable{"contracts", []string{"contract", "valid_from"}, "row_no", "@.terms", fromJSON[billing.Terms]}
	extraRows    = &rowTable{"extras", []string{"extra"}, "row_no", "@.body", fromJSON[billing.Extra]}
	readingRows  = &rowTable{"readings", []string{"point", "day", "kind", "event"}, "repeat", "@.registers", decodeReading}
	curveRows    = &rowTable{"curves", []string{"point", "day", "kind"}, "position", "@.quarters", decodeCurve}
	paymentRows  = &rowTable{"payments", []string{"payment"}, "row_no", // no id holds a line break
		strings.Join([]string{"@.invoice", "@.contract", "@.customer", "@.day", "CAST(@.cents AS TEXT)", "CAST(@.cancelled AS TEXT)"}, " || '\n' || "), decodePayment}
)

func fromJSON[T any](_ []string, body []byte) (any, error) {
	var value T
	err := json.Unmarshal(body, &value)
	return value, err
}

func decodeReading(key []string, body []byte) (any, error) {
	day, err := civil.ParseDay(key[1])
	r := billing.Reading{Point: key[0], Date: day, Kind: billing.Quality(key[2]), Event: billing.Event(key[3])}
	err = errors.Join(err, decodeRegisters(string(body), &r))
	return r, err
}

func decodeCurve(key []string, body []byte) (any, error) {
	day, err := civil.ParseDay(key[1])
	c := billing.CurveDay{Point: key[0], Date: day, Kind: billing.Quality(key[2])}
	err = errors.Join(err, decodeQuarters(body, &c))
	return c, err
}

func decodePayment(key []string, body []byte) (any, error) {
	parts := strings.Split(string(body), "\n")
	if len(parts) != 6 {
		return nil, errors.New("an id holds a line break")
	}
	var day civil.Day
	errDay := day.Scan(parts[3]) // a cancelled one may have none
	amount, err := strconv.ParseInt(parts[4], 10, 64)
	return billing.Payment{ID: key[0], Invoice: parts[0], Contract: parts[1], Customer: parts[2], Date: day,
		Amount: euros(amount).Decimal(), Cancelled: parts[5] != "0"}, errors.Join(errDay, err)
}

func (r *rowTable) bodyOf(alias string) string {
	return "(" + strings.ReplaceAll(r.body, "@", alias) + ")"
}

func (r *rowTable) keyOf(alias string) string {
	return alias + "." + strings.Join(r.key, ", "+alias+".")
}

// sameKey finds the rows inner from a row outer. Bare columns would have SQLite apply outer's range
// of days to inner, and search by that in place of the whole key.
func (r *rowTable) sameKey(inner, outer string) string {
	terms := make([]string, len(r.key))
	for i, column := range r.key {
		terms[i] = inner + "." + column + " = " + outer + "." + column + " || ''"
	}
	return strings.Join(terms, " AND ")
}

// last says that the row with that alias stands, and that no later one of its key does which meets the condition.
func (r *rowTable) last(alias, condition string) string {
	return fmt.Sprintf(`%[1]s.import_id NOT IN %[2]s AND NOT EXISTS (SELECT 1 FROM %[3]s later WHERE %[4]s AND later.import_id >= %[1]s.import_id
		AND (later.import_id > %[1]s.import_id OR later.%[5]s > %[1]s.%[5]s) AND later.import_id NOT IN %[2]s AND %[6]s)`,
		alias, undone, r.name, r.sameKey("later", alias), r.order, condition)
}

// scannedKey is the key of the row that a query is at.
type scannedKey struct {
	table *rowTable
	parts []string
}

// scan returns where to scan a row that has the key, and then the other values.
func (r *rowTable) scan(others ...any) (key scannedKey, into []any) {
	key = scannedKey{r, make([]string, len(r.key))}
	for i := range key.parts {
		into = append(into, &key.parts[i])
	}
	return key, append(into, others...)
}

func (k scannedKey) decode(body []byte) (any, error) {
	value, err := k.table.decode(k.parts, body)
	if err != nil {
		err = fmt.Errorf("the stored row %s of %s is damaged: %w", strings.Join(k.parts, " "), k.table.name, err)
	}
	return value, err
}

// Version is a row as one import gave it.
type Version struct {
	// Value is a billing.Terms, Reading, CurveDay, Extra or Payment.
	Value  any
	Row    int
	Import *ImportRecord
	// Counts says that it is neither undone nor replaced.
	Counts bool
}

// Versions calls f with every version of the rows of a contract or a point, key by key and the oldest first. A contract
// brings its extras, its payments and its point's readings and curves; a point, the contracts that were ever on it.
func (s *Store) Versions(ctx context.Context, id string, f func(Version) error) error {
	return s.view(ctx, func(t *tx) error {
		contracts, points, err := t.subjects(id)
		if err != nil {
			return err
		}
		const ofContracts = "SELECT p.payment FROM payments p JOIN documents d ON d.number = p.invoice WHERE d.contract IN (?)" +
			" UNION SELECT payment FROM payments WHERE contract IN (?) UNION SELECT payment FROM payment_shares WHERE contract IN (?)"
		imports := map[int64]*ImportRecord{}
		for _, part := range []struct {
			table *rowTable
			where string
			args  []any
		}{
			{contractRows, "x.contract IN (?)", []any{contracts}},
			{readingRows, "x.point IN (?)", []any{points}},
			{curveRows, "x.point IN (?)", []any{points}},
			{extraRows, "x.extra IN (SELECT extra FROM extras WHERE contract IN (?))", []any{contracts}},
			{paymentRows, "x.payment IN (" + ofContracts + ")", []any{contracts, contracts, contracts}},
		} {
			versions, err := t.versions(part.table, imports, part.where, part.args...)
			for i := 0; i < len(versions) && err == nil; i++ {
				err = f(versions[i])
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// subjects returns the contracts and the points that an id stands for. Each list has at least the id.
func (t *tx) subjects(id string) (contracts, points []string, err error) {
	var row termsRow
	err = t.each([]any{&row.contract, &row.text}, func() error {
		terms, err := row.decode()
		points = append(points, terms.Point)
		return err
	}, "SELECT contract, terms FROM contracts WHERE contract = ?", id)
	if err != nil || len(points) > 0 {
		return []string{id}, points, err
	}
	point := strings.ToUpper(id)
	err = t.all(&contracts, `SELECT DISTINCT contract FROM contracts WHERE terms LIKE ? ESCAPE '\'`, containing(`"point":"`+point+`"`))
	return append(contracts, id), []string{point}, err
}

func (t *tx) versions(table *rowTable, imports map[int64]*ImportRecord, where string, args ...any) (versions []Version, err error) {
	var v Version
	var id int64
	var body []byte
	var unknown []int64
	key, into := table.scan(&id, &v.Row, &body, &v.Counts)
	err = t.each(into, func() (err error) {
		if imports[id] == nil {
			imports[id], unknown = &ImportRecord{}, append(unknown, id)
		}
		v.Import = imports[id]
		v.Value, err = key.decode(body)
		versions = append(versions, v)
		return err
	}, fmt.Sprintf("SELECT %s, x.import_id, x.row_no, %s, (%s) FROM %s x WHERE %s ORDER BY %[1]s, x.import_id, x.%[6]s",
		table.keyOf("x"), table.bodyOf("x"), table.last("x", "1 = 1"), table.name, where, table.order), args...)
	for i := 0; i < len(unknown) && err == nil; i++ {
		*imports[unknown[i]], err = t.importRecord(unknown[i])
	}
	return versions, err
}

// EachRow calls f with the rows that count today, in the order of their keys and from one snapshot: each billing.Terms of
// "contracts", Reading of "readings" or Payment of "payments". F may not use the store.
func (s *Store) EachRow(ctx context.Context, name string, f func(value any) error) error {
	table := map[string]*rowTable{contractRows.name: contractRows, readingRows.name: readingRows, paymentRows.name: paymentRows}[name]
	if table == nil {
		return fmt.Errorf("rows of %s: %w", name, ErrNotFound)
	}
	var body []byte
	key, into := table.scan(&body)
	return s.view(ctx, func(t *tx) error {
		return t.each(into, func() error {
			value, err := key.decode(body)
			if err != nil {
				return err
			}
			return f(value)
		}, fmt.Sprintf("SELECT %s, %s FROM %s x WHERE %s ORDER BY %[1]s", table.keyOf("x"), table.bodyOf("x"), table.name, table.last("x", "1 = 1")))
	})
}
