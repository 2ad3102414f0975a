package night

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// heldOpen returns the files that some process has open for writing. It sees only
// what /proc shows: on Linux, this machine's processes of the same user, or all of them for root.
func (in *inbox) heldOpen() map[string]bool {
	byName := map[string][]string{}
	for _, path := range in.paths {
		if target, err := filepath.EvalSymlinks(path); err == nil && in.seen[path] != nil {
			byName[filepath.Base(target)] = append(byName[filepath.Base(target)], path)
		}
	}
	open := map[string]bool{}
	descriptors, _ := filepath.Glob("/proc/[0-9]*/fd/*") // only a bad pattern is an error
	for _, descriptor := range descriptors {
		// The name comes first, because looking at a file of a dead file server would hang.
		target, _ := os.Readlink(descriptor)
		for _, path := range byName[filepath.Base(target)] {
			if file, err := os.Stat(descriptor); err == nil && os.SameFile(file, in.seen[path]) && writes(descriptor) {
				open[path] = true
			}
		}
	}
	return open
}

var openFlags = regexp.MustCompile(`flags:\s*([0-7]+)`)

func writes(descriptor string) bool {
	info, _ := os.ReadFile(filepath.Join(descriptor, "../../fdinfo", filepath.Base(descriptor))) // it may be closed by now
	found := openFlags.FindSubmatch(info)
	if found == nil {
		return false
	}
	flags, err := strconv.ParseInt(string(found[1]), 8, 64)
	return err == nil && flags&int64(os.O_WRONLY|os.O_RDWR) != 0
}

// endsMidLine reports whether a text's last line lacks the end that the others have, as when
// a copy stalls. A zip, XML or JSON shows by itself that it is cut short.
func (in *inbox) endsMidLine(path string) bool {
	info := in.seen[path]
	if info == nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	const sample = 4096
	head, _ := io.ReadAll(io.NewSectionReader(file, 0, sample)) // importing it reports a failed read
	tail, _ := io.ReadAll(io.NewSectionReader(file, max(0, info.Size()-8), 8))
	tail = bytes.TrimRight(tail, "\x00\x1A \t") // the rest of a wide character, DOS's end of file
	return bytes.ContainsAny(head, "\r\n") && !selfClosing.Match(head) && len(tail) > 0 && !bytes.ContainsAny(tail[len(tail)-1:], "\r\n")
}

var selfClosing = regexp.MustCompile(`^(PK\x03\x04|[\x{FEFF}\x{FFFD}\x00\s]*[<{])`)
