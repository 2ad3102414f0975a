package billing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Working is how one line was computed.
type Working struct {
	Price string `json:"price"` // the unit price's formula with its values put in
	Facts []Fact `json:"facts"`
}

// Fact is one input of a line. Its name is the same in every document that uses it.
type Fact struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Source string `json:"source,omitempty"`
}

// trace collects the working of the lines as they are rated. A nil trace collects nothing.
type trace struct {
	lines []Working
	open  Working
}

func (t *trace) endLine() {
	if t != nil {
		t.lines, t.open = append(t.lines, t.open), Working{}
	}
}

func (t *trace) dropLine() {
	if t != nil {
		t.open = Working{}
	}
}

// joinLine reopens the last line, to take in the one being traced.
func (t *trace) joinLine() {
	if t == nil {
		return
	}
	n, more := len(t.lines)-1, t.open.Facts
	t.lines, t.open = t.lines[:n], t.lines[n]
	for _, f := range more {
		t.add(f)
	}
}

func (t *trace) add(f Fact) {
	if !slices.Contains(t.open.Facts, f) {
		t.open.Facts = append(t.open.Facts, f)
	}
}

// step extends the unit price's formula. What is there is bracketed if it needs to be.
func (t *trace) step(format string, args ...any) {
	if t == nil {
		return
	}
	depth := 0
	for i, c := range t.open.Price {
		if depth += strings.Count(string(c), "(") - strings.Count(string(c), ")"); i > 0 && depth == 0 && (c == '+' || c == '-') {
			t.open.Price = "(" + t.open.Price + ")"
			break
		}
	}
	t.open.Price += fmt.Sprintf(format, args...)
}

func (t *trace) fact(name string, month civil.Month, value any, source string) {
	if t != nil {
		t.add(Fact{strings.TrimSpace(name + " " + month.String()), fmt.Sprint(value), source})
	}
}

func (t *trace) rate(row *tariffs.Rate, month civil.Month) {
	if t == nil {
		return
	}
	t.fact(strings.TrimSpace(fmt.Sprintf("rate %s %s per %s %s", row.Component, row.Class, row.Per, row.Tier())), month, row.Value, row.Source)
}

func (t *trace) index(v indices.Value) {
	if t != nil {
		t.fact(v.Index+" "+string(v.Band), v.Month, v.Text(), v.Source)
	}
}

func (t *trace) consumption(in *MonthInputs, band indices.Band) {
	if t == nil {
		return
	}
	if in.C != nil {
		t.fact("C", in.Month, in.C, "")
	}
	t.fact("consumption "+string(band), in.Month, quantity.ByBand(in.Quantities).In(band), string(in.Quality))
}

func (t *trace) sum(values []decimal.Decimal) {
	if t == nil {
		return
	}
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.String()
	}
	t.open.Price = strings.Join(texts, " + ")
}

func (t *trace) formula(offer *tariffs.Offer, c *tariffs.Charge, f *tariffs.Formula, value func(string) (decimal.Decimal, error)) {
	if t == nil {
		return
	}
	t.fact("formula of "+c.Code, 0, f, "offer "+offer.ID)
	t.open.Price = f.With(func(name string) string {
		v, _ := value(name) // an error has already failed the rating
		return v.String()
	})
}
