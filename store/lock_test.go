package store

import (
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestTheLockNamesItsHolderAndCanBeWaitedFor(t *testing.T) {
	first, path := createFileStore(t)
	second := openFileAt(t, path, Options{})
	unlock, err := first.Lock(t.Context(), "the night", 0, nil)
	orFatal(t, err)
	if _, err := second.Lock(t.Context(), "a rebill", 0, nil); err == nil || !strings.Contains(err.Error(), "locked by the night") {
		t.Fatal(err)
	}
	waitedFor := ""
	unlockSecond, err := second.Lock(t.Context(), "a rebill", time.Hour, func(heldBy string) {
		waitedFor = heldBy
		orFatal(t, unlock())
	})
	orFatal(t, err)
	if orFatal(t, unlockSecond()); waitedFor != "the night" {
		t.Errorf("waited for %q", waitedFor)
	}
}

func TestReadersAndBackupsSeeOnlyWhatIsCommitted(t *testing.T) {
	s, path := createFileStore(t)
	orFatal(t, s.SetState(t.Context(), "value", "old"))
	s.options.AroundCommit = func(commit func() error) error {
		reader, backup := openFileAt(t, path, Options{ReadOnly: true}), filepath.Join(t.TempDir(), "copy.db")
		orFatal(t, reader.Backup(t.Context(), backup))
		for _, seen := range []*Store{reader, openFileAt(t, backup, Options{})} {
			if value, err := seen.State(t.Context(), "value"); value != "old" {
				t.Errorf("%s has %q, %v", seen.dialect, value, err)
			}
		}
		return commit()
	}
	orFatal(t, s.SetState(t.Context(), "value", "new"))
}
