package biller

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
)

// LacksNamed is how many offers or contracts are named for one thing that bills lack.
const LacksNamed = 3

// Lacks is what bills go without. Of each kind it keeps the first few, and one more to show that there are more.
type Lacks []billing.Lack

// Add takes in those that are news.
func (l *Lacks) Add(more ...billing.Lack) {
	for _, lack := range more {
		if !slices.Contains(*l, lack) && l.count(lack.What) <= LacksNamed {
			*l = append(*l, lack)
		}
	}
}

func (l Lacks) count(what billing.Lacking) (n int) {
	for _, lack := range l {
		if lack.What == what {
			n++
		}
	}
	return n
}

var lackTexts = []struct {
	what billing.Lacking
	text string
}{
	{billing.LacksOfferCode, "the offer's code (%s): import the offer with its code"},
	{billing.LacksExitFees, "the offer's exit fees (%s): import the offer with exit_fees, such as Nessuno"},
	{billing.LacksFaultNumber, "the fault number (%s): import the contract with its fault_number"},
	{billing.LacksBonusExpiry, "the bonus's expiry (%s): import the extra with its last day under to"},
	{billing.LacksDetailsURL, "the QR code and address of the detail: set supplier.details_url"},
	{billing.LacksFuelMix, "the fuel mix: set supplier.fuel_mix, with the supplier's and the national one"},
	{billing.LacksContacts, "a contact for questions: set supplier.phone or supplier.email"},
	{billing.LacksHowToPay, "the ways to pay: set supplier.iban or supplier.how_to_pay"},
	{billing.LacksPayments, "the state of payments: import payments, and set payments_from"},
	{billing.LacksSuspensionCosts, "the cost of a suspension for arrears: set supplier.suspension_costs"},
}

// InWords says each thing that is lacking, and how to give it.
func (l Lacks) InWords() (texts []string) {
	for _, kind := range lackTexts {
		var names []string
		for _, lack := range l {
			if lack.What == kind.what {
				names = append(names, lack.Of)
			}
		}
		if len(names) > LacksNamed {
			names[LacksNamed] = "…" // no word, since the console shows the list in Italian too
		}
		switch {
		case len(names) == 0:
		case names[0] == "":
			texts = append(texts, kind.text)
		default:
			texts = append(texts, fmt.Sprintf(kind.text, strings.Join(names, ", ")))
		}
	}
	return texts
}
