package input_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/tariffs"
)

// sink gives every value to one function.
type sink func(row int, value any) error

func (s sink) Terms(row int, v billing.Terms) error     { return s(row, v) }
func (s sink) Reading(row int, v billing.Reading) error { return s(row, v) }
func (s sink) Curve(row int, v billing.CurveDay) error  { return s(row, v) }
func (s sink) Extra(row int, v billing.Extra) error     { return s(row, v) }
func (s sink) Payment(row int, v billing.Payment) error { return s(row, v) }
func (s sink) PCS(row int, v billing.PlantPCS) error    { return s(row, v) }
func (s sink) Profile(row int, v billing.Profile) error { return s(row, v) }
func (s sink) Offer(row int, v *tariffs.Offer) error    { return s(row, v) }
func (s sink) Rate(row int, v tariffs.Rate) error       { return s(row, v) }
func (s sink) ECBRate(row int, v tariffs.ECBRate) error { return s(row, v) }
func (s sink) Index(row int, v indices.Value) error     { return s(row, v) }
func (s sink) IndexDay(row int, v indices.Day) error    { return s(row, v) }

func (s sink) LegalInterest(row int, v tariffs.ECBRate) error { return s(row, v) }

func fileOf(content string) input.File {
	return input.File{Name: "file", Size: int64(len(content)), Data: strings.NewReader(content)}
}

// read returns the result, and each value as a line of JSON.
func read(t testing.TB, content string, opts input.Options) (input.Result, string) {
	t.Helper()
	var values bytes.Buffer
	result, err := input.Read(fileOf(content), opts, sink(func(_ int, value any) error {
		if r, ok := value.(billing.Reading); ok {
			fmt.Fprint(&values, r.Point, " ")
		}
		return json.NewEncoder(&values).Encode(value)
	}))
	if err != nil {
		t.Fatal(err)
	}
	return result, values.String()
}

// readClean is read for a file that must have no problem.
func readClean(t testing.TB, content string) string {
	t.Helper()
	result, values := read(t, content, input.Options{})
	if len(result.Problems) > 0 || result.Good == 0 {
		t.Fatalf("%d good rows, and problems:\n%s", result.Good, lines(result.Problems))
	}
	return values
}

func lines(problems []input.Problem) string {
	var all []string
	for _, p := range problems {
		all = append(all, p.In("file"))
	}
	return strings.Join(all, "\n")
}

func contentOf(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTheProjectsOwnFilesReadCleanly(t *testing.T) {
	for _, pattern := range []string{
		"../../../testdata/cases/*/*.csv", "../../../testdata/cases/*/*.yaml", "../../files/examples/offers/*.yaml",
		"../../../tariffs/data/rates.csv", "../../../tariffs/data/ecb-rate.csv", "../../../indices/data/*.csv",
	} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			if filepath.Base(path) == "bolletta.yaml" {
				continue
			}
			result, _ := read(t, contentOf(t, path), input.Options{})
			if strings.Contains(path, "real-enel") && filepath.Ext(path) == ".yaml" {
				result.Warnings = nil // the bill that it comes from has no price for a single-rate meter
			}
			if result.Good == 0 || len(result.Problems)+len(result.Warnings) > 0 {
				t.Errorf("%s: %d good\n%s\n%s", path, result.Good, lines(result.Problems), lines(result.Warnings))
			}
		}
	}
}
