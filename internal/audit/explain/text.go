package explain

import (
	"fmt"
	"io"
	"strings"

	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/text"
)

// Print writes the explanation for a person.
func (e *Explanation) Print(w io.Writer) {
	say := func(format string, args ...any) { fmt.Fprintln(w, text.Safe(fmt.Sprintf(format, args...))) }
	heading := func(title string) { fmt.Fprintf(w, "\n%s\n", title) }
	if e.Fault != "" {
		say("This document does not follow from its inputs: %s", e.Fault)
	}
	if by := e.Issuer; by != nil {
		say("Issued by %s with `%s`, started %s.", by.User, strings.TrimSpace(by.Command+" "+by.Arguments), by.StartedAt)
	} else {
		say("Explained from the file alone. Only the workspace knows the file and row of each reading.")
	}
	if len(e.Readings) > 0 {
		heading("Readings")
		t := text.NewTable(w, "", "DATE", "KIND", "REGISTERS", "USE", "FROM")
		for i := range e.Readings {
			r, origin := &e.Readings[i], ""
			if r.Origin != nil {
				origin = fmt.Sprintf("%s, row %d", r.Origin.File, r.Origin.Row)
			}
			t.Row("", r.Date, r.Kind, audit.Dials(&r.Registers), r.Use(), origin)
		}
		t.End()
	}
	for i := range e.Months {
		m := &e.Months[i]
		if !m.Supplied() && e.Document.Inputs.Months[i].Billed == nil {
			continue // it has only extras
		}
		heading(text.Safe(fmt.Sprintf("Consumption of %s: %s %s, %s", m.Month, m.Total(), e.Document.Commodity.Unit(), m.Quality)))
		for _, step := range m.Steps {
			say("  %s", step)
		}
	}
	heading("Lines (prices to 8 decimals, amounts to the cent, halves away from zero)")
	for i := range e.Lines {
		l := &e.Lines[i]
		say("%3d %s %s: %s %s × %s = %s, VAT %s%%", l.Line.Line, l.Month, audit.LineName(&l.Line), l.Quantity, l.Unit, l.UnitPrice, l.Amount, l.VAT)
		if l.Reverses != "" {
			say("      %s", l.Price)
		} else if l.Price != l.UnitPrice.String() {
			say("      price = %s", l.Price)
		}
		for _, f := range l.Facts {
			if f.Source != "" {
				f.Value += " (" + f.Source + ")"
			}
			say("      %s = %s", f.Name, f.Value)
		}
	}
	if len(e.Instalment) > 0 {
		heading("Rata fissa")
		printSteps(w, e.Instalment)
	}
	heading("From the lines to what is paid")
	printSteps(w, e.Sums)
	if len(e.Decisions) > 0 {
		heading("Decisions behind it, or made on it since")
		PrintDecisions(w, e.Decisions)
	}
}

func printSteps(w io.Writer, steps []Step) {
	t := text.NewTable(w, "", "", ">EUR", "HOW")
	for _, s := range steps {
		t.Row("", s.Name, s.Amount, s.Working)
	}
	t.End()
}

// Use says in words how the reading counted, or why it did not.
func (r *Reading) Use() string {
	if r.SetAside != "" {
		return "set aside: " + r.SetAside
	}
	use := "used"
	if r.Event != "" {
		use += ", meter " + string(r.Event)
	}
	if r.StandsFor != 0 {
		use += " for " + r.StandsFor.String()
	}
	if r.Counted != nil {
		use += ", counted as " + audit.Dials(r.Counted)
	}
	if r.RolledOver {
		use += ", after a rollover"
	}
	if r.Adjusted != "" {
		use += ": " + string(r.Adjusted)
	}
	if r.K != nil && !r.K.Equal(dec.Int(1)) {
		use += ", k " + r.K.String()
	}
	if r.PeakKW != nil {
		use += ", peak " + r.PeakKW.String() + " kW"
	}
	return use
}
