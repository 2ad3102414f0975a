package workspace

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// ErrBehind means that the documents' place holds what the database does not know of, as after a restore.
var ErrBehind = errors.New("the database is behind the documents")

func (w *Workspace) behind(name string) error {
	return fmt.Errorf("%w: %s is later than all that it knows.\n"+
		"If it was restored from a backup, run `bolletta recover`. If these are another workspace's files, name another place in the setting documents", ErrBehind, w.Archive.Locate(name))
}

func (w *Workspace) notOurs(name string) error {
	return fmt.Errorf("%s is not as this database has it, so the documents' place may be another workspace's.\n"+
		"If so, name another in the setting documents. If the database was restored and then used without these files, restore it again and run `bolletta recover` first.\n"+
		"If only that file is damaged, move it away and run `bolletta reprint`", w.Archive.Locate(name))
}

// CheckRecovered fails unless the database knows all that the documents' place holds, and lacks no import. Nothing may be sent otherwise.
func (w *Workspace) CheckRecovered(ctx context.Context) error {
	if _, err := w.CheckPlace(ctx); err != nil {
		return err
	}
	missing, err := w.Store.MissingImports(ctx)
	if err == nil && len(missing) > 0 {
		err = fmt.Errorf("%s missing since the database was restored: `bolletta recover` says what to import", text.Count(len(missing), "import"))
	}
	return err
}

// CheckPlace fails unless the documents' place is this workspace's or nobody's, and holds nothing later than the database knows.
// It reports whether the place has the journal's last file. It reads a few files, and lists the folders on the way to the last document.
func (w *Workspace) CheckPlace(ctx context.Context) (current bool, err error) {
	last, err := w.Store.LastJournalFile(ctx)
	if err != nil {
		return false, err
	}
	if last.Last != 0 {
		found, err := w.ReadJournal(ctx, last.First)
		want, errWant := w.Store.JournalText(ctx, last)
		if err := errors.Join(err, errWant); err != nil {
			return false, err
		}
		if current = bytes.Equal(found, want); !archive.Begins(found, want) {
			return false, w.notOurs(JournalName(last.First))
		}
	}
	if err := w.checkUnmarked(ctx, last.Last+1); err != nil {
		return false, err
	}
	return current, w.checkLastDocument(ctx, current)
}

// checkUnmarked follows the journal's files from an entry on. The database has their entries if a crash kept it from marking them.
func (w *Workspace) checkUnmarked(ctx context.Context, first int64) error {
	for {
		found, err := w.ReadJournal(ctx, first)
		lines := int64(bytes.Count(found, []byte("\n")))
		if err != nil || len(found) == 0 {
			return err
		}
		known, err := w.Store.JournalText(ctx, store.JournalFile{First: first, Last: first + lines})
		switch {
		case err != nil:
			return err
		case archive.Begins(found, known):
		case bytes.HasPrefix(found, known):
			return w.behind(JournalName(first))
		case bytes.IndexByte(found, 0) >= 0: // a power cut has blanked some line ends
			return nil
		default:
			return w.notOurs(JournalName(first))
		}
		if first += lines; lines == 0 {
			return nil
		}
	}
}

// checkLastDocument is all the proof there is where the place has no journal, as the first release left it.
func (w *Workspace) checkLastDocument(ctx context.Context, ours bool) error {
	last, err := archive.Last(ctx, w.Archive)
	if err != nil || last.Number == "" {
		return err
	}
	name := last.Name(".json")
	head, err := w.Store.Head(ctx)
	switch {
	case err != nil:
		return err
	case head.Seq == 0 || last.Compare(archive.Place{Month: head.Date.Month(), Serial: head.Serial}) > 0:
		return w.behind(name)
	case ours:
		return nil
	}
	record, _, err := w.Store.Document(ctx, last.Number)
	if errors.Is(err, store.ErrNotFound) || (err == nil && record.Date.Month() != last.Month) {
		return w.notOurs(name)
	} else if err != nil {
		return err
	}
	want, err := record.File()
	found, errFound := w.Archive.Read(ctx, name)
	if err == nil && errFound == nil && !archive.Begins(found, want) {
		return w.notOurs(name)
	} else if errors.Is(errFound, fs.ErrNotExist) {
		return err
	}
	return errors.Join(err, errFound)
}

// enterPlace is CheckPlace for a command that holds the lock. It brings the journal to a place that is new.
func (w *Workspace) enterPlace(ctx context.Context) error {
	current, err := w.CheckPlace(ctx)
	if err != nil || current || w.rehearsing {
		return err
	}
	if last, err := w.Store.LastJournalFile(ctx); err != nil || last.Last == 0 {
		return err
	}
	w.Log.Warn("the documents' place is new or has been emptied: `bolletta reprint` writes the earlier documents there", "place", w.Archive.Locate(""))
	return w.RewriteJournal(ctx)
}
