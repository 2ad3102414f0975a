package billing

import (
	"strconv"

	"github.com/shopspring/decimal"
)

// digest is FNV-1a. It notices that inputs have changed; it is the hash chain,
// not this, that guards against tampering. Digests are stored in documents, so
// what goes into one is part of the format.
type digest uint64

const (
	newDigest   digest = 14695981039346656037
	digestPrime digest = 1099511628211
)

func (d digest) text(s string) digest {
	for i := range len(s) {
		d = (d ^ digest(s[i])) * digestPrime
	}
	return (d ^ 0xff) * digestPrime
}

func (d digest) word(n uint64) digest {
	for range 8 {
		d, n = (d^digest(n&0xff))*digestPrime, n>>8
	}
	return d
}

func (d digest) number(n *decimal.Decimal) digest {
	if n == nil {
		return d.text("")
	}
	return d.text(n.String())
}

func (d digest) String() string { return strconv.FormatUint(uint64(d), 36) }
