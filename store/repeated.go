package store

import (
	"fmt"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// OddPayment is a payment of a file that may be a mistake.
type OddPayment struct {
	Row     int
	Payment string
	Date    civil.Day
	// Repeats is the id of another for the same sum: on the same day, or on an invoice that they overpay. It is empty for one that lies in the future.
	Repeats string
}

// OddPayments calls f with each payment of the file that repeats another or is dated after today, unless
// an earlier import gave the very same. F may not use the store. It comes after Check.
func (im *Import) OddPayments(today civil.Day, f func(OddPayment)) error {
	if !im.payments.used {
		return nil
	}
	const payee = "CASE WHEN invoice <> '' THEN 'i' || invoice WHEN contract <> '' THEN 'c' || contract ELSE 'k' || customer END"
	// Sorting finds the repeats without an index, however many payments are alike.
	among := func(columns, column, condition string) string {
		return fmt.Sprintf("(SELECT x.*, %s FROM payments x WHERE %[2]s IN (SELECT %[2]s FROM payments WHERE import_id = %[3]d AND %[4]s) AND cents <> 0 AND %[5]s) n",
			columns, column, im.id, condition, counts)
	}
	const earlier = " OVER (PARTITION BY %s, cents ORDER BY import_id, row_no)"
	sameDay, sameInvoice := fmt.Sprintf(earlier, "day, "+payee), fmt.Sprintf(earlier, "invoice")
	news := fmt.Sprintf(` AND n.import_id = %d AND NOT EXISTS (SELECT 1 FROM payments o WHERE o.payment = n.payment AND %s AND %s = %s) ORDER BY n.row_no`,
		im.id, paymentRows.last("o", "later.import_id < n.import_id")+" AND o.import_id < n.import_id", paymentRows.bodyOf("o"), paymentRows.bodyOf("n"))
	var p OddPayment
	for _, query := range []string{
		fmt.Sprintf("'' FROM payments n WHERE n.day > '%s' AND cancelled = 0", today),
		"other FROM " + among("LAG(payment)"+sameDay+" AS other", "day", "1 = 1") + " WHERE other IS NOT NULL",
		"other FROM " + among("LAG(payment)"+sameInvoice+" AS other, LAG(day)"+sameInvoice+" AS other_day, SUM(cents) OVER (PARTITION BY invoice) AS paid", "invoice", "invoice <> ''") +
			" JOIN documents d ON d.number = n.invoice WHERE other_day <> n.day AND n.cents > 0 AND paid - n.cents >= d.to_pay",
	} {
		err := im.t.each([]any{&p.Row, &p.Payment, &p.Date, &p.Repeats}, func() error {
			f(p)
			return nil
		}, "SELECT n.row_no, n.payment, n.day, "+query+news)
		if err != nil {
			return err
		}
	}
	return nil
}
