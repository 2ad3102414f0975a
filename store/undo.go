package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// undone is the imports whose rows no longer count. Every query of imported rows must leave them out.
const undone = "(SELECT undoes FROM imports WHERE undoes > 0)"

// ImportRecord is an imported file, with who imported it and what has become of it.
type ImportRecord struct {
	ID         int64  `db:"id" json:"id"`
	Run        int64  `db:"run" json:"run"`
	Name       string `db:"name" json:"file"`
	SHA256     string `db:"sha256" json:"sha256"`
	Options    string `db:"options" json:"options,omitempty"`
	Kind       string `db:"kind" json:"kind"`
	Rows       int    `db:"row_count" json:"rows"`
	ImportedAt string `db:"imported_at" json:"imported_at"`
	User       string `db:"actor" json:"user"`

	UndoneAt string `db:"undone_at" json:"undone_at,omitempty"`
	UndoneBy string `db:"undone_by" json:"undone_by,omitempty"`
	Reason   string `db:"reason" json:"undo_reason,omitempty"`
}

const selectImports = `SELECT i.id, i.run, i.name, i.sha256, i.options, i.kind, i.row_count, i.imported_at, r.actor,
	COALESCE(u.imported_at, '') AS undone_at, COALESCE(ur.actor, '') AS undone_by, COALESCE(u.options, '') AS reason
	FROM imports i JOIN runs r ON r.id = i.run LEFT JOIN imports u ON u.undoes = i.id AND u.undoes > 0 LEFT JOIN runs ur ON ur.id = u.run`

// ImportFilter chooses imports. Zero fields choose all, but Limit must be set.
type ImportFilter struct {
	After  int64 // an id, for paging
	Before int64
	Limit  int
	Newest bool // come first
}

// Imports returns the imported files, undone or not.
func (s *Store) Imports(ctx context.Context, filter ImportFilter) ([]ImportRecord, error) {
	var where conditions
	where.addIf(true, "i.undoes = 0 AND i.id > ?", filter.After)
	where.addIf(filter.Before != 0, "i.id < ?", filter.Before)
	order := " ORDER BY i.id"
	if filter.Newest {
		order += " DESC"
	}
	return list[ImportRecord](ctx, s, selectImports+where.sql()+order+" LIMIT ?", append(where.args, filter.Limit)...)
}

func (t *tx) importRecord(id int64) (record ImportRecord, err error) {
	err = t.get(&record, selectImports+" WHERE i.id = ?", id)
	return record, err
}

// UndoRefused says why an import cannot be undone as things stand, and what to do first.
type UndoRefused struct {
	Import  int64
	Reasons []string // the first few
	More    int
}

func (e *UndoRefused) Error() string {
	text := fmt.Sprintf("import %d cannot be undone:\n%s", e.Import, strings.Join(e.Reasons, "\n"))
	if e.More > 0 {
		text += fmt.Sprintf("\nand %d more", e.More)
	}
	return text
}

func (e *UndoRefused) add(format string, args ...any) {
	const listed = 20
	if len(e.Reasons) < listed {
		e.Reasons = append(e.Reasons, fmt.Sprintf(format, args...))
	} else {
		e.More++
	}
}

// Undo is the withdrawal of one import. The caller sets the first five fields.
type Undo struct {
	Import       int64
	Run          int64
	Reason       string
	PaymentsFrom civil.Day // as in Import
	// Keep, if set, is called when all is done but the commit.
	Keep func() error

	ID       int64        // its own, among those of the imports
	File     ImportRecord // as it was before
	Replaced int          // of the file's rows, those that later imports have replaced, and so stay as they are
	Removed  int          // contracts that are left with no row
	Accounts int          // that its payments were on
	// Billed are the contracts with documents whose rows, meter or extras it concerns.
	Billed Set

	t       *tx
	refused UndoRefused
}

// Undo withdraws an import by appending, so that the rows before it count again. The error may be an *UndoRefused.
func (s *Store) Undo(ctx context.Context, u *Undo, now time.Time) error {
	return s.update(ctx, func(t *tx) (err error) {
		u.t, u.refused.Import = t, u.Import
		switch u.File, err = t.importRecord(u.Import); {
		case errors.Is(err, ErrNotFound), err == nil && u.File.Kind == undoKind:
			return fmt.Errorf("import %d: %w (`bolletta imports` lists them)", u.Import, ErrNotFound)
		case err != nil:
			return err
		case u.File.UndoneAt != "":
			return fmt.Errorf("import %d was undone already, at %s by %s: to have its rows back, import the file again", u.Import, u.File.UndoneAt, u.File.UndoneBy)
		}
		if u.ID, err = t.nextID("imports"); err != nil {
			return err
		}
		appendUndo := func() error {
			return t.add("INSERT INTO imports ("+importColumns+", undoes) VALUES (?)", u.ID, u.Run, u.File.Name, "", u.Reason, undoKind, 0, timestamp(now), u.Import)
		}
		for _, step := range []func() error{u.survey, u.checkAmendments, u.noteBilled, appendUndo, u.restoreAccounts, u.noteBilled, u.repost} {
			if err := step(); err != nil {
				return err
			}
			if len(u.refused.Reasons) > 0 {
				return &u.refused
			}
		}
		// An undo is rare, so the next run may as well look at everybody.
		if err := errors.Join(t.noteKept(u.ID), t.undeliver(u.Import), t.exec(wakeUp), t.exec(reopenAll), t.exec("DELETE FROM state WHERE name = ?", suppliesState)); err != nil || u.Keep == nil {
			return err
		}
		return u.Keep()
	})
}

// undoKind is the kind of an undo's row of imports, whose options hold the reason.
const undoKind = "undo"

// survey counts what the import stands for today.
func (u *Undo) survey() error {
	for _, table := range []*rowTable{contractRows, readingRows, curveRows, extraRows, paymentRows} {
		var replaced int
		err := u.t.get(&replaced, "SELECT COUNT(*) FROM "+table.name+" x WHERE x.import_id = ? AND NOT ("+table.last("x", "later.import_id > x.import_id")+")", u.Import)
		if u.Replaced += replaced; err != nil {
			return err
		}
	}
	return u.t.get(&u.Accounts, "SELECT COUNT(DISTINCT contract) FROM matched_payments WHERE payment IN (SELECT payment FROM payments WHERE import_id = ?)", u.Import)
}

// noteBilled adds the contracts that the import concerns. It goes by point, since a contract's last day rests on the one that follows it.
func (u *Undo) noteBilled() error {
	var id string
	return u.t.each([]any{&id}, func() error {
		u.Billed.add(id)
		return nil
	}, fmt.Sprintf(`SELECT a.contract FROM accounts a JOIN ledgers l ON l.contract = a.contract WHERE a.point IN (
			SELECT point FROM readings WHERE import_id = %[1]d UNION SELECT point FROM curves WHERE import_id = %[1]d
			UNION SELECT b.point FROM contracts c JOIN accounts b ON b.contract = c.contract WHERE c.import_id = %[1]d)
		UNION SELECT contract FROM ledgers WHERE contract IN (SELECT contract FROM extras WHERE extra IN (SELECT extra FROM extras WHERE import_id = %[1]d))`, u.Import))
}

// checkAmendments refuses to leave the import's values behind in a later row that copied them.
func (u *Undo) checkAmendments() error {
	return u.t.eachImported(u.Import, func(page []string, rows map[string][]*termsRow) error {
		for _, id := range page {
			if later := copiedFrom(u.Import, rows[id]); later != 0 {
				u.refused.add("import %d changed some columns of contract %s, and copied the others from this one: undo %[1]d first, and import its file again afterwards", later, id)
			}
		}
		return nil
	})
}

// copiedFrom returns the last import that amended a contract on top of what the given one changed, or zero.
func copiedFrom(importID int64, rows []*termsRow) (later int64) {
	changed := func(v *termsRow) bool { return v.importID == importID && v.isNews() }
	changedAny := slices.ContainsFunc(rows, func(v *termsRow) bool {
		for v != nil && !changed(v) {
			v = v.replaces
		}
		return v != nil
	})
	for _, r := range rows {
		for v := r; v != nil && v.importID > importID; v = v.replaces {
			base := v
			for base != nil && base.importID > importID && base.amended != givenWhole {
				base = base.replaces
			}
			// A row that an amendment made is a copy of the one before it.
			if base != v && ((base == nil && changedAny) || (base != nil && changed(base))) {
				later = max(later, v.importID)
			}
		}
	}
	return later
}

// restoreAccounts brings the accounts up to date with the rows that are left, and checks each contract as a whole.
func (u *Undo) restoreAccounts() error {
	err := u.t.eachImported(u.Import, func(page []string, rows map[string][]*termsRow) error {
		var values []any
		var gone []string
		for _, id := range page {
			contract, err := decodeContract(rows[id])
			if err != nil {
				return err
			}
			if len(contract) == 0 {
				gone = append(gone, id)
			} else if values = append(values, accountRow(contract)...); unsound(contract) != "" {
				u.refused.add("contract %s would be left with %s: undo the later imports of it first, which `bolletta history %[1]s` lists, or import its rows corrected", id, unsound(contract))
			}
		}
		if err := u.t.add(setAccounts, values...); err != nil || len(gone) == 0 {
			return err
		}
		return u.remove(gone)
	})
	if err != nil {
		return err
	}
	var id string
	err = u.t.each([]any{&id}, func() error {
		u.refused.add("contract %s has a share of its customer's payment, and would be left with no row: undo the import of that payment first", id)
		return nil
	}, "SELECT DISTINCT contract FROM payment_shares s WHERE import_id NOT IN "+undone+" AND NOT EXISTS (SELECT 1 FROM accounts a WHERE a.contract = s.contract)")
	if err != nil {
		return err
	}
	return u.t.overlaps(u.Import, largestSet, func(_ int, overlap string) {
		u.refused.add("afterwards %s: first undo the import that put the other there, or void it if it was never supplied; or else import the rows corrected", overlap)
	})
}

// unsound says what is wrong with a contract's rows together, if anything.
func unsound(contract billing.Contract) string {
	if contract.End() < contract.FirstDay() {
		return "an end before its first billed day"
	}
	for i := range contract {
		switch day := contract[i].ValidFromDay; {
		case contract[i].Point != contract[0].Point:
			return "rows on two points"
		case day != 0 && i == 0:
			return "no row before its change of power on " + day.String()
		case day != 0 && withinMonth(contract, i) != "":
			return fmt.Sprintf("a change of power on %s that also changes %s", day, strings.Join(besidesPower(contract[i-1], contract[i]), ", "))
		}
	}
	return ""
}

// remove forgets contracts that have no row left. A void one keeps its rows, under the undo's own id, for the sake of its account.
func (u *Undo) remove(contracts []string) error {
	var used []struct {
		Contract string
		Void     bool
	}
	err := u.t.all(&used, `SELECT contract, void > 0 AS void FROM accounts a WHERE contract IN (?)
		AND (EXISTS (SELECT 1 FROM ledgers l WHERE l.contract = a.contract) OR EXISTS (SELECT 1 FROM decisions d WHERE d.contract = a.contract)) ORDER BY contract`, contracts)
	for i := 0; i < len(used) && err == nil; i++ {
		id := used[i].Contract
		if contracts = slices.DeleteFunc(contracts, func(other string) bool { return other == id }); used[i].Void {
			err = u.t.exec(fmt.Sprintf(`INSERT INTO contracts (contract, valid_from, import_id, row_no, terms, amended)
				SELECT contract, valid_from, %d, row_no, terms, amended FROM contracts WHERE contract = ? AND import_id = ?`, u.ID), id, u.Import)
		} else {
			u.refused.add("contract %s has been billed or adjusted, and would be left with no row: if it was never supplied, `bolletta void %[1]s` first; or else import its row corrected", id)
		}
	}
	if u.Removed += len(contracts); err != nil || len(contracts) == 0 {
		return err
	}
	return errors.Join(u.t.exec("DELETE FROM accounts WHERE contract IN (?)", contracts), u.t.exec("DELETE FROM holds WHERE contract IN (?)", contracts))
}

// repost takes the import's payments off their accounts, and puts back those that they replaced.
func (u *Undo) repost() error {
	if err := u.t.matchImported(u.Import); err != nil {
		return err
	}
	// One that counts again may never have been shared out, if its customer was not known at the time.
	var imports []int64
	err := u.t.all(&imports, `SELECT DISTINCT import_id FROM payments x WHERE x.customer <> '' AND x.invoice = '' AND x.contract = '' AND `+
		counts+" AND NOT "+hasShares+" ORDER BY import_id")
	for i := 0; i < len(imports) && err == nil; i++ {
		err = (&Import{t: u.t, id: imports[i], PaymentsFrom: u.PaymentsFrom}).sharePayments()
	}
	return err
}
