package canvas

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/klauspost/compress/zlib"
)

// compression is the quickest level: compressing is the dearest part of a bill, and higher ones save little.
const compression = 1

// packer puts the compressed pages into gofpdf's file. It keeps its buffers from one document to the next.
type packer struct {
	zip         *zlib.Writer
	deflated    bytes.Buffer
	stream, out []byte
}

// pack replaces the content of each of the file's blank pages and its metadata, and writes the cross-reference table again.
func (p *packer) pack(blank *blankFile, pages []*page, info Info) ([]byte, error) {
	body, offsets := blank.body, slices.Clone(blank.offsets)

	// gofpdf begins with each page and its content, from object 3 on. Object 1 follows them.
	out, copied, rest := p.out[:0], 0, offsets[1]
	for i, page := range pages {
		content, next := 4+2*i, rest
		if i+1 < len(pages) {
			next = offsets[content+1]
		}
		offsets[content-1] += len(out) - copied
		out = append(out, body[copied:offsets[content]]...)
		offsets[content], copied = len(out), next
		if err := p.deflate(page); err != nil {
			return nil, err
		}
		out = fmt.Appendf(out, "%d 0 obj\n<</Filter/FlateDecode/Length %d>>\nstream\n", content, p.deflated.Len())
		out = append(append(out, p.deflated.Bytes()...), "\nendstream\nendobj\n"...)
	}
	moved := len(out) - rest
	// The metadata is followed only by the last object, the catalogue.
	out = info.appendTo(append(out, body[rest:blank.dates]...))
	offsets[len(offsets)-1] += len(out) - moved - blank.afterDates
	out = append(out, body[blank.afterDates:]...)

	table := len(out)
	out = fmt.Appendf(out, "xref\n0 %d\n0000000000 65535 f \n", len(offsets))
	for object := 1; object < len(offsets); object++ {
		if object < 3 || object > 2+2*len(pages) {
			offsets[object] += moved
		}
		out = fmt.Appendf(out, "%010d 00000 n \n", offsets[object])
	}
	p.out = fmt.Appendf(append(out, blank.trailer...), "startxref\n%d\n%%%%EOF\n", table)
	return bytes.Clone(p.out), nil
}

func (p *packer) deflate(page *page) (err error) {
	p.deflated.Reset()
	if p.zip != nil {
		p.zip.Reset(&p.deflated)
	} else if p.zip, err = zlib.NewWriterLevel(&p.deflated, compression); err != nil {
		return err
	}
	p.stream = page.appendTo(p.stream[:0])
	_, err = p.zip.Write(p.stream)
	return errors.Join(err, p.zip.Close())
}

// blankFile is a file of gofpdf's, in its parts.
type blankFile struct {
	body, trailer     []byte
	offsets           []int // of each object in the body, by its number
	dates, afterDates int   // where its own metadata lies
}

func splitFile(file []byte) (_ *blankFile, err error) {
	const entryLength = len("0000000000 65535 f \n")
	table := bytes.LastIndex(file, []byte("\nxref\n")) + 1
	first := table + bytes.Index(file[table:], []byte("0000000000 65535 f"))
	end, tail := bytes.LastIndex(file, []byte("trailer\n")), bytes.LastIndex(file, []byte("startxref\n"))
	dates := bytes.LastIndex(file, []byte("/CreationDate"))
	if table == 0 || dates < 0 || first < table || end < first || tail < end {
		return nil, errors.New("gofpdf wrote no metadata, or no cross-reference table")
	}
	offsets := make([]int, (end-first)/entryLength)
	for object := range offsets {
		if offsets[object], err = strconv.Atoi(string(file[first+object*entryLength:][:10])); err != nil {
			return nil, err
		}
	}
	return &blankFile{file[:table], file[end:tail], offsets, dates, dates + bytes.Index(file[dates:], []byte(">>"))}, nil
}
