package main

import (
	"io"
	"os"
	"strings"
	"testing"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newApp(io.Discard, os.Stderr).root().Commands() {
		if !strings.Contains(cmd.Example, "bolletta "+cmd.Name()) {
			t.Errorf("%s has no example", cmd.Name())
		}
	}
}
