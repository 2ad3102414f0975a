package flows

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

const (
	maxRecord = 4 << 20 // bytes; a point's month of curves takes under 200 KiB
	maxDepth  = 32
)

var errRecordTooLong = fmt.Errorf("an element is longer than the limit of %d MiB", maxRecord>>20)

// xmlStream gives the records of an XML file one at a time.
type xmlStream struct {
	decoder *xml.Decoder
	text    io.Reader
	ration  int // bytes that the record being read may still take
	depth   int
	others  []string // the first few kinds of element that were passed over
}

// newXMLStream reads text that is UTF-8 already, whatever it declares.
func newXMLStream(text io.Reader) *xmlStream {
	s := &xmlStream{text: text}
	s.decoder = xml.NewDecoder(s)
	s.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	return s
}

// Read feeds the decoder, which by itself would hold a token of any length in memory.
func (s *xmlStream) Read(p []byte) (int, error) {
	if s.ration < 0 {
		return 0, errRecordTooLong
	}
	n, err := s.text.Read(p)
	s.ration -= n
	return n, err
}

// token returns the next token and the line on which it starts.
func (s *xmlStream) token() (xml.Token, int, error) {
	line, _ := s.decoder.InputPos()
	token, err := s.decoder.Token()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return nil, line, faultAt(syntax.Line, "", "the XML is damaged or cut short (%.100s): get the file again", syntax.Msg)
	}
	if errors.Is(err, io.EOF) {
		return nil, line, err
	}
	if err != nil {
		return nil, line, faultAt(line, "", "the XML cannot be read: %.200s", strings.TrimPrefix(err.Error(), "xml: "))
	}
	switch token.(type) {
	case xml.StartElement:
		if s.depth++; s.depth > maxDepth {
			return nil, line, faultAt(line, "", "elements are nested deeper than the limit of %d", maxDepth)
		}
	case xml.EndElement:
		s.depth--
	}
	return token, line, nil
}

// next returns the next element to start, without its content, or io.EOF.
func (s *xmlStream) next() (*element, error) {
	for {
		s.ration = maxRecord
		token, line, err := s.token()
		if err != nil {
			return nil, err
		}
		if start, ok := token.(xml.StartElement); ok {
			return newElement(start, line), nil
		}
	}
}

// fill reads the content of the element that has just started.
func (s *xmlStream) fill(e *element) error {
	var text []byte
	for {
		token, line, err := s.token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			child := newElement(token, line)
			if err := s.fill(child); err != nil {
				return err
			}
			e.children = append(e.children, child)
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			e.text = strings.TrimSpace(string(text))
			return nil
		}
	}
}

// records calls each for every element with one of the names, at any depth. A file without any is an error.
func (s *xmlStream) records(each func(*element) error, names ...string) error {
	found := false
	for {
		e, err := s.next()
		switch {
		case errors.Is(err, io.EOF) && found:
			return nil
		case errors.Is(err, io.EOF):
			return s.noRecords(names)
		case err != nil:
			return err
		case s.depth == 1:
			return faultAt(e.line, "", "a second XML document begins here: import each from a file of its own")
		case !slices.ContainsFunc(names, e.is):
			if s.depth == 2 && len(s.others) < 5 && !e.is("schema") && !slices.Contains(s.others, e.label()) {
				s.others = append(s.others, e.label())
			}
			continue
		}
		found = true
		if err := s.fill(e); err != nil {
			return err
		}
		if err := each(e); err != nil {
			return err
		}
	}
}

func (s *xmlStream) noRecords(names []string) error {
	message := "there is no " + strings.Join(names, " or ") + " element, so nothing to import"
	if len(s.others) > 0 {
		message += "; the file has " + strings.Join(s.others, ", ")
	}
	return errors.New(message)
}

// element is an XML element. Names match by their local part, whatever their case, hyphens and underscores.
type element struct {
	name     string
	key      string
	line     int
	attrs    []xml.Attr
	text     string
	children []*element
}

func newElement(start xml.StartElement, line int) *element {
	return &element{name: start.Name.Local, key: fold(start.Name.Local), line: line, attrs: start.Attr}
}

// fold keeps a name's letters and digits, in lower case.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func (e *element) is(name string) bool { return e.key == fold(name) }

// label is the name, short enough for a message.
func (e *element) label() string { return fmt.Sprintf("%.40s", e.name) }

func (e *element) attr(name string) string {
	for _, a := range e.attrs {
		if strings.EqualFold(a.Name.Local, name) || fold(a.Name.Local) == fold(name) {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// all returns the elements inside e that have one of the names, at any depth.
func (e *element) all(names ...string) []*element {
	keys := make([]string, len(names))
	for i, name := range names {
		keys[i] = fold(name)
	}
	return e.collect(nil, keys)
}

func (e *element) collect(found []*element, keys []string) []*element {
	for _, child := range e.children {
		if slices.Contains(keys, child.key) {
			found = append(found, child)
		}
		found = child.collect(found, keys)
	}
	return found
}

// outermost is all, without the elements that lie inside another of those found.
func (e *element) outermost(names ...string) []*element {
	var found []*element
	for _, child := range e.children {
		if slices.ContainsFunc(names, child.is) {
			found = append(found, child)
		} else {
			found = append(found, child.outermost(names...)...)
		}
	}
	return found
}
