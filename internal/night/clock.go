package night

import (
	"context"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// longestGap is how many days a clock may move between two nights and still be believed.
// Documents are dated in order, so one night in the wrong year would stop all billing until then.
const longestGap = 90

func (n *night) checkClock(ctx context.Context) error {
	if !n.ByClock || n.DryRun {
		return nil
	}
	last, err := lastByClock(ctx, n.w.Store)
	if err == nil && last != 0 && n.Date-last > longestGap {
		err = fmt.Errorf("the clock says %s, %d days after the last night (%s), so nothing was done: if the clock is right, confirm it with `bolletta run --date %[1]s`", n.Date, n.Date-last, last)
	}
	return err
}

// lastByClock returns the date of the last night that went through and was dated as the clock then stood, or zero.
func lastByClock(ctx context.Context, s *store.Store) (civil.Day, error) {
	for filter := (store.RunFilter{Command: Command, Succeeded: true, NoFiles: true, Limit: 20}); ; {
		runs, err := s.Runs(ctx, filter)
		if err != nil || len(runs) == 0 {
			return 0, err
		}
		for i := range runs {
			start, _ := runs[i].Times()
			text, _, _ := strings.Cut(strings.TrimPrefix(runs[i].Arguments, "--date "), " ")
			date, err := civil.ParseDay(text)
			// It may have waited for the lock past midnight, or the time zone may have been at fault.
			if today := civil.Today(start); err == nil && (date == today || date == today-1 || text == runs[i].StartedAt[:len(text)]) {
				return date, nil
			}
			filter.Before = runs[i].ID
		}
	}
}
