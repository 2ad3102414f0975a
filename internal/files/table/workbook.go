package table

import (
	"archive/zip"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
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
	source      *watchedFile
	parts       map[string]*zip.File
	from1904    bool
	calculation calculation
	formats     []cellFormat // by style
	strings     sharedStrings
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
		w.parts[partKey(f.Name)] = f
	}
	book := w.mainPart()
	switch {
	case w.parts["xl/workbook.bin"] != nil:
		return nil, refuse(0, "this is a binary Excel workbook (.xlsb): save it as xlsx or CSV")
	case w.parts["content.xml"] != nil:
		return nil, refuse(0, "this is an OpenDocument file (.ods): save it as xlsx or CSV")
	case w.parts["word/document.xml"] != nil:
		return nil, refuse(0, "this is a Word document: save its table as xlsx or CSV")
	case w.parts[book] == nil:
		return nil, refuse(0, "this is a zip archive, not an xlsx workbook")
	}
	links, err := w.linksOf(book)
	if err != nil {
		return nil, w.damaged(err)
	}
	sheets, err := w.readSheets(book, links)
	return sheets, w.damaged(errors.Join(err,
		w.readStyles(links.partOfType("styles", "xl/styles.xml")), w.openStrings(links.partOfType("sharedStrings", "xl/sharedstrings.xml"))))
}

// open refuses a large part before unpacking it; archive/zip fails one that outgrows its stated size.
func (w *workbook) open(name string, limit uint64) (io.ReadCloser, error) {
	part := w.parts[name]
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
	return newDecoder(part).Decode(into)
}

func (w *workbook) readSheets(name string, links links) ([]sheet, error) {
	var book struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation calculation `xml:"calcPr"`
		Sheets      []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := w.unmarshal(name, &book); err != nil {
		return nil, err
	}
	if len(book.Sheets) > maxSheets {
		return nil, refuse(0, "the workbook has more than %d sheets: save the table as a file of its own", maxSheets)
	}
	w.from1904, w.calculation = book.Properties.From1904, book.Calculation
	var sheets []sheet
	for _, s := range book.Sheets {
		ws := &worksheet{workbook: w, part: links.partWithID(s.Link)}
		ws.hasResults = sync.OnceValue(ws.findResult)
		sheets = append(sheets, sheet{name: s.Name, hidden: strings.HasSuffix(strings.ToLower(s.State), "hidden"), each: ws.eachRow})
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

var eastAsianDates = []int{27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58}

var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].`)

func (w *workbook) readStyles(name string) error {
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
	for _, id := range eastAsianDates {
		byID[id] = asDate
	}
	for _, custom := range styles.Custom {
		switch code := strings.ToLower(formatLiterals.ReplaceAllString(custom.Code, "")); {
		case strings.Contains(code, "%"):
			byID[custom.ID] = asPercent
		case strings.ContainsAny(code, "dy") && code != "standard", strings.Contains(code, "mmm"):
			byID[custom.ID] = asDate
		default:
			byID[custom.ID] = asNumber
		}
	}
	for _, style := range styles.Cells {
		w.formats = append(w.formats, byID[style.ID])
	}
	return err
}

func (w *workbook) openStrings(name string) (err error) {
	if w.parts[name] == nil {
		return nil
	}
	if w.strings.part, err = w.open(name, maxStringsSize); err == nil {
		w.strings.stream = newXMLStream(w.strings.part)
	}
	return err
}
