//go:build unix

package source_test

import (
	"os"
	"syscall"
	"testing"
)

func TestPipesAndLinkLoopsDoNotHang(t *testing.T) {
	enter(t, "in/sub/a.csv", "a", "elsewhere/b.csv", "b")
	must(t, syscall.Mkfifo("in/pipe", 0o644))
	for link, target := range map[string]string{"in/sub/up": "..", "in/self": "self", "in/dangling": "gone", "in/linked": "../elsewhere"} {
		must(t, os.Symlink(target, link))
	}
	expect(t, walk(t, "in"),
		"in/dangling! cannot be read", "in/linked/b.csv=b", "in/pipe! is a pipe", "in/self! cannot be read", "in/sub/a.csv=a")
}
