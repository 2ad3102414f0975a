package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// JournalName returns the name of the journal's file that begins with the entry.
func JournalName(first int64) string { return fmt.Sprintf("%s%09d.jsonl", archive.Journal, first) }

// ReadJournal returns the journal's file that begins with the entry. It is empty if there is none.
func (w *Workspace) ReadJournal(ctx context.Context, first int64) ([]byte, error) {
	text, err := w.Archive.Read(ctx, JournalName(first))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return text, err
}

// WriteJournal writes what the journal has gained beside the documents. Recorded does so as a command ends; one that
// must not get far ahead of it calls this on the way, holding the lock. After a crash, a file is written again and longer.
func (w *Workspace) WriteJournal(ctx context.Context) error {
	for !w.rehearsing {
		file, err := w.Store.NextJournalFile(ctx)
		if err != nil || file.Last == 0 {
			return err
		}
		if err = w.createJournal(ctx, file); err == nil {
			err = w.Archive.Sync(ctx)
		}
		if err != nil {
			return fmt.Errorf("what was committed stands, and the next command will write it to the journal: %w", err)
		}
		if err := w.Store.JournalWritten(ctx, file); err != nil {
			return err
		}
	}
	return nil
}

func (w *Workspace) createJournal(ctx context.Context, file store.JournalFile) error {
	text, err := w.Store.JournalText(ctx, file)
	if err != nil {
		return err
	}
	return w.Archive.Create(ctx, JournalName(file.First), text)
}

// RewriteJournal writes those of the journal's files that were written once, and are missing.
func (w *Workspace) RewriteJournal(ctx context.Context) error {
	files, err := w.Store.JournalFiles(ctx)
	if err != nil || len(files) == 0 {
		return err
	}
	for _, file := range files {
		if err := w.createJournal(ctx, file); errors.Is(err, archive.ErrDiffers) {
			return w.notOurs(JournalName(file.First))
		} else if err != nil {
			return err
		}
	}
	return w.Archive.Sync(ctx)
}

// endJournal is WriteJournal once the documents' place is in use. Until the first run, the settings may still name another.
func (w *Workspace) endJournal(ctx context.Context) error {
	last, err := w.Store.LastJournalFile(ctx)
	if err != nil {
		return err
	}
	if head, err := w.Store.Head(ctx); err != nil || (last.Last == 0 && head.Seq == 0) {
		return err
	}
	return w.WriteJournal(ctx)
}
