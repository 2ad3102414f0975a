package flows_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/tariffs"
)

const pod = "IT001E00000001"

// imported is a sink that keeps what it gets. The methods that flows must not call are left nil.
type imported struct {
	input.Sink
	input.Result
	rows     []int
	readings []billing.Reading
	curves   []billing.CurveDay
	rates    []tariffs.Rate
	values   []indices.Value
	days     []indices.Day
	err      error
}

func keep[T any](m *imported, list *[]T, row int, value T) error {
	m.rows, *list = append(m.rows, row), append(*list, value)
	return m.err
}

func (m *imported) Reading(row int, r billing.Reading) error { return keep(m, &m.readings, row, r) }
func (m *imported) Curve(row int, c billing.CurveDay) error  { return keep(m, &m.curves, row, c) }
func (m *imported) Rate(row int, r tariffs.Rate) error       { return keep(m, &m.rates, row, r) }
func (m *imported) Index(row int, v indices.Value) error     { return keep(m, &m.values, row, v) }
func (m *imported) IndexDay(row int, d indices.Day) error    { return keep(m, &m.days, row, d) }

func fileOf(name, content string) input.File {
	return input.File{Name: name, Size: int64(len(content)), Data: strings.NewReader(content)}
}

func load(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func fixture(t testing.TB, name string) string { return load(t, filepath.Join("testdata", name)) }

func read(t *testing.T, name, content string, opts input.Options) *imported {
	t.Helper()
	m := &imported{}
	result, recognised, err := flows.Read(fileOf(name, content), opts, m)
	if err != nil || !recognised {
		t.Fatalf("%s: recognised %v, error %v", name, recognised, err)
	}
	if m.Result = result; result.Good != len(m.rows) {
		t.Errorf("%s: %d values counted, %d given", name, result.Good, len(m.rows))
	}
	return m
}

func readXML(t *testing.T, content string) *imported {
	t.Helper()
	return read(t, "flow.xml", content, input.Options{})
}

func lines(problems []input.Problem) string {
	var all []string
	for _, p := range problems {
		all = append(all, p.In("file"))
	}
	return strings.Join(all, "\n")
}

func (m *imported) clean(t *testing.T) *imported {
	t.Helper()
	if len(m.Problems) > 0 || m.Bad > 0 {
		t.Fatalf("%d bad:\n%s", m.Bad, lines(m.Problems))
	}
	return m
}

func (m *imported) refused(t *testing.T, bad int, message string) {
	t.Helper()
	if m.Bad != bad || !strings.Contains(lines(m.Problems), message) {
		t.Errorf("got %d bad:\n%s\nwant %d and %q", m.Bad, lines(m.Problems), bad, message)
	}
}

func (m *imported) warns(t *testing.T, message string) {
	t.Helper()
	if !strings.Contains(lines(m.Warnings), message) {
		t.Errorf("warnings:\n%s\nwant %q", lines(m.Warnings), message)
	}
}

// readingLines writes each reading as its point and its JSON, without the quotes.
func (m *imported) readingLines() []string {
	var all []string
	for _, r := range m.readings {
		text, _ := json.Marshal(r)
		all = append(all, r.Point+" "+string(bytes.ReplaceAll(text[1:len(text)-1], []byte(`"`), nil)))
	}
	return all
}

// curveLines writes each day as runs of equal quarter-hours, in Wh.
func (m *imported) curveLines() []string {
	var all []string
	for _, c := range m.curves {
		line := fmt.Sprint(c.Date, " ", c.Kind)
		if c.Cancelled {
			line += " cancelled"
		}
		for from, to := 0, 0; from < len(c.Quarters); from = to {
			for to < len(c.Quarters) && c.Quarters[to] == c.Quarters[from] {
				to++
			}
			if c.Quarters[from] == billing.CurveGap {
				line += fmt.Sprintf(" %d×gap", to-from)
			} else {
				line += fmt.Sprintf(" %d×%d", to-from, c.Quarters[from]/1000)
			}
		}
		all = append(all, line)
	}
	return all
}

func same[T any](t *testing.T, got []T, want ...T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
