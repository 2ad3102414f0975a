package console

import (
	"errors"
	"io/fs"
	"net/http"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/audit/diff"
	"github.com/bolletta/bolletta/internal/audit/explain"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

func (v *visit) document() error {
	explanation, err := explain.Issued(v.ctx, v.w.Store, v.value("number"))
	if err != nil {
		return err
	}
	return v.render("document", explanation)
}

func (v *visit) documentPDF() error {
	record, _, err := v.w.Store.Document(v.ctx, v.value("number"))
	if err != nil {
		return err
	}
	pdf, err := v.w.Archive.Read(v.ctx, archive.Name(record.Number, record.Date, ".pdf"))
	if errors.Is(err, fs.ErrNotExist) {
		return v.refuse(http.StatusNotFound, "The PDF is not in the archive. `bolletta reprint` writes it again.")
	} else if err != nil {
		return err
	}
	// The document's page shows it, and the pages' policy would keep a browser's viewer from starting.
	v.out.Header().Set("Content-Security-Policy", "frame-ancestors 'self'")
	v.send("inline", record.Number+".pdf", "application/pdf", pdf)
	return nil
}

func (v *visit) documentJSON() error {
	record, _, err := v.w.Store.Document(v.ctx, v.value("number"))
	if err != nil {
		return err
	}
	file, err := record.File()
	if err == nil {
		v.send("attachment", record.Number+".json", "application/json", file)
	}
	return err
}

// comparison is two documents side by side.
type comparison struct {
	Sides       [2]side
	Differences []diff.Difference
}

// side is one document of a comparison.
type side struct {
	*billing.Document
	Other  *billing.Document
	marked map[lineKey]bool
}

// lineKey is a line whatever its price. With only a month, it is all that month's lines.
type lineKey struct {
	month civil.Month
	code  string
	band  indices.Band
}

// Differs reports whether the line is part of a difference.
func (s side) Differs(l billing.Line) bool {
	return s.marked[lineKey{l.Month, l.Code, l.Band}] || s.marked[lineKey{month: l.Month}]
}

func (v *visit) compare() error {
	var docs [2]*billing.Document
	for i, number := range []string{v.value("old"), v.value("new")} {
		var err error
		if number == "" {
			continue
		}
		if _, docs[i], err = v.w.Store.Document(v.ctx, number); errors.Is(err, store.ErrNotFound) {
			v.complain("There is no document “%s”.", number)
		} else if err != nil {
			return err
		}
	}
	if docs[0] == nil || docs[1] == nil {
		return v.render("compare", nil)
	}
	c := comparison{
		Sides:       [2]side{{docs[0], docs[1], map[lineKey]bool{}}, {docs[1], docs[0], map[lineKey]bool{}}},
		Differences: diff.Documents(docs[0], docs[1], false),
	}
	for _, d := range c.Differences {
		for i, line := range []*billing.Line{d.OldLine, d.NewLine} {
			if line != nil {
				c.Sides[i].marked[lineKey{line.Month, line.Code, line.Band}] = true
			} else if d.Kind == diff.OneSide {
				c.Sides[i].marked[lineKey{month: d.Month}] = true
			}
		}
	}
	return v.render("compare", c)
}
