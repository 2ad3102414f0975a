package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"strings"

	"github.com/jmoiron/sqlx"
)

// tx is a transaction whose queries are written with ? for either database.
// A slice as an argument fills an IN (?), and must not be empty.
//
// Statements run without the context: with one, go-sqlite3 starts a goroutine
// for every row. Cancelling still ends the transaction.
type tx struct {
	*sqlx.Tx
	ctx      context.Context
	prepared map[string]*sql.Stmt
	driver   string // set where the transaction was not begun by sqlx, which then cannot know it
	copying  bool   // its rows are in the journal already
	verbatim bool   // it copies the seals too
	unsealed map[group]*unsealed
	lifted   map[string]string // the guards to put back, by table
}

func (t *tx) DriverName() string { return cmp.Or(t.driver, t.Tx.DriverName()) }

func (t *tx) Rebind(query string) string { return sqlx.Rebind(sqlx.BindType(t.DriverName()), query) }

func (t *tx) bind(query string, args []any) (string, []any, error) {
	if err := t.ctx.Err(); err != nil {
		return "", nil, err
	}
	query, args, err := sqlx.In(query, args...)
	return t.Rebind(query), t.storable(args), err
}

func (t *tx) exec(query string, args ...any) error {
	query, args, err := t.bind(query, args)
	if err != nil {
		return err
	}
	if table := t.sealedBy(query); table != nil {
		_, err = t.insertSealed(table, query, args)
	} else {
		_, err = t.Exec(query, args...)
	}
	return err
}

// insertSealed runs a bound INSERT of which only the database knows which rows go in.
func (t *tx) insertSealed(table *sealedTable, query string, args []any) (int, error) {
	if strings.Contains(query, "ON CONFLICT") {
		if err := t.liftGuard(table.name); err != nil {
			return 0, err
		}
	}
	return t.noteRows(table, query+" RETURNING *", args...)
}

func (t *tx) get(into any, query string, args ...any) error {
	query, args, err := t.bind(query, args)
	if err == nil {
		err = t.Get(into, query, args...)
	}
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

func (t *tx) all(into any, query string, args ...any) error {
	query, args, err := t.bind(query, args)
	if err != nil {
		return err
	}
	return t.Select(into, query, args...)
}

// each scans every row into the same variables and calls f. It is for the queries whose rows are too many for reflection.
func (t *tx) each(into []any, f func() error, query string, args ...any) error {
	query, args, err := t.bind(query, args)
	if err != nil {
		return err
	}
	rows, err := t.Query(query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			return err
		}
		if err := f(); err != nil {
			return err
		}
	}
	return rows.Err()
}

// rowsAtOnce is how many rows one INSERT takes. More gains nothing, and meets the limit on parameters.
const rowsAtOnce = 256

// insert adds many rows, given as their values one after another, and returns how many went in.
// The statement has VALUES (?) where the rows go, or VALUES (?, 7, 0) if they all end with the same constants.
func (t *tx) insert(statement string, values []any) (added int, err error) {
	head, rest, _ := strings.Cut(statement, "VALUES (?")
	if err := t.journalInsert(head, rest, values); err != nil {
		return 0, err
	}
	constants, tail, _ := strings.Cut(rest, ")")
	width := strings.Count(head, ",") + 1 - strings.Count(constants, ",")
	row := "(?" + strings.Repeat(",?", width-1) + constants + ")"
	table, maySkip := t.sealedBy(head), strings.Contains(tail, "ON CONFLICT")
	run := t.execPrepared
	switch {
	case table == nil || !maySkip || len(values) == 0:
	case table.summed:
		err = t.liftGuard(table.name)
	default:
		sealed := table
		table, run = nil, func(query string, args []any) (int, error) { return t.insertSealed(sealed, t.Rebind(query), args) }
	}
	for rest := values; len(rest) > 0 && err == nil; {
		if err := t.ctx.Err(); err != nil {
			return added, err
		}
		var count int
		n := min(rowsAtOnce, len(rest)/width)
		count, err = run(head+"VALUES "+row+strings.Repeat(","+row, n-1)+tail, t.storable(rest[:n*width]))
		added, rest = added+count, rest[n*width:]
	}
	if err != nil || table == nil || added == 0 {
		return added, err
	}
	return added, t.noteInserted(table, head, constants, values, added*width != len(values))
}

func (t *tx) execPrepared(query string, args []any) (int, error) {
	stmt, err := t.prepare(query)
	if err != nil {
		return 0, err
	}
	result, err := stmt.Exec(args...)
	if err != nil {
		return 0, err
	}
	count, err := result.RowsAffected()
	return int(count), err
}

// add is insert for a caller that needs no count.
func (t *tx) add(statement string, values ...any) error {
	_, err := t.insert(statement, values)
	return err
}

// prepare compiles a statement once for the transaction, whose end closes it.
func (t *tx) prepare(query string) (stmt *sql.Stmt, err error) {
	if stmt = t.prepared[query]; stmt != nil {
		return stmt, nil
	}
	if stmt, err = t.Prepare(t.Rebind(query)); err != nil {
		return nil, err
	}
	if t.prepared == nil {
		t.prepared = map[string]*sql.Stmt{}
	}
	t.prepared[query] = stmt
	return stmt, nil
}

// nextID returns the next free id of a table. Writers take turns, so ids have no gaps and no sequence is needed.
func (t *tx) nextID(table string) (id int64, err error) {
	err = t.get(&id, "SELECT COALESCE(MAX(id), 0) + 1 FROM "+table)
	return id, err
}

// conditions builds a WHERE clause from the parts of a filter that are set.
type conditions struct {
	terms []string
	args  []any
}

func (c *conditions) addIf(set bool, term string, args ...any) {
	if set {
		c.terms, c.args = append(c.terms, term), append(c.args, args...)
	}
}

func (c *conditions) sql() string {
	if len(c.terms) == 0 {
		return ""
	}
	return " WHERE " + strings.Join(c.terms, " AND ")
}
