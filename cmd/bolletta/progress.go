package main

import (
	"log/slog"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows long work as a bar on a terminal, and as a log line now and then elsewhere. Short work shows nothing.
func (a *app) progress(log *slog.Logger) func(label string, total int) (func(int), func()) {
	terminal := term.IsTerminal(int(a.errs.Fd()))
	return func(label string, total int) (advance func(int), end func()) {
		var mu sync.Mutex
		var bar *progressbar.ProgressBar
		done, shown := 0, time.Now()
		advance = func(n int) {
			mu.Lock()
			defer mu.Unlock()
			switch done += n; {
			case bar != nil:
				_ = bar.Set(done) // a bar that cannot be drawn is no reason to stop billing
			case terminal && time.Since(shown) > 300*time.Millisecond:
				bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(a.errs), progressbar.OptionSetDescription(label),
					progressbar.OptionShowCount(), progressbar.OptionClearOnFinish(), progressbar.OptionThrottle(100*time.Millisecond))
			case !terminal && time.Since(shown) > 10*time.Second:
				log.Info("progress", "of", label, "done", done, "total", total)
				shown = time.Now()
			}
		}
		return advance, func() {
			mu.Lock()
			defer mu.Unlock()
			if bar != nil {
				_ = bar.Finish()
			}
		}
	}
}
