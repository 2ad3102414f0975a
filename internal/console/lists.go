package console

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/store"
)

const mostWords = 6

func (v *visit) search() error {
	query := fmt.Sprintf("%.200s", v.value("q"))
	var data struct {
		paged[store.Match]
		Document string
	}
	if record, _, err := v.w.Store.Document(v.ctx, query); record != nil {
		data.Document = record.Number
	} else if !errors.Is(err, store.ErrNotFound) {
		return err
	}
	words := strings.Fields(query)
	matches, err := v.w.Store.Search(v.ctx, words[:min(len(words), mostWords)], v.value("after"), pageSize+1)
	if err != nil {
		return err
	}
	if data.Document != "" && len(matches) == 0 {
		return v.redirect(link("/document", "number", data.Document))
	}
	data.paged = pageOf(matches, func(m store.Match) any { return m.Contract })
	return v.render("search", data)
}

// olderThan returns the key that a list, newest first, goes on from. Anything but a number is its first page.
func (v *visit) olderThan() int64 {
	key, _ := strconv.ParseInt(v.value("after"), 10, 64)
	return max(key, 0)
}

func (v *visit) newest(filter store.Filter) (paged[store.Listed], error) {
	filter.Through = max(v.olderThan()-1, 0)
	rows, err := v.w.Store.Newest(v.ctx, filter, pageSize+1)
	return pageOf(rows, func(d store.Listed) any { return d.Seq }), err
}

func (v *visit) documents() error {
	list, err := v.newest(store.Filter{Period: v.optionalMonth("period")})
	if err != nil {
		return err
	}
	return v.render("documents", list)
}

// recorded is a command on record, with what it came to.
type recorded struct {
	store.Run
	Issued int
	Error  string
}

func (v *visit) activity() error {
	runs, err := v.w.Store.Runs(v.ctx, store.RunFilter{Before: v.olderThan(), Limit: pageSize + 1, NoFiles: true})
	if err != nil {
		return err
	}
	rows := make([]recorded, len(runs))
	for i := range runs {
		rows[i].Run = runs[i]
		// Not every command keeps totals of billing, and the rest of its record is still worth showing.
		if report, failure, err := night.ReportOf(&runs[i]); err == nil {
			rows[i].Issued, rows[i].Error = report.Issued(), failure
		}
	}
	return v.render("activity", struct {
		paged[recorded]
		Tasks []*task
	}{pageOf(rows, func(r recorded) any { return r.ID }), v.tasks.of(v.session.User)})
}
