package input

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
)

// Amender is a Sink that can take a table of only some of the contracts' columns.
type Amender interface {
	// Contract returns a contract's rows as they stand, or none.
	Contract(id string) (billing.Contract, error)
	// Amend takes the row that was named, and the contract's other rows that the change carries over to.
	Amend(row int, named billing.Terms, carried []billing.Terms) error
}

// amendment reads a table that changes the columns that it has, and leaves the others.
type amendment struct {
	r       *tableReader
	sink    Amender
	terms   *billing.Terms // what the layout's columns fill
	from    *validity
	lacking string
	columns []*column // those that it changes

	given   []func() // for each of them, puts in the value of the row being read
	named   billing.Terms
	carried []billing.Terms
	err     error
}

func amendContracts(r *tableReader, terms *billing.Terms, from *validity, lacking []string) bool {
	sink, ok := r.sink.(Amender)
	if !ok || r.heads["contract"] == "" {
		return false
	}
	a := &amendment{r: r, sink: sink, terms: terms, from: from, lacking: strings.Join(lacking, ", ")}
	for i := range r.layout.columns {
		switch c := &r.layout.columns[i]; {
		case r.heads[c.name] == "":
			c.required = false
		case c.name != "contract" && c.name != "valid_from":
			a.columns = append(a.columns, c)
		}
	}
	if len(a.columns) == 0 && !slices.ContainsFunc(r.table.Header.Cells, a.isUnknown) {
		return false
	}
	r.layout.check, r.layout.send, r.result.Amends = a.check, a.send, true
	return true
}

// isUnknown reports whether the heading is one that the header has been refused for.
func (a *amendment) isUnknown(heading string) bool {
	return !IsRemark(heading) && a.r.columns[slices.Index(a.r.table.Header.Cells, heading)] == nil
}

func (a *amendment) check(r *tableReader) {
	r.noteSpelling(*a.from)
	a.given = a.given[:0]
	for _, c := range a.columns {
		a.given = append(a.given, c.save())
	}
	var contract billing.Contract
	if contract, a.err = a.sink.Contract(a.terms.Contract); a.err != nil {
		return
	}
	if len(contract) == 0 {
		r.fail("contract", "contract %s is not known, and a new one needs every required column: correct the id, or add the columns that the table lacks: %s", a.terms.Contract, a.lacking)
		return
	}
	contract, named := a.find(contract)
	a.carried = a.carried[:0]
	for i := range contract {
		switch changed, reached := a.apply(contract, named, i); {
		case i == named:
			a.named = changed
		case reached:
			a.carried = append(a.carried, changed)
		}
	}
	checkTerms(r, &a.named)
}

func (a *amendment) send(r *tableReader) error {
	if a.err != nil {
		return a.err
	}
	return a.sink.Amend(r.row.Number, a.named, a.carried)
}

// find returns the row that valid_from names, or else the latest. If there is none from then, it adds a copy of the row before.
func (a *amendment) find(contract billing.Contract) (billing.Contract, int) {
	from := *a.from
	if from.month == 0 {
		return contract, len(contract) - 1
	}
	at, found := slices.BinarySearchFunc(contract, from, func(t billing.Terms, from validity) int {
		return cmp.Or(cmp.Compare(t.ValidFrom, from.month), cmp.Compare(t.ValidFromDay, from.day))
	})
	switch {
	case found:
		return contract, at
	case at <= 1 && cmp.Or(from.day, from.month.First()) <= contract.FirstDay():
		return contract, 0
	}
	added := contract[max(0, at-1)]
	added.ValidFrom, added.ValidFromDay = from.month, from.day
	return slices.Insert(contract, at, added), at
}

// apply returns row i with the columns that reach it from the named row, and whether any does.
func (a *amendment) apply(contract billing.Contract, named, i int) (changed billing.Terms, reached bool) {
	*a.terms = contract[i]
	for n, c := range a.columns {
		if a.reaches(c.name, contract, named, i) {
			a.given[n]()
			reached = true
		}
	}
	a.terms.Customer = cmp.Or(a.terms.Customer, a.terms.Contract)
	return *a.terms, reached
}

func (a *amendment) reaches(column string, contract billing.Contract, named, i int) bool {
	unnamed := a.from.month == 0
	switch {
	case i == named:
		return true
	case column == "point":
		return unnamed // a contract has one
	case billing.OnFirstRow(column):
		return unnamed && i == 0
	case column == "power_kw", i < named && (!unnamed || column == "end"):
		return false
	}
	// A row that begins within a month is the row before it with another power, so the two change together.
	return !slices.ContainsFunc(contract[min(i, named)+1:max(i, named)+1], func(t billing.Terms) bool { return t.ValidFromDay == 0 })
}
