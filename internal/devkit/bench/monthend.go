//go:build unix

package main

import (
	"fmt"
	"io"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/emersion/go-smtp"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/demo"
)

// bytesPerContract is the disk that a contract needs, with its files rounded up to whole blocks and room to spare.
const bytesPerContract = 56 << 10

// monthEnd is a workspace in which one month has been billed, and what that took.
type monthEnd struct {
	session
	night      civil.Day
	inbox, run cost
	invoices   float64
}

func measureMonthEnd(dir string) error {
	var disk syscall.Statfs_t
	if err := syscall.Statfs(dir, &disk); err != nil {
		return err
	}
	if free, need := float64(disk.Bavail)*float64(disk.Bsize), float64(*contracts)*bytesPerContract; free < need {
		return fmt.Errorf("%s has %.0f GB free, and the run needs %.0f: set TMPDIR to a larger disk", dir, free/1e9, need/1e9)
	}
	m := monthEnd{session: session{dir: filepath.Join(dir, "workspace")}, night: demo.Night(demo.LastMonth)}
	m.do("demo", "--contracts", strconv.Itoa(*contracts), "--months", "1", "--no-run")
	bare, err := yardstick(filepath.Join(dir, "yardstick"))
	if err != nil {
		return err
	}
	report("yardstick", "%.0f bare PDFs a second", bare)
	if m.bill(); m.err != nil {
		return m.err
	}
	seconds := m.inbox.seconds + m.run.seconds
	against := func(measure string) {
		report(measure, "%.0f invoices in %.1f s: %.0f a second, %.2f of the yardstick", m.invoices, seconds, m.invoices/seconds, m.invoices/seconds/bare)
	}
	against("import and run")

	issued, next, to := m.night.Month().String(), (m.night + 1).String(), func(name string) string { return filepath.Join(dir, name) }
	seconds += m.share("export fatturapa", "--new", "--to", to("fatturapa")) + m.share("export lines", "--month", issued, "--to", to("lines.csv")) + m.share("verify")
	if m.err != nil {
		return m.err
	}
	against("month-end")
	m.share("invoices")
	m.share("renewals", "--months", "12", "--date", next)
	m.share("run", "--date", next)
	m.share("rebill", "--period", demo.LastMonth.String(), "--reason", "bench", "--dry-run", "--date", next)
	m.share("status")
	m.share("cuscinetto")
	m.share("export vat", "--month", issued, "--to", to("vat.xlsx"))
	if err := m.openChannels(); err != nil {
		return err
	}
	m.share("overdue", "--date", (m.night + 60).String())
	m.share("export debits", "--new", "--date", (m.night + 10).String(), "--to", to("debits.xml"))
	if *contracts <= 100000 { // each message waits for its own commit
		m.share("send")
	}
	return m.err
}

func (m *monthEnd) bill() {
	m.inbox = m.do("import", filepath.Join(m.dir, "inbox"))
	_, before := m.size(".db")
	m.run = m.do("run", "--date", m.night.String())
	_, after := m.size(".db")
	var pdfBytes float64
	m.invoices, pdfBytes = m.size(".pdf")
	if _, jsonBytes := m.size(".json"); m.err == nil {
		report("import", "%.1f s, %d MB", m.inbox.seconds, m.inbox.peakMB)
		report("run", "%.1f s, %d MB: %.3f ms an invoice, %.3f ms of CPU", m.run.seconds, m.run.peakMB, 1000*m.run.seconds/m.invoices, 1000*m.run.cpu/m.invoices)
		report("  for each invoice", "database %.2f KB, PDF %.1f KB, JSON %.1f KB", (after-before)/m.invoices/1000, pdfBytes/m.invoices/1000, jsonBytes/m.invoices/1000)
	}
}

// share reports a command's time as a share of the run's, and returns its seconds.
func (m *monthEnd) share(command string, flags ...string) float64 {
	c := m.do(append(strings.Fields(command), flags...)...)
	if m.err == nil {
		report(command, "%.2f s: %.1f%% of the run, %.1f s of CPU, %d MB", c.seconds, 100*c.seconds/m.run.seconds, c.cpu, c.peakMB)
	}
	return c.seconds
}

// openChannels turns on direct debits, and mail to a server that keeps nothing. They come last, since a run would then send.
func (m *monthEnd) openChannels() error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return discard{}, nil }))
	go server.Serve(listener) //nolint:errcheck // it ends with the program
	return m.set(fmt.Sprintf(`payments_from: %[1]s
debits: {creditor_id: IT91ZZZ0000001234567897, cuc: 0000000X, since: %[1]s}
mail: {server: "smtp://%[2]s", from: bollette@example.com, since: %[1]s, per_minute: 10000000}`, m.night, listener.Addr()))
}

type discard struct{}

func (discard) Mail(string, *smtp.MailOptions) error { return nil }
func (discard) Rcpt(string, *smtp.RcptOptions) error { return nil }
func (discard) Reset()                               {}
func (discard) Logout() error                        { return nil }

func (discard) Data(message io.Reader) error {
	_, err := io.Copy(io.Discard, message)
	return err
}
