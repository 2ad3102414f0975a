package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
)

// meanings says what follows from each answer of the SDI. Receipts come in any order, so of those for one file the highest rank counts.
// A delivery outranks a rejection, which can then only be that of a second copy.
var meanings = map[flows.Answer]struct {
	rank   int
	state  store.Delivery
	note   string
	advice string // if a person must act
}{
	flows.StillTrying:    {1, store.HandedOver, "the SDI is still trying to deliver it", ""},
	flows.Rejected:       {2, store.Refused, "rejected", "correct the contract and `bolletta resend` it, within 5 days of the notice"},
	flows.Delivered:      {3, store.Accepted, "delivered", ""},
	flows.MadeAvailable:  {3, store.Accepted, "issued, and left in the buyer's area at the tax agency", ""},
	flows.Undeliverable:  {3, store.Accepted, "issued, and could not be delivered", "send the public body the invoice with this attestation"},
	flows.NoAnswer:       {4, store.Accepted, "delivered, and not answered in 15 days", ""},
	flows.AcceptedByBody: {5, store.Accepted, "accepted by the public body", ""},
	flows.RefusedByBody:  {5, store.Refused, "refused by the public body", "correct the contract and `bolletta resend` it"},
}

// attested is the invoice that comes back in the zip of an attestation.
var attested = regexp.MustCompile(`(?i)_AT_\w+\.zip/[A-Z]{2}[A-Z0-9]+_[A-Z0-9]+\.xml(\.p7m)?$`)

func readReceipt(im *importer, f input.File, sink *store.Import) (input.Result, bool, error) {
	result := input.Result{Kind: input.Receipt}
	receipt, problem, recognised := flows.ReadReceipt(f)
	if !recognised {
		return result, attested.MatchString(f.Name), nil
	} else if problem != nil {
		result.Problems = []input.Problem{*problem}
		return result, true, nil
	}
	named, err := sink.OutboxByReference(store.SDI, receipt.File)
	if err != nil || len(named) == 0 {
		result.Problems = []input.Problem{{Message: fmt.Sprintf("it answers %.60q, and no e-invoice of that name was exported from this workspace: if it is another system's, leave it out", receipt.File)}}
		return result, true, err
	}
	result.Good = 1
	meaning := meanings[receipt.Answer]
	var detail store.EInvoice
	for _, entry := range named {
		detail = store.EInvoice{}
		if err := entry.Detail.Decode(&detail); err != nil || meanings[flows.Answer(detail.Answer)].rank >= meaning.rank {
			return result, true, err
		}
	}
	all, err := sink.OutboxOf(store.SDI, named[0].Seq)
	if err != nil {
		return result, true, err
	}
	// Once an invoice is sent again, an answer for its earlier name matters only if it shows it to be issued after all.
	if now := all[len(all)-1]; now.Reference != receipt.File && (meaning.state != store.Accepted || now.State == store.Accepted || givenUp(all, receipt.File)) {
		return result, true, nil
	}
	note := strings.TrimSuffix(meaning.note+": "+receipt.Why, ": ")
	if meaning.advice != "" {
		number, err := sink.NumberOf(named[0].Seq)
		if err != nil {
			return result, true, err
		}
		result.Warnings = []input.Problem{{Message: fmt.Sprintf("invoice %s was %s; %s", number, note, meaning.advice)}}
	}
	detail.Answer, result.New = string(receipt.Answer), 1
	return result, true, sink.AppendOutbox(store.OutboxEntry{
		Seq: named[0].Seq, Channel: store.SDI, State: meaning.state, Reference: receipt.File,
		Day: cmp.Or(receipt.Day, im.w.Today()), Note: note, Detail: store.DetailOf(detail),
	})
}

// givenUp reports whether a name was found taken by another system's file, which the receipts for it then answer.
func givenUp(entries []store.OutboxEntry, name string) bool {
	for i, entry := range entries[1:] {
		if before := entries[i]; before.Reference == name && before.State == store.Waiting && entry.Reference == "" {
			return true
		}
	}
	return false
}
