package table

import (
	"errors"
	"io"
)

// sharedStrings are the texts that a workbook's cells refer to. They are read
// only as far as they are asked for, so that finding a header costs little.
type sharedStrings struct {
	part   io.ReadCloser // nil once it is all read
	stream *xmlStream
	// The texts lie end to end, at a fraction of the memory of a slice of them.
	texts []byte
	ends  []uint32
	err   error
}

// readTo reads on until text i is known, or the part ends.
func (s *sharedStrings) readTo(i int) error {
	var item rawCell
	for s.part != nil && i >= len(s.ends) {
		if !s.stream.next() {
			s.part, s.err = nil, errors.Join(s.stream.err, s.part.Close())
		} else if s.stream.opens("si") {
			item.read(s.stream)
			s.texts = append(s.texts, item.inline...)
			s.ends = append(s.ends, uint32(len(s.texts)))
		}
	}
	return s.err
}

func (s *sharedStrings) get(i int) (string, error) {
	if err := s.readTo(i); err != nil {
		return "", err
	}
	if i < 0 || i >= len(s.ends) {
		return "", errors.New("a cell refers to a text that is not there")
	}
	start := uint32(0)
	if i > 0 {
		start = s.ends[i-1]
	}
	return string(s.texts[start:s.ends[i]]), nil
}
