//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"

	"github.com/bolletta/bolletta/internal/demo"
)

func measureImport(dir string) error {
	shell, err := exec.LookPath("sqlite3")
	if err != nil {
		return fmt.Errorf("the import is measured against the sqlite3 shell: %w", err)
	}
	options := demo.Options{Contracts: 500000, Months: 1, Seed: 1} // an opening and a closing reading each
	if err := options.WriteReadings(dir, demo.LastMonth); err != nil {
		return err
	}
	file := filepath.Join(dir, "readings-"+demo.LastMonth.String()+".csv")
	plain, err := timed(shell, filepath.Join(dir, "plain.db"),
		"CREATE TABLE readings (point, date, kind, event, reading, f1, f2, f3); CREATE INDEX by_point ON readings (point, date)",
		fmt.Sprintf(".import --csv --skip 1 %q readings", file))
	s := session{dir: filepath.Join(dir, "workspace"), err: err}
	s.do("init")
	if ours := s.do("import", file); s.err == nil {
		report("import of a million readings", "%.1f s against sqlite3's %.1f s: %.1f times, %d MB", ours.seconds, plain.seconds, ours.seconds/plain.seconds, ours.peakMB)
	}
	return s.err
}
