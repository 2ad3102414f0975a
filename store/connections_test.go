package store

import (
	"path/filepath"
	"testing"
)

// The driver ignores an option that is misspelt.
func TestSQLiteOptionsAreInForce(t *testing.T) {
	s, err := Open(t.Context(), filepath.Join(t.TempDir(), "a ?#%.db"), Options{Create: true})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	for pragma, want := range map[string]string{
		"journal_mode": "wal", "synchronous": "2", "foreign_keys": "1", "recursive_triggers": "1", "busy_timeout": "60000", "cache_size": "-32000",
	} {
		var got string
		if err := s.writer.Get(&got, "PRAGMA "+pragma); err != nil || got != want {
			t.Errorf("%s is %q, want %q: %v", pragma, got, want, err)
		}
	}
	if _, err := s.reader.Exec(setState, "a", "b"); err == nil {
		t.Error("a reader could write")
	}
}
