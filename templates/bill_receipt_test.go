package templates

import (
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestScontrinoAddsUp(t *testing.T) {
	for name, doc := range billsToPrint(t) {
		WantScontrinoToAddUp(t, name, doc)
	}
}

// WantScontrinoToAddUp is exported for the tests that need a workspace, which cannot be in this package.
func WantScontrinoToAddUp(t *testing.T, name string, doc *billing.Document) {
	t.Helper()
	b, err := printerWith(t, Style{}).newBill(doc)
	if err != nil {
		t.Fatal(err)
	}
	rows := b.receipt()
	var sum billing.Money
	for i, row := range rows {
		want := row.amount
		switch row.role {
		case addend:
			sum = sum.Plus(row.amount)
		case subtotal:
			want = sum
		case payable:
			if want = doc.ToPay; want.Sign() < 0 {
				want = billing.Money{}
			}
			sum = sum.Minus(row.amount)
		case reminder:
			if want = sum.Neg(); sum.Sign() > 0 {
				want = sum
			}
			sum = billing.Money{}
		case ofWhich:
			continue
		}
		if !want.Equal(row.amount) {
			t.Errorf("%s: %s is %s, and should be %s", name, row.label, row.amount, want)
		}
		end := i + 1
		for end < len(rows) && rows[end].role == ofWhich {
			end++
		}
		if end > i+1 && !sumOfRows(rows[i+1:end], ofWhich).Equal(row.amount) {
			t.Errorf("%s: %s is not the sum of its parts", name, row.label)
		}
	}
	if !sum.IsZero() {
		t.Errorf("%s: the rows leave %s unexplained", name, sum)
	}
}
