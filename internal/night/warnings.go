package night

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// toldState has the warnings that stood after the last run and that the notify command has had, one a line.
const toldState = "warnings told"

// A warning stays the same one while only its counts and amounts move.
var counted = regexp.MustCompile(`(^|\s)-?[\d.]+ ([A-Za-z]+?)s?\b`)

func subjectOf(warning string) string { return counted.ReplaceAllString(text.Safe(warning), "$1$2") }

// notifyWithWarnings notifies if there is a summary or a new warning. A warning that goes and comes back is new again.
func (o *Options) notifyWithWarnings(ctx context.Context, w *workspace.Workspace, summary *bytes.Buffer) error {
	tell := func() bool {
		return summary.Len() == 0 || notify(ctx, w.Dir, w.Settings.Notify, w.Log, store.Attention, summary)
	}
	if o.Warnings == nil || len(w.Settings.Notify) == 0 {
		tell()
		return nil
	}
	warnings, err := o.Warnings(ctx, w, o.Date)
	told, stateErr := w.Store.State(ctx, toldState)
	if err := errors.Join(err, stateErr); err != nil {
		tell()
		return err
	}
	var subjects []string
	for _, warning := range warnings {
		subject := subjectOf(warning)
		if subjects = append(subjects, subject); !slices.Contains(strings.Split(told, "\n"), subject) {
			fmt.Fprintln(summary, "warning:", text.Safe(warning))
		}
	}
	if now := strings.Join(subjects, "\n"); tell() && now != told {
		return w.Store.SetState(ctx, toldState, now)
	}
	return nil
}
