package store

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math/big"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// A stored ledger is its months in a compact form, then the rest as JSON. Every
// invoice reads and writes its contract's open months: as JSON they would make
// the eighteenth invoice cost a sixth more than the second.

// ledgerFormat is the one that is written. It has each month's length before it, so that settled ones can be passed over,
// and a zero after the last. Format 1 has their count instead, and lacks a month's ReactiveF1.
const ledgerFormat = 2

var errLedger = errors.New("it cannot be read")

func encodeLedger(l *billing.Ledger) ([]byte, error) {
	rest := *l
	rest.Months = nil
	text, err := json.Marshal(rest)
	w := wire{writing: true, data: append(append(make([]byte, 0, len(l.Earlier)+112*len(l.Months)+len(text)+8), ledgerFormat), l.Earlier...)}
	month := wire{writing: true, format: ledgerFormat}
	for i := range l.Months {
		month.data = month.data[:0]
		month.month(&l.Months[i])
		w.length(len(month.data))
		w.data = append(w.data, month.data...)
	}
	w.length(0)
	return append(w.data, text...), err
}

// decodeLedger leaves the months before the given one as they are, in Earlier.
func decodeLedger(body []byte, l *billing.Ledger, from civil.Month) error {
	if len(body) == 0 || body[0] < 1 || body[0] > ledgerFormat {
		return errLedger
	}
	w := wire{format: body[0], data: body[1:]}
	if w.format == 1 {
		many(&w, &l.Months, w.month)
	}
	for w.format > 1 && !w.damaged {
		size := w.length(0)
		if size == 0 {
			break
		}
		rest := w.data[size:]
		if month, _ := binary.Varint(w.data); civil.Month(month) < from {
			l.Earlier = body[1 : len(body)-len(rest)]
		} else {
			l.Months = append(l.Months, billing.BilledMonth{})
			w.month(&l.Months[len(l.Months)-1])
			w.damaged = w.damaged || len(w.data) != len(rest)
		}
		w.data = rest
	}
	if w.damaged {
		return errLedger
	}
	return decodeOwn(w.data, l)
}

// month lists the fields once for both directions, so that they cannot disagree. A test fails if one is left out.
func (w *wire) month(m *billing.BilledMonth) {
	whole(w, &m.Month)
	whole(w, &m.From)
	whole(w, &m.To)
	many(w, &m.Quantities, w.number)
	word(w, &m.Quality)
	optional(w, &m.PeakKW, w.number)
	optional(w, &m.Reactive, w.number)
	optional(w, &m.Injected, w.number)
	word(w, &m.Curve)
	w.number(&m.Tiers.CalendarYear)
	w.number(&m.Tiers.SupplyYear)
	w.flag(&m.Tiers.Unconfirmed)
	whole(w, &m.Tiers.YearFrom)
	w.flag(&m.Tiers.Confirms)
	word(w, &m.ReadingsDigest)
	word(w, &m.ExtrasDigest)
	whole(w, &m.Lines)
	many(w, &m.Documents, func(number *string) { word(w, number) })
	whole(w, &m.Claims)
	optional(w, &m.Instalment, w.money)
	optional(w, &m.Owed, w.money)
	if w.format >= 2 {
		optional(w, &m.ReactiveF1, w.number)
	}
}

// wire appends values to data when writing, and else takes them from it.
type wire struct {
	data             []byte
	format           byte
	writing, damaged bool
}

func whole[T ~int | ~int32 | ~int64 | ~uint64](w *wire, n *T) {
	if w.writing {
		w.data = binary.AppendVarint(w.data, int64(*n))
		return
	}
	value, size := binary.Varint(w.data)
	*n, w.data, w.damaged = T(value), w.data[max(size, 0):], w.damaged || size <= 0
}

// length passes a count, which when reading cannot exceed the bytes that are left.
func (w *wire) length(n int) int {
	if whole(w, &n); !w.writing && (n < 0 || n > len(w.data)) {
		n, w.damaged = 0, true
	}
	return n
}

func word[T ~string](w *wire, s *T) {
	if n := w.length(len(*s)); w.writing {
		w.data = append(w.data, *s...)
	} else {
		*s, w.data = T(w.data[:n]), w.data[n:]
	}
}

func (w *wire) flag(set *bool) {
	n := 0
	if *set {
		n = 1
	}
	if whole(w, &n); !w.writing {
		*set = n != 0
	}
}

func (w *wire) number(d *decimal.Decimal) {
	exponent, long := d.Exponent(), w.writing && d.NumDigits() > 18
	whole(w, &exponent)
	if w.flag(&long); !long {
		coefficient := d.CoefficientInt64()
		if whole(w, &coefficient); !w.writing {
			*d = decimal.New(coefficient, exponent)
		}
		return
	}
	digits := d.Coefficient().String()
	if word(w, &digits); w.writing {
		return
	}
	if coefficient, ok := new(big.Int).SetString(digits, 10); ok {
		*d = decimal.NewFromBigInt(coefficient, exponent)
	} else {
		w.damaged = true
	}
}

func (w *wire) money(m *billing.Money) {
	amount := m.Decimal()
	if w.number(&amount); !w.writing {
		*m = billing.Euro(amount)
	}
}

func optional[T any](w *wire, value **T, pass func(*T)) {
	present := *value != nil
	if w.flag(&present); present && !w.writing {
		*value = new(T)
	}
	if present {
		pass(*value)
	}
}

func many[T any](w *wire, values *[]T, pass func(*T)) {
	if n := w.length(len(*values)); !w.writing && n > 0 {
		*values = make([]T, n)
	}
	for i := range *values {
		pass(&(*values)[i])
	}
}
