package store

import "errors"

const paymentsTracked = "SELECT EXISTS (SELECT 1 FROM payments WHERE cents > 0 AND cancelled = 0 AND import_id NOT IN " + undone + ")"

var (
	// counts chooses the payments x that are neither replaced nor withdrawn.
	counts = "x.cancelled = 0 AND " + newest("payments", "payment")
	// unmatched chooses those of them that are on no contract's account.
	unmatched = counts + ` AND NOT EXISTS (SELECT 1 FROM matched_payments m JOIN accounts a ON a.contract = m.contract WHERE m.payment = x.payment)`
)

// matching selects the rows of matched_payments for the payments x that the condition chooses. It has the condition four times.
func matching(condition string) string {
	where := " WHERE " + condition + " AND " + counts
	const day = "CASE WHEN d.day > x.day THEN d.day ELSE x.day END"
	return "SELECT d.contract, " + day + ", x.payment, 0, x.invoice, x.day, x.cents FROM payments x JOIN documents d ON d.number = x.invoice" + where +
		" UNION ALL SELECT x.contract, x.day, x.payment, 0, '', x.day, x.cents FROM payments x" + where + " AND x.invoice = '' AND x.contract <> ''" +
		" UNION ALL SELECT s.contract, " + day + `, x.payment, s.position, s.invoice, x.day, s.cents FROM payments x
			JOIN payment_shares s ON s.payment = x.payment AND s.import_id = x.import_id AND s.row_no = x.row_no
			LEFT JOIN documents d ON d.number = s.invoice` + where +
		" UNION ALL " + postedDebits(condition)
}

const insertMatches = "INSERT INTO matched_payments (contract, day, payment, position, invoice, paid_on, cents) "

// match puts the payments on their accounts as they now stand, and has the next run look at each account that they were or are on.
// A checkpoint that they had or should have a part in is dropped.
func (t *tx) match(ids []string) error {
	const accounts = "contract IN (SELECT contract FROM matched_payments WHERE payment IN (?))"
	unsettle := func() error {
		return errors.Join(t.exec(wakeUp+" AND "+accounts, ids), t.exec(`DELETE FROM checkpoints WHERE contract IN (SELECT m.contract FROM matched_payments m
			JOIN checkpoints c ON c.contract = m.contract AND c.through >= m.day WHERE m.payment IN (?))`, ids))
	}
	return errors.Join(unsettle(), t.exec("DELETE FROM matched_payments WHERE payment IN (?)", ids),
		t.exec(insertMatches+matching("x.payment IN (?)"), ids, ids, ids, ids), unsettle())
}

// matchImported is match for the payments of an import, a page at a time.
func (t *tx) matchImported(importID int64) error {
	for after := ""; ; {
		var ids []string
		err := t.all(&ids, "SELECT DISTINCT payment FROM payments WHERE import_id = ? AND payment > ? ORDER BY payment LIMIT ?", importID, after, 4*rowsAtOnce)
		if err != nil || len(ids) == 0 {
			return err
		}
		if err := t.match(ids); err != nil {
			return err
		}
		after = ids[len(ids)-1]
	}
}

// postPayments puts the file's payments on their accounts, and those of customers who have only now become known.
func (im *Import) postPayments() error {
	if im.Prices.Payments {
		var before bool
		if err := im.t.get(&before, "SELECT EXISTS (SELECT 1 FROM payments WHERE cents > 0 AND cancelled = 0 AND import_id < ? AND import_id NOT IN "+undone+")", im.id); err != nil {
			return err
		}
		im.StartsTracking = !before
	}
	if err := im.t.matchImported(im.id); err != nil {
		return err
	}
	return im.sharePayments()
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
