package billing

import (
	"errors"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// What is owed and paid. Package account describes each.
type (
	// Money is a whole number of euro cents.
	Money = account.Money
	// Payment is money received, or paid back if negative.
	Payment = account.Payment
	// InterestCharge is the late interest on one earlier document.
	InterestCharge = account.InterestCharge
	// InterestSpan is an amount that stayed unpaid over days with one rate.
	InterestSpan = account.InterestSpan
)

// Euro rounds an amount to the cent, half away from zero.
func Euro(amount decimal.Decimal) Money { return account.Euro(amount) }

// Policy returns how the supplier keeps its accounts.
func (m *Market) Policy() *account.Policy {
	return &account.Policy{From: m.Rules.PaymentsFrom, Tracked: m.Payments, Interest: m.Rules.LateInterest, ECB: m.ECB}
}

// Reckon returns a contract's account on the date. It fetches the whole history only if the latest postings will not do.
func (m *Market) Reckon(known *Account, date civil.Day) (*account.Book, error) {
	return newBooks(m, known, date).reckon()
}

// books is a contract's postings while documents are added to them.
type books struct {
	known  *Account
	policy *account.Policy
	date   civil.Day
	stored *account.History
	added  []account.Document
}

func newBooks(market *Market, known *Account, date civil.Day) *books {
	return &books{known: known, policy: market.Policy(), date: date, stored: known.Postings}
}

// with calls f with the postings, and again with the whole history if it needs that.
func (b *books) with(f func(account.History) error) (err error) {
	if b.stored == nil {
		if b.stored, err = b.known.wholeHistory(); err != nil {
			return err
		}
	}
	h := *b.stored
	h.Documents = slices.Concat(h.Documents, b.added)
	if err = f(h); errors.Is(err, account.ErrNeedsHistory) && b.stored == b.known.Postings {
		b.stored = nil
		return b.with(f)
	}
	return err
}

func (b *books) reckon() (book *account.Book, err error) {
	err = b.with(func(h account.History) (err error) {
		book, err = account.Reckon(h, b.policy, b.date)
		return err
	})
	return book, err
}

func (b *books) checkpoint(charged map[string]Money) (kept *account.Checkpoint, err error) {
	err = b.with(func(h account.History) (err error) {
		kept, err = account.Keep(h, b.policy, b.date, charged)
		return err
	})
	return kept, err
}

// Asks returns what the document adds to the account: its total, less the VAT
// under split payment, with the cuscinetto and the TV licence.
func (d *Document) Asks() Money {
	asks := payable(d.VAT, d.SplitPayment).Plus(d.TVLicence)
	if d.Instalment != nil {
		asks = asks.Plus(d.Instalment.Buffer)
	}
	return asks
}

// Posting returns the document as the account takes it.
func (d *Document) Posting() account.Document {
	p := account.Document{
		Number: d.Number, Date: d.Date, DueDate: d.DueDate, Asks: d.Asks(), ToPay: d.ToPay, Licence: d.TVLicence,
		LatePoints: d.OfferTerms().LatePoints, Cancels: d.Cancels, Replaces: d.Replaces, Voids: d.Voids, SetsOff: len(d.SetOff) > 0,
		Earlier: d.earlier(),
	}
	if p.Asks.Sign() < 0 && d.Inputs.Reissue == nil {
		p.Corrects, p.GivesBack = d.corrected(), d.givesBack()
	}
	return p
}

// corrected returns the documents that its credit goes to first. A replacement has none: the original's credit has gone to them.
func (d *Document) corrected() (numbers []string) {
	if d.Replaces != "" {
		return nil
	}
	for _, link := range d.Corrects {
		numbers = append(numbers, link.Number)
	}
	return numbers
}

// givesBack returns what the document credits of a deposit, of interest and of instalments that were paid ahead.
func (d *Document) givesBack() (back Money) {
	if d.Inputs.Reissue != nil {
		return back
	}
	credit := func(amount Money) {
		if amount.Sign() < 0 {
			back = back.Minus(amount)
		}
	}
	for i := range d.Lines {
		if line := &d.Lines[i]; line.Part == PartDeposit || line.Part == PartInterest {
			credit(line.Amount)
		}
	}
	if rata := d.Instalment; rata != nil && rata.Settles {
		credit(rata.Buffer)
	}
	return back
}

// setToPay sets the document against the account that it froze. One that froze none knew only the credit carried to it.
func (d *Document) setToPay() {
	standing := d.Inputs.Account
	if standing == nil {
		standing = &account.Standing{Credit: d.Inputs.Position.Credit}
	}
	o := standing.GivingBack(d.givesBack()).Apply(d.Asks(), d.corrected(), d.Inputs.Closed)
	d.WriteOffUndone, d.SetOff, d.Shortfall = o.WriteOffUndone, o.SetOff, o.Shortfall
	d.CreditUsed, d.CreditLeft, d.ToPay = o.CreditUsed, o.CreditLeft, o.ToPay
}

// addAccount adds the account as the document finds it, and the interest that is not yet charged as it should be.
func (d *draft) addAccount() error {
	book, err := d.books.reckon()
	if err != nil {
		return err
	}
	policy := d.books.policy
	d.in.Account, d.in.Arrears = new(book.Standing(policy)), arrearsOf(book, policy, d.in.Date)
	if d.job.isRoutine() {
		d.in.Interest, err = book.Interest(policy, d.ledger.Interest)
	}
	return err
}

func arrearsOf(book *account.Book, policy *account.Policy, date civil.Day) *Arrears {
	arrears := &Arrears{Unpaid: []Unpaid{}}
	for _, item := range book.Items {
		if amount, due := item.Overdue(date); amount.Sign() > 0 {
			arrears.Unpaid = append(arrears.Unpaid, Unpaid{item.Number, due, amount})
		}
	}
	if len(arrears.Unpaid) == 0 && !policy.KnowsPayments() {
		return nil // a bill must not call paid what only counts as paid
	}
	return arrears
}

// interestIsWorthADocument reports whether the interest alone calls for one. What is given back always does.
func (in *Inputs) interestIsWorthADocument() bool {
	var net Money
	for i := range in.Interest {
		net = net.Plus(in.Interest[i].Total()).Minus(in.Interest[i].Charged)
	}
	return net.Sign() < 0 || (net.Sign() > 0 && !net.Decimal().LessThan(in.Rules.LeastInterest))
}

func (d *Document) addInterest() {
	for i := range d.Inputs.Interest {
		charge := &d.Inputs.Interest[i]
		amount, label := charge.Total().Minus(charge.Charged), "Interessi di mora sulla bolletta "
		if amount.Sign() < 0 {
			label = "Rettifica degli interessi di mora sulla bolletta "
		}
		d.Lines = append(d.Lines, outsideVAT(PartInterest, d.Period, label+charge.Invoice, amount, d.Inputs.Rules.InterestNature))
	}
}
