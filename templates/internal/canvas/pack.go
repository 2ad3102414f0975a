package canvas

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/jung-kurt/gofpdf"
	"github.com/klauspost/compress/zlib"
)

// compression is the quickest level: compressing is the dearest part of a bill, and higher ones save little.
const compression = 1

// packer puts the compressed pages into gofpdf's file. It keeps its buffers from one document to the next.
type packer struct {
	zip             *zlib.Writer
	blank, deflated bytes.Buffer
	stream, out     []byte
}

// pack replaces the content of each of the file's blank pages, and writes the cross-reference table again.
func (p *packer) pack(pdf *gofpdf.Fpdf, pages []*page) ([]byte, error) {
	p.blank.Reset()
	if err := pdf.Output(&p.blank); err != nil {
		return nil, err
	}
	body, offsets, trailer, err := splitFile(p.blank.Bytes())
	if err != nil {
		return nil, err
	}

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
	out = append(out, body[rest:]...)

	table := len(out)
	out = fmt.Appendf(out, "xref\n0 %d\n0000000000 65535 f \n", len(offsets))
	for object := 1; object < len(offsets); object++ {
		if object < 3 || object > 2+2*len(pages) {
			offsets[object] += moved
		}
		out = fmt.Appendf(out, "%010d 00000 n \n", offsets[object])
	}
	p.out = fmt.Appendf(append(out, trailer...), "startxref\n%d\n%%%%EOF\n", table)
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

// splitFile returns a file's objects, the offset of each by its number, and its trailer.
func splitFile(file []byte) (body []byte, offsets []int, trailer []byte, err error) {
	const entryLength = len("0000000000 65535 f \n")
	table := bytes.LastIndex(file, []byte("\nxref\n")) + 1
	first := table + bytes.Index(file[table:], []byte("0000000000 65535 f"))
	end, tail := bytes.LastIndex(file, []byte("trailer\n")), bytes.LastIndex(file, []byte("startxref\n"))
	if table == 0 || first < table || end < first || tail < end {
		return nil, nil, nil, errors.New("gofpdf wrote no cross-reference table")
	}
	offsets = make([]int, (end-first)/entryLength)
	for object := range offsets {
		if offsets[object], err = strconv.Atoi(string(file[first+object*entryLength:][:10])); err != nil {
			return nil, nil, nil, err
		}
	}
	return file[:table], offsets, file[end:tail], nil
}
