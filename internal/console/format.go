package console

import (
	"fmt"
	"html/template"
	"path"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
)

func (l *language) functions() template.FuncMap {
	return template.FuncMap{
		"t": l.t, "word": l.word, "message": l.message, "wordOr": l.wordOr, "join": strings.Join, "base": path.Base,
		"number": l.number, "count": l.count, "euro": l.euro, "money": billing.Euro, "figure": l.figure, "dials": l.dials, "entered": l.entered,
		"day": l.day, "month": l.month, "months": l.months, "moment": l.moment,
		"count64": func(n int64) string { return l.number(dec.Int(n)) },
		"cents":   func(cents int64) string { return l.euro(billing.Euro(decimal.New(cents, -2))) },
	}
}

func plain(value any) string { return fmt.Sprint(value) }

var swapMarks = strings.NewReplacer(".", ",", ",", ".")

// marks turns a number written the Italian way into this language's.
func (l *language) marks(number string) string {
	if l.code == "it" {
		return number
	}
	return swapMarks.Replace(number)
}

func (l *language) number(d decimal.Decimal) string { return l.marks(italian.Number(d)) }
func (l *language) count(n int) string              { return l.number(dec.Int(n)) }

func (l *language) euro(m billing.Money) string {
	return l.marks(italian.Fixed(m.Decimal(), 2)) + "\u00a0€"
}

// figure writes one side of a difference, which is money if the difference has an amount.
func (l *language) figure(side string, amount *billing.Money) string {
	if d, err := dec.Parse(side); err == nil && amount != nil {
		return l.euro(billing.Euro(d))
	}
	return side
}

// dials writes a meter's registers, those of the bands as F1 / F2 / F3.
func (l *language) dials(r billing.Registers) string {
	var dials []string
	for _, dial := range []*decimal.Decimal{r.Total, r.F1, r.F2, r.F3} {
		if dial != nil {
			dials = append(dials, l.number(*dial))
		}
	}
	if r.Converter != nil {
		dials = append(dials, l.number(*r.Converter)+" Smc")
	}
	return strings.Join(dials, " / ")
}

func (l *language) day(d civil.Day) string {
	if l.code == "it" || d == 0 {
		return italian.Day(d)
	}
	return d.Time().Format("2\u00a0Jan\u00a02006")
}

func (l *language) shortMonth(m civil.Month) string {
	if l.code == "it" {
		return italian.ShortMonth(m)
	}
	return m.OfYear().String()[:3]
}

func (l *language) month(m civil.Month) string {
	if m == 0 {
		return ""
	}
	return fmt.Sprintf("%s\u00a0%d", l.shortMonth(m), m.Year())
}

func (l *language) months(r civil.Months) string {
	if r.From == r.To {
		return l.month(r.From)
	}
	return l.month(r.From) + " – " + l.month(r.To)
}

// moment writes a stored time as the clocks in Italy had it.
func (l *language) moment(stored string) string {
	t, err := time.Parse(time.RFC3339, stored)
	if err != nil {
		return stored
	}
	return l.day(civil.Today(t)) + t.In(civil.Rome).Format(", 15:04")
}
