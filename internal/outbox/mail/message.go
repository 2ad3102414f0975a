package mail

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/mail"
	"strings"

	gomail "github.com/wneessen/go-mail"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/templates"
)

// writer makes the messages, in the supplier's words of today.
type writer struct {
	printer *templates.Printer
	from    *mail.Address
}

func newWriter(w *workspace.Workspace) (*writer, error) {
	style, err := w.Style()
	if err != nil {
		return nil, err
	}
	printer, err := templates.NewPrinter(style)
	if err != nil {
		return nil, err
	}
	from, err := mail.ParseAddress(w.Settings.Mail.From)
	if err != nil {
		return nil, fmt.Errorf("mail.from: %w", err)
	}
	if from.Name == "" {
		from.Name = text.Safe(w.Settings.Supplier.Name)
	}
	return &writer{printer, from}, nil
}

// message returns the document's e-mail. But for a trial's, its Message-ID follows from the
// document and the sender's domain alone, so a mailbox can tell a message that comes twice.
func (wr *writer) message(doc *billing.Document, pdf []byte, to string, trial bool) (*gomail.Msg, error) {
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	m.FromMailAddress(wr.from)
	recipient := &mail.Address{Address: to}
	if !trial {
		recipient.Name = text.Safe(doc.Customer.Name)
	}
	m.ToMailAddress(recipient)
	subject, body := wr.printer.Mail(doc, trial)
	m.Subject(subject)
	m.SetBodyString(gomail.TypeTextPlain, body)
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	if !trial {
		sum := sha256.Sum256(fmt.Appendln(nil, doc.Inputs.Supplier.VATNumber, doc.Number, doc.Contract, doc.Date, doc.Total))
		m.SetMessageIDWithValue(fmt.Sprintf("%s.%x%s", doc.Number, sum[:8], wr.from.Address[strings.LastIndex(wr.from.Address, "@"):]))
	}
	return m, m.AttachReader(doc.Number+".pdf", bytes.NewReader(pdf), gomail.WithFileContentType("application/pdf"))
}
