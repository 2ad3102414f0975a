//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"

	"github.com/bolletta/bolletta/internal/demo"
)

// bytesPerContract is the disk that a contract needs, with its files rounded up to whole blocks and room to spare.
const bytesPerContract = 36 << 10

func measureRun(dir string) error {
	var disk syscall.Statfs_t
	if err := syscall.Statfs(dir, &disk); err != nil {
		return err
	}
	if free, need := float64(disk.Bavail)*float64(disk.Bsize), float64(*contracts)*bytesPerContract; free < need {
		return fmt.Errorf("%s has %.0f GB free, and the run needs %.0f: set TMPDIR to a larger disk", dir, free/1e9, need/1e9)
	}
	bare, err := yardstick(filepath.Join(dir, "yardstick"))
	if err != nil {
		return err
	}
	report("yardstick", "%.0f bare PDFs a second", bare)

	s, night := session{dir: filepath.Join(dir, "workspace")}, demo.Night(demo.LastMonth)
	s.do("demo", "--contracts", strconv.Itoa(*contracts), "--months", "1", "--no-run")
	inbox := s.do("import", filepath.Join(s.dir, "inbox"))
	_, before := s.size(".db")
	run := s.do("run", "--date", night.String())
	_, after := s.size(".db")
	invoices, pdfBytes := s.size(".pdf")
	_, jsonBytes := s.size(".json")
	if s.err != nil {
		return s.err
	}
	whole := inbox.seconds + run.seconds
	report("import and run", "%.0f invoices in %.1f s: %.0f a second, %.2f of the yardstick", invoices, whole, invoices/whole, invoices/whole/bare)
	report("  the run alone", "%.1f s: %.3f ms an invoice, %.3f ms of CPU", run.seconds, 1000*run.seconds/invoices, 1000*run.cpu/invoices)
	report("  peak memory", "%d MB importing, %d MB running", inbox.peakMB, run.peakMB)
	report("  for each invoice", "database %.2f KB, PDF %.1f KB, JSON %.1f KB", (after-before)/invoices/1000, pdfBytes/invoices/1000, jsonBytes/invoices/1000)
	for _, other := range []struct {
		name string
		args []string
	}{
		{"a night with nothing due", []string{"run", "--date", (night + 1).String()}},
		{"rebill --dry-run", []string{"rebill", "--period", demo.LastMonth.String(), "--reason", "bench", "--dry-run", "--date", (night + 1).String()}},
		{"verify", []string{"verify"}},
	} {
		if c := s.do(other.args...); s.err == nil {
			report(other.name, "%.2f s: %.1f%% of the run alone, %d MB", c.seconds, 100*c.seconds/run.seconds, c.peakMB)
		}
	}
	return s.err
}

// measureMonths bills eighteen nights. It leaves out gas, whose rates begin later and would change the mix.
func measureMonths(dir string) error {
	options := demo.Options{Contracts: 17500, Months: 18, Seed: 1}
	s, files := session{dir: filepath.Join(dir, "workspace")}, filepath.Join(dir, "files")
	s.do("init")
	if err := errors.Join(os.MkdirAll(files, 0o700), options.WriteStart(files)); err != nil {
		return err
	}
	gasRows := regexp.MustCompile(`(?m)^.*-gas,.*\n`)
	table, err := os.ReadFile(filepath.Join(files, "contracts.csv"))
	if err = errors.Join(err, os.WriteFile(filepath.Join(files, "contracts.csv"), gasRows.ReplaceAll(table, nil), 0o600)); err != nil {
		return err
	}
	var each []float64
	for month, issued := options.FirstMonth(), 0.0; month <= demo.LastMonth && s.err == nil; month++ {
		s.err = options.WriteReadings(files, month)
		s.do("import", files)
		run := s.do("run", "--date", demo.Night(month).String())
		total, _ := s.size(".pdf")
		each, issued = append(each, 1000*run.seconds/(total-issued)), total
	}
	if s.err == nil {
		report("18th month against 2nd", "%.3f and %.3f ms an invoice: %.2f", each[17], each[1], each[17]/each[1])
		report("  every month", "%.2f", each)
	}
	return s.err
}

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
