package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// termsRow is one stored version of a contract's row.
type termsRow struct {
	contract, validFrom string
	importID            int64
	row                 int
	text                string
	amended             amendment
	replaces            *termsRow
}

func (r *termsRow) decode() (terms billing.Terms, err error) {
	if err = decodeOwn([]byte(r.text), &terms); err != nil {
		err = fmt.Errorf("a stored row of contract %s is damaged: %w", r.contract, err)
	}
	return terms, err
}

// termsRows returns the newest version of each row of the contracts, by contract and in order.
func (t *tx) termsRows(contracts []string) (map[string][]*termsRow, error) {
	byContract := make(map[string][]*termsRow, len(contracts))
	var r termsRow
	err := t.each([]any{&r.contract, &r.validFrom, &r.importID, &r.row, &r.text, &r.amended}, func() error {
		row, known := new(r), byContract[r.contract]
		if n := len(known) - 1; n >= 0 && known[n].validFrom == r.validFrom {
			row.replaces, known = known[n], known[:n]
		}
		byContract[r.contract] = append(known, row)
		return nil
	}, `SELECT contract, valid_from, import_id, row_no, terms, amended FROM contracts
		WHERE contract IN (?) AND import_id NOT IN `+undone+" ORDER BY contract, valid_from, import_id, row_no", contracts)
	return byContract, err
}

func decodeContract(rows []*termsRow) (contract billing.Contract, err error) {
	contract = make(billing.Contract, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		contract[i], err = rows[i].decode()
	}
	return contract, err
}

// eachImported calls f for each page of the contracts that an import has rows of.
func (t *tx) eachImported(importID int64, f func(contracts []string, rows map[string][]*termsRow) error) error {
	for after := ""; ; {
		var page []string
		err := t.all(&page, "SELECT DISTINCT contract FROM contracts WHERE import_id = ? AND contract > ? ORDER BY contract LIMIT ?", importID, after, rowsAtOnce)
		if err != nil || len(page) == 0 {
			return err
		}
		rows, err := t.termsRows(page)
		if err == nil {
			err = f(page, rows)
		}
		if err != nil {
			return err
		}
		after = page[len(page)-1]
	}
}

// ImportedTerms calls f for each row that an import added or changed, with the whole contract as it now stands.
func (s *Store) ImportedTerms(ctx context.Context, importID int64, f func(row int, contract billing.Contract, index int)) error {
	return s.view(ctx, func(t *tx) error {
		return t.eachImported(importID, func(page []string, rows map[string][]*termsRow) error {
			for _, id := range page {
				contract, err := decodeContract(rows[id])
				if err != nil {
					return err
				}
				for i, r := range rows[id] {
					if r.importID == importID && r.isNews() {
						f(r.row, contract, i)
					}
				}
			}
			return nil
		})
	})
}

// before returns the version that the row's import found, if any.
func (r *termsRow) before() *termsRow {
	earlier := r.replaces
	for earlier != nil && earlier.importID == r.importID {
		earlier = earlier.replaces
	}
	return earlier
}

func (r *termsRow) isNews() bool {
	earlier := r.before()
	return earlier == nil || earlier.text != r.text
}

// Revision is what an import does to one contract.
type Revision struct {
	Before, After billing.Contract // Before is empty for a new contract
	Rows          []RevisedRow     // one for each of After
	Billed        bool             // it has documents
}

// RevisedRow is what an import does to one of a contract's rows.
type RevisedRow struct {
	Row     int            // of the file; zero if the file leaves it alone
	Was     *billing.Terms // nil if it is new
	Carried bool           // the file's row names another, and its change is carried over to this one
}

func (im *Import) revision(contract billing.Contract, rows []*termsRow, billed bool) (*Revision, error) {
	rev := &Revision{After: contract, Rows: make([]RevisedRow, len(rows)), Billed: billed}
	for i, r := range rows {
		revised := RevisedRow{Was: &contract[i]}
		if r.importID == im.id {
			revised.Row, revised.Carried = r.row, r.amended == carriedOver
			if earlier := r.before(); earlier == nil {
				revised.Was = nil
			} else if earlier.text != r.text {
				was, err := earlier.decode()
				if err != nil {
					return nil, err
				}
				revised.Was = &was
			}
		}
		if rev.Rows[i] = revised; revised.Was != nil {
			rev.Before = append(rev.Before, *revised.Was)
		}
	}
	return rev, nil
}

// openAccounts brings the accounts up to date with the imported rows, and checks each contract as a whole.
func (im *Import) openAccounts() (conflicts []Conflict, err error) {
	if conflicts, err = im.outOfTurn(); err != nil || len(conflicts) > 0 {
		return conflicts, err
	}
	err = im.t.eachImported(im.id, func(page []string, rows map[string][]*termsRow) error {
		var values []any
		var billed []string
		// A contract that leaves a point no longer ends the one before it there.
		if err := im.t.exec(wakeUp+" AND point IN (SELECT point FROM accounts WHERE contract IN (?))", page); err != nil {
			return err
		}
		if err := im.t.all(&billed, "SELECT contract FROM ledgers WHERE contract IN (?)", page); err != nil {
			return err
		}
		for _, id := range page {
			contract, err := decodeContract(rows[id])
			if err != nil {
				return err
			}
			hasDocuments := slices.Contains(billed, id)
			if hasDocuments && slices.ContainsFunc(rows[id], func(r *termsRow) bool { return r.importID == im.id && r.isNews() }) {
				im.Changed.add(id)
			}
			conflicts, values = append(conflicts, im.checkContract(contract, rows[id])...), append(values, accountRow(contract)...)
			rev, err := im.revision(contract, rows[id], hasDocuments)
			if err == nil && im.Revised != nil {
				err = im.Revised(rev)
			}
			if err != nil {
				return err
			}
		}
		if err := im.t.add(setAccounts, values...); err != nil || !im.again {
			return err
		}
		return im.t.markVoid(page)
	})
	if err != nil {
		return nil, err
	}
	err = im.t.overlaps(im.id, 50*largestSet, func(row int, overlap string) {
		conflicts = append(conflicts, Conflict{row, "point", overlap + ": end the earlier one the day before the later one starts"})
	})
	return conflicts, err
}

const setAccounts = `INSERT INTO accounts (contract, point, first_day, last_day, wake, customer, name, code, offer) VALUES (?)
	ON CONFLICT (contract) DO UPDATE SET point = excluded.point, first_day = excluded.first_day, last_day = excluded.last_day,
		wake = '', customer = excluded.customer, name = excluded.name, code = excluded.code, offer = excluded.offer`

func accountRow(contract billing.Contract) []any {
	now := &contract[len(contract)-1]
	return []any{now.Contract, now.Point, contract.FirstDay().String(), contract.End().String(), "",
		now.Customer, now.Name, strings.TrimSpace(now.TaxCode + " " + now.VATNumber), now.Offer}
}

// twin returns an earlier row of the same file that names the same row of the contract, and says otherwise.
func (r *termsRow) twin() *termsRow {
	var named *termsRow
	for v := r; v != nil && v.importID == r.importID; v = v.replaces {
		switch {
		case v.amended == carriedOver:
		case named == nil:
			named = v
		case named.text != v.text:
			return v
		}
	}
	return nil
}

func (im *Import) checkContract(contract billing.Contract, rows []*termsRow) (conflicts []Conflict) {
	for i, r := range rows {
		if r.importID != im.id {
			continue
		}
		refuse := func(column, format string, args ...any) {
			conflicts = append(conflicts, Conflict{r.row, column, fmt.Sprintf(format, args...)})
		}
		other := contract[0].Point
		if i == 0 {
			other = contract[len(contract)-1].Point
		}
		switch twin := r.twin(); {
		case twin != nil:
			refuse("contract", "row %d also describes contract %s from the same month: keep the right one, or give this one a valid_from", twin.row, r.contract)
		case contract[i].Point != other:
			refuse("point", "contract %s is on point %s in another of its rows: a new point needs a new contract", r.contract, other)
		case contract.End() < contract.FirstDay():
			refuse("end", "contract %s would end on %s, before its first billed day %s", r.contract, contract.End(), contract.FirstDay())
		case contract[i].ValidFromDay != 0:
			if problem := withinMonth(contract, i); problem != "" {
				refuse("valid_from", "%s", problem)
			}
		}
		// The later row is stored whole, so from its month on it would put back what this one changes.
		if next := i + 1; next < len(rows) && rows[next].importID != im.id && contract[next].ValidFromDay != 0 {
			if columns := besidesPower(contract[i], contract[next]); len(columns) > 0 {
				refuse(columns[0], "contract %s has a row from %s, which may differ from %s only in power_kw: import both rows with the new %s, "+
					"or a table of only contract, valid_from and what changes", r.contract, contract[next].ValidFromDay, rowName(r.validFrom), strings.Join(columns, ", "))
			}
		}
	}
	return conflicts
}

func rowName(validFrom string) string {
	if validFrom == "" {
		return "its first row"
	}
	return "its row from " + validFrom
}

// overlaps finds contracts of an import that share a point and a day with another. Of two in the import, the later to begin is at fault.
func (t *tx) overlaps(importID int64, limit int, f func(row int, overlap string)) error {
	var row int
	var contract, other, point string
	var from, to civil.Day
	return t.each([]any{&row, &contract, &point, &other, &from, &to}, func() error {
		until := "with no end"
		if to != civil.Never {
			until = "to " + to.String()
		}
		f(row, fmt.Sprintf("contract %s overlaps contract %s, which has point %s from %s %s", contract, other, point, from, until))
		return nil
	}, `SELECT c.row_no, a.contract, a.point, b.contract, b.first_day, b.last_day
		FROM contracts c JOIN accounts a ON a.contract = c.contract
		JOIN accounts b ON b.point = a.point AND b.contract <> a.contract AND b.first_day <= a.last_day AND a.first_day <= b.last_day
		WHERE c.import_id = ? AND a.void = 0 AND b.void = 0 AND (b.first_day < a.first_day OR (b.first_day = a.first_day AND b.contract < a.contract)
			OR NOT EXISTS (SELECT 1 FROM contracts o WHERE o.contract = b.contract AND o.import_id = c.import_id))
		ORDER BY c.row_no LIMIT ?`, importID, limit)
}

// StrayExtra is an imported extra that no invoice of a supplied month will carry, as things stand.
type StrayExtra struct {
	Row   int
	Extra billing.Extra
	Known bool // its contract is there, but is not supplied at that time
	// TakenOver says that it is dated before the contract's bill_from; Restated, that an earlier import gave the very same.
	TakenOver, Restated bool
}

// StrayExtras returns those of an import's extras that fall on no supplied month.
func (s *Store) StrayExtras(ctx context.Context, importID int64) ([]StrayExtra, error) {
	return read(ctx, s, func(t *tx) (strays []StrayExtra, err error) {
		var row int
		var body string
		var first, last civil.Day
		var takenOver, restated bool
		err = t.each([]any{&row, &body, &first, &last, &takenOver, &restated}, func() error {
			var e billing.Extra
			if err := json.Unmarshal([]byte(body), &e); err != nil {
				return err
			}
			outside := e.From.Month() < first.Month() || e.From.Month() > last.Month()
			if e.Daily {
				outside = e.From > last || (e.To != 0 && e.To < first)
			}
			if (first == 0 || outside) && len(strays) < largestSet {
				strays = append(strays, StrayExtra{row, e, first != 0, takenOver && e.From < first, restated})
			}
			return nil
		}, `SELECT row_no, body, first_day, last_day,
			EXISTS (SELECT 1 FROM contracts c WHERE c.contract = e.contract AND c.terms LIKE '%"bill_from":%' AND c.import_id NOT IN `+undone+`),
			EXISTS (SELECT 1 FROM extras o WHERE o.extra = e.extra AND o.import_id < e.import_id AND o.body = e.body AND o.billed_apart = 1 AND o.import_id NOT IN `+undone+`)
			FROM extras e LEFT JOIN accounts a ON a.contract = e.contract WHERE import_id = ? ORDER BY row_no`, importID)
		return strays, err
	})
}
