package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// The limits of a table.
const (
	MaxFileSize  = 8 << 30
	MaxRowLength = 64 << 10 // bytes
	MaxColumns   = 500
	// MaxTitleRows is how many rows that are not empty may stand above the header.
	MaxTitleRows = 50
)

// Row is a row that is not empty. It is valid until the next one is read.
type Row struct {
	Number int      // from 1, as an editor counts
	Cells  []string // each made Clean
	// Typed marks the cells that a workbook holds as numbers. Their text has a
	// decimal point, whatever the workbook shows. It is nil in a CSV file.
	Typed []bool
	Fault string // why the cells cannot be trusted
	// Uncalculated are the cells whose formula has no result, which is then the Fault.
	Uncalculated []int
}

// IsTyped reports whether cell i is a workbook's number.
func (r *Row) IsTyped(i int) bool { return i < len(r.Typed) && r.Typed[i] }

// Clone returns a copy that outlives the reading.
func (r *Row) Clone() *Row {
	return &Row{r.Number, slices.Clone(r.Cells), slices.Clone(r.Typed), r.Fault, slices.Clone(r.Uncalculated)}
}

func (r *Row) empty() bool {
	return r.Fault == "" && !slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" })
}

// FormatError is a fault of a file's content that stops the reading.
type FormatError struct {
	Row      int // zero is the whole file
	Message  string
	NoHeader bool // the file may be a table, but of no known kind
}

func (e *FormatError) Error() string { return e.Message }

func refuse(row int, format string, args ...any) error {
	return &FormatError{Row: row, Message: fmt.Sprintf(format, args...)}
}

// sheet is one way to see rows in a file: a workbook's sheet, or a text split at one separator.
type sheet struct {
	name      string
	separator byte
	hidden    bool
	each      func(visit func(*Row) error) error
}

// Table is the rows below a header.
type Table struct {
	Header    *Row
	Sheet     string   // its name, in a workbook
	Separator byte     // zero in a workbook
	Encoding  Encoding // empty in a workbook
	Others    []string // the workbook's other sheets that hold something

	sheet sheet
}

// Each visits the rows below the header, from the first, and stops at visit's
// first error. It may be called again, even from within visit.
func (t *Table) Each(visit func(*Row) error) error {
	return t.sheet.each(func(row *Row) error {
		if row.Number <= t.Header.Number {
			return nil
		}
		return visit(row)
	})
}

// Find returns the table in a CSV or xlsx file. Its header is the row, among the
// first, to which score gives most; a row that scores zero is no header. Bad
// content gives a *FormatError.
func Find(data io.ReaderAt, size int64, score func(cells []string) int) (*Table, error) {
	if size > MaxFileSize {
		return nil, refuse(0, "the file is larger than %d GiB: split it", MaxFileSize>>30)
	}
	head, err := io.ReadAll(io.NewSectionReader(data, 0, min(size, 4096)))
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(string(head), "PK\x03\x04") {
		sheets, err := openWorkbook(data, size)
		if err != nil {
			return nil, err
		}
		return findInWorkbook(sheets, score)
	}
	if err := refuseForeign(head); err != nil {
		return nil, err
	}
	encoding, err := DetectEncoding(data, size)
	if err != nil {
		return nil, err
	}
	var best candidate
	for _, separator := range []byte(",;\t|") {
		found, err := findHeader(csvSheet(data, size, encoding, separator), score)
		if err != nil {
			return nil, err
		}
		if best.first == "" || found.score > best.score {
			best = found
		}
	}
	if best.score == 0 {
		return nil, noHeader(best.first)
	}
	return &Table{Header: best.header, Separator: best.sheet.separator, Encoding: encoding, sheet: best.sheet}, nil
}

func findInWorkbook(sheets []sheet, score func([]string) int) (*Table, error) {
	var t Table
	first := ""
	for _, s := range sheets {
		found, err := findHeader(s, score)
		switch {
		case err != nil:
			return nil, err
		case found.first == "":
		case found.score == 0 || s.hidden:
			t.Others = append(t.Others, s.name)
			if first == "" {
				first = found.first
			}
		case t.Header != nil:
			return nil, refuse(0, "sheets %q and %q each hold a table, and a file may hold one: save each as a file of its own", t.sheet.name, s.name)
		default:
			t.Header, t.Sheet, t.sheet = found.header, s.name, s
		}
	}
	if t.Header == nil {
		return nil, noHeader(first)
	}
	return &t, nil
}

func noHeader(first string) error {
	if first == "" {
		return refuse(0, "the file is empty")
	}
	return &FormatError{NoHeader: true, Message: fmt.Sprintf("the file begins %.60q, and no row near its top names the columns of a known table", first)}
}

// candidate is a sheet's most likely header.
type candidate struct {
	sheet  sheet
	header *Row
	score  int
	first  string // the sheet's first row
}

var errEnough = errors.New("enough rows")

func findHeader(s sheet, score func([]string) int) (candidate, error) {
	best := candidate{sheet: s}
	rows := 0
	err := s.each(func(row *Row) error {
		if rows++; rows == 1 {
			best.first = strings.Join(row.Cells, ",") + row.Fault
		}
		if points := score(row.Cells); points > best.score {
			best.header, best.score = row.Clone(), points
		}
		if rows > MaxTitleRows {
			return errEnough
		}
		return nil
	})
	// A fault below a header is met again, at its place, when the rows are read.
	if _, fault := errors.AsType[*FormatError](err); errors.Is(err, errEnough) || fault && best.score > 0 {
		err = nil
	}
	return best, err
}
