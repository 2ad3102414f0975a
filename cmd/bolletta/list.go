package main

import (
	"fmt"

	"github.com/bolletta/bolletta/internal/base/text"
)

// listing prints rows as a table, or under --json as one object a line.
type listing struct {
	*app
	empty    string
	headings []string
	table    *text.Table
}

// list starts a listing. Empty is printed if it gets no rows.
func (a *app) list(empty string, headings ...string) *listing {
	return &listing{app: a, empty: empty, headings: headings}
}

func (l *listing) add(object any, cells ...any) {
	if l.json {
		_ = l.printJSON(object) // the writer keeps its error for close
		return
	}
	if l.table == nil {
		l.table = text.NewTable(l.out, l.headings...)
	}
	l.table.Row(cells...)
}

func (l *listing) end() {
	if l.table != nil {
		l.table.End()
	} else if !l.json {
		fmt.Fprintln(l.out, l.empty)
	}
}
