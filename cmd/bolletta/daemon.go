package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/night/daemon"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, daemonCommand) }

func daemonCommand(a *app) *cobra.Command {
	var engine func() biller.Engine
	var limit time.Duration
	cmd := &cobra.Command{
		Use:     "daemon",
		GroupID: groupOperate,
		Short:   "Do the run every night, until stopped",
		Long: `Do what "bolletta run" does at each time in the setting schedule (03:30 in Italy
by default), and at once if the last night was missed or failed. The settings are
read again for each night. It logs to standard error, serves /metrics if
metrics.listen is set, and stops with status 0 on SIGTERM or Ctrl-C.`,
		Example: "  bolletta daemon --dir /var/lib/bolletta",
		Args:    cobra.NoArgs,
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if limit < 0 {
				return usagef("--time-limit must be a time such as 12h")
			}
			last, err := daemon.LastNight(ctx, w.Store)
			if err != nil {
				return err
			}
			stop, err := daemon.ServeMetrics(w)
			if err != nil {
				return err
			}
			defer stop()
			return daemon.Daemon{
				Last: last, Limit: limit, Log: w.Log,
				Job: func(ctx context.Context) error { return a.scheduledNight(ctx, w, engine()) },
				Schedule: func() (string, error) {
					s, err := workspace.ReadSettings(w.Dir)
					if err != nil {
						return "", err
					}
					return s.Schedule, nil
				},
			}.Run(ctx)
		}),
	}
	cmd.Flags().DurationVar(&limit, "time-limit", 0, "fail a night that takes longer than this, such as 12h (default none)")
	engine = distributedFlag(cmd)
	return cmd
}

// scheduledNight opens the workspace afresh, so that the night has the settings as they are now.
func (a *app) scheduledNight(ctx context.Context, atStart *workspace.Workspace, engine biller.Engine) error {
	w, err := workspace.Open(ctx, atStart.Dir, store.Options{})
	if err != nil {
		night.NotifyUnopened(ctx, atStart.Dir, atStart.Settings.Notify, atStart.Log, err)
		return err
	}
	defer w.Close()
	w.Log = a.logger(w.Settings)
	w.Progress = a.progress(w.Log)
	_, err = night.Run(ctx, w, night.Options{Job: biller.Job{Date: w.Today()}, Engine: engine, ByClock: true, Warnings: status.WarningsOn})
	return err
}
