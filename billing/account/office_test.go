package account_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// office keeps one contract's account, as billing and the store do. Each step begins with its day in 2026, as MM-DD:
//
//	bill AMOUNT [licence=N] [corrects=1,2]   documents are numbered 1, 2, 3... and due after 20 days
//	close AMOUNT [...]                       the same, from the closing invoice on
//	reissue NUMBER AMOUNT
//	void
//	pay AMOUNT [on=NUMBER] [id=ID]           a payment is imported, whatever its day; one with a known id is replaced
//	cancel ID
//	adjust AMOUNT [on=NUMBER]
//	plan NUMBER DAY...
//	from                                     payments_from is set to the day
//	track                                    some other contract's payment is imported
//
// The word released makes a document as the first release did, from the credit carried to it alone.
type office struct {
	history account.History
	policy  account.Policy
	closed  bool
	printed []account.Outcome // by each document
	charged map[string]account.Money
	kept    *account.Checkpoint
}

// newOffice has rates at which 1,000.00 cost 0.10 a day at the ECB rate, and 0.20 with the points.
func newOffice() *office {
	ecb := []tariffs.ECBRate{{From: civil.MustDay("2026-01-01"), Percent: dec.Must("3.65")}}
	return &office{policy: account.Policy{Interest: true, ECB: ecb}, charged: map[string]account.Money{}}
}

const paymentDays = 20

func eur(text string) account.Money { return account.Euro(dec.Must(text)) }

func day(text string) civil.Day { return civil.MustDay("2026-" + text) }

func short(d civil.Day) string { return d.String()[len("2026-"):] }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (o *office) book(date civil.Day) *account.Book {
	return must(account.Reckon(o.history, &o.policy, date))
}

func (o *office) do(step string) {
	var words []string
	option := map[string]string{}
	for word := range strings.FieldsSeq(step) {
		if name, value, _ := strings.Cut(word, "="); name != word || word == "released" {
			option[name] = value
		} else {
			words = append(words, word)
		}
	}
	_, released := option["released"]
	switch date, verb, args := day(words[0]), words[1], words[2:]; verb {
	case "bill", "close":
		d := account.Document{Date: date, Asks: eur(args[0]), Licence: eur("0" + option["licence"])}
		if o.closed = verb == "close"; d.Asks.Sign() < 0 && option["corrects"] != "" {
			d.Corrects = strings.Split(option["corrects"], ",")
		}
		o.bill(d, released)
	case "reissue":
		o.reissue(date, o.document(args[0]), eur(args[1]), released)
	case "void":
		o.void(date)
	case "pay":
		o.withdraw(option["id"])
		o.pay(account.Payment{ID: option["id"], Invoice: option["on"], Date: date, Amount: dec.Must(args[0])})
	case "cancel":
		o.withdraw(args[0])
	case "adjust":
		o.decide(account.Decision{Kind: account.Adjustment, Date: date, Invoice: option["on"], Amount: eur(args[0])})
	case "plan":
		d := account.Decision{Kind: account.Plan, Date: date, Invoice: args[0]}
		for _, it := range o.book(date).Named(d.Invoice) {
			d.Amount = d.Amount.Plus(it.Open())
		}
		for _, due := range args[1:] {
			d.Due = append(d.Due, day(due))
		}
		o.decide(d)
	case "from":
		o.policy.From = date
	case "track":
		o.policy.Tracked = true
	default:
		panic("cannot do the step " + step)
	}
}

func (o *office) document(number string) account.Document {
	return o.history.Documents[must(strconv.Atoi(number))-1]
}

// carried is the account as the first release saw it.
func (o *office) carried() (s account.Standing) {
	if n := len(o.printed); n > 0 {
		s.Credit = o.printed[n-1].CreditLeft
	}
	return s
}

func (o *office) issue(d account.Document, standing account.Standing) {
	corrects := d.Corrects
	if d.Cancels != "" {
		corrects = []string{d.Cancels}
	}
	printed := standing.Apply(d.Asks, corrects, o.closed)
	d.Number, d.DueDate, d.LatePoints = strconv.Itoa(len(o.printed)+1), d.Date+paymentDays, dec.Must("3.65")
	d.ToPay, d.SetsOff = printed.ToPay, len(printed.SetOff) > 0
	o.history.Documents, o.printed = append(o.history.Documents, d), append(o.printed, printed)
}

// bill notes the interest as charged, but leaves it out of the amount, which stays a round sum.
func (o *office) bill(d account.Document, released bool) {
	book := o.book(d.Date)
	standing := book.Standing(&o.policy)
	if released {
		standing = o.carried()
	}
	o.issue(d, standing)
	for _, charge := range must(book.Interest(&o.policy, o.charged)) {
		o.charged[charge.Invoice] = charge.Total()
	}
	kept, err := account.Keep(o.sinceCheckpoint(), &o.policy, d.Date, o.charged)
	if errors.Is(err, account.ErrNeedsHistory) {
		kept, err = account.Keep(o.history, &o.policy, d.Date, o.charged)
	}
	if must(kept, err) != nil {
		o.kept = kept
	}
}

func (o *office) reissue(date civil.Day, original account.Document, asks account.Money, released bool) {
	forNote, forReplacement := o.book(date).Reissue(&o.policy, original.Number, original.Asks, asks)
	if released {
		forNote = o.carried()
	}
	o.issue(account.Document{Date: date, Asks: original.Asks.Neg(), Licence: original.Licence.Neg(), Cancels: original.Number}, forNote)
	if released {
		forReplacement = o.carried()
	}
	o.issue(account.Document{Date: date, Asks: asks, Licence: original.Licence, Replaces: original.Number}, forReplacement)
}

// standingDocuments returns those that are not cancelled, and cancel none.
func (o *office) standingDocuments() []account.Document {
	return slices.DeleteFunc(slices.Clone(o.history.Documents), func(d account.Document) bool {
		return d.Cancels != "" || slices.ContainsFunc(o.history.Documents, func(note account.Document) bool { return note.Cancels == d.Number })
	})
}

func (o *office) void(date civil.Day) {
	originals := o.standingDocuments()
	slices.Reverse(originals)
	o.closed = true
	for n, standing := range o.book(date).Void(originals) {
		o.issue(account.Document{Date: date, Asks: originals[n].Asks.Neg(), Cancels: originals[n].Number, Voids: true}, standing)
	}
}

// countsFrom returns the day under which the store files a payment.
func (o *office) countsFrom(p account.Payment) civil.Day {
	if p.Invoice == "" {
		return p.Date
	}
	return max(p.Date, o.document(p.Invoice).Date)
}

func (o *office) dropCheckpoint(p account.Payment) {
	if o.kept != nil && o.countsFrom(p) <= o.kept.Through {
		o.kept = nil
	}
}

func (o *office) pay(p account.Payment) {
	if p.ID == "" {
		p.ID = fmt.Sprintf("p%03d", len(o.history.Payments)+1)
	}
	o.history.Payments, o.policy.Tracked = append(o.history.Payments, p), o.policy.Tracked || p.Amount.IsPositive()
	o.dropCheckpoint(p)
}

func (o *office) withdraw(id string) {
	for i := range o.history.Payments {
		if p := &o.history.Payments[i]; p.ID == id {
			p.Cancelled = true
			o.dropCheckpoint(*p)
		}
	}
}

func (o *office) decide(d account.Decision) {
	if d.Ordinal = len(o.history.Decisions) + 1; len(o.printed) > 0 {
		d.After = strconv.Itoa(len(o.printed))
	}
	o.history.Decisions = append(o.history.Decisions, d)
}

// sinceCheckpoint returns what the store gives a run.
func (o *office) sinceCheckpoint() account.History {
	h := o.history
	if h.Checkpoint = o.kept; o.kept != nil {
		h.Documents = slices.DeleteFunc(slices.Clone(h.Documents), func(d account.Document) bool { return d.Date <= o.kept.Through })
		h.Payments = slices.DeleteFunc(slices.Clone(h.Payments), func(p account.Payment) bool { return p.Cancelled || o.countsFrom(p) <= o.kept.Through })
	}
	return h
}

// printing writes what a document says of the account.
func printing(o account.Outcome) string {
	parts := amounts(nil, "write-off undone", o.WriteOffUndone)
	for _, s := range o.SetOff {
		parts = append(parts, fmt.Sprintf("%s off %s leaves %s", s.Amount.Decimal(), s.Number, s.Left.Decimal()))
	}
	parts = amounts(amounts(amounts(parts, "shortfall", o.Shortfall), "uses", o.CreditUsed), "carries", o.CreditLeft)
	return strings.Join(append(parts, "pays "+o.ToPay.Decimal().String()), ", ")
}

func amounts(parts []string, name string, amount account.Money) []string {
	if amount.IsZero() {
		return parts
	}
	return append(parts, name+" "+amount.Decimal().String())
}

// state writes what is open, what stands as credit, and the interest that is not charged.
func (o *office) state(b *account.Book, charged map[string]account.Money) string {
	var parts []string
	for _, it := range b.Items {
		for _, part := range it.Parts {
			parts = append(parts, fmt.Sprintf("%s owes %s by %s", it.Number, part.Open.Decimal(), short(part.Due)))
		}
	}
	parts = amounts(parts, "unasked", b.Shortfall())
	for _, kind := range []account.CreditKind{account.Carried, account.Overpaid, account.Refundable} {
		parts = amounts(parts, string(kind), b.Credit(kind))
	}
	for _, charge := range must(b.Interest(&o.policy, charged)) {
		parts = append(parts, fmt.Sprintf("interest on %s %s", charge.Invoice, charge.Total()))
	}
	if parts == nil {
		return "settled"
	}
	return strings.Join(parts, ", ")
}
