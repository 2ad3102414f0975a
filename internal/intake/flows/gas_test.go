package flows_test

import (
	"strings"
	"testing"
)

func TestGasReadings(t *testing.T) {
	for _, code := range []string{"TML", "TGL", "TMV", "SWG1"} {
		m := readXML(t, strings.Replace(fixture(t, "tgl.xml"), "TGL", code, 1)).clean(t)
		same(t, m.readingLines(),
			"00880000000001 date:2026-02-27,kind:actual,reading:12000,converter:12400,meter:00123,c:1.027235",
			"00880000000001 date:2026-02-28,kind:estimated,reading:12010,converter:12411,meter:00123,c:1.027235",
			"00880000000002 date:2026-02-26,kind:self,reading:750,c:1.02")
		same(t, m.rows, 7, 11, 18)
	}
}

func TestZerosAreNotAConverter(t *testing.T) {
	m := readXML(t, strings.Replace(fixture(t, "tgl.xml"), "<let_tot_conv/>", tag("let_tot_conv", "000000000"), 1)).clean(t)
	same(t, m.readingLines()[2:], "00880000000002 date:2026-02-26,kind:self,reading:750,c:1.02")
	m.warns(t, "no converter")
}

func TestGasMeterChange(t *testing.T) {
	same(t, readXML(t, fixture(t, "igmg.xml")).clean(t).readingLines(),
		"00880000000001 date:2026-02-12,kind:actual,event:removed,reading:11900,meter:OLD1,c:1.027235",
		"00880000000001 date:2026-02-12,kind:actual,event:installed,reading:0,meter:NEW1,c:1")
}

func TestBadGasRecords(t *testing.T) {
	for _, c := range []struct {
		file, old, with, message string
		good                     int
	}{
		{"tgl.xml", "00880000000001", "880000000001", "is not a PDR", 1},
		{"tgl.xml", "1,027235", "0", "must be above zero", 1},
		{"tgl.xml", "27/02/2026", "", "row 7, column data_comp: 00880000000001: missing", 2},
		{"tgl.xml", "000000750", "", "column let_tot_prel: 00880000000002: missing", 2},
		{"tgl.xml", "DatiLettura", "Altro", "there is no DatiLettura", 2},
		{"igmg.xml", "Post-int", "Altro", "needs one Post-int", 0},
		{"igmg.xml", ">000000000<", "><", "column let_misuratore: 00880000000001: missing", 0},
	} {
		m := readXML(t, strings.ReplaceAll(fixture(t, c.file), c.old, c.with))
		if m.refused(t, 1, c.message); m.Good != c.good {
			t.Errorf("%s: %d good, want %d", c.message, m.Good, c.good)
		}
	}
}
