// Package table reads tables as people save them: CSV in any usual encoding and
// separator, xlsx, and the numbers, days and months written in their cells.
package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Encoding is how a file's characters are stored.
type Encoding string

// The encodings that are told apart.
const (
	UTF8        Encoding = "UTF-8"
	UTF16LE     Encoding = "UTF-16LE"
	UTF16BE     Encoding = "UTF-16BE"
	UTF32LE     Encoding = "UTF-32LE"
	UTF32BE     Encoding = "UTF-32BE"
	Windows1252 Encoding = "Windows-1252"
	Mixed       Encoding = "UTF-8 mixed with Windows-1252" // as when one file is appended to another
)

// Text returns the file as UTF-8 without a byte-order mark, whatever it was saved in.
func Text(data io.ReaderAt, size int64) (io.Reader, error) {
	encoding, err := DetectEncoding(data, size)
	if err != nil {
		return nil, err
	}
	return encoding.Decode(io.NewSectionReader(data, 0, size)), nil
}

// DetectEncoding tells the encoding from the file's first bytes. If they do not
// settle it the whole file is read, since its one accented letter may come last.
func DetectEncoding(data io.ReaderAt, size int64) (Encoding, error) {
	head, err := io.ReadAll(io.NewSectionReader(data, 0, min(size, 512)))
	if err != nil {
		return "", err
	}
	if wide := wideEncoding(head); wide != "" {
		return wide, nil
	}
	valid, invalid, err := countAccents(io.NewSectionReader(data, 0, size))
	switch {
	case invalid == 0:
		return UTF8, err
	case valid*10 < invalid && !bytes.HasPrefix(head, utf8Mark):
		return Windows1252, err // a few of its pairs of letters are valid UTF-8 by chance
	}
	return Mixed, err
}

var utf8Mark = []byte("\uFEFF")

func wideEncoding(head []byte) Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	most := len(head) / 3
	switch {
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE, 0, 0}):
		return UTF32LE
	case bytes.HasPrefix(head, []byte{0, 0, 0xFE, 0xFF}):
		return UTF32BE
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE}), zeros[1] > most && zeros[0] == 0:
		return UTF16LE
	case bytes.HasPrefix(head, []byte{0xFE, 0xFF}), zeros[0] > most && zeros[1] == 0:
		return UTF16BE
	}
	return ""
}

// countAccents counts the characters beyond ASCII that are UTF-8, and the bytes that are not.
func countAccents(r io.Reader) (valid, invalid int, err error) {
	in := bufio.NewReaderSize(r, 32<<10)
	for {
		chunk, err := in.Peek(in.Size())
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return 0, 0, err
		}
		i := 0
		for i < len(chunk) {
			if chunk[i] < utf8.RuneSelf {
				i++
				continue
			}
			if !last && !utf8.FullRune(chunk[i:]) {
				break
			}
			_, width := utf8.DecodeRune(chunk[i:])
			if i += width; width == 1 {
				invalid++
			} else {
				valid++
			}
		}
		if _, err := in.Discard(i); err != nil || last {
			return valid, invalid, err
		}
	}
}

// Decode returns r as UTF-8 without a byte-order mark.
func (e Encoding) Decode(r io.Reader) io.Reader {
	switch e {
	case UTF16LE:
		r = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(r)
	case UTF16BE:
		r = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(r)
	case UTF32LE:
		r = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder().Reader(r)
	case UTF32BE:
		r = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder().Reader(r)
	case Windows1252:
		r = charmap.Windows1252.NewDecoder().Reader(r)
	case Mixed:
		r = transform.NewReader(r, mixedDecoder{})
	}
	in := bufio.NewReaderSize(r, 32<<10)
	for {
		// A read error is met again by the caller's first read.
		if head, _ := in.Peek(len(utf8Mark)); !bytes.Equal(head, utf8Mark) {
			return in
		}
		_, _ = in.Discard(len(utf8Mark))
	}
}

// mixedDecoder keeps what is UTF-8 and reads every other byte as Windows-1252.
type mixedDecoder struct{ transform.NopResetter }

func (mixedDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, width := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && width == 1 {
			r = charmap.Windows1252.DecodeByte(src[read])
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += width
	}
	return written, read, nil
}
