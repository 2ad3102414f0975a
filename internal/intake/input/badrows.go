package input

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/files/table"
)

// reject counts a bad row, and writes it to the file of rows to mend.
func (r *tableReader) reject(row *table.Row, problems ...Problem) error {
	r.result.Bad++
	var reasons []string
	for _, p := range problems {
		r.result.problem(p)
		reasons = append(reasons, strings.TrimPrefix(p.In(""), ", "))
	}
	if r.opts.BadRows == nil {
		return nil
	}
	if r.badRows == nil {
		// The mark makes a spreadsheet read the file as UTF-8.
		if _, err := io.WriteString(r.opts.BadRows, "\uFEFF"); err != nil {
			return err
		}
		r.badRows = csv.NewWriter(r.opts.BadRows)
		r.badRows.Comma = rune(cmp.Or(r.table.Separator, ';'))
		if err := r.writeBadRow(r.table.Header.Cells, problemColumn); err != nil {
			return err
		}
	}
	cells := slices.Clone(row.Cells)
	for i, c := range r.columns {
		faulty := func(p Problem) bool { return p.Column == r.table.Header.Cells[i] }
		if c != nil && c.numeric && i < len(cells) && !slices.ContainsFunc(problems, faulty) {
			cells[i] = cell{cells[i], row.IsTyped(i), r}.unambiguous()
		}
	}
	return r.writeBadRow(cells, strings.Join(reasons, "; "))
}

// writeBadRow puts the reason first, where a row with too many cells cannot displace it.
func (r *tableReader) writeBadRow(cells []string, reason string) error {
	header := r.table.Header.Cells
	record := []string{reason}
	for i := range max(len(cells), len(header)) {
		switch {
		case i < len(header) && header[i] == problemColumn:
		case i < len(cells):
			record = append(record, table.Guard(cells[i]))
		default:
			record = append(record, "")
		}
	}
	return r.badRows.Write(record)
}
