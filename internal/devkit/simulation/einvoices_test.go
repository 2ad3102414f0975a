package simulation

import (
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/store"
)

func init() { register(feature{name: "e-invoices", market: chooseEInvoices, commands: addEInvoices}) }

const sdiFolder = "sdi"

func chooseEInvoices(g *generator) {
	since := g.months.From.Last() + g.days(0, 90)
	if g.sometimes(35, "e-invoices written by every run") {
		g.settings = append(g.settings, fmt.Sprintf("einvoice: {since: %s, folder: %s}", since, sdiFolder))
	} else if g.chance(50) {
		g.settings = append(g.settings, fmt.Sprintf("einvoice: {since: %s}", since))
	}
}

// exchange is what a world's intermediary has taken to the SDI.
type exchange struct {
	files  []*einvoice // each name once, in order
	copies []*einvoice // files under a name that had come before
}

// einvoice is a file that was handed over.
type einvoice struct {
	name, number, text string
	asked              bool // by an export of its whole month, which writes again what has left
	receipt            *answer
	rejected           bool // as its receipt says
	resent             bool
}

func addEInvoices(g *generator, n *night) {
	add := g.adderTo(n)
	add(50, command{einvoices: true}, func(w *world, _ *generator) error { return w.exportEInvoices(0) })
	add(10, command{}, func(w *world, g *generator) error { return w.exportEInvoices(w.day.Month() - civil.Month(g.IntN(3))) })
	add(50, command{}, (*world).importReceipts)
	add(45, command{}, (*world).resend)
	add(15, command{}, func(w *world, g *generator) error {
		var receipts []*answer
		for _, f := range w.sdi.files {
			receipts = append(receipts, f.receipt)
		}
		err := w.undoOneOf(g, receipts, "a receipt undone")
		for _, f := range w.sdi.files {
			// A resend goes with the rejection that it rests on, unless its file has left.
			if _, last := w.sdi.state(f.number); f == last && !f.receipt.stands() {
				f.resent = false
			}
		}
		return err
	})
}

// exportEInvoices writes those of a month, or with none those that wait.
func (w *world) exportEInvoices(month civil.Month) error {
	w.script.command("export fatturapa", either(month == 0, "--new")+either(month != 0, "--month "+month.String()), "--to", sdiFolder)
	report, err := export.ToPath(w.ctx, w.Workspace, export.FatturaPA, civil.Months{From: month, To: month}, w.Path(sdiFolder))
	if err != nil {
		return err
	} else if report.NeedsAttention() {
		return fmt.Errorf("these got no file: %v", report.Refused)
	}
	return w.takeEInvoices(month != 0)
}

// takeEInvoices empties the folder as an intermediary does, so that a file which is written twice comes twice.
func (w *world) takeEInvoices(asked bool) error {
	paths, _ := filepath.Glob(w.Path(sdiFolder + "/*.xml"))
	for _, path := range paths {
		var invoice struct {
			Number string `xml:"FatturaElettronicaBody>DatiGenerali>DatiGeneraliDocumento>Numero"`
		}
		text, err := os.ReadFile(path)
		if err := errors.Join(err, xml.Unmarshal(text, &invoice), os.Remove(path)); err != nil {
			return err
		}
		f := &einvoice{name: filepath.Base(path), number: invoice.Number, text: string(text), asked: asked}
		if w.counts.note("an e-invoice written again", w.sdi.named(f.name) != nil) {
			w.sdi.copies = append(w.sdi.copies, f)
		} else {
			w.sdi.files = append(w.sdi.files, f)
		}
	}
	if len(paths) > 0 {
		w.script.parts = append(w.script.parts, "rm "+sdiFolder+"/*.xml\n")
	}
	return nil
}

func (x *exchange) named(name string) *einvoice {
	if at := slices.IndexFunc(x.files, func(f *einvoice) bool { return f.name == name }); at >= 0 {
		return x.files[at]
	}
	return nil
}

// state returns how far a document has got, and the name that it has there.
func (x *exchange) state(number string) (store.Delivery, *einvoice) {
	for _, f := range slices.Backward(x.files) {
		switch {
		case f.number != number:
		case f.resent:
			return store.Waiting, f
		case !f.receipt.stands():
			return store.HandedOver, f
		case f.rejected:
			return store.Refused, f
		default:
			return store.Accepted, f
		}
	}
	return store.Waiting, nil
}

// importReceipts brings a few receipts, in any order. One that was undone comes again.
func (w *world) importReceipts(g *generator) error {
	open := slices.DeleteFunc(slices.Clone(w.sdi.files), func(f *einvoice) bool { return f.receipt.stands() })
	for range min(3, len(open)) {
		f := recent(g, open)
		open = slices.DeleteFunc(open, func(other *einvoice) bool { return other == f })
		if f.receipt == nil {
			root := pick(g, "RicevutaConsegna", "RicevutaImpossibilitaRecapito")
			if f.rejected = w.counts.note("an e-invoice rejected", g.chance(35)); f.rejected {
				root = "RicevutaScarto"
			}
			f.receipt = &answer{name: strings.TrimSuffix(f.name, ".xml") + "_receipt.xml", text: fmt.Sprintf("<%s><NomeFile>%s.p7m</NomeFile></%[1]s>\n", root, f.name)}
		}
		if err := w.importAnswer(f.receipt); err != nil {
			return err
		}
	}
	return nil
}

// resend mostly names a document that was rejected. Any other that has left must be refused.
func (w *world) resend(g *generator) error {
	files := w.sdi.files
	if g.chance(80) {
		files = slices.DeleteFunc(slices.Clone(files), func(f *einvoice) bool { return !f.rejected || f.resent })
	}
	if len(files) == 0 {
		return nil
	}
	state, f := w.sdi.state(recent(g, files).number)
	w.script.command("resend", f.number)
	_, err := sdi.Resend(w.ctx, w.Workspace, f.number)
	if w.counts.note("an e-invoice resent", state == store.Refused) || f.resent {
		f.resent = true
		return err
	} else if err == nil {
		return &breach{lawHandedOnce, fmt.Errorf("%s is %s, and resend took it", f.number, state)}
	}
	return nil
}
