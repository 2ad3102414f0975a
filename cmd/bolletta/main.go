// Command bolletta bills electricity and gas. This package holds its flags and
// its output, one file for each command; the work is done elsewhere.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace"
)

// The exit statuses.
const (
	statusDone      = 0
	statusFailed    = 1
	statusUsage     = 2
	statusAttention = 3
)

// errAttention ends a command that is done, and has said what a person should look at.
var errAttention = errors.New("a person should look")

// usageError is a mistake in how a command was called.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// version is set by the linker in a release.
var version string

func main() { os.Exit(execute()) }

// So little stays alive between batches that by default the garbage collector would run all the time. Unless GOGC
// is set, the heap may grow to three times what is alive.
const gcPercent = 200

// ballast is never touched, so it takes no memory itself.
var ballast []byte //nolint:unused // the collector counts it

// collectLess gives some 50 MB more to a command that goes through a whole archive and keeps little.
func collectLess() {
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, 24<<20)
	}
}

func execute() int {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal kills at once, which is safe too

	a := newApp(os.Stdout, os.Stderr)
	cmd, err := withStrictHelp(a.root()).ExecuteContextC(ctx)
	if closed := a.close(); closed != nil && (err == nil || errors.Is(err, errAttention)) {
		err = closed
	}
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, errAttention):
		return statusAttention
	case !a.started || errors.As(err, &usageError{}):
		fmt.Fprintf(os.Stderr, "bolletta: %s\nSee `%s --help`.\n", workspace.WithoutSecrets(strings.TrimSpace(err.Error())), cmd.CommandPath())
		return statusUsage
	case ctx.Err() != nil:
		err = errors.New("interrupted: what was committed stands, and the same command finishes the rest")
	}
	prefix := "bolletta: "
	for line := range strings.SplitSeq(workspace.WithoutSecrets(err.Error()), "\n") {
		fmt.Fprintln(os.Stderr, prefix+text.Safe(line))
		prefix = "  "
	}
	return statusFailed
}

// The groups of commands in the help.
const (
	groupStart   = "start"
	groupBill    = "bill"
	groupLook    = "look"
	groupAudit   = "audit"
	groupOperate = "operate"
)

// commands are added by the init function of each command's file.
var commands []func(*app) *cobra.Command

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "bolletta",
		Short: "Monthly billing for Italian electricity and gas suppliers",
		Long: `bolletta turns meter readings into invoices, as PDF and JSON.

Exit status: 0 done; 1 failed or refused; 2 wrong usage; 3 done, but a person should look.`,
		Example:       "  bolletta demo --dir demo\n  bolletta invoices --dir demo",
		Version:       programVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().StringVar(&a.dir, "dir", "", "the workspace `folder` (default $BOLLETTA_DIR, else the current one)")
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print JSON, one object a line")
	root.AddGroup(
		&cobra.Group{ID: groupStart, Title: "Start:"}, &cobra.Group{ID: groupBill, Title: "Bill:"}, &cobra.Group{ID: groupLook, Title: "Look:"},
		&cobra.Group{ID: groupAudit, Title: "Audit:"}, &cobra.Group{ID: groupOperate, Title: "Operate:"})
	for _, command := range commands {
		root.AddCommand(command(a))
	}
	a.markStart(root)
	return root
}

// withStrictHelp makes an unknown topic or shell wrong usage, where cobra would print some help and succeed.
func withStrictHelp(root *cobra.Command) *cobra.Command {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, topic []string) error {
				found, rest, err := root.Find(topic)
				if err != nil {
					return err
				}
				return cobra.NoArgs(found, rest)
			}
		case "completion":
			// Cobra checks the arguments only of a command that can run.
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
	return root
}

// markStart tells errors of a command's work from those of its usage, which cobra finds before the work starts.
func (a *app) markStart(cmd *cobra.Command) {
	if work := cmd.RunE; work != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			a.started = true
			return work(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		a.markStart(sub)
	}
}

func programVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	} else if version == "" {
		return "development"
	}
	return version
}
