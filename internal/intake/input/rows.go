package input

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/files/table"
)

// tableReader reads one table, a row at a time.
type tableReader struct {
	opts       Options
	sink       Sink
	sinkFailed bool
	hopeless   bool // a quote was left open: the other rows are still checked, but storing them would be slow and in vain
	result     Result

	table   *table.Table
	layout  *layout
	columns []*column         // by position; nil where the header is empty or a remark
	heads   map[string]string // how the file heads each column that it has

	mark   table.Mark
	marked bool // mark has been looked for
	order  dayOrder

	row     *table.Row
	faults  []Problem // of that row
	seen    map[string]seenRow
	warned  map[string]bool // the formats of warnings already given
	badRows *csv.Writer
}

// seenRow is the first row with some key.
type seenRow struct {
	number int
	value  uint64 // a hash
}

// rememberedKeys keeps memory flat in the tables that may be long. Beyond it, the store finds the repeats.
const rememberedKeys = 50_000

var valueSeed = maphash.MakeSeed()

func (r *tableReader) read(f File) (err error) {
	r.table, err = table.Find(f.Data, f.Size, func(cells []string) int {
		_, score := recognise(cells)
		return score
	})
	if err != nil {
		return err
	}
	if problems := r.bind(); problems != nil {
		r.refuseFile(problems...)
		return nil
	}
	r.warnOfForm()
	r.seen, r.warned = map[string]seenRow{}, map[string]bool{}
	err = r.table.Each(r.take)
	if err == nil && r.layout.finish != nil {
		err = r.layout.finish(r)
	}
	if err == nil && r.badRows != nil {
		r.badRows.Flush()
		err = r.badRows.Error()
	}
	if err != nil {
		return err
	}
	slices.SortStableFunc(r.result.Problems, func(a, b Problem) int { return cmp.Compare(a.Row, b.Row) })
	if r.order.monthFirst > 0 && !r.order.dayFirst {
		r.refuseFile(Problem{Message: fmt.Sprintf("the file writes the month before the day (see row %d), so none of its days can be trusted: "+
			"save them as 2026-03-05, or with Italian regional settings", r.order.monthFirst)})
	}
	if r.result.Good == 0 && len(r.result.Problems) == 0 {
		r.result.warn(Problem{Message: "the table has a header and no rows"})
	}
	return nil
}

func (r *tableReader) warnOfForm() {
	r.result.warnOfEncoding(r.table.Encoding)
	for _, name := range r.table.Others {
		r.result.warn(Problem{Message: fmt.Sprintf("sheet %q was not read: it is hidden, or holds no known table", name)})
	}
}

// refuseFile puts problems of the whole file before those of its rows.
func (r *tableReader) refuseFile(problems ...Problem) {
	problems = append(problems, r.result.Problems...)
	r.result.Problems, r.result.Bad = problems[:min(len(problems), MaxProblems)], 0
}

// fail finds the row bad, at the column of that name.
func (r *tableReader) fail(column, format string, args ...any) {
	r.faults = append(r.faults, r.at(column, fmt.Sprintf(format, args...)))
}

// warnOnce warns of the first row that has some trait, since most of the others will have it too.
func (r *tableReader) warnOnce(format string, args ...any) {
	if !r.warned[format] {
		r.warned[format] = true
		r.result.warn(r.at("", fmt.Sprintf(format, args...)+", here and on any such row below"))
	}
}

func (r *tableReader) at(column, message string) Problem {
	return Problem{r.row.Number, cmp.Or(r.heads[column], column), message}
}

func (r *tableReader) take(row *table.Row) error {
	if r.repeatsHeader(row) {
		return nil
	}
	r.row, r.faults = row, r.faults[:0]
	if r.checkShape(); len(r.faults) == 0 {
		r.readCells()
	}
	if len(r.faults) == 0 && r.layout.check != nil {
		r.layout.check(r)
	}
	if p, refused := r.opts.Refused[row.Number]; refused && len(r.faults) == 0 {
		r.fail(p.Column, "%s", p.Message)
	}
	if len(r.faults) == 0 && r.layout.key != nil {
		if repeated, err := r.repeatsRow(); repeated || err != nil {
			return err
		}
	}
	switch {
	case len(r.faults) > 0 && r.isTotals(row):
		r.result.warn(r.at("", table.TotalsNote))
		return nil
	case len(r.faults) > 0:
		r.hopeless = r.hopeless || row.Fault == table.OpenQuoteFault && r.opts.AllOrNothing
		return r.reject(row, r.faults...)
	case r.hopeless && r.layout.finish == nil:
		return nil
	}
	if r.layout.finish != nil {
		return r.layout.send(r)
	}
	return r.sent(r.layout.send(r))
}

// sent counts a value that the sink took.
func (r *tableReader) sent(err error) error {
	if r.sinkFailed = err != nil; err == nil {
		r.result.Good++
	}
	return err
}

// isTotals reports whether the row is one of totals, whatever the user's own columns hold.
func (r *tableReader) isTotals(row *table.Row) bool {
	read := row.Clone()
	for i, c := range r.columns {
		if c == nil && i < len(read.Cells) {
			read.Cells[i] = ""
		}
	}
	return row.IsTotals() || read.IsTotals()
}

// repeatsHeader finds the header of a file appended to this one.
func (r *tableReader) repeatsHeader(row *table.Row) bool {
	return slices.EqualFunc(row.Cells, r.table.Header.Cells, strings.EqualFold)
}

// repeatsRow reports whether an earlier row says the same, and fails the row if one says otherwise.
func (r *tableReader) repeatsRow() (bool, error) {
	key, value := r.layout.key()
	text, err := json.Marshal(value)
	hash := maphash.Bytes(valueSeed, text)
	earlier, found := r.seen[key]
	switch {
	case !found && len(r.seen) >= rememberedKeys && (r.layout.kind == Payments || r.layout.kind == Extras):
	case !found:
		r.seen[strings.Clone(key)] = seenRow{r.row.Number, hash}
	case earlier.value != hash:
		r.fail("", "%s is also on row %d, with other values: keep one of the two", key, earlier.number)
	default:
		r.result.warn(r.at("", fmt.Sprintf("%s repeats row %d, and counts once", key, earlier.number)))
		return true, err
	}
	return false, err
}

// checkShape fails a row whose cells may not be under their headings.
func (r *tableReader) checkShape() {
	cells, header := r.row.Cells, r.table.Header.Cells
	for _, i := range r.row.Uncalculated {
		if i < len(header) && r.columns[i] != nil {
			r.fail(header[i], "%s", table.UncalculatedFault)
		}
	}
	if r.row.Fault != "" && r.row.Uncalculated == nil {
		r.fail("", "%s", r.row.Fault)
	}
	if len(r.faults) > 0 {
		return
	}
	hint := ""
	if r.table.Separator != 0 {
		hint = fmt.Sprintf(", or put quotes around a value that holds %q", r.table.Separator)
	}
	for i, text := range cells {
		if text != "" && (i >= len(header) || header[i] == "") {
			r.fail("", "cell %d holds %.40q and has no heading: remove it%s", i+1, text, hint)
			return
		}
	}
	if len(cells) > len(header) && r.table.Separator == ',' {
		for i, c := range r.columns {
			if c != nil && c.numeric && table.IsDigits(strings.TrimPrefix(cells[i], "-")) && table.IsDigits(cells[i+1]) {
				r.fail(c.name, "the row has more cells than the header: if %s,%s is one number put quotes around it, else remove the commas that end the row", cells[i], cells[i+1])
				return
			}
		}
	}
	if len(cells) < len(header) && r.table.Separator != 0 && slices.ContainsFunc(r.columns[len(cells):], func(c *column) bool { return c != nil }) {
		r.warnOnce("the row has %d cells and the header %d: the last columns are taken as empty", len(cells), len(header))
	}
}

func (r *tableReader) readCells() {
	r.layout.reset()
	var filled uint64
	points := 0
	for i, c := range r.columns {
		if c == nil || i >= len(r.row.Cells) || r.row.Cells[i] == "" {
			continue
		}
		if filled |= c.bit; c.name == "point" {
			points++
		}
		if err := c.set(cell{r.row.Cells[i], r.row.IsTyped(i), r}); err != nil {
			if errors.Is(err, table.ErrAmbiguous) {
				err = fmt.Errorf("%w, and the file's other numbers do not settle it: say which mark begins the decimals with --decimal point or --decimal comma, or for the inbox with the setting decimal", err)
			}
			r.faults = append(r.faults, Problem{r.row.Number, r.table.Header.Cells[i], err.Error()})
		}
	}
	for i := range r.layout.columns {
		if c := &r.layout.columns[i]; c.required && filled&c.bit == 0 {
			r.fail(c.name, "the cell is empty, and a value is required")
		}
	}
	if points > 1 {
		r.fail("point", "the row has both a POD and a PDR: give each a row of its own")
	}
}
