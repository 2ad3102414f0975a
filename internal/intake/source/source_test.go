package source_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/intake/source"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// zipOf packs names and contents, given in turn.
func zipOf(t testing.TB, entries ...string) string {
	t.Helper()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(entries); i += 2 {
		entry, err := w.CreateHeader(&zip.FileHeader{Name: entries[i]})
		must(t, err)
		_, err = io.WriteString(entry, entries[i+1])
		must(t, err)
	}
	must(t, w.Close())
	return out.String()
}

// zipClaiming has one entry with that header, whatever its content really is.
func zipClaiming(t *testing.T, header zip.FileHeader, content string) string {
	t.Helper()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	header.CompressedSize64 = uint64(len(content))
	entry, err := w.CreateRaw(&header)
	must(t, err)
	_, err = io.WriteString(entry, content)
	must(t, err)
	must(t, w.Close())
	return out.String()
}

// enter makes a folder of names and contents, given in turn, the current one.
func enter(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		must(t, os.MkdirAll(filepath.Dir(files[i]), 0o755))
		must(t, os.WriteFile(files[i], []byte(files[i+1]), 0o644))
	}
}

// walk lists each visit as name=content or name! error.
func walk(t *testing.T, path string) []string {
	t.Helper()
	var seen []string
	must(t, source.Walk(path, func(f input.File, problem error) error {
		if problem != nil {
			seen = append(seen, fmt.Sprintf("%s! %v", filepath.ToSlash(f.Name), problem))
			return nil
		}
		content, err := io.ReadAll(f.Open())
		seen = append(seen, fmt.Sprintf("%s=%.2s", filepath.ToSlash(f.Name), content))
		return err
	}))
	return seen
}

func expect(t *testing.T, got []string, beginnings ...string) {
	t.Helper()
	for i := range min(len(got), len(beginnings)) {
		if strings.HasPrefix(got[i], beginnings[i]) {
			beginnings[i] = got[i]
		}
	}
	if diff := cmp.Diff(beginnings, got); diff != "" {
		t.Errorf("visits (-want +got):\n%s", diff)
	}
}

func TestFoldersAndZipsComeInOrderWithoutLitter(t *testing.T) {
	inner := zipOf(t, "b.xml", "ib", "a.xml", "ia")
	enter(t,
		"in/z.csv", "z", "in/sub/a.csv", "a", "in/empty.csv", "",
		"in/.DS_Store", "x", "in/.git/config", "x", "in/~$book.xlsx", "x", "in/THUMBS.DB", "x",
		"in/book.zip", zipOf(t, "[Content_Types].xml", "", "xl/workbook.xml", ""),
		"in/flows.dat", zipOf(t, "m.xml", "m", "dir/", "", "inner.zip", inner, "__MACOSX/m.xml", "x", `dir\._m.xml`, "x", "./dir/n.xml", "n"),
	)
	must(t, os.Mkdir("in/nothing", 0o755))
	expect(t, walk(t, "in"),
		"in/book.zip=PK", "in/empty.csv=",
		"in/flows.dat/dir/n.xml=n", "in/flows.dat/inner.zip/a.xml=ia", "in/flows.dat/inner.zip/b.xml=ib", "in/flows.dat/m.xml=m",
		"in/sub/a.csv=a", "in/z.csv=z")
	expect(t, walk(t, "in/.DS_Store"), "in/.DS_Store=x")
}

func TestEntryNamesStayInsideTheirZip(t *testing.T) {
	enter(t, "a.zip", zipOf(t, "../../up.csv", "1", "/root.csv", "2", "citt\x85.csv", "3", "two\nlines.csv", "4"))
	expect(t, walk(t, "a.zip"), "a.zip/città.csv=3", "a.zip/root.csv=2", "a.zip/two_lines.csv=4", "a.zip/up.csv=1")
}

func TestWhatCannotBeReadIsReportedAndTheWalkGoesOn(t *testing.T) {
	good := zipOf(t, "a.xml", "first content", "b.xml", "ok")
	deep := zipOf(t, "x", "ok")
	for range source.MaxNesting - 1 {
		deep = zipOf(t, "z", deep)
	}
	enter(t,
		"in/1", good[:len(good)/2],
		"in/2", strings.Replace(good, "first", "worst", 1),
		"in/3", zipOf(t),
		"in/4", zipOf(t, "only/.hidden", "x"),
		"in/5", deep,
		"in/6", zipOf(t, "z", deep),
		"in/7", zipClaiming(t, zip.FileHeader{Name: "x", UncompressedSize64: 1 << 30}, "small"),
		"in/8", zipClaiming(t, zip.FileHeader{Name: "x", UncompressedSize64: 2}, "longer than it says"),
		"in/9", zipClaiming(t, zip.FileHeader{Name: "x", UncompressedSize64: 2, Flags: 1}, "xx"),
		"in/a", zipClaiming(t, zip.FileHeader{Name: "x", UncompressedSize64: 2, Method: 14}, "xx"),
		"in/b", "",
	)
	must(t, os.Truncate("in/b", source.MaxFileSize+1))
	expect(t, walk(t, "in"),
		"in/1! is a damaged or incomplete zip",
		"in/2/a.xml! is damaged", "in/2/b.xml=ok",
		"in/3! there are no files", "in/4! there are no files",
		"in/5/z/z/z/z/x=ok", "in/6/z/z/z/z/z! is past the limit of 5 zips",
		"in/7! unpacks to more than 256 MiB", "in/8/x! is damaged",
		"in/9/x! is protected by a password", "in/a/x! is compressed by a method other than deflate",
		"in/b! is larger than the limit of 8 GiB")
	expect(t, walk(t, "absent"), "absent! cannot be read")
}

func TestEmptyFolder(t *testing.T) {
	enter(t, "in/sub/.keep", "")
	err := source.Walk("in", func(_ input.File, err error) error { return err })
	if !errors.Is(err, source.ErrEmpty) {
		t.Errorf("got %v, want ErrEmpty", err)
	}
}

func TestInnerZipsShareOneAllowance(t *testing.T) {
	inner := zipClaiming(t, zip.FileHeader{Name: "x", UncompressedSize64: 200 << 20}, "small")
	enter(t, "a.zip", zipOf(t, "1", inner, "2", inner))
	expect(t, walk(t, "a.zip"), "a.zip/1/x! is damaged", "a.zip/2! unpacks to more than 256 MiB")
}

func TestTooManyEntries(t *testing.T) {
	entries := make([]string, 2*(source.MaxEntries+1))
	for i := 0; i < len(entries); i += 2 {
		entries[i] = "x"
	}
	enter(t, "a.zip", zipOf(t, entries...))
	expect(t, walk(t, "a.zip"), "a.zip! has more than the limit of 200000 entries")
}

func TestLargeEntryTakesLittleMemoryAndLeavesNoFile(t *testing.T) {
	const size = 40 << 20
	enter(t, "a.zip", zipOf(t, "big.csv", strings.Repeat("x", size), "later.csv", ""))
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	stop := errors.New("stop")
	err := source.Walk("a.zip", func(f input.File, err error) error {
		must(t, err)
		if n, err := io.Copy(io.Discard, f.Open()); n != size || err != nil {
			t.Errorf("read %d bytes of %s: %v", n, f.Name, err)
		}
		return stop
	})
	runtime.ReadMemStats(&after)
	if !errors.Is(err, stop) {
		t.Errorf("got %v, want the visitor's error", err)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > size/10 {
		t.Errorf("allocated %d bytes", used)
	}
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("left behind %v", left)
	}
}

func TestHash(t *testing.T) {
	got, err := source.Hash(input.File{Size: 3, Data: strings.NewReader("abc")})
	if want := "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"; got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := source.Hash(input.File{Size: 4, Data: strings.NewReader("abc")}); err == nil {
		t.Error("a file that shrank was hashed")
	}
}

func FuzzWalk(f *testing.F) {
	f.Add([]byte(zipOf(f, "a.xml", "<a/>", "b.zip", zipOf(f, "c.csv", "a,b"))))
	f.Add([]byte("PK\x05\x06"))
	path := filepath.Join(f.TempDir(), "fuzzed")
	f.Fuzz(func(t *testing.T, content []byte) {
		must(t, os.WriteFile(path, content, 0o644))
		visits := 0
		must(t, source.Walk(path, func(f input.File, problem error) error {
			if visits++; !strings.HasPrefix(filepath.Clean(f.Name), path) {
				t.Errorf("%q is outside the file", f.Name)
			}
			if problem == nil {
				_, err := source.Hash(f)
				must(t, err)
			}
			return nil
		}))
		if visits == 0 {
			t.Error("the file was passed over in silence")
		}
	})
}
