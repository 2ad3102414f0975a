package store

import (
	"context"
	"strings"
	"unicode"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Match is a contract that a search found.
type Match struct {
	Contract string `db:"contract"`
	Name     string `db:"name"`
	Code     string `db:"code"` // the tax code, the VAT number or both
	Point    string `db:"point"`
	Offer    string `db:"offer"`
}

// Search returns up to limit contracts after the given one that have every word
// somewhere in their name, codes, point or ids. Without words it returns all.
func (s *Store) Search(ctx context.Context, words []string, after string, limit int) ([]Match, error) {
	return read(ctx, s, func(t *tx) (matches []Match, err error) {
		like := "LIKE"
		if t.DriverName() == "pgx" {
			like = "ILIKE"
		}
		var where conditions
		where.addIf(after != "", "contract > ?", after)
		for _, word := range words {
			where.addIf(true, "(name || ' ' || code || ' ' || point || ' ' || contract || ' ' || customer) "+like+` ? ESCAPE '\'`, containing(word))
		}
		err = t.all(&matches, "SELECT contract, name, code, point, offer FROM accounts"+where.sql()+" ORDER BY contract LIMIT ?", append(where.args, limit)...)
		return matches, err
	})
}

// containing makes a LIKE pattern of a word. SQLite folds the case of ASCII alone,
// so an accented letter stands for any one: Nicolò then finds NICOLÒ.
func containing(word string) string {
	escaped := strings.NewReplacer(`\`, `\\`, "%", `\%`, "_", `\_`).Replace(word)
	return "%" + strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII && unicode.Is(unicode.Latin, r) {
			return '_'
		}
		return r
	}, escaped) + "%"
}

// Listed is what a list shows of a document.
type Listed struct {
	Seq        int64        `db:"seq"`
	Number     string       `db:"number"`
	Contract   string       `db:"contract"`
	Name       string       `db:"name"` // the customer's, as it is today
	Date       civil.Day    `db:"day"`
	Period     civil.Month  `db:"period"`
	Kind       billing.Kind `db:"kind"`
	TotalCents int64        `db:"total"`
	ToPayCents int64        `db:"to_pay"`
}

// Newest returns up to limit of the documents that the filter chooses, newest first.
func (s *Store) Newest(ctx context.Context, filter Filter, limit int) ([]Listed, error) {
	where := filter.conditions()
	return list[Listed](ctx, s, `SELECT seq, number, contract, day, period, kind, total, to_pay,
		COALESCE((SELECT name FROM accounts a WHERE a.contract = documents.contract), '') AS name
		FROM documents`+where.sql()+" ORDER BY seq DESC LIMIT ?", append(where.args, limit)...)
}
