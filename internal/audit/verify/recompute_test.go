package verify

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	quickjson "github.com/goccy/go-json"
)

// BenchmarkRecompute shows what the quicker decoder saves on a document, against the standard one.
func BenchmarkRecompute(b *testing.B) {
	paths, err := filepath.Glob("../../../testdata/golden/*.json")
	if err != nil || len(paths) == 0 {
		b.Fatalf("no golden documents: %v", err)
	}
	files, numbers := make([][]byte, len(paths)), make([]string, len(paths))
	for i, path := range paths {
		if files[i], err = os.ReadFile(path); err != nil {
			b.Fatal(err)
		}
		var doc struct{ Number string }
		if err := json.Unmarshal(files[i], &doc); err != nil {
			b.Fatal(err)
		}
		numbers[i] = doc.Number
	}
	run := func(decode func([]byte, any) error) func(*testing.B) {
		return func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i = (i + 1) % len(files) {
				if recomputeWith(decode, numbers[i], files[i]) == nil {
					b.Fatalf("%s does not follow from its inputs", paths[i])
				}
			}
		}
	}
	b.Run("standard", run(json.Unmarshal))
	b.Run("quick", run(quickjson.Unmarshal))
}
