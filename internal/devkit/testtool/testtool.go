// Package testtool finds what some tests need beyond Go. A test skips where it
// is lacking, except in CI, where that would hide the test.
package testtool

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Lacking skips the test, or fails it in CI.
func Lacking(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

// Path returns where the program is.
func Path(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		Lacking(t, program+" is not installed")
	}
	return path
}

// Reference returns a path in the folder of schemas and real samples, which belong to others and are not shipped.
func Reference(t testing.TB, elem ...string) string {
	t.Helper()
	dir := os.Getenv("BOLLETTA_REFERENCE")
	if dir == "" {
		Lacking(t, "BOLLETTA_REFERENCE is not set")
	}
	return filepath.Join(append([]string{dir}, elem...)...)
}
