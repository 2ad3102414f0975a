package simulation

import (
	"encoding/xml"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

func init() {
	register(feature{name: "debits", commands: addDebits, signs: map[string]func(*billing.Document) bool{
		"a bill that says its mandate is suspended": func(d *billing.Document) bool { return d.Inputs.DebitSuspended },
	}})
}

// sepa is what a world's bank has been asked, and what it has answered.
type sepa struct {
	since   civil.Day // zero while debits are off
	debits  []*debit
	reports []*answer
	// retried has the documents, by their first number, that an operator wants tried again, and the export that comes next.
	retried map[string]int
	exports int
}

// debit is one that the bank has had, and what becomes of it.
type debit struct {
	store.DirectDebit
	reason    string // why it comes back, if it does
	backOn    civil.Day
	requested bool // by a retry
	credited  bool
	withdrawn bool
	reports   []*answer // that say it came back
}

const (
	accountClosed = "AC04"
	fileAtFault   = "FF01"
)

func (d *debit) isReported() bool { return slices.ContainsFunc(d.reports, (*answer).stands) }

// cameBack reports whether the supplier knows that it brought no money.
func (d *debit) cameBack() bool { return d.withdrawn || d.isReported() }

func addDebits(g *generator, n *night) {
	add := g.adderTo(n)
	add(85, command{debits: true}, (*world).exportDebits)
	add(25, command{debits: true}, (*world).exportDebits)
	add(75, command{}, (*world).importStatement)
	add(50, command{}, (*world).retry)
	add(15, command{}, (*world).withdraw)
	add(15, command{}, func(w *world, g *generator) error {
		return w.undoOneOf(g, w.sepa.reports, "a bank's report undone")
	})
}

func (w *world) undoOneOf(g *generator, answers []*answer, what string) error {
	standing := slices.DeleteFunc(slices.Clone(answers), func(a *answer) bool { return !a.stands() })
	if !w.counts.note(what, len(standing) > 0) {
		return nil
	}
	return w.undoAnswer(recent(g, standing))
}

// turnDebitsOn waits for payments_from, which they need.
func (w *world) turnDebitsOn(g *generator) bool {
	if s := w.Settings; w.sepa.since == 0 && s.PaymentsFrom != 0 {
		w.sepa = sepa{since: s.PaymentsFrom + pick(g, 0, g.days(0, 40)), retried: map[string]int{}}
		s.Supplier.IBAN = "IT60X0542811101000000123456"
		s.Debits = settings.Debits{CreditorID: "IT91ZZZ0000001234567897", Since: w.sepa.since, Format: settings.Pain008}
		w.script.parts = append(w.script.parts, "sed -i 's/# iban:/iban:/' bolletta.yaml\n",
			fmt.Sprintf("echo 'debits: {creditor_id: %s, since: %s, format: pain.008}' >> bolletta.yaml\n", s.Debits.CreditorID, s.Debits.Since))
	}
	return w.sepa.since != 0
}

func (w *world) exportDebits(g *generator) error {
	if !w.turnDebitsOn(g) {
		return nil
	}
	w.sepa.exports++
	name, told := fmt.Sprintf("debits-%d.xml", w.sepa.exports), map[string]store.DirectDebit{}
	w.script.command("export debits --new --to", name, "--date", w.day.String())
	report, err := bank.Export(w.ctx, w.Workspace, bank.Options{Path: w.Path(name), Day: w.day, Each: func(d *store.DirectDebit) { told[d.ID] = *d }})
	if err != nil {
		return err
	}
	w.counts.note("a second file, for B2B", len(report.Files) > 1)
	for _, file := range report.Files {
		debits, err := readDebits(file.Path, told)
		if err != nil {
			return err
		}
		refusedWhole := w.counts.note("a file of debits refused whole", g.chance(8))
		for _, d := range debits {
			_, d.requested = w.sepa.retried[w.original(d.Invoice).Number]
			w.counts.note("a debit for a plan's part", d.Of > 0)
			w.script.parts = append(w.script.parts, fmt.Sprintf("#   %s %s %s, due %s, in %s\n", d.ID, d.Contract, d.Amount, d.Due, d.File))
			if refusedWhole {
				d.reason, d.backOn = fileAtFault, w.day
			} else if w.counts.note("a debit that comes back", g.chance(35)) {
				d.reason, d.backOn = pick(g, "AM04", "AM04", "MD06", accountClosed), d.Collected+pick(g, g.days(-2, 5), g.days(0, 56))
			}
		}
		for _, d := range debits {
			delete(w.sepa.retried, w.original(d.Invoice).Number)
		}
		w.sepa.debits = append(w.sepa.debits, debits...)
	}
	return nil
}

// readDebits takes from the file all that the bank goes by, and from what the export told only what the file does not say.
func readDebits(path string, told map[string]store.DirectDebit) (debits []*debit, err error) {
	var file struct {
		ID      string `xml:"CstmrDrctDbtInitn>GrpHdr>MsgId"`
		Batches []struct {
			Scheme billing.Scheme `xml:"PmtTpInf>LclInstrm>Cd"`
			Day    string         `xml:"ReqdColltnDt"`
			Debits []struct {
				ID      string `xml:"PmtId>EndToEndId"`
				Amount  string `xml:"InstdAmt"`
				Mandate string `xml:"DrctDbtTx>MndtRltdInf>MndtId"`
				Signed  string `xml:"DrctDbtTx>MndtRltdInf>DtOfSgntr"`
				IBAN    string `xml:"DbtrAcct>Id>IBAN"`
			} `xml:"DrctDbtTxInf"`
		} `xml:"CstmrDrctDbtInitn>PmtInf"`
	}
	text, err := os.ReadFile(path)
	if err == nil {
		err = xml.Unmarshal(text, &file)
	}
	for _, batch := range file.Batches {
		for _, x := range batch.Debits {
			d := &debit{DirectDebit: told[x.ID]}
			d.ID, d.File, d.Collected, d.Amount = x.ID, file.ID, civil.MustDay(batch.Day), billing.Euro(dec.Must(x.Amount))
			d.Mandate = billing.Mandate{ID: x.Mandate, Signed: civil.MustDay(x.Signed), Scheme: batch.Scheme, IBAN: x.IBAN}
			debits = append(debits, d)
		}
	}
	return debits, err
}

// importStatement imports what the bank has to say by now, and again what was undone. A return may be told twice.
func (w *world) importStatement(g *generator) error {
	statement := &answer{}
	add := func(a *answer, format, body string) {
		n := len(w.sepa.reports)
		a.name, a.text = fmt.Sprintf("bank-%d.xml", n), fmt.Sprintf(format, n, body)
		w.sepa.reports = append(w.sepa.reports, a)
	}
	const statusReport = "<Document><CstmrPmtStsRpt><GrpHdr><MsgId>R%d</MsgId></GrpHdr>%s</CstmrPmtStsRpt></Document>\n"
	var entries strings.Builder
	book := func(d *debit, day civil.Day, direction, more string) {
		fmt.Fprintf(&entries, `<Ntry><Amt Ccy="EUR">%s</Amt><CdtDbtInd>%s</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>%s</Dt></BookgDt>`+
			"\n<NtryDtls><TxDtls><Refs><EndToEndId>%s</EndToEndId></Refs>%s</TxDtls></NtryDtls></Ntry>\n", d.Amount, direction, day, d.ID, more)
	}
	refusals := map[string]*answer{} // of whole files
	for _, d := range w.sepa.debits {
		rejected, why := d.reason != "" && d.backOn < d.Collected, "<Rsn><Cd>"+d.reason+"</Cd></Rsn>"
		if !d.credited && !d.withdrawn && !rejected && d.Collected <= w.day {
			d.credited = true
			book(d, d.Collected, "CRDT", "")
		}
		if d.reason == "" || d.backOn > w.day || d.reports != nil {
			continue
		}
		if d.reason == fileAtFault {
			if refusals[d.File] == nil {
				refusals[d.File] = &answer{}
				add(refusals[d.File], statusReport, "<OrgnlGrpInfAndSts><OrgnlMsgId>"+d.File+"</OrgnlMsgId><GrpSts>RJCT</GrpSts><StsRsnInf>"+why+"</StsRsnInf></OrgnlGrpInfAndSts>")
			}
			d.reports = append(d.reports, refusals[d.File])
			continue
		}
		if !rejected {
			book(d, d.backOn, "DBIT", "<RtrInf>"+why+"</RtrInf>")
			d.reports = append(d.reports, statement)
		}
		if rejected || w.counts.note("a return that is reported twice", g.chance(30)) {
			report := &answer{}
			add(report, statusReport, "<OrgnlPmtInfAndSts><TxInfAndSts><OrgnlEndToEndId>"+d.ID+"</OrgnlEndToEndId><TxSts>RJCT</TxSts><StsRsnInf>"+why+"</StsRsnInf></TxInfAndSts></OrgnlPmtInfAndSts>")
			d.reports = append(d.reports, report)
		}
	}
	if entries.Len() > 0 {
		add(statement, "<Document><BkToCstmrStmt><Stmt><Id>S%d</Id>\n%s</Stmt></BkToCstmrStmt></Document>\n", entries.String())
	}
	for _, a := range w.sepa.reports {
		if !a.stands() {
			if err := w.importAnswer(a); err != nil {
				return err
			}
		}
	}
	return nil
}

// retry mostly names a debit that came back, by its document or its file, and sometimes one that did not.
func (w *world) retry(g *generator) error {
	all := w.sepa.debits
	if g.chance(80) {
		all = slices.DeleteFunc(slices.Clone(all), func(d *debit) bool { return !d.cameBack() })
	}
	if len(all) == 0 {
		return nil
	}
	chosen, byFile := recent(g, all), g.chance(25)
	id, numbers := chosen.Invoice, []string{chosen.Invoice}
	if byFile {
		id, numbers = chosen.File, nil
		for _, d := range w.sepa.debits {
			if d.File == id && d.cameBack() {
				numbers = append(numbers, d.Invoice)
			}
		}
	}
	w.script.command("debits retry", id, "--date", w.day.String())
	_, err := bank.Retry(w.ctx, w.Workspace, id, w.day, func(left, _ string) {
		numbers = slices.DeleteFunc(numbers, func(number string) bool { return number == left })
	})
	for _, number := range numbers {
		w.sepa.retried[w.original(number).Number] = w.sepa.exports + 1
	}
	return err
}

func (w *world) withdraw(g *generator) error {
	if !w.counts.note("a debit withdrawn", len(w.sepa.debits) > 0) {
		return nil
	}
	chosen := recent(g, w.sepa.debits)
	id := pick(g, chosen.ID, chosen.ID, chosen.File)
	for _, d := range w.sepa.debits {
		// One that has come back is left as it is, and so counts again if its report is undone.
		if (d.ID == id || d.File == id) && !d.cameBack() {
			d.withdrawn = true
		}
	}
	w.script.command("debits withdraw", id, "--reason", reason, "--date", w.day.String())
	_, err := bank.Withdraw(w.ctx, w.Workspace, id, reason, w.day)
	return err
}

func (w *world) document(number string) *billing.Document {
	return w.documents[slices.IndexFunc(w.documents, func(d *billing.Document) bool { return d.Number == number })]
}

// original returns the document that a number stands for, before any reissue.
func (w *world) original(number string) *billing.Document {
	doc := w.document(number)
	if doc.Replaces != "" {
		return w.original(doc.Replaces)
	}
	return doc
}
