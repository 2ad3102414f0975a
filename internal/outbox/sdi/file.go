package sdi

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/templates"
)

// file is a document's file on its way out.
type file struct {
	Outcome
	record *store.Record
	last   store.OutboxEntry // the entry that counted before
	detail store.EInvoice
	name   string
	text   []byte
}

// gone reports whether the file had left before this export. Writing it again then changes nothing in the outbox.
func (f *file) gone() bool { return f.last.Reference != "" && f.last.State != store.Waiting }

// name records each new name with its hash, before any file bears it.
// After a crash the same name so gets the same bytes, and a receipt for it finds its document.
func (e Export) name(ctx context.Context, w *workspace.Workspace, files []file) error {
	var named []store.OutboxEntry
	for i := range files {
		if f := &files[i]; f.Fault == nil && f.last.Reference == "" {
			named = append(named, e.entry(f, store.Waiting, f.name, ""))
		}
	}
	return outbox.Record(ctx, w, e.Run, named...)
}

func withCounters(ctx context.Context, w *workspace.Workspace, since civil.Day, records []store.Record) ([]file, error) {
	seqs := make([]int64, len(records))
	for i := range records {
		seqs[i] = records[i].Seq
	}
	least := w.Settings.EInvoice.LeastCounter()
	counters, err := w.Store.TakeCounters(ctx, seqs, since, least)
	if err != nil {
		return nil, err
	}
	entries, err := w.Store.OutboxOf(ctx, store.SDI, seqs...)
	latest := map[int64]store.OutboxEntry{}
	for _, entry := range entries {
		latest[entry.Seq] = entry
	}
	files := make([]file, len(records))
	for i := 0; i < len(files) && err == nil; i++ {
		f, seq := &files[i], seqs[i]
		f.record, f.Number, f.last = &records[i], records[i].Number, latest[seq]
		f.last.Seq = seq
		switch err = f.last.Detail.Decode(&f.detail); {
		case err != nil || f.detail.Counter != 0:
		case f.detail.Rename || counters[seq] < least: // it was counted before the setting was raised
			f.detail.Counter, err = w.Store.RenameEInvoice(ctx, seq, least)
		default:
			f.detail.Counter = counters[seq]
		}
	}
	return files, err
}

func (f *file) render() error {
	doc, err := f.record.Document()
	if err != nil {
		return err
	}
	f.Total, f.VAT, f.TVLicence = doc.Total, doc.Tax(), doc.TVLicence
	d := &f.detail
	f.name, f.text, err = templates.EInvoice{Counter: d.Counter, Buyer: d.Buyer, Seller: d.Seller, FirstRelease: d.FirstRelease}.File(doc)
	if err != nil {
		return err
	}
	sum := sha256.Sum256(f.text)
	hash := hex.EncodeToString(sum[:8])
	if d.SHA256 != "" && d.SHA256 != hash {
		return fmt.Errorf("this version of bolletta would give %s other content than it was first written with", f.name)
	}
	d.SHA256 = hash
	return nil
}

func (e Export) entry(f *file, state store.Delivery, name, note string) store.OutboxEntry {
	return store.OutboxEntry{Seq: f.last.Seq, Channel: store.SDI, State: state, Reference: name, Day: e.Day, Note: note, Detail: store.DetailOf(f.detail)}
}

// settle tells what became of the files, and returns the entries for it.
func (e Export) settle(files []file) (entries []store.OutboxEntry) {
	for i := range files {
		switch f := &files[i]; {
		case f.gone():
		case f.Fault == nil:
			entries = append(entries, e.entry(f, store.HandedOver, f.name, ""))
		case errors.Is(f.Fault, errTaken):
			// Whoever wrote that file may send it, so the name is given up.
			f.Fault = fmt.Errorf("%w; the next export takes another name, so first raise einvoice.first_counter above the other system's", f.Fault)
			f.detail = store.EInvoice{Rename: true, Buyer: f.detail.Buyer, Seller: f.detail.Seller}
			entries = append(entries, e.entry(f, store.Waiting, "", f.Fault.Error()))
		case f.last.State != store.Refused:
			entries = append(entries, e.entry(f, store.Refused, f.last.Reference, "no file: "+f.Fault.Error()))
		}
		e.Each(&files[i].Outcome)
	}
	return entries
}
