package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/mailtest"
)

// TestMailScripts runs testdata/script/mail. In a script's YAML files, SERVER stands for a mail server on loopback.
func TestMailScripts(t *testing.T) {
	address := new(mailtest.Server).Start(t)
	runScripts(t, "testdata/script/mail", func(env *testscript.Env) {
		paths, _ := filepath.Glob(filepath.Join(env.WorkDir, "*.yaml"))
		for _, path := range paths {
			text, err := os.ReadFile(path)
			fixture.Check(t, err)
			fixture.Check(t, os.WriteFile(path, bytes.ReplaceAll(text, []byte("SERVER"), []byte(address)), 0o600))
		}
	})
}
