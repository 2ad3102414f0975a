package store_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestReleasedFilesNeverChange(t *testing.T) {
	for _, file := range []struct{ name, sha256, why string }{
		{"migrations/0001_first.sql", "07deb152321348bc7d87872c3c046dde70ccd08cb127fb62f81ade4747da2e78", "stored workspaces have run it already, so change the schema in a new migration"},
		{"dictionary.txt", "a12b2174f2b6a5cc80c9f81c8af75f4d394add5b1d9f83155090e19b2f5c9b57", "stored documents cannot be read without these very bytes"},
	} {
		text, err := os.ReadFile(file.name)
		fixture.Check(t, err)
		if fmt.Sprintf("%x", sha256.Sum256(text)) != file.sha256 {
			t.Errorf("%s has changed, if only in its line ends: %s", file.name, file.why)
		}
	}
}
