package verify

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func (v *verifier) database(ctx context.Context) {
	damage, err := v.w.Store.Damage(ctx)
	if err != nil {
		damage = append(damage, err.Error())
	}
	for _, line := range damage {
		v.add(afterDocuments, CheckDatabase, "it is damaged, so restore it from a backup: %s", strings.Join(strings.Fields(line), " "))
	}
}

// seals checks every appended row, and finds the records' head.
func (v *verifier) seals(ctx context.Context, earlier string, report *Report) error {
	wanted, _ := hex.DecodeString(earlier)
	var head []byte
	err := v.w.Store.CheckSeals(ctx, v.since, func(m store.Mark) {
		// The head stops short of documents that a run has issued meanwhile, or a later --since would pass them over.
		if m.Documents <= v.extent.Last {
			head = m.Chain
		}
		if bytes.Equal(m.Chain, wanted) {
			report.EarlierSeal = m.Seal
		}
	}, v.under(CheckSeals))
	report.RecordsHead = hex.EncodeToString(head)
	return err
}

// originals checks the copies of imported files. One that is not there is no fault: they may be cleared out.
func (v *verifier) originals(ctx context.Context) error {
	first, err := v.w.Store.FirstImportAfter(ctx, v.since)
	for filter := (store.ImportFilter{After: first - 1, Limit: 256}); err == nil; {
		var page []store.ImportRecord
		if page, err = v.w.Store.Imports(ctx, filter); len(page) == 0 {
			break
		}
		for i := 0; i < len(page) && ctx.Err() == nil; i++ {
			at := afterDocuments
			if at.File = v.w.CopyOf(&page[i]); at.File == "" {
				continue
			}
			if hash, err := hashOfFile(v.w.Path(at.File)); err != nil {
				v.add(at, CheckOriginals, "the file cannot be read: %v", err)
			} else if hash != page[i].SHA256 {
				v.add(at, CheckOriginals, "the file is not the one of import %d", page[i].ID)
			}
		}
		filter.After = page[len(page)-1].ID
	}
	return err
}

func hashOfFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// journal checks the files from which a restored database would be recovered.
func (v *verifier) journal(ctx context.Context) error {
	files, err := v.w.Store.JournalFilesAfter(ctx, v.since)
	for i := 0; i < len(files) && err == nil; i++ {
		var want []byte
		if want, err = v.w.Store.JournalText(ctx, files[i]); err != nil {
			break
		}
		found, unread := v.w.ReadJournal(ctx, files[i].First)
		at := afterDocuments
		switch at.File = v.w.Archive.Locate(workspace.JournalName(files[i].First)); {
		case unread != nil:
			v.add(at, CheckFiles, "the file cannot be read: %v", unread)
		case len(found) == 0:
			v.add(at, CheckFiles, "the file is missing: `bolletta reprint` writes it again")
		case !bytes.Equal(found, want):
			v.add(at, CheckFiles, "the journal's file is not as the database has it: move it away, and `bolletta reprint` writes it again")
		}
	}
	return err
}

// checkAccountRow checks the row by which runs and searches find a contract, and returns the contract and its wake day.
func (v *verifier) checkAccountRow(t *store.Trail) (billing.Contract, string) {
	at := Fault{Contract: t.Contract, seq: afterDocuments.seq}
	contract, err := t.Sources.Contract(store.Now)
	if err != nil {
		v.add(at, CheckStored, "%v", err)
		return nil, ""
	}
	wake, problems := t.Sources.Account(contract)
	if len(problems) > 0 {
		v.add(at, CheckDerived, "its row of accounts does not follow from the imported rows: %s", strings.Join(problems, "; "))
	}
	return contract, wake
}

// checkWake checks that a run will look at an open contract by the day on which its next invoice is due even without a reading.
func (v *verifier) checkWake(a *account, contract billing.Contract, stored string) {
	if stored == "" || len(contract) == 0 {
		return
	}
	at := Fault{Contract: a.at.Contract, seq: afterDocuments.seq}
	wake, err := civil.ParseDay(stored)
	if stored == civil.Never.String() {
		wake = civil.Never
	} else if err != nil {
		v.add(at, CheckDerived, "its wake day %.40q is no day, so a run may never look at it", stored)
	}
	if a.ledger.Closed || a.void || v.wakeRules == nil {
		return
	}
	next := max(a.ledger.Last()+1, contract.FirstDay().Month())
	terms := contract.In(next)
	every := terms.BillEvery
	if offer := v.offers[terms.Offer]; every == 0 && offer != nil {
		every = offer.BillEvery
	}
	if latest := (next + civil.Month(max(1, every)) - 1).Last() + civil.Day(max(1, v.wakeRules.EstimateAfterDays)); wake > latest {
		v.add(at, CheckDerived, "no run would look at it before %s, and its next invoice is due by %s", stored, latest)
	}
}
