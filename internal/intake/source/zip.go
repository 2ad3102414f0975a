package source

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/bolletta/bolletta/internal/intake/input"
)

const (
	ratioFloor   = 256 << 20 // any zip may unpack to this much
	maxDirectory = 48 << 20  // a zip's list of entries is held in memory
	maxInMemory  = 4 << 20   // larger entries are unpacked to disk
)

var errTooManyEntries = fmt.Errorf("has more than the limit of %d entries for one zip: split it", MaxEntries)

// allowance is what an outermost zip may still unpack to.
type allowance struct {
	limit, bytes uint64
	entries      int
}

func allowanceFor(size int64) *allowance {
	limit := uint64(min(MaxUnpacked, max(ratioFloor, size*MaxRatio)))
	return &allowance{limit: limit, bytes: limit, entries: MaxEntries}
}

// take charges a zip's entries before any is unpacked. Their declared sizes can
// be trusted, because archive/zip fails an entry that runs past its own.
func (a *allowance) take(entries []*zip.File) error {
	if len(entries) > a.entries {
		return errTooManyEntries
	}
	left := a.bytes
	for _, e := range entries {
		if e.UncompressedSize64 > left {
			return fmt.Errorf("unpacks to more than %d MiB, the limit for a zip of this size: if it is genuine, unpack it and import the folder", a.limit>>20)
		}
		left -= e.UncompressedSize64
	}
	a.bytes, a.entries = left, a.entries-len(entries)
	return nil
}

// file visits f, or what is in it if it is a zip. Depth counts the zips around it.
func (w *walker) file(f input.File, left *allowance, depth int) error {
	var magic [4]byte
	if _, err := f.Open().ReadAt(magic[:], 0); err != nil && !errors.Is(err, io.EOF) {
		return w.unreadable(f.Name, err)
	}
	if m := string(magic[:]); m != "PK\x03\x04" && m != "PK\x05\x06" {
		return w.visit(f, nil)
	}
	entries, err := listZip(f)
	switch {
	case err != nil:
		return w.refuse(f.Name, err)
	case slices.ContainsFunc(entries, marksDocument):
		return w.visit(f, nil)
	case depth == MaxNesting:
		return w.refuse(f.Name, fmt.Errorf("is past the limit of %d zips one inside another: unpack the outer ones", MaxNesting))
	}
	if err := left.take(entries); err != nil {
		return w.refuse(f.Name, err)
	}
	entries = slices.DeleteFunc(entries, func(e *zip.File) bool {
		folder := strings.HasSuffix(e.Name, "/") || strings.HasSuffix(e.Name, `\`)
		e.Name = cleanName(e.Name)
		return folder || slices.ContainsFunc(strings.Split(e.Name, "/"), Litter)
	})
	if len(entries) == 0 {
		return w.refuse(f.Name, ErrEmpty)
	}
	slices.SortStableFunc(entries, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	for _, e := range entries {
		if err := w.entry(f.Name+"/"+e.Name, e, left, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func listZip(f input.File) ([]*zip.File, error) {
	data := &rationed{f.Data, maxDirectory}
	archive, err := zip.NewReader(data, f.Size)
	if errors.Is(err, errTooManyEntries) {
		return nil, err
	}
	// Entries' names are never used as paths, so an insecure one does no harm.
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("is a damaged or incomplete zip or workbook (%w): get it again", err)
	}
	data.left = math.MaxInt64
	return archive.File, nil
}

// rationed stops archive/zip from loading a list of entries of any length.
type rationed struct {
	io.ReaderAt
	left int64
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if r.left -= int64(len(p)); r.left < 0 {
		return 0, errTooManyEntries
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// marksDocument reports whether the entry makes its zip an office document, such as a workbook.
func marksDocument(e *zip.File) bool {
	return e.Name == "[Content_Types].xml" || e.Name == "xl/workbook.xml" || e.Name == "mimetype"
}

// cleanName makes an entry's name fit to print, and unable to point outside its zip.
func cleanName(name string) string {
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage850.NewDecoder().String(name) // as Italian Windows writes names; every byte decodes
	}
	name = strings.Map(func(r rune) rune {
		switch {
		case r == '\\':
			return '/'
		case unicode.IsControl(r):
			return '_'
		}
		return r
	}, name)
	return path.Clean("/" + name)[1:]
}

func (w *walker) entry(name string, e *zip.File, left *allowance, depth int) error {
	const encrypted = 1
	switch {
	case e.Flags&encrypted != 0:
		return w.refuse(name, errors.New("is protected by a password: unpack the zip and import the folder"))
	case e.Mode()&fs.ModeSymlink != 0:
		return w.refuse(name, errors.New("is a link: put the file itself in the zip"))
	case e.UncompressedSize64 > MaxFileSize:
		return w.refuse(name, errTooLarge)
	}
	data, release, err := unpack(e)
	defer release()
	if err != nil {
		return w.refuse(name, explainUnpacking(err))
	}
	return w.file(input.File{Name: name, Size: int64(e.UncompressedSize64), Data: data}, left, depth)
}

func explainUnpacking(err error) error {
	if _, system := errors.AsType[*fs.PathError](err); system {
		return fmt.Errorf("cannot be unpacked: %w", err)
	}
	if errors.Is(err, zip.ErrAlgorithm) {
		return errors.New("is compressed by a method other than deflate: unpack the zip and import the folder")
	}
	return fmt.Errorf("is damaged (%w): get the zip again", err)
}

// unpack reads the whole entry, so that its checksum is verified before any of
// it is imported. Release must be called whatever the outcome.
func unpack(e *zip.File) (data io.ReaderAt, release func(), err error) {
	release = func() {}
	packed, err := e.Open()
	if err != nil {
		return nil, release, err
	}
	defer packed.Close()
	if e.UncompressedSize64 <= maxInMemory {
		content, err := io.ReadAll(packed)
		return bytes.NewReader(content), release, err
	}
	spill, err := os.CreateTemp("", "bolletta-*")
	if err != nil {
		return nil, release, err
	}
	// Where an open file can be removed, not even a killed process leaves it behind.
	lingers := os.Remove(spill.Name()) != nil
	release = func() {
		spill.Close()
		if lingers {
			os.Remove(spill.Name())
		}
	}
	_, err = io.Copy(spill, packed)
	return spill, release, err
}
