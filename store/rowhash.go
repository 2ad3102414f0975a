package store

import (
	"crypto/sha256"
	"database/sql/driver"
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
)

// rowHash is the first half of a row's SHA-256, which is what a seal lists.
type rowHash [sha256.Size / 2]byte

// hasher hashes rows that have the given columns, whatever their order. It leaves out empty and zero
// values, so a row keeps its hash when a migration adds a column, and an INSERT may leave one to its default.
type hasher struct {
	columns []string
	order   []int
	text    []byte
}

func newHasher(columns []string) *hasher {
	h := &hasher{columns: columns}
	for _, name := range slices.Sorted(slices.Values(columns)) {
		h.order = append(h.order, slices.Index(columns, name))
	}
	return h
}

func (h *hasher) hash(row []any) [sha256.Size]byte {
	text := h.text[:0]
	for _, i := range h.order {
		switch value := asStored(row[i]).(type) {
		case int64:
			if value != 0 {
				text = binary.AppendVarint(append(append(text, h.columns[i]...), 1), value)
			}
		case string:
			text = appendColumn(text, h.columns[i], 2, storableText(value))
		case []byte:
			text = appendColumn(text, h.columns[i], 3, value)
		default: // the program stores no NULL and no float
			text = append(append(text, h.columns[i]...), 4)
		}
	}
	h.text = text
	return sha256.Sum256(text)
}

func appendColumn[T string | []byte](text []byte, name string, kind byte, value T) []byte {
	if len(value) == 0 {
		return text
	}
	return append(binary.AppendUvarint(append(append(text, name...), kind), uint64(len(value))), value...)
}

// asStored returns a value as the database will give it back. One that cannot be converted fails its INSERT.
func asStored(value any) any {
	switch value.(type) {
	case int64, string, []byte:
		return value
	}
	value, _ = driver.DefaultParameterConverter.ConvertValue(value)
	return value
}

// storableText is the text as PostgreSQL takes it, so that a row has the same hash after a move.
func storableText(text string) string {
	if utf8.ValidString(text) && strings.IndexByte(text, 0) < 0 {
		return text
	}
	return strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", "\uFFFD"), "\uFFFD")
}

// tally is a count of rows and the sum of their hashes, which does not depend on their order.
type tally struct {
	rows int64
	sum  [sha256.Size]byte
}

func (t *tally) add(hash [sha256.Size]byte) {
	t.rows++
	var word, carry uint64
	for at := len(hash) - 8; at >= 0; at -= 8 {
		word, carry = bits.Add64(binary.BigEndian.Uint64(t.sum[at:]), binary.BigEndian.Uint64(hash[at:]), carry)
		binary.BigEndian.PutUint64(t.sum[at:], word)
	}
}
