package night

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os/exec"
	"time"

	"github.com/bolletta/bolletta/internal/night/metrics"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// notifyTimeout keeps a mail program that hangs from holding up the next night.
var notifyTimeout = time.Minute

// announce tells the log, the metrics file and the operator's command how a run ended.
// None of them can fail the run, whose documents are issued by now.
func (o *Options) announce(ctx context.Context, w *workspace.Workspace, r *Report, failure error) {
	ctx = context.WithoutCancel(ctx)
	totals := []any{"issued", r.Issued(), "held", r.Held, "files_archived", r.Archived, "files_rejected", r.Rejected, "files_left", len(r.Left)}
	var summary bytes.Buffer
	switch {
	case failure != nil:
		w.Log.Error("run failed", append(totals, "error", workspace.Impersonal(failure))...)
		fmt.Fprintf(&summary, "The run failed: %s\n\n", workspace.WithoutSecrets(failure.Error()))
		r.PrintSoFar(&summary)
	case r.NeedsAttention():
		w.Log.Warn("run ended, and a person should look", append(totals, "waits_for_approval", len(r.Stopped) > 0)...)
		r.Print(&summary)
	default:
		w.Log.Info("run ended", totals...)
	}
	if file := w.Settings.Metrics.File; file != "" {
		if err := metrics.WriteFile(ctx, w, w.Path(file)); err != nil {
			w.Log.Error("the metrics file was not written", "error", workspace.Impersonal(err))
		}
	}
	if failure != nil {
		notify(ctx, w.Dir, w.Settings.Notify, w.Log, store.Failed, &summary)
	} else if err := o.notifyWithWarnings(ctx, w, &summary); err != nil {
		w.Log.Error("the warnings of status were not passed on", "error", workspace.Impersonal(err))
	}
}

// NotifyUnopened tells the operator's command of a run that could not even open
// the workspace in dir. If it is the settings that cannot be read, it uses the command given, if any.
func NotifyUnopened(ctx context.Context, dir string, command []string, log *slog.Logger, failure error) {
	if s, err := workspace.ReadSettings(dir); err == nil {
		command = s.Notify
	}
	notify(context.WithoutCancel(ctx), dir, command, log, store.Failed, bytes.NewBufferString("The run could not start: "+workspace.WithoutSecrets(failure.Error())+"\n"))
}

// notify reports whether the command took the summary.
func notify(ctx context.Context, dir string, command []string, log *slog.Logger, outcome store.Outcome, summary io.Reader) bool {
	if len(command) == 0 {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, notifyTimeout)
	defer cancel()
	// Its output is dropped: it may echo the summary, which does not belong in a log.
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.WaitDelay = dir, summary, time.Second
	cmd.Env = append(cmd.Environ(), "BOLLETTA_OUTCOME="+string(outcome))
	if err := cmd.Run(); err != nil {
		log.Error("the notify command failed", "error", workspace.Impersonal(err), "timed_out", ctx.Err() != nil)
		return false
	}
	return true
}
