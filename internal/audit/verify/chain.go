package verify

import (
	"bytes"
	"context"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// periodSum is what store.PeriodTotal must say of a period.
type periodSum struct {
	documents int
	cents     int64
}

// chain checks the documents in the order issued: their numbers, dates and hashes.
func (v *verifier) chain(ctx context.Context, earlier string, report *Report) error {
	var last store.Head
	var computed []byte // from the documents' hashes alone, whatever links are stored
	wanted, _ := hex.DecodeString(earlier)
	periods := map[string]periodSum{}
	err := v.w.Store.EachLinkAfter(ctx, max(0, v.since.Documents-1), v.extent.Last, func(r *store.RawRecord) {
		if r.Seq == v.since.Documents {
			date, _ := civil.ParseDay(r.Date)
			serial, _ := strconv.Atoi(r.Serial)
			last, computed = store.Head{Seq: r.Seq, Number: r.Number, Serial: serial, Date: date, Chain: r.Chain}, r.Chain
			return
		}
		// After a gap the link is broken of course, and saying so would blame the wrong document.
		next := v.follows(last, r)
		if r.Seq == last.Seq+1 && !bytes.Equal(r.Chain, store.Link(last.Chain, r.SHA256)) {
			v.add(placeOf(r), CheckChain, "its link does not follow from its hash and the link before: this document or that link was changed")
		}
		if computed = store.Link(computed, r.SHA256); bytes.Equal(computed, wanted) {
			report.EarlierHeadAt = r.Number
		}
		cents, _ := strconv.ParseInt(r.TotalCents, 10, 64) // a damaged column is named with its document
		periods[r.Period] = periodSum{periods[r.Period].documents + 1, periods[r.Period].cents + cents}
		if report.Documents++; report.Documents == 1 {
			report.First = r.Number
		}
		last = next
	})
	if err != nil {
		return err
	}
	report.Last, report.Head = last.Number, hex.EncodeToString(computed)
	if v.since.Documents == 0 {
		v.periodTotals(periods)
	}
	return nil
}

// follows checks a document's number and date against the one before, and returns it as the new head.
func (v *verifier) follows(last store.Head, r *store.RawRecord) store.Head {
	at := placeOf(r)
	date, dateErr := civil.ParseDay(r.Date)
	serial, serialErr := strconv.Atoi(r.Serial)
	if dateErr != nil || serialErr != nil {
		v.add(at, CheckStored, "its day %q or its serial %q is damaged", r.Date, r.Serial)
		return store.Head{Seq: r.Seq, Number: r.Number, Serial: last.Serial + 1, Date: last.Date, Chain: r.Chain}
	}
	if date < last.Date {
		v.add(at, CheckDates, "it is dated %s, before %s of %s", date, last.Number, last.Date)
	}
	// The prefix is a setting that may have changed since, so each number is read with its own.
	prefix, wellFormed := strings.CutSuffix(r.Number, settings.Numbering{}.Number(date.Year(), serial))
	number := func(serial int) string { return settings.Numbering{Prefix: prefix}.Number(date.Year(), serial) }
	switch next, lost := last.NextSerial(date, serial), r.Seq-last.Seq-1; {
	case !wellFormed:
		v.add(at, CheckNumbers, "its number is not serial %d of %d", serial, date.Year())
	case serial == next+1:
		v.add(Fault{Document: number(next), seq: r.Seq - 1}, CheckNumbers, "it is missing: %s follows %s", r.Number, last.Number)
	case serial > next:
		v.add(Fault{Document: number(next), seq: r.Seq - 1}, CheckNumbers, "it is missing, with all up to %s: %s follows %s", number(serial-1), r.Number, last.Number)
	case serial < next:
		v.add(at, CheckNumbers, "it follows %s, where %s should", last.Number, number(next))
	case lost != 0:
		v.add(at, CheckNumbers, "documents are missing just before it: %d", lost)
	}
	return store.Head{Seq: r.Seq, Number: r.Number, Serial: serial, Date: date, Chain: r.Chain}
}

// periodCounts is each period's invoices, as the documents themselves give them.
type periodCounts struct {
	sync.Mutex
	of        map[civil.Month]store.PeriodTotal
	documents int64
}

func (c *periodCounts) add(doc *billing.Document) {
	c.Lock()
	defer c.Unlock()
	if c.of == nil {
		c.of = map[civil.Month]store.PeriodTotal{}
	}
	total := c.of[doc.Period]
	total.Add(doc)
	c.of[doc.Period] = total
	c.documents++
}

// checkInvoiceCounts needs every document, so it passes if one is lost or was not read.
func (v *verifier) checkInvoiceCounts() {
	for _, stored := range v.extent.Periods {
		if want := v.totals.of[stored.Period]; v.totals.documents == v.extent.Last && (stored.Invoices != want.Invoices || stored.Estimated != want.Estimated) {
			v.add(afterDocuments, CheckLedger, "the control total of period %s has %d invoices with %d estimated, and its documents give %d with %d",
				stored.Period, stored.Invoices, stored.Estimated, want.Invoices, want.Estimated)
		}
	}
}

func (v *verifier) periodTotals(sums map[string]periodSum) {
	stored := map[string]periodSum{}
	for _, total := range v.extent.Periods {
		period := total.Period.String()
		stored[period] = periodSum{total.Documents, total.Cents}
		if _, found := sums[period]; !found {
			sums[period] = periodSum{}
		}
	}
	for period, sum := range sums {
		if stored[period] != sum {
			v.add(afterDocuments, CheckLedger, "the control total of period %s is %s, and its documents come to %s", period, stored[period], sum)
		}
	}
}

func (s periodSum) String() string { return fmt.Sprintf("%d for %d cents", s.documents, s.cents) }
