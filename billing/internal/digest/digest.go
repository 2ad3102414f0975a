// Package digest notices that a month's inputs have changed. It is FNV-1a: the hash chain, not this,
// guards against tampering. Digests are stored in documents, so what goes into one is part of the format.
package digest

import (
	"strconv"

	"github.com/shopspring/decimal"
)

// Sum is the digest of the values added so far.
type Sum uint64

// Empty is the digest of nothing.
const Empty Sum = 14695981039346656037

const prime Sum = 1099511628211

// Text adds a text.
func (d Sum) Text(s string) Sum {
	for i := range len(s) {
		d = (d ^ Sum(s[i])) * prime
	}
	return (d ^ 0xff) * prime
}

// Word adds a whole number.
func (d Sum) Word(n uint64) Sum {
	for range 8 {
		d, n = (d^Sum(n&0xff))*prime, n>>8
	}
	return d
}

// Number adds a decimal, which may be missing.
func (d Sum) Number(n *decimal.Decimal) Sum {
	if n == nil {
		return d.Text("")
	}
	return d.Text(n.String())
}

func (d Sum) String() string { return strconv.FormatUint(uint64(d), 36) }
