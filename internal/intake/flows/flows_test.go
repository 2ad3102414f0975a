package flows_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// disk counts what is read, and fails past an offset.
type disk struct {
	io.ReaderAt
	read, failsAt int64
}

var errDisk = errors.New("bad sector")

func (d *disk) ReadAt(p []byte, offset int64) (int, error) {
	if d.failsAt > 0 && offset+int64(len(p)) > d.failsAt {
		return 0, errDisk
	}
	d.read += int64(len(p))
	return d.ReaderAt.ReadAt(p, offset)
}

func TestOrdinaryFilesAreLeftAloneAndLittleRead(t *testing.T) {
	for _, content := range []string{
		"",
		"offer: x\nname: <b>\n",
		"<<: {offer: x}\n",
		"index,date,value,unit\nPUN,2026-01-01,100,EUR/MWh\n",
		"point,date,kind,reading\n" + strings.Repeat(pod+",2026-01-31,actual,100\n", 200_000),
		workbook(t, "Letture", [][]any{{"pod", "giorno", "lettura"}, {pod, "31/01/2026", 100}}),
		"PK\x03\x04 damaged",
	} {
		f := fileOf("file", content)
		d := &disk{ReaderAt: f.Data}
		f.Data = d
		if _, recognised, err := flows.Read(f, input.Options{}, &imported{}); recognised || err != nil || d.read > 256<<10 {
			t.Errorf("%.30q: recognised %v, error %v, %d bytes read", content, recognised, err, d.read)
		}
	}
}

func samples(t testing.TB) []string {
	return []string{
		fixture(t, "pno.xml"), fixture(t, "tgl.xml"), fixture(t, "igmg.xml"), fixture(t, "parameters.csv"),
		gmeDay("20260329", 23),
		powerFlow("PDO2G", october+actual(register+ea(25, 2, 1, 12, "1")+ea(25, 3, 9, 20, "2"))),
		powerFlow("RFO", march+tag("Motivazione", "3")),
		curveHeader() + curveRow("25/10/2026", 1, 12, "1") + curveRow("25/10/2026", 9, 96, "2"),
	}
}

func TestErrorsOfTheSinkAndTheDiskAreNotProblems(t *testing.T) {
	full := errors.New("database full")
	for _, content := range samples(t) {
		sink := &imported{err: full}
		res, _, err := flows.Read(fileOf(paramsName, content), forPoint, sink)
		if !errors.Is(err, full) || len(sink.rows) != 1 || len(res.Problems) > 0 {
			t.Errorf("%.60q: error %v after %d values, problems %v", content, err, len(sink.rows), res.Problems)
		}
		f := fileOf(paramsName, content+strings.Repeat("\n", 100_000))
		f.Data = &disk{ReaderAt: f.Data, failsAt: 90_000}
		if _, _, err := flows.Read(f, forPoint, &imported{}); !errors.Is(err, errDisk) {
			t.Errorf("%.60q: error %v", content, err)
		}
	}
}

// checkAnyFile holds for every file: nothing passes in silence, and the sink gets only values fit to bill.
func checkAnyFile(t *testing.T, content string) {
	m := &imported{}
	res, recognised, err := flows.Read(fileOf(paramsName, content), forPoint, m)
	switch {
	case err != nil:
		t.Fatal(err)
	case res.Good != len(m.rows), !recognised && res.Good > 0, res.Bad > 0 && len(res.Problems) == 0:
		t.Errorf("recognised %v with %d values: %+v", recognised, len(m.rows), res)
	case recognised && res.Good == 0 && len(res.Problems) == 0:
		t.Error("the file gave neither values nor problems")
	}
	for _, c := range m.curves {
		if !c.Cancelled && (len(c.Quarters) != indices.QuartersIn(c.Date) || slices.Min(c.Quarters) < billing.CurveGap) {
			t.Errorf("curve %v", c)
		}
	}
	for _, d := range m.days {
		if n := indices.QuartersIn(d.Date); len(d.Prices) != n && len(d.Prices) != n/4 {
			t.Errorf("%s has %d prices", d.Date, len(d.Prices))
		}
	}
	for _, r := range m.readings {
		if r.Point == "" || r.Date == 0 || r.Kind == "" || !r.Cancelled && r.Registers == (billing.Registers{}) {
			t.Errorf("reading %+v", r)
		}
	}
}

func fuzz(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(checkAnyFile)
}

func FuzzPowerFlow(f *testing.F) { fuzz(f, samples(f)[0], samples(f)[5], samples(f)[6]) }
func FuzzGasFlow(f *testing.F)   { fuzz(f, fixture(f, "tgl.xml"), fixture(f, "igmg.xml")) }
func FuzzLoadCurve(f *testing.F) {
	fuzz(f, samples(f)[7], curveHeader()+curveRow("29/03/2026", 13, 96, "1"))
}
func FuzzParameters(f *testing.F) {
	fuzz(f, fixture(f, "parameters.csv"), paramsHeader+"qt,0.1,\niva_f1,0.1,\n")
}

func FuzzGMEPrices(f *testing.F) {
	fuzz(f, gmeDay("20260329", 23), "Data;Ora;Periodo;PUN\n20260101;1;1;100,5\n", workbook(f, "Prezzi-Prices", [][]any{{"Data", "Ora", "PUN"}, {20260101, 1, 1.5}}))
}

// Italy's clock has changed at other hours and by other amounts in the past.
func TestCurvesOfDistantYears(t *testing.T) {
	for _, date := range []string{"01/01/1900", "03/06/1916", "04/06/1916", "30/09/1916", "22/05/1966", "25/09/1966", "31/12/9999"} {
		checkAnyFile(t, curveHeader()+curveRow(date, 13, 96, "1"))
	}
}
