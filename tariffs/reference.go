package tariffs

import (
	"fmt"
	"go/ast"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// The functions that look back.
const (
	lagFunction     = "lag"
	quarterFunction = "last_quarter"
)

// MaxLag is how many months back a formula can look.
const MaxLag = 36

// Reference is a name in a formula, and the months for which it is taken.
type Reference struct {
	Name        string
	Lag         int  // months before the one that is priced
	LastQuarter bool // the mean of the calendar quarter before
}

// String returns the reference as Eval and With name it.
func (r Reference) String() string {
	switch {
	case r.LastQuarter:
		return quarterFunction + "(" + r.Name + ")"
	case r.Lag > 0:
		return lagFunction + "(" + r.Name + ", " + strconv.Itoa(r.Lag) + ")"
	}
	return r.Name
}

// LooksBack reports whether it takes earlier months than the one that is priced.
func (r Reference) LooksBack() bool { return r.Lag > 0 || r.LastQuarter }

// Months returns those whose values price the given one.
func (r Reference) Months(priced civil.Month) civil.Months {
	if r.LastQuarter {
		quarter := priced - civil.Month(priced.OfYear()-1)%3
		return civil.Months{From: quarter - 3, To: quarter - 1}
	}
	return civil.Months{From: priced - civil.Month(r.Lag), To: priced - civil.Month(r.Lag)}
}

// Mean returns the plain mean of an index over the months that price the given one. That of several has 6 decimals.
func (r Reference) Mean(priced civil.Month, lookup func(civil.Month) (indices.Value, error)) (decimal.Decimal, error) {
	months := r.Months(priced)
	first, err := lookup(months.From)
	if err != nil || months.From == months.To {
		return first.Value, err
	}
	sum := first.Value
	for month := months.From + 1; month <= months.To; month++ {
		v, err := lookup(month)
		if err != nil {
			return decimal.Zero, err
		}
		sum = sum.Add(v.Value)
	}
	return sum.DivRound(dec.Int(int(months.To-months.From)+1), 6), nil
}

// Reference returns what a name stands for that Eval or With has given.
func (f *Formula) Reference(name string) Reference {
	for i := range f.names {
		if f.names[i].text == name {
			return f.names[i].Reference
		}
	}
	return Reference{Name: name}
}

// lookBack compiles a call of lag or last_quarter.
func (f *Formula) lookBack(function string, call *ast.CallExpr) (*term, error) {
	r, values, example := Reference{LastQuarter: true}, 1, "one index, as in last_quarter(PSV)"
	if function == lagFunction {
		r, values, example = Reference{}, 2, fmt.Sprintf("an index and from 1 to %d months, as in lag(PUN, 1)", MaxLag)
	}
	wrong := &FormulaError{int(call.Lparen), function + " takes " + example}
	if len(call.Args) != values || call.Ellipsis.IsValid() {
		return nil, wrong
	}
	index, _ := call.Args[0].(*ast.Ident)
	if index == nil || index.Name == Lambda || IsOwn(index.Name) {
		return nil, wrong
	}
	if r.Name = index.Name; function == lagFunction {
		if months, ok := call.Args[1].(*ast.BasicLit); ok {
			r.Lag, _ = strconv.Atoi(months.Value) // zero, if it is not whole
		}
		if r.Lag < 1 || r.Lag > MaxLag {
			return nil, wrong
		}
	}
	return f.name(r, call), nil
}
