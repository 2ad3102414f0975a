package biller

import (
	"fmt"
	"io"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/text"
)

// Remedy says what an operator does about the holds of one reason.
func Remedy(reason billing.Reason) string {
	switch reason {
	case billing.MissingIndex:
		return "import the index (`bolletta indices` lists what is there)"
	case billing.MissingRate:
		return "import the rate (`bolletta rates --missing --month M --to FILE` writes the rows to fill in)"
	case billing.MissingOffer:
		return "import the offer, or correct the contract"
	case billing.MissingReading:
		return "import the reading"
	case billing.MissingData:
		return "import the contract's row again, complete"
	case billing.RegisterBackwards:
		return "correct or cancel a reading, or import the meter change"
	case billing.CurveConflict:
		return "correct the readings or the load curve"
	case MissingImport:
		return "import again the files that `bolletta recover` lists"
	case billing.Implausible:
		return "import a corrected reading, or `bolletta release CONTRACT --period M --reason TEXT`"
	}
	return "report the fault"
}

// Print writes the summary for a person.
func (s *Summary) Print(w io.Writer) {
	if s.Recovered > 0 {
		fmt.Fprintf(w, "Wrote the files of %s that an interrupted run had issued.\n", text.Count(s.Recovered, "document"))
	}
	switch {
	case s.Documents == 0 && s.DryRun:
		fmt.Fprintf(w, "Dry run: nothing would be issued on %s.\n", s.Date)
	case s.Documents == 0:
		fmt.Fprintf(w, "Nothing to issue on %s.\n", s.Date)
	default:
		s.printTotals(w)
	}
	if s.Deferred > 0 {
		verb := "Left"
		if s.DryRun {
			verb = "Would leave"
		}
		fmt.Fprintf(w, "%s %s EUR with VAT to the next invoice of %s.\n", verb, s.DeferredTotal, text.Count(s.Deferred, "contract"))
	}
	s.printHolds(w)
	if s.Late > 0 {
		fate := "They are not credited until credit_indemnities is on."
		if s.Credited {
			fate = "They are credited on the invoices."
		}
		fmt.Fprintf(w, "\nPast the billing deadline: %s, owing %s EUR in indemnities. %s\n", text.Count(s.Late, "invoice"), s.Indemnities, fate)
	}
	if s.NoticeCount > 0 {
		fmt.Fprintf(w, "\n%s:\n", text.Count(s.NoticeCount, "warning"))
		for _, notice := range s.Notices {
			fmt.Fprintf(w, "  %s\n", text.Safe(notice))
		}
		if more := s.NoticeCount - len(s.Notices); more > 0 {
			fmt.Fprintf(w, "  and %d more\n", more)
		}
	}
	if len(s.Rollovers) > 0 {
		fmt.Fprintf(w, "\nAssumed %s. If a meter was changed or misread instead, import that:\n", text.Count(len(s.Rollovers), "rollover"))
		for _, rollover := range s.Rollovers {
			fmt.Fprintf(w, "  %s\n", text.Safe(rollover))
		}
	}
	if len(s.Lacks) > 0 {
		fmt.Fprintln(w, "\nThe bills lack what the regulation asks for:")
		for _, lack := range s.Lacks.InWords() {
			fmt.Fprintf(w, "  %s\n", text.Safe(lack))
		}
	}
	if len(s.Unconfirmed) > 0 {
		fmt.Fprintf(w, "\nUsed unconfirmed figures for %s. Import the official ones to replace them.\n", strings.Join(s.Unconfirmed, ", "))
	}
}

func (s *Summary) printTotals(w io.Writer) {
	verb, numbers := "Issued", s.First
	if s.prepared {
		verb = "Prepared"
	} else if s.DryRun {
		verb = "Dry run: would issue"
	}
	if s.Documents > 1 {
		numbers += " to " + s.Last
	}
	fmt.Fprintf(w, "%s %s on %s: %s\n", verb, text.Count(s.Documents, "document"), s.Date, numbers)
	fmt.Fprintf(w, "  kinds        %d periodic, %d closing, %s; %s among them\n",
		s.Periodic, s.Closing, text.Count(s.Corrections, "correction"), text.Count(s.CreditNotes, "credit note"))
	fmt.Fprintf(w, "  consumption  %s kWh, %s Smc\n", s.Power.Quantity.Round(3), s.Gas.Quantity.Round(3))
	if invoices := s.Periodic + s.Closing; invoices > 0 {
		fmt.Fprintf(w, "  estimated    %d of %s (%d%%)\n", s.Estimated, text.Count(invoices, "invoice"), (200*s.Estimated+invoices)/(2*invoices))
	}
	fmt.Fprintln(w)
	table := text.NewTable(w, "", "EUR", ">TAXABLE", ">VAT", ">TOTAL")
	for _, e := range s.VAT {
		table.Row("", strings.TrimSpace(fmt.Sprintf("VAT %s%% %s", e.Rate, e.Nature)), e.Taxable, e.Tax, e.Taxable.Plus(e.Tax))
	}
	table.Row("", "total", "", "", s.Total)
	if !s.TVLicence.IsZero() {
		table.Row("", "TV licence", "", "", s.TVLicence)
	}
	table.Row("", "to pay", "", "", s.ToPay)
	table.End()
}

func (s *Summary) printHolds(w io.Writer) {
	if s.Held == 0 {
		return
	}
	fmt.Fprintf(w, "\nHeld: %s\n", text.Count(s.Held, "contract"))
	for _, held := range s.Holds {
		fmt.Fprintf(w, "  %d %s: %s\n", held.Count, held.Reason, Remedy(held.Reason))
		shown := held.Examples[:min(3, len(held.Examples))]
		for _, hold := range shown {
			fmt.Fprintf(w, "    %s %s: %s\n", text.Safe(hold.Contract), hold.Month, text.Safe(hold.Message))
		}
		if more := held.Count - len(shown); more > 0 && len(shown) > 0 && s.HoldsStored() {
			fmt.Fprintf(w, "    and %d more: see `bolletta holds`\n", more)
		} else if more > 0 && len(shown) > 0 {
			fmt.Fprintf(w, "    and %d more\n", more)
		}
	}
}
