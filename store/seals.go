package store

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Every row that goes into an append-only table is sealed in the same commit, by t.add, t.insert and t.exec alike.
// A seal holds the hashes of one group of one table's rows, and a link of the chain that runs through all seals.

const sealsTable = "seals"

// sealedTable is an append-only table. Its rows are grouped by one column, so that a fault can say where it lies.
type sealedTable struct {
	name  string
	owner string // that column; empty if all rows are one group
	unit  string // what a group is called; empty if it is a range of the column
	// summed says that a group is sealed once, by the sum of its hashes. Other tables' seals list each row's,
	// since a group that grows could have a change to its old rows made up for by the sum in a new seal.
	summed bool
}

// rangeOfGroup is how many values of a counting column make one group.
const rangeOfGroup = 1024

var columnPattern = regexp.MustCompile(`(?m)^\s+([a-z_0-9]+)\s+(?:BIGINT|INTEGER)\b`)

// appendOnly has the tables that the migrations mark so.
var appendOnly = sync.OnceValue(func() map[string]*sealedTable {
	tables := map[string]*sealedTable{}
	for _, file := range must(fs.Glob(embedded, "migrations/*.sql")) {
		for _, match := range statementPattern.FindAllStringSubmatch(string(must(embedded.ReadFile(file))), -1) {
			if match[2] == "" {
				continue
			}
			var numbers []string
			for _, column := range columnPattern.FindAllStringSubmatch(match[1], -1) {
				numbers = append(numbers, column[1])
			}
			name := tablePattern.FindStringSubmatch(match[1])[1]
			tables[name] = newSealedTable(name, numbers)
		}
	}
	return tables
})

func newSealedTable(name string, numbers []string) *sealedTable {
	table := &sealedTable{name: name}
	switch {
	case name == "imports" || name == "runs":
		table.owner, table.unit = "id", strings.TrimSuffix(name, "s")
	case slices.Contains(numbers, "run"):
		table.owner, table.unit = "run", "run"
	case slices.Contains(numbers, "import_id"):
		table.owner, table.unit = "import_id", "import"
		table.summed = slices.Contains([]string{"contracts", "readings", "curves", "extras", "payments", "prices"}, name)
	case slices.Contains(numbers, "seq"):
		table.owner = "seq"
	case slices.Contains(numbers, "id"):
		table.owner = "id"
	}
	return table
}

func sealedTables() []*sealedTable {
	tables := slices.SortedFunc(maps.Values(appendOnly()), func(a, b *sealedTable) int { return cmp.Compare(a.name, b.name) })
	return slices.DeleteFunc(tables, func(t *sealedTable) bool { return t.name == sealsTable })
}

// groupOf returns the group of a row, given where the owner stands among its columns.
func (s *sealedTable) groupOf(row []any, at int) (group int64) {
	if at >= 0 {
		group, _ = asStored(row[at]).(int64)
	}
	if s.unit == "" {
		group -= group % rangeOfGroup
	}
	return group
}

// group is some of a table's rows.
type group struct {
	table string
	owner int64
}

// unsealed is the rows of a group that a transaction has added.
type unsealed struct {
	tally
	hashes []byte
	// unsure says that an INSERT skipped some rows, so the group must be read back.
	unsure bool
}

// sealedBy returns the table to which the statement appends, if its rows are to be sealed.
func (t *tx) sealedBy(statement string) *sealedTable {
	rest, inserts := strings.CutPrefix(statement, "INSERT INTO ")
	name, _, _ := strings.Cut(rest, " ")
	if !inserts || t.verbatim || name == sealsTable {
		return nil
	}
	return appendOnly()[name]
}

// noter returns what notes one new row of the table.
func (t *tx) noter(table *sealedTable, columns []string, unsure bool) func(row []any) {
	if t.unsealed == nil {
		t.unsealed = map[group]*unsealed{}
	}
	h, at := newHasher(columns), slices.Index(columns, table.owner)
	var last group
	var rows *unsealed
	return func(row []any) {
		if g := (group{table.name, table.groupOf(row, at)}); g != last {
			if last, rows = g, t.unsealed[g]; rows == nil {
				rows = &unsealed{}
				t.unsealed[g] = rows
			}
			rows.unsure = rows.unsure || unsure
		}
		hash := h.hash(row)
		if rows.add(hash); !table.summed {
			rows.hashes = append(rows.hashes, hash[:len(rowHash{})]...)
		}
	}
}

// noteInserted notes the rows of one call of t.insert. Head ends with the columns, and constants with the values that all rows share.
func (t *tx) noteInserted(table *sealedTable, head, constants string, values []any, unsure bool) error {
	_, list, _ := strings.Cut(head, "(")
	columns := columnsOf(list)
	var shared []any
	for _, text := range columnsOf(constants) {
		number, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return fmt.Errorf("%s is sealed, so the constants of its INSERT must be whole numbers", table.name)
		}
		shared = append(shared, number)
	}
	note, width := t.noter(table, columns, unsure), len(columns)-len(shared)
	row := append(make([]any, width), shared...)
	for given := range slices.Chunk(values, width) {
		copy(row, given)
		note(row)
	}
	return nil
}

func columnsOf(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(", )\t\n", r) })
}

// eachRow calls what begin returns with every row of a bound query. The row is reused.
func (t *tx) eachRow(begin func(columns []string) func(row []any), query string, args ...any) (count int, err error) {
	rows, err := t.Query(query, args...)
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return 0, err
	}
	f, row, into := begin(columns), make([]any, len(columns)), make([]any, len(columns))
	for i := range row {
		into[i] = &row[i]
	}
	for ; rows.Next(); count++ {
		if err := rows.Scan(into...); err != nil {
			return count, err
		}
		f(row)
	}
	return count, rows.Err()
}

// noteRows notes as new the rows that a bound query returns.
func (t *tx) noteRows(table *sealedTable, query string, args ...any) (int, error) {
	return t.eachRow(func(columns []string) func([]any) { return t.noter(table, columns, false) }, query, args...)
}

// seal is a row of seals.
type seal struct {
	id int64
	group
	rows      int64
	documents int64 // how many had been issued
	hashes    []byte
	chain     []byte
}

const sealColumns = "id, name, owner, row_count, documents, hashes, chain"

// link returns the chain after the seal.
func (s *seal) link(chain []byte) []byte {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s %d %d %d\n%s", s.id, s.table, s.owner, s.rows, s.documents, s.hashes))
	return Link(chain, sum[:])
}

// finish puts back the guards that the transaction has lifted, and seals the rows that it has added.
func (t *tx) finish() error {
	if err := t.restoreGuards(); err != nil || len(t.unsealed) == 0 {
		return err
	}
	var last seal
	err := t.each([]any{&last.id, &last.chain}, func() error { return nil }, "SELECT id, chain FROM seals ORDER BY id DESC LIMIT 1")
	if err = errors.Join(err, t.get(&last.documents, "SELECT COALESCE(MAX(seq), 0) FROM documents")); err != nil {
		return err
	}
	var values []any
	for _, g := range slices.SortedFunc(maps.Keys(t.unsealed), func(a, b group) int {
		return cmp.Or(cmp.Compare(a.table, b.table), cmp.Compare(a.owner, b.owner))
	}) {
		table := appendOnly()[g.table]
		if t.unsealed[g].unsure {
			delete(t.unsealed, g)
			if _, err := t.noteRows(table, fmt.Sprintf("SELECT * FROM %s WHERE %s = %d", table.name, table.owner, g.owner)); err != nil {
				return err
			}
		}
		add := func(rows int64, hashes []byte) {
			last.id, last.group, last.rows, last.hashes = last.id+1, g, rows, hashes
			last.chain = last.link(last.chain)
			values = append(values, last.id, g.table, g.owner, rows, last.documents, hashes, last.chain)
		}
		rows := cmp.Or(t.unsealed[g], &unsealed{})
		if table.summed && rows.rows > 0 {
			add(rows.rows, rows.sum[:])
		}
		for hashes := range slices.Chunk(rows.hashes, rangeOfGroup*len(rowHash{})) {
			add(int64(len(hashes)/len(rowHash{})), hashes)
		}
	}
	t.unsealed = nil
	return t.add("INSERT INTO seals ("+sealColumns+") VALUES (?)", values...)
}

// sealAsFound seals the rows of a workspace that had no seals, and notes its logins.
func (t *tx) sealAsFound() error {
	var users []User
	err := t.all(&users, selectUsers)
	for i := 0; i < len(users) && err == nil; i++ {
		err = t.noteLogin(users[i].Name, users[i].digest())
	}
	t.unsealed = nil // whatever the migration has added is read with the rest
	for _, table := range sealedTables() {
		var there bool
		if err == nil {
			there, err = t.hasTable(table.name)
		}
		if there && err == nil {
			_, err = t.noteRows(table, "SELECT * FROM "+table.name)
		}
	}
	return err
}
