package metering

import (
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Warnings says what an operator should know of frozen readings, from a day on.
func Warnings(used []UsedReading, aside []AsideReading, from civil.Day) (warnings []string) {
	say := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	for _, r := range aside {
		if why, suspect := strings.CutPrefix(r.Why, asideSuspect); suspect {
			say("the self-reading of %s was set aside: it is %s", r.Date, why)
		}
	}
	for _, r := range used {
		if r.Counted == nil || r.Date < from {
			continue
		}
		read, counted := r.dials(), r.Counted.dials()
		if counted.below(&read) {
			say("the reading of %s is above the estimate that the next holder opens on, and was read as equal to it", r.Date)
		} else if r.Digits == 0 && read.below(&counted) {
			say("the reading of %s is below the estimated opening reading, and was read as equal to it", r.Date)
		}
	}
	return warnings
}
