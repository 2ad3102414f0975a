package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/night/daemon"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, daemonCommand) }

func daemonCommand(a *app) *cobra.Command {
	var engine func() biller.Engine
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
				Last: last, Log: w.Log,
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
	_, err = night.Run(ctx, w, night.Options{Job: biller.Job{Date: w.Today()}, Engine: engine})
	return err
}
