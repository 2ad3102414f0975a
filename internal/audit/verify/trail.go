package verify

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// trail checks all that is stored of one contract, and returns how many documents it checked.
func (v *verifier) trail(ctx context.Context, t *store.Trail) (count int) {
	a := &account{faults: &v.faults, at: Fault{Contract: t.Contract, seq: afterDocuments.seq}, void: t.Account.Void == "1", docs: map[string]*billing.Document{}}
	whole, movedOn := true, false
	for i := range t.Documents {
		r := &t.Documents[i]
		if r.Seq > v.extent.Last {
			movedOn = true // a run has issued more since the audit began
			continue
		}
		count++
		a.at = placeOf(r)
		doc := v.document(ctx, r, &t.Sources)
		if whole && r.Ordinal != strconv.Itoa(count) {
			whole = false
			v.add(a.at, CheckAccount, "it is the contract's document %s, and only %d come before it: its account cannot be followed further", r.Ordinal, count-1)
		}
		// Past a document that is lost, every other would look wrong.
		whole = whole && doc != nil && a.take(doc)
	}
	if count > 0 {
		v.contracts.Add(1)
	}
	if whole {
		a.checkClaims(slices.DeleteFunc(t.Claims, func(c store.RawClaim) bool {
			seq, _ := strconv.ParseInt(c.Seq, 10, 64)
			return movedOn && seq > v.extent.Last
		}))
	}
	contract, wake := v.checkAccountRow(t)
	if whole && !movedOn {
		v.checkWake(a, contract, wake)
		a.checkLedger(t.Ledger)
		if v.policy != nil {
			a.checkOwed(&t.Account, v.policy)
		}
	}
	return count
}

// latest is trail for the documents after a kept head. Each must begin where the one before it ended, which is taken as sound.
func (v *verifier) latest(ctx context.Context, t *store.Trail) (count int) {
	var before *billing.Document
	for i := 0; i < len(t.Documents) && t.Documents[i].Seq <= v.extent.Last; i++ {
		count++
		r := &t.Documents[i]
		doc := v.document(ctx, r, &t.Sources)
		if doc != nil && i == 0 && r.Ordinal != "1" {
			previous := doc.Inputs.Position.Previous
			record, found, err := v.w.Store.Document(ctx, previous)
			if before = found; err != nil || record.Contract != r.Contract || strconv.Itoa(record.Ordinal+1) != r.Ordinal {
				v.add(placeOf(r), CheckAccount, "it follows %q, which cannot be read as the contract's last document", previous)
				doc = nil
			}
		}
		if doc != nil && (i == 0 || before != nil) {
			a := &account{faults: &v.faults, at: placeOf(r)}
			a.follow(before, doc)
		}
		before = doc
	}
	if count > 0 {
		v.contracts.Add(1)
		v.checkAccountRow(t)
	}
	return count
}

// document checks one document by itself, and returns it unless it is unreadable.
func (v *verifier) document(ctx context.Context, r *store.RawRecord, sources *store.Sources) (doc *billing.Document) {
	at := placeOf(r)
	date, _ := civil.ParseDay(r.Date) // the walk of the chain names a damaged one
	file, err := r.File()
	if err != nil {
		v.add(at, CheckStored, "the stored document is damaged: %v", err)
		v.files(ctx, r, date, nil, nil)
		return nil
	}
	issued := file
	if hashIn(file, r.SHA256) {
		doc = v.recomputer.recompute(r.Number, file)
	} else {
		issued = nil
		v.add(at, CheckChain, "the stored document does not have the hash that it was issued with")
	}
	if doc == nil {
		doc = recomputeAny(&v.faults, at, file)
	}
	if doc != nil {
		date = doc.Date
		checkRegisters(&v.faults, at, doc)
		v.columns(r, doc)
		v.totals.add(doc)
		v.checkInputs(ctx, r, doc, sources)
	}
	v.files(ctx, r, date, issued, doc)
	return doc
}

func (v *verifier) columns(r *store.RawRecord, doc *billing.Document) {
	for _, c := range disagreeing([]column{
		{"number", r.Number, doc.Number}, {"contract", r.Contract, doc.Contract}, {"day", r.Date, doc.Date.String()},
		{"due", r.DueDate, doc.DueDate.String()}, {"period", r.Period, doc.Period.String()}, {"kind", r.Kind, string(doc.Kind)},
		{"total", r.TotalCents, cents(doc.Total)}, {"to_pay", r.ToPayCents, cents(doc.ToPay)},
		{"late_points", r.LatePoints, doc.OfferTerms().LatePoints.String()}, {"customer_name", cmp.Or(r.CustomerName, doc.Customer.Name), doc.Customer.Name},
	}) {
		v.add(placeOf(r), CheckStored, "its row disagrees with the document: %s", audit.Mismatch([]audit.Change{c}))
	}
}

// column is a value of a row, as it is stored and as the documents give it.
type column struct{ name, stored, derived string }

func disagreeing(columns []column) (changes []audit.Change) {
	for _, c := range columns {
		if c.stored != c.derived {
			changes = append(changes, audit.Change{Path: "column " + c.name, Old: c.stored, New: c.derived})
		}
	}
	return changes
}

func cents(m billing.Money) string { return m.Decimal().Shift(2).String() }

func (a *account) checkClaims(stored []store.RawClaim) {
	for _, c := range stored {
		if !slices.Contains(a.claims, c) {
			a.add(a.at, CheckMonths, "billed_months has %s as billed by the document in place %s, and no such document bills it", c.Month, c.Seq)
		}
	}
	for _, c := range a.claims {
		if !slices.Contains(stored, c) {
			a.add(a.at, CheckMonths, "billed_months lacks %s, so the database would let it be billed twice", c.Month)
		}
	}
}

// checkLedger compares the ledger that the next run will start from with what the documents add up to.
func (a *account) checkLedger(stored *store.RawLedger) {
	if stored == nil {
		if a.ledger.Documents > 0 {
			a.add(a.at, CheckLedger, "the contract's ledger is missing")
		}
		return
	}
	text, err := stored.JSON()
	if err != nil {
		a.add(a.at, CheckLedger, "the contract's ledger is damaged: %v", err)
		return
	}
	changes := audit.ChangedFields(text, audit.AsJSON(&a.ledger))
	billedTo, closed, balance := "", "0", audit.Absent
	if last := a.ledger.Month(a.ledger.Last()); last != nil {
		billedTo = last.To.String()
	}
	if a.ledger.Closed {
		closed = "1"
	}
	if plan := a.ledger.Position.Plan; plan != nil {
		balance = cents(plan.Balance)
	}
	changes = append(changes, disagreeing([]column{
		{"billed_to", stored.BilledTo, billedTo}, {"closed", stored.Closed, closed},
		{"balance", cmp.Or(stored.BalanceCents.String, audit.Absent), balance},
	})...)
	if len(changes) > 0 {
		a.add(a.at, CheckLedger, "the contract's ledger does not follow from its documents: %s", audit.Mismatch(changes))
	}
}
