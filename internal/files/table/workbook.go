package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"strings"
)

// The limits of a workbook, in bytes once unpacked.
const (
	maxSheetSize   = 4 << 30
	maxStringsSize = 512 << 20
	maxPartSize    = 16 << 20 // styles and lists of sheets
	maxSheets      = 100
)

// workbook is what the sheets of an xlsx file share. It is read here and not by
// excelize, whose streaming reader does not say whether a cell holding 1.234 is
// a number or a text, and which keeps the whole file in memory.
type workbook struct {
	source   *watchedFile
	parts    map[string]*zip.File
	from1904 bool
	formats  []cellFormat // by style
	// The shared strings lie end to end, at a fraction of the memory of a slice of them.
	strings []byte
	ends    []uint32
}

// watchedFile remembers a failed read, to tell a bad disk from a damaged workbook.
type watchedFile struct {
	io.ReaderAt
	err error
}

func (f *watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.ReaderAt.ReadAt(p, offset)
	if err != nil && !errors.Is(err, io.EOF) && offset >= 0 {
		f.err = err
	}
	return n, err
}

func (w *workbook) damaged(err error) error {
	if w.source.err != nil {
		return w.source.err
	}
	if _, ok := errors.AsType[*FormatError](err); ok || err == nil {
		return err
	}
	return refuse(0, "the workbook is damaged or was copied only in part (%.100v): copy or save it again", err)
}

func openWorkbook(data io.ReaderAt, size int64) ([]sheet, error) {
	w := &workbook{source: &watchedFile{ReaderAt: data}, parts: map[string]*zip.File{}}
	archive, err := zip.NewReader(w.source, size)
	if err != nil {
		return nil, w.damaged(err)
	}
	for _, f := range archive.File {
		w.parts[strings.ToLower(f.Name)] = f
	}
	switch {
	case w.parts["xl/workbook.xml"] != nil:
	case w.parts["xl/workbook.bin"] != nil:
		return nil, refuse(0, "this is a binary Excel workbook (.xlsb): save it as xlsx or CSV")
	case w.parts["content.xml"] != nil:
		return nil, refuse(0, "this is an OpenDocument file (.ods): save it as xlsx or CSV")
	case w.parts["word/document.xml"] != nil:
		return nil, refuse(0, "this is a Word document: save its table as xlsx or CSV")
	default:
		return nil, refuse(0, "this is a zip archive, not an xlsx workbook")
	}
	sheets, err := w.readSheets()
	return sheets, w.damaged(errors.Join(err, w.readStyles(), w.readStrings()))
}

// open refuses a large part before unpacking it; archive/zip fails one that outgrows its stated size.
func (w *workbook) open(name string, limit uint64) (io.ReadCloser, error) {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return nil, errors.New("it lacks " + name)
	}
	if part.UncompressedSize64 > limit {
		return nil, refuse(0, "the workbook's part %s unpacks to more than %d MiB: split the table, or save it as CSV", name, limit>>20)
	}
	return part.Open()
}

func (w *workbook) unmarshal(name string, into any) error {
	part, err := w.open(name, maxPartSize)
	if err != nil {
		return err
	}
	defer part.Close()
	return xml.NewDecoder(part).Decode(into)
}

func (w *workbook) readSheets() ([]sheet, error) {
	var book struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := errors.Join(w.unmarshal("xl/workbook.xml", &book), w.unmarshal("xl/_rels/workbook.xml.rels", &links)); err != nil {
		return nil, err
	}
	if len(book.Sheets) > maxSheets {
		return nil, refuse(0, "the workbook has more than %d sheets: save the table as a file of its own", maxSheets)
	}
	w.from1904 = book.Properties.From1904
	parts := map[string]string{}
	for _, link := range links.All {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		parts[link.ID] = part
	}
	var sheets []sheet
	for _, s := range book.Sheets {
		sheets = append(sheets, sheet{
			name: s.Name, hidden: strings.HasSuffix(strings.ToLower(s.State), "hidden"),
			each: func(visit func(*Row) error) error { return w.eachRow(parts[s.Link], visit) },
		})
	}
	return sheets, nil
}

// cellFormat is what a cell's style makes of its number.
type cellFormat byte

const (
	asNumber cellFormat = iota
	asDate
	asPercent
)

var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].`)

func (w *workbook) readStyles() error {
	const name = "xl/styles.xml"
	if w.parts[name] == nil {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := w.unmarshal(name, &styles)
	byID := map[int]cellFormat{9: asPercent, 10: asPercent, 14: asDate, 15: asDate, 16: asDate, 17: asDate, 22: asDate}
	for _, custom := range styles.Custom {
		switch code := strings.ToLower(formatLiterals.ReplaceAllString(custom.Code, "")); {
		case strings.Contains(code, "%"):
			byID[custom.ID] = asPercent
		case strings.ContainsAny(code, "dy"):
			byID[custom.ID] = asDate
		}
	}
	for _, style := range styles.Cells {
		w.formats = append(w.formats, byID[style.ID])
	}
	return err
}

func (w *workbook) readStrings() error {
	const name = "xl/sharedStrings.xml"
	if w.parts[strings.ToLower(name)] == nil {
		return nil
	}
	part, err := w.open(name, maxStringsSize)
	if err != nil {
		return err
	}
	defer part.Close()
	x := newXMLStream(part)
	for x.next() {
		if x.opens("si") {
			w.strings = x.appendText(w.strings, "si")
			w.ends = append(w.ends, uint32(len(w.strings)))
		}
	}
	return x.err
}

func (w *workbook) sharedString(i int) (string, bool) {
	if i < 0 || i >= len(w.ends) {
		return "", false
	}
	start := uint32(0)
	if i > 0 {
		start = w.ends[i-1]
	}
	return string(w.strings[start:w.ends[i]]), true
}
