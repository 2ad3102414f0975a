package input

import (
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/bolletta/bolletta/internal/files/table"
)

// Read gives the sink every good value of an offer or a table. Bad content goes
// into the result's Problems; the error is for failed reads, writes and sinks.
// A problem of the whole file leaves Bad at zero: skipping rows cannot mend it.
func Read(f File, opts Options, sink Sink) (Result, error) {
	mark, known := map[string]table.Mark{"": table.NoMark, "point": table.Point, "comma": table.Comma}[opts.Decimal]
	if !known {
		return Result{Problems: []Problem{{Message: fmt.Sprintf("--decimal is point or comma, not %q", opts.Decimal)}}}, nil
	}
	text, err := table.Text(f.Data, min(f.Size, 64<<10))
	if err != nil {
		return Result{}, err
	}
	head, err := io.ReadAll(text)
	if err != nil {
		return Result{}, err
	}
	if offerKey.Match(head) && !documentKey.Match(head) {
		return readOffer(f, opts, sink)
	}
	if settingsKey.Match(head) {
		return Result{Problems: []Problem{{Message: "this is a settings file, which is not imported: it belongs in the workspace as bolletta.yaml"}}}, nil
	}

	r := tableReader{opts: opts, sink: sink, mark: mark}
	err = r.read(f)
	if fault, ok := errors.AsType[*table.FormatError](err); ok && !r.sinkFailed {
		if fault.NoHeader {
			fault.Message += ": expected an offer, or a table of contracts, readings, indices, daily quotes, rates, PCS, profiles, extras, payments, ECB rates or legal interest"
		}
		r.refuseFile(Problem{Row: fault.Row, Message: fault.Message})
		err = nil
	}
	return r.result, err
}

var (
	offerKey    = regexp.MustCompile(`(?i)(^|[\r\n{])[ \t\x{A0}]*["']?(commodity|charges)["']?[ \t\x{A0}]*:|(^|[\r\n])offer:|"charges"\s*:`)
	documentKey = regexp.MustCompile(`"format":\s*\d`)
	settingsKey = regexp.MustCompile(`(?m)^supplier:\s*(#.*)?$`)
)

// warnOfEncoding says so when the encoding is a guess: no file declares its code page.
func (r *Result) warnOfEncoding(e table.Encoding) {
	if e == table.Windows1252 || e == table.Mixed {
		r.warn(Problem{Message: fmt.Sprintf("the file is not UTF-8, and was read as %s: if accented letters look wrong, save it as UTF-8", e)})
	}
}

func (r *Result) problem(p Problem) {
	if len(r.Problems) < MaxProblems {
		r.Problems = append(r.Problems, p)
	}
}

func (r *Result) warn(p Problem) {
	if len(r.Warnings) < MaxProblems {
		r.Warnings = append(r.Warnings, p)
	}
}
