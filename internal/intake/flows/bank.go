package flows

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// Rejection is a bank's word that a debit, a batch or a whole file was refused.
type Rejection struct {
	Line   int
	ID     string // an EndToEndId, or if Whole a PmtInfId or MsgId
	Whole  bool
	Reason string
}

// BankSink gets what a bank's file says. Its error stops the reading, and is returned as it is.
type BankSink interface {
	Rejection(Rejection) error
	Movement(*Movement) error
}

var bankMessage = regexp.MustCompile(`(?i)<(?:[\w.-]+:)?(?:(BkToCstmrStmt|BkToCstmrDbtCdtNtfctn|CBI\w*Stmt\w*)|CstmrPmtStsRpt|CBI\w*SDD\w*Sts\w*|\w*TechValSts\w*)[\s>]`)

// ReadBank is Read for status reports of direct debits, and for camt.053 and camt.054 statements.
func ReadBank(f input.File, sink BankSink) (res input.Result, recognised bool, err error) {
	data := &watched{ReaderAt: f.Data}
	f.Data = data
	var start []byte
	if text, err := table.Text(f.Data, min(f.Size, headSize)); err == nil {
		start, _ = io.ReadAll(text) // the next reader meets the same fault, and reports it
	}
	head := strings.TrimSpace(string(start))
	if !markup.MatchString(head) || !bankMessage.MatchString(head) {
		return input.Result{}, false, nil
	}
	r := &reader{file: f, warned: map[string]bool{}}
	text, err := r.xmlText(head)
	switch {
	case err != nil:
	case bankMessage.FindStringSubmatch(head)[1] != "":
		r.result.Kind = input.BankStatement
		err = (&statement{reader: r, to: sink}).read(newXMLStream(text))
	default:
		r.result.Kind = input.DebitStatus
		err = r.readStatus(newXMLStream(text), sink)
	}
	if failed, ok := errors.AsType[sinkError](err); ok {
		return r.result, true, failed.error
	} else if data.err != nil {
		return r.result, true, fmt.Errorf("reading %s: %w", f.Name, data.err)
	} else if err != nil {
		r.refuseFile(err)
	}
	return r.result, true, nil
}

// under returns the first element down a path of names in lower case, or nil. So it does for a nil element.
func (e *element) under(path ...string) *element {
	if e == nil || len(path) == 0 {
		return e
	}
	for _, child := range e.children {
		if child.key == path[0] {
			if found := child.under(path[1:]...); found != nil {
				return found
			}
		}
	}
	return nil
}

// textUnder is the text of what under finds.
func (e *element) textUnder(path ...string) string {
	if found := e.under(path...); found != nil {
		return found.text
	}
	return ""
}

func reasonIn(e *element, name string) string {
	return strings.ToUpper(fmt.Sprintf("%.35s", cmp.Or(e.textUnder(name, "rsn", "cd"), e.textUnder(name, "rsn", "prtry"))))
}

func (r *reader) readStatus(s *xmlStream, sink BankSink) error {
	const rejected = "RJCT"
	var group element // the fields of the file or batch at hand
	statuses := 0
	reject := func(rejection Rejection) error {
		if rejection.ID == "" {
			return faultAt(rejection.Line, "", "a rejection does not say of which debit or file: ask the bank, and record it with `bolletta debits withdraw`")
		}
		if err := sink.Rejection(rejection); err != nil {
			return sinkError{err}
		}
		return nil
	}
	endGroup := func() error {
		g := group
		group = element{}
		if !strings.EqualFold(cmp.Or(g.textUnder("grpsts"), g.textUnder("pmtinfsts")), rejected) {
			return nil
		}
		return reject(Rejection{g.line, cmp.Or(g.textUnder("orgnlpmtinfid"), g.textUnder("orgnlmsgid")), true, reasonIn(&g, "stsrsninf")})
	}
	for {
		e, err := s.next()
		if errors.Is(err, io.EOF) {
			if r.result.Good = statuses; statuses == 0 {
				return errors.New("the report has no status of a file or a debit, so nothing to import")
			}
			return endGroup()
		} else if err != nil {
			return err
		}
		switch e.key {
		case "orgnlgrpinfandsts", "orgnlpmtinfandsts":
			err = endGroup()
		case "grpsts", "pmtinfsts", "sts", "orgnlmsgid", "orgnlpmtinfid", "stsrsninf":
			if strings.HasSuffix(e.key, "sts") {
				statuses++
			}
			if e.key == "sts" { // as a technical receipt may call it
				e.key = "grpsts"
			}
			if err = s.fill(e); group.under(e.key) == nil {
				group.children, group.line = append(group.children, e), e.line
			}
		case "txinfandsts":
			statuses++
			err = errors.Join(s.fill(e), endGroup())
			if status := e.textUnder("txsts"); err == nil && !isProgress(status) {
				err = reject(Rejection{e.line, e.textUnder("orgnlendtoendid"), false, reasonIn(e, "stsrsninf")})
			}
		}
		if err != nil {
			return err
		}
	}
}

// isProgress reports whether a debit's status is one of those that refuse nothing.
func isProgress(status string) bool {
	status = strings.ToUpper(status)
	return strings.HasPrefix(status, "AC") || status == "PDNG" || status == "RCVD"
}
