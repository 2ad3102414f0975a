// Package flows reads the files whose layout others decide: GME prices, Portale
// Offerte parameters, e-distribuzione load curves, and SII power and gas flows.
package flows

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// Read gives the values in f to the sink, if f is one of these formats or any
// XML. Otherwise it reads little of f, and reports that it is not recognised.
//
// Bad content is reported in the result: Bad counts the records refused, and is
// zero beside a problem that spoils the whole file. Values given to the sink
// before such a problem was met must be discarded. The error is the sink's, or
// that of a failed read.
func Read(f input.File, opts input.Options, sink input.Sink) (res input.Result, recognised bool, err error) {
	data := &watched{ReaderAt: f.Data}
	f.Data = data
	r := &reader{file: f, opts: opts, sink: sink, warned: map[string]bool{}}
	err = r.read()
	if failed, ok := errors.AsType[sinkError](err); ok {
		return r.result, true, failed.error
	}
	switch {
	case data.err != nil:
		return r.result, r.result.Kind != "", fmt.Errorf("reading %s: %w", f.Name, data.err)
	case errors.Is(err, errNotOurs):
		return input.Result{}, false, nil
	case err != nil:
		r.refuseFile(err)
	}
	return r.result, true, nil
}

var errNotOurs = errors.New("not an outside format")

// watched remembers a failed read, which a parser would report as bad content.
type watched struct {
	io.ReaderAt
	err error
}

func (w *watched) ReadAt(p []byte, offset int64) (int, error) {
	n, err := w.ReaderAt.ReadAt(p, offset)
	// A damaged workbook can ask for a negative offset.
	if err != nil && !errors.Is(err, io.EOF) && offset >= 0 {
		w.err = err
	}
	return n, err
}

// headSize is how much of a text is looked at to recognise it.
const headSize = 16 << 10

var (
	markup      = regexp.MustCompile(`^<([?!]|[\pL_][\pL\d_:.-]*(\s|/?>|$))`)
	gmeDownload = regexp.MustCompile(`(?i)^(\d+MGPPrezzi(15)?\.xml|Anno ?\d{4}[\d_]*\.xlsx)$`)
)

func (r *reader) read() error {
	text, err := table.Text(r.file.Data, min(r.file.Size, headSize))
	if err != nil {
		return err
	}
	start, err := io.ReadAll(io.LimitReader(text, 1024))
	if err != nil {
		return err
	}
	head := strings.TrimSpace(string(start))
	switch {
	case markup.MatchString(head):
		return r.readXML(head)
	case strings.HasPrefix(head, "PK\x03\x04"):
		return r.readWorkbook()
	}
	// Finding a table's encoding takes a pass over all of it, so its start is tried first.
	if _, err := table.Find(r.file.Data, min(r.file.Size, headSize), scoreHeader); err == nil {
		return r.readTable()
	}
	if gmeDownload.MatchString(filepath.Base(r.file.Name)) {
		return fmt.Errorf("the file has the name of GME prices, but begins %.60q: the download failed, so download it again", head)
	}
	return errNotOurs
}
