package verify

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/bolletta/bolletta/internal/files/docjson"
)

func TestKnowingSharedInputsChangesNoVerdict(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/golden/*.json")
	var r recomputer
	var quickly, refused int
	for _, path := range paths {
		file, err := os.ReadFile(path)
		doc, errDecode := docjson.Decode(file)
		if err != nil || errDecode != nil || r.recompute(doc.Number, file) == nil {
			t.Fatalf("%s is not sound: %v, %v", path, err, errDecode)
		}
		if own, shared := cutShared(file); r.fromKnown(doc.Number, own, shared) != nil {
			quickly++
		}
		// Each line is left out, and has its last digit changed.
		lines := bytes.SplitAfter(file, []byte("\n"))
		for i, line := range lines {
			for _, other := range [][]byte{nil, lastDigit.ReplaceAll(line, []byte("7$1"))} {
				lines[i] = other
				changed := bytes.Join(lines, nil)
				sound := recomputeIssued(doc.Number, changed) != nil
				if got := r.recompute(doc.Number, changed) != nil; got != sound {
					t.Fatalf("%s, with line %d as %q, is taken as sound: %v", path, i+1, other, got)
				} else if !sound {
					refused++
				}
			}
			lines[i] = line
		}
	}
	if quickly == 0 || refused == 0 {
		t.Errorf("%d documents took the quick way, and %d were refused", quickly, refused)
	}
}

var lastDigit = regexp.MustCompile(`[0-9]([^0-9]*)$`)
