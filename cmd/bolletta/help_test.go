package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestEveryCommandHasAnExampleAndIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/reference/commands.md")
	fixture.Check(t, err)
	for _, cmd := range newApp(io.Discard, os.Stderr).root().Commands() {
		if !strings.Contains(cmd.Example, "bolletta "+cmd.Name()) {
			t.Errorf("%s has no example", cmd.Name())
		}
		if !strings.Contains(string(manual), "| `"+cmd.Name()) {
			t.Errorf("%s is not in docs/reference/commands.md", cmd.Name())
		}
	}
}
