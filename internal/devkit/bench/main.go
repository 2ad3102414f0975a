//go:build unix

// Command bench measures the real program beside its yardsticks. docs/performance.md has the figures.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

var (
	program   = flag.String("bolletta", "bin/bolletta", "the program to measure")
	contracts = flag.Int("contracts", 100000, "how many contracts the run bills")
	only      = flag.String("only", "run,age,import", "which measurements to take")
	bareTo    = flag.String("yardstick", "", "only write the yardstick's PDFs, into this folder")
	keep      = flag.String("keep", "", "a folder to work in and leave behind (default a temporary one)")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	if *bareTo != "" {
		if err := writeBarePDFs(*bareTo); err != nil {
			log.Fatal(err)
		}
		return
	}
	if err := measure(); err != nil {
		log.Fatal(err)
	}
}

func measure() (err error) {
	dir := *keep
	if dir == "" {
		if dir, err = os.MkdirTemp("", "bolletta-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(dir)
	}
	fmt.Printf("%d cores, %s/%s, %s\n", runtime.GOMAXPROCS(0), runtime.GOOS, runtime.GOARCH, runtime.Version())
	for name := range strings.SplitSeq(*only, ",") {
		take := map[string]func(string) error{"run": measureMonthEnd, "age": measureAge, "import": measureImport}[name]
		if take == nil {
			return fmt.Errorf("%q is not a measurement", name)
		}
		folder := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(folder, 0o700), take(folder)); err != nil {
			return err
		}
	}
	return nil
}

// cost is what one command took.
type cost struct {
	seconds, cpu float64
	peakMB       int64
}

// timed runs a command on a quiet disk. Status 3 of a run or of status, which only warn, is no failure.
func timed(name string, args ...string) (cost, error) {
	syscall.Sync()
	var problems strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Stderr = &problems
	start := time.Now()
	if err := cmd.Run(); err != nil && (cmd.ProcessState.ExitCode() != 3 || (args[0] != "run" && args[0] != "status")) {
		return cost{}, fmt.Errorf("%s %v: %w\n%s", name, args, err, &problems)
	}
	state := cmd.ProcessState
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // it is 32 bits on some systems
	if runtime.GOOS == "darwin" {
		peak /= 1024
	}
	return cost{time.Since(start).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peak / 1024}, nil
}

// session runs commands on one workspace, and keeps the first error.
type session struct {
	dir string
	err error
}

func (s *session) do(args ...string) (c cost) {
	if s.err == nil {
		c, s.err = timed(*program, append(args, "--dir", s.dir)...)
	}
	return c
}

// set adds lines to the workspace's settings.
func (s *session) set(lines string) error {
	path := filepath.Join(s.dir, "bolletta.yaml")
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(text, lines+"\n"...), 0o600)
}

// size returns the number and total bytes of the workspace's files whose names have the suffix.
func (s *session) size(suffix string) (count, bytes float64) {
	s.err = errors.Join(s.err, filepath.WalkDir(s.dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, suffix) {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			count, bytes = count+1, bytes+float64(info.Size())
		}
		return err
	}))
	return count, bytes
}

func report(measure, format string, args ...any) {
	fmt.Printf("%-34s %s\n", measure, fmt.Sprintf(format, args...))
}
