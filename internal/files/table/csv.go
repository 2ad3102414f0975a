package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
)

// csvReader splits text into rows. encoding/csv will not do here: it cannot bound
// a row, and it either refuses Bar "Sport" and a space after a quote, or lets one
// stray quote swallow the rows below.
type csvReader struct {
	lines     *bufio.Scanner
	separator byte
	line      int      // the number of the last line taken
	again     []string // lines given back after an unclosed quote
	row       Row
}

// maxCellLines bounds the lines of one row, so that an unclosed quote spoils only its own.
const maxCellLines = 20

func csvSheet(data io.ReaderAt, size int64, encoding Encoding, separator byte) sheet {
	return sheet{separator: separator, each: func(visit func(*Row) error) error {
		r := csvReader{lines: bufio.NewScanner(encoding.Decode(io.NewSectionReader(data, 0, size))), separator: separator}
		r.lines.Buffer(make([]byte, MaxRowLength), MaxRowLength)
		r.lines.Split(splitLines)
		return r.each(visit)
	}}
}

// splitLines ends a line at LF, CRLF or a lone CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), bytes.TrimRight(data, "\x1A"), nil // DOS ends a file with this
	case end < 0, data[end] == '\r' && end == len(data)-1 && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

func (r *csvReader) nextLine() (line string, ok bool) {
	switch {
	case len(r.again) > 0:
		line, r.again = r.again[0], r.again[1:]
	case r.lines.Scan():
		line = r.lines.Text()
	default:
		return "", false
	}
	r.line++
	return line, true
}

func (r *csvReader) each(visit func(*Row) error) error {
	for line, ok := r.nextLine(); ok; line, ok = r.nextLine() {
		r.row.Number, r.row.Fault = r.line, ""
		if closed, _ := r.split(line, true); !closed {
			r.joinLines(line)
		}
		if len(r.row.Cells) > MaxColumns {
			return refuse(r.row.Number, "the row has more than %d cells", MaxColumns)
		}
		if r.row.empty() {
			continue
		}
		if err := visit(&r.row); err != nil {
			return err
		}
	}
	if errors.Is(r.lines.Err(), bufio.ErrTooLong) {
		return refuse(r.line+1, "the row is longer than %d KiB: is this a table, with one row on each line?", MaxRowLength>>10)
	}
	return r.lines.Err()
}

// joinLines reads a row whose quoted cell goes on below its first line.
func (r *csvReader) joinLines(first string) {
	text := first
	var taken []string
	for len(taken) < maxCellLines && len(text) < MaxRowLength {
		line, ok := r.nextLine()
		if !ok {
			break
		}
		taken, text = append(taken, line), text+"\n"+line
		if !strings.Contains(line, `"`) {
			continue
		}
		closed, stray := r.split(text, false)
		if closed {
			return
		}
		if stray {
			break
		}
	}
	r.again, r.line = append(taken, r.again...), r.row.Number
	r.split(strings.ReplaceAll(first, `"`, ""), true)
	r.row.Fault = OpenQuoteFault
}

// OpenQuoteFault is the Fault of a row whose quote is never closed.
const OpenQuoteFault = `a quote (") is opened and not closed: close it, or remove it`

// split fills the row's cells, and reports whether every quote was closed. If it
// is lenient, a cell such as "Sole" S.r.l. is taken with its quotes; if not, its
// quote is stray, and no further line can mend the row.
func (r *csvReader) split(text string, lenient bool) (closed, stray bool) {
	r.row.Cells = r.row.Cells[:0]
	for more := true; more && len(r.row.Cells) <= MaxColumns; {
		end := 0
		cell, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`)
		if quoted {
			closing := closingQuote(cell)
			if closing < 0 {
				return false, false
			}
			cell, end = strings.ReplaceAll(cell[:closing], `""`, `"`), len(text)-len(cell)+closing+1
		}
		length := strings.IndexByte(text[end:], r.separator)
		if more = length >= 0; !more {
			length = len(text) - end
		}
		if !quoted || Clean(text[end:end+length]) != "" {
			if quoted && !lenient {
				return false, true
			}
			cell = text[:end+length]
		}
		r.row.Cells = append(r.row.Cells, unguard(Clean(cell)))
		text = text[min(end+length+1, len(text)):]
	}
	return true, false
}

func closingQuote(s string) int {
	for i := 0; i < len(s); i++ {
		if s[i] == '"' {
			if i++; i == len(s) || s[i] != '"' {
				return i - 1
			}
		}
	}
	return -1
}

const formulaStarts = "=+-@"

// Guard keeps a spreadsheet from taking a text for a formula. Reading a CSV file undoes it.
func Guard(cell string) string {
	if cell != "" && strings.Contains(formulaStarts, cell[:1]) && strings.Trim(cell[1:], "0123456789.,") != "" {
		return "'" + cell
	}
	return cell
}

// unguard removes what keeps a cell as text in a spreadsheet: '00880 or ="00880".
func unguard(cell string) string {
	switch {
	case len(cell) < 2:
	case cell[0] == '\'' && (strings.Contains(formulaStarts, cell[1:2]) || IsDigits(cell[1:])):
		return cell[1:]
	case cell[0] == '=' && len(cell) > 2 && cell[1] == '"' && cell[len(cell)-1] == '"':
		return Clean(cell[2 : len(cell)-1])
	}
	return cell
}
