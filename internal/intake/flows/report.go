package flows

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// fault is bad content at a place in the file.
type fault struct{ input.Problem }

func (f *fault) Error() string { return f.Message }

func faultAt(row int, column, format string, args ...any) error {
	return &fault{input.Problem{Row: row, Column: column, Message: fmt.Sprintf(format, args...)}}
}

func problemOf(err error) input.Problem {
	if f, ok := errors.AsType[*fault](err); ok {
		return f.Problem
	}
	if f, ok := errors.AsType[*table.FormatError](err); ok {
		return input.Problem{Row: f.Row, Message: err.Error()}
	}
	return input.Problem{Message: err.Error()}
}

// sinkError carries the sink's error out of a parser, apart from errors of content.
type sinkError struct{ error }

// reader is the reading of one file.
type reader struct {
	file   input.File
	opts   input.Options
	sink   input.Sink
	result input.Result
	warned map[string]bool
}

// give hands one value to a method of the sink.
func give[T any](r *reader, row int, to func(int, T) error, value T) error {
	if err := to(row, value); err != nil {
		return sinkError{err}
	}
	r.result.Good++
	return nil
}

// accepts reports whether the record at row is to be imported. It refuses one
// that could not be read, or that the caller has found bad.
func (r *reader) accepts(row int, err error) bool {
	if p, refused := r.opts.Refused[row]; refused && err == nil {
		p.Row = row
		err = &fault{p}
	}
	if err == nil {
		return true
	}
	r.result.Bad++
	if len(r.result.Problems) < input.MaxProblems {
		r.result.Problems = append(r.result.Problems, problemOf(err))
	}
	return false
}

// refuseFile records why none of the file can be used. No records count as bad,
// because skipping them would not leave a file to import.
func (r *reader) refuseFile(err error) {
	problems := slices.Insert(r.result.Problems, 0, problemOf(err))
	r.result.Problems, r.result.Bad = problems[:min(len(problems), input.MaxProblems)], 0
}

// warn keeps each message once.
func (r *reader) warn(row int, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if r.warned[message] || len(r.result.Warnings) == input.MaxProblems {
		return
	}
	r.warned[message] = true
	r.result.Warnings = append(r.result.Warnings, input.Problem{Row: row, Message: message})
}
