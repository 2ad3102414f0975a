package billing

import (
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/tariffs"
)

// Notices returns what an operator should know about a document, although it did not stop it.
func (d *Document) Notices() []string {
	var notices []string
	say := func(format string, args ...any) { notices = append(notices, fmt.Sprintf(format, args...)) }
	for _, r := range d.Inputs.SetAside {
		if why, suspect := strings.CutPrefix(r.Why, asideSuspect); suspect {
			say("the self-reading of %s was set aside: it is %s", r.Date, why)
		}
	}
	for _, r := range d.Inputs.Readings {
		if r.Counted == nil || r.Date < d.From {
			continue
		}
		read, counted := r.dials(), r.Counted.dials()
		if counted.below(&read) {
			say("the reading of %s is above the estimate that the next holder opens on, and was read as equal to it", r.Date)
		} else if r.Digits == 0 && read.below(&counted) {
			say("the reading of %s is below the estimated opening reading, and was read as equal to it", r.Date)
		}
	}
	if d.Instalment != nil && d.Instalment.ForecastLacking {
		say("next year's instalment could not be forecast: a rate or an index that it needs is not known")
	}
	if d.TimeBarred != nil {
		say("%s EUR is more than two years past its billing deadline: the customer may refuse it", d.TimeBarred)
	}
	return notices
}

// Unconfirmed names the rates and indices used whose figures rest on one secondary source, or were derived.
func (d *Document) Unconfirmed() []string {
	var names []string
	for i := range d.Inputs.Rates {
		if r := &d.Inputs.Rates[i]; r.Source == tariffs.Unconfirmed {
			names = append(names, r.Component)
		}
	}
	for i := range d.Inputs.Indices {
		if v := &d.Inputs.Indices[i]; v.Source == tariffs.Unconfirmed {
			names = append(names, v.Index)
		}
	}
	return names
}
