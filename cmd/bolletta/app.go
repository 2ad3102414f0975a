package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// now is the clock of every workspace. Tests move it.
var now = time.Now

// app is what every command shares.
type app struct {
	dir  string
	json bool

	out     *bufio.Writer // results; it keeps the first error, which close reports
	errs    *os.File      // progress, logs and problems
	started bool
	opened  []*workspace.Workspace
}

func newApp(out io.Writer, errs *os.File) *app {
	return &app{out: bufio.NewWriterSize(out, 1<<16), errs: errs}
}

func (a *app) close() error {
	errs := []error{a.out.Flush()}
	for _, w := range a.opened {
		errs = append(errs, w.Close())
	}
	return errors.Join(errs...)
}

func (a *app) directory() string { return cmp.Or(a.dir, os.Getenv("BOLLETTA_DIR"), ".") }

// open opens the workspace in dir until the program ends.
func (a *app) open(ctx context.Context, dir string, options store.Options) (*workspace.Workspace, error) {
	w, err := workspace.Open(ctx, dir, options)
	if err != nil {
		return nil, err
	}
	a.opened = append(a.opened, w)
	w.Now, w.Log = now, a.logger(w.Settings)
	w.Progress = a.progress(w.Log)
	return w, nil
}

func (a *app) logger(s *settings.Settings) *slog.Logger {
	options := &slog.HandlerOptions{Level: s.Log.Level}
	if s.Log.Format == "json" {
		return slog.New(slog.NewJSONHandler(a.errs, options))
	}
	return slog.New(slog.NewTextHandler(a.errs, options))
}

// work is the body of a command that needs the workspace.
type work func(ctx context.Context, w *workspace.Workspace, args []string) error

// reading runs a command with the database open read-only.
func (a *app) reading(f work) func(*cobra.Command, []string) error {
	return a.with(store.Options{ReadOnly: true}, f)
}

// writing runs a command that may change the workspace.
func (a *app) writing(f work) func(*cobra.Command, []string) error { return a.with(store.Options{}, f) }

func (a *app) with(options store.Options, f work) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		w, err := a.open(cmd.Context(), a.directory(), options)
		if err != nil {
			return err
		}
		return f(cmd.Context(), w, args)
	}
}

// printJSON prints one object on one line.
func (a *app) printJSON(value any) error {
	encoder := json.NewEncoder(a.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// printDocument prints a document as it is issued, if JSON was asked for.
func (a *app) printDocument(doc *store.Sealed) (err error) {
	if a.json {
		_, err = a.out.Write(docjson.OneLine(doc.File))
	}
	return err
}

// prose is where text for people goes: standard output, unless that is taken by JSON.
func (a *app) prose() io.Writer {
	if a.json {
		return a.errs
	}
	return a.out
}

func attentionIf(needed bool) error {
	if needed {
		return errAttention
	}
	return nil
}
