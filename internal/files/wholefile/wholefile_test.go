package wholefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestSyncNameNeedsTheFolder(t *testing.T) {
	path := filepath.Join(t.TempDir(), "debits.xml")
	if err := errors.Join(Write(path, func(*os.File) error { return nil }), SyncName(path)); err != nil {
		t.Fatal(err)
	}
	if err := SyncName(filepath.Join(t.TempDir(), "gone", "debits.xml")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a folder that is gone gives %v", err)
	}
}
