package simulation

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
)

// These laws work out what they expect from the documents' own fields and from what the customers did.

func init() {
	register(feature{name: "laws of the account", laws: func() []law {
		return []law{
			{name: lawAddsUp, afterCommand: addsUp},
			{name: lawPunctual, afterCommand: isNeverLate, atEnd: paysNoInterest},
			reissueLaw(),
			{name: lawAsCharged, onDocument: goesBackAsCharged},
			{name: lawClosed, afterCommand: closesOnNothing},
			{name: lawCheckpoint, beforeCommand: needsNoCheckpoint},
		}
	}})
}

const (
	lawAddsUp     = "what is open or in credit, and never both, is all that was asked, less payments, plus adjustments"
	lawPunctual   = "who pays on time is never overdue and pays no interest"
	lawReissue    = "a reissue moves only the difference"
	lawAsCharged  = "a line is credited as it was charged"
	lawClosed     = "a closed contract that is settled keeps nothing"
	lawCheckpoint = "a run from checkpoints equals one without them"
)

// book returns the product's account of a contract.
func (w *world) book(contract string) (*account.Book, error) {
	h, err := w.Store.History(w.ctx, contract)
	if err != nil {
		return nil, err
	}
	return account.Reckon(*h, w.policy(), w.day)
}

func (w *world) policy() *account.Policy {
	return &account.Policy{From: w.Settings.PaymentsFrom, Tracked: w.bank.tracking}
}

func asks(doc *billing.Document) billing.Money {
	if rata := doc.Instalment; rata != nil {
		return rata.Amount.Plus(rata.PassedThrough).Plus(doc.TVLicence)
	}
	if doc.SplitPayment {
		return doc.Total.Minus(doc.Tax()).Plus(doc.TVLicence)
	}
	return doc.Total.Plus(doc.TVLicence)
}

// owes returns a contract's balance if no write-off is undone, and how much may be.
func (w *world) owes(contract string) (sum, writtenOff billing.Money) {
	paid := slices.DeleteFunc(facts[payment](w, nil), func(p payment) bool { return p.cancelled || p.contract != contract })
	for _, p := range paid {
		sum = sum.Minus(p.amount)
	}
	for _, d := range w.sepa.debits {
		if d.Contract == contract && !d.cameBack() && d.PaidOn <= w.day {
			sum = sum.Minus(d.Amount)
		}
	}
	from := w.Settings.PaymentsFrom
	for _, doc := range w.documentsOf(contract) {
		named := slices.ContainsFunc(paid, func(p payment) bool { return p.invoice == doc.Number && p.amount.Sign() > 0 })
		if sum = sum.Plus(asks(doc)); (doc.Date < from && !named) || (from == 0 && !w.bank.tracking && doc.ToPay.Sign() > 0) {
			sum = sum.Minus(doc.ToPay)
		}
	}
	for _, d := range w.decided {
		if d.contract == contract && d.Kind == account.Adjustment && !w.isVoid(contract) {
			if sum = sum.Plus(d.Amount); d.Amount.Sign() < 0 {
				writtenOff = writtenOff.Minus(d.Amount)
			}
		}
	}
	return sum, writtenOff
}

// addsUp takes together the contracts of a customer whose payments may be shared among them.
func addsUp(w *world, _ *command) error {
	type sums struct{ got, want, writtenOff billing.Money }
	accounts := map[string]sums{}
	for _, contract := range w.everyContract() {
		book, err := w.book(contract)
		if err != nil {
			return err
		}
		if !book.Open().IsZero() && !book.Credit().IsZero() {
			return fmt.Errorf("%s has %s open and %s of credit", contract, book.Open(), book.Credit())
		}
		key := contract
		if w.history.byCustomer[customerOf(contract)] {
			key = customerOf(contract)
		}
		s := accounts[key]
		want, writtenOff := w.owes(contract)
		accounts[key] = sums{s.got.Plus(book.Open()).Minus(book.Credit()), s.want.Plus(want), s.writtenOff.Plus(writtenOff)}
	}
	for key, s := range accounts {
		if undone := s.got.Minus(s.want); undone.Sign() < 0 || undone.Minus(s.writtenOff).Sign() > 0 {
			return fmt.Errorf("%s has a balance of %s, and should have %s, with up to %s of write-offs undone", key, s.got, s.want, s.writtenOff)
		}
	}
	return nil
}

// everyContract includes those without documents, which a customer's payment may go to.
func (w *world) everyContract() []string {
	contracts := w.billedContracts()
	for _, c := range w.contracts() {
		contracts = append(contracts, c.contract)
	}
	for _, p := range w.history.points {
		contracts = append(contracts, phantomOf(p))
	}
	slices.Sort(contracts)
	return slices.Compact(contracts)
}

// punctual returns the contracts whose customers pay on time.
func (w *world) punctual() []string {
	return slices.DeleteFunc(w.billedContracts(), func(contract string) bool {
		return !w.history.habits[customerOf(contract)].isPunctual() || w.hadItBackTwice(customerOf(contract))
	})
}

// hadItBackTwice reports whether a customer may have been refunded a debit which then also came back, and so has not paid after all.
func (w *world) hadItBackTwice(customer string) bool {
	return slices.ContainsFunc(w.sepa.debits, func(d *debit) bool { return customerOf(d.Contract) == customer && d.cameBack() }) &&
		slices.ContainsFunc(facts[payment](w, nil), func(p payment) bool { return customerOf(p.contract) == customer && p.amount.Sign() < 0 })
}

// isNeverLate looks once all that was paid is imported.
func isNeverLate(w *world, c *command) error {
	if !c.bank {
		return nil
	}
	for _, contract := range w.punctual() {
		book, err := w.book(contract)
		if err != nil {
			return err
		}
		for _, it := range book.Items {
			if overdue, due := it.Overdue(w.day + 1); !overdue.IsZero() {
				return fmt.Errorf("%s of %s: %s was due on %s", it.Number, contract, overdue, due)
			}
		}
	}
	return nil
}

// paysNoInterest allows for interest that was charged while a payment was not imported, and that the next invoice gives back.
func paysNoInterest(w *world) error {
	market, err := w.Market(w.ctx)
	if err != nil {
		return err
	}
	for _, contract := range w.punctual() {
		book, err := w.book(contract)
		if err != nil {
			return err
		}
		if due, err := book.Interest(market.Policy(), nil); err != nil || len(due) > 0 {
			return errors.Join(err, fmt.Errorf("%s owes interest: %+v", contract, due))
		}
	}
	return nil
}

// reissueLaw compares what is open, and by when, before and after.
func reissueLaw() law {
	var before map[string]*account.Book
	var known int
	open := func(b *account.Book, but *billing.Document) string {
		var parts []account.Part
		for _, it := range b.Items {
			if but == nil || !it.Is(but.Replaces) {
				parts = append(parts, it.Parts...)
			}
		}
		return fmt.Sprint(parts)
	}
	return law{
		name: lawReissue,
		beforeCommand: func(w *world, c *command) (err error) {
			before, known = map[string]*account.Book{}, len(w.documents)
			for _, contract := range w.billedContracts() {
				if c.job == nil && !c.bank && err == nil {
					before[contract], err = w.book(contract)
				}
			}
			return err
		},
		afterCommand: func(w *world, _ *command) error {
			pair := w.documents[known:]
			if len(pair) != 2 || pair[1].Replaces == "" {
				return nil
			}
			note, again, was := pair[0], pair[1], before[pair[1].Contract]
			now, err := w.book(again.Contract)
			if err != nil {
				return err
			}
			more := asks(again).Plus(asks(note))
			if !w.counts.note("a reissue for another sum", !more.IsZero()) {
				if !note.ToPay.IsZero() || !again.ToPay.IsZero() || open(was, nil) != open(now, nil) || !was.Credit().Equal(now.Credit()) {
					return fmt.Errorf("%s asks %s and %s; %s was open, and now %s", again.Number, note.ToPay, again.ToPay, open(was, nil), open(now, nil))
				}
				return nil
			}
			if overdue, _ := now.Items[len(now.Items)-1].Overdue(again.DueDate); !overdue.IsZero() || !note.ToPay.IsZero() {
				return fmt.Errorf("%s is overdue by %s before its due date, and its credit note asks %s", again.Number, overdue, note.ToPay)
			}
			if more.Sign() > 0 && open(was, again) != open(now, again) {
				return fmt.Errorf("%s moves other debts from %s to %s", again.Number, open(was, again), open(now, again))
			}
			return nil
		},
	}
}

func goesBackAsCharged(w *world, doc *billing.Document) error {
	for _, l := range doc.Lines {
		if l.Reverses == "" || doc.Replaces != "" {
			continue
		}
		earlier := w.documents[slices.IndexFunc(w.documents, func(d *billing.Document) bool { return d.Number == l.Reverses })]
		charged := earlier.Lines[l.ReversesLine-1]
		if !l.Amount.Plus(charged.Amount).IsZero() || !l.VAT.Equal(charged.VAT) || l.VATNature != charged.VATNature || (!l.VAT.IsZero() && doc.SplitPayment != earlier.SplitPayment) {
			return fmt.Errorf("line %d of %s is not the opposite of line %d of %s", l.Line, doc.Number, charged.Line, earlier.Number)
		}
	}
	return nil
}

// depositTakenOver returns what another system charged the contract as a deposit, and no document here has.
func (w *world) depositTakenOver(contract string, docs []*billing.Document) (sum billing.Money, err error) {
	known, err := w.Store.Account(w.ctx, contract)
	if err != nil {
		return sum, err
	}
	for _, e := range known.Extras {
		var charged billing.Money
		for _, doc := range docs {
			charged = charged.Plus(sumOfLines(doc, func(l *billing.Line) bool { return l.Code == e.ID }))
		}
		if known.Contract.TakesOver(&e) && charged.IsZero() {
			sum = sum.Plus(billing.Euro(e.Price))
		}
	}
	return sum, nil
}

// closesOnNothing leaves the cuscinetto to the law of the balance.
func closesOnNothing(w *world, c *command) error {
	held, err := w.held()
	for _, contract := range w.billedContracts() {
		docs := w.documentsOf(contract)
		if last := docs[len(docs)-1]; err != nil || !last.Inputs.Closed || slices.Contains(held, contract) {
			continue
		}
		var deposit, toPay billing.Money
		for _, doc := range docs {
			deposit = deposit.Plus(sumOfLines(doc, func(l *billing.Line) bool { return l.Group == billing.Deposit && l.Code != "deposit_interest" }))
			if left := w.leftToPay(doc); doc.DueDate > w.day && left.Sign() > 0 {
				toPay = toPay.Plus(left)
			}
		}
		takenOver, err := w.depositTakenOver(contract, docs)
		if err != nil {
			return err
		}
		if deposit = deposit.Plus(takenOver); c.isNightly() && !deposit.IsZero() && w.contract(contract).end != 0 && w.contract(contract).end <= docs[len(docs)-1].Inputs.Contract.End() {
			return fmt.Errorf("%s keeps a deposit of %s", contract, deposit)
		}
		if !c.bank || !toPay.IsZero() || !slices.Contains(w.punctual(), contract) {
			continue
		}
		book, err := w.book(contract)
		if err != nil {
			return err
		}
		// What is left must be on its way: to be asked for by the next run, or listed as a refund.
		if left := book.Open().Minus(book.Shortfall()).Plus(book.Credit()).Minus(book.ToRefund(true)); !left.IsZero() {
			return fmt.Errorf("%s has paid all that it was asked, and %s is left", contract, left)
		}
		w.counts.note("a closed contract that is settled", book.Open().IsZero() && book.Credit().IsZero())
	}
	return err
}

func needsNoCheckpoint(w *world, c *command) error {
	if c.job == nil || len(w.documents) == 0 {
		return nil
	}
	market, err := w.Market(w.ctx)
	if err != nil {
		return err
	}
	known, err := w.Store.AccountsToBill(w.ctx, w.billedContracts())
	for _, a := range known {
		_, unserved := account.Reckon(*a.Postings, market.Policy(), w.day)
		if !w.counts.note("a checkpoint that serves", a.Postings.Checkpoint != nil && unserved == nil) {
			continue
		}
		next := func() (string, error) {
			result, err := billing.Next(market, a, billing.Request{Date: w.day, Rebill: c.job.Rebill, Number: func(n int) string { return fmt.Sprint(n) }})
			text, _ := json.Marshal(result.Documents)
			return string(text), err
		}
		with, err := next()
		if err != nil {
			return err
		}
		if a.Postings, err = a.AllPostings(); err != nil {
			return err
		}
		if without, err := next(); err != nil || with != without {
			return errors.Join(err, fmt.Errorf("%s gets\n%s\nand without its checkpoint\n%s", a.Contract[0].Contract, with, without))
		}
	}
	return err
}
