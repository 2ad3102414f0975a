package table

import (
	"bytes"
	"io"
	"regexp"
	"strings"
)

var signatures = []struct{ start, advice string }{
	{"%PDF", "a PDF: import the table that it was printed from, as CSV or xlsx"},
	{"\xD0\xCF\x11\xE0", "an old Excel workbook (.xls) or one with a password: save it as xlsx or CSV, without a password"},
	{"PK\x05\x06", "an empty zip archive"},
	{"\x1F\x8B", "a gzip archive: unpack it, or pack it as a zip"},
	{"7z\xBC\xAF", "a 7-Zip archive: unpack it, or pack it as a zip"},
	{"Rar!", "a RAR archive: unpack it, or pack it as a zip"},
	{"\x89PNG", "a PNG image, not a table"},
	{"\xFF\xD8\xFF", "a JPEG image, not a table"},
	{"SQLite format", "an SQLite database: export the table as CSV"},
	{"{\\rtf", "an RTF document: save it as plain text"},
}

var (
	htmlStart = regexp.MustCompile(`(?i)<(!doctype html|html|head|body|table)[\s>]`)
	xmlRoot   = regexp.MustCompile(`<([A-Za-z_][\w:.-]{0,60})`)
	jsonStart = regexp.MustCompile(`^(\[\s*)?\{\s*"`)
)

// refuseForeign names what a file is, if its first bytes show that it is no table.
func refuseForeign(head []byte) error {
	for _, s := range signatures {
		if bytes.HasPrefix(head, []byte(s.start)) {
			return refuse(0, "this is %s", s.advice)
		}
	}
	head, _ = io.ReadAll(wideEncoding(head).Decode(bytes.NewReader(head))) // reading memory cannot fail
	switch text := strings.TrimSpace(string(head)); {
	case strings.Count(text, "\x00") > 1+len(text)/1000:
		return refuse(0, "this is binary data, not a CSV, xlsx or YAML file")
	case jsonStart.MatchString(text):
		return refuse(0, "this is JSON, and not an offer: tables are read from CSV or xlsx")
	case !strings.HasPrefix(text, "<"):
	case htmlStart.MatchString(text):
		return refuse(0, "this is an HTML page, perhaps an error page saved in place of a download: download it again, or save its table as CSV or xlsx")
	case xmlRoot.MatchString(text):
		return refuse(0, "this is XML with the root element <%s>, which is not a known layout", xmlRoot.FindStringSubmatch(text)[1])
	}
	return nil
}
