package flows_test

import (
	"regexp"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	content, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestXMLInAnyEncodingCaseOrNamespace(t *testing.T) {
	plain := strings.NewReplacer("OLD1", "N°1€", ` encoding="UTF-8"`, "").Replace(fixture(t, "igmg.xml"))
	declared := func(name string) string { return strings.Replace(plain, "?>", ` encoding="`+name+`"?>`, 1) }
	names := regexp.MustCompile(`(</?)([A-Za-z_-]+)`)
	want := readXML(t, plain).clean(t).readingLines()
	for name, content := range map[string]string{
		"mark":             "\uFEFF" + plain,
		"CRLF":             "\r\n" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"Windows-1252":     encoded(t, charmap.Windows1252, declared("windows-1252")),
		"undeclared 1252":  encoded(t, charmap.Windows1252, plain),
		"Latin-9":          encoded(t, charmap.ISO8859_15, declared("ISO-8859-15")),
		"UTF-16":           encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), declared("UTF-16")),
		"unmarked UTF-16":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"falsely declared": declared("utf-16"),
		"capitals":         names.ReplaceAllStringFunc(plain, strings.ToUpper),
		"prefixes":         names.ReplaceAllString(plain, "${1}n:$2"),
		"CDATA and spaces": strings.Replace(plain, "000011900", "\n <![CDATA[000011900]]><!-- old --> ", 1),
	} {
		t.Run(name, func(t *testing.T) { same(t, readXML(t, content).clean(t).readingLines(), want...) })
	}
}

func TestXMLRefusedAsAWhole(t *testing.T) {
	good := fixture(t, "pno.xml")
	for message, content := range map[string]string{
		"SMIS (a power meter change) is not understood": powerFlow("SMIS", ""),
		"SOF holds master data":                         powerFlow("SOF", ""),
		"F2G holds master data":                         powerFlow("f2g", ""),
		`"RML" is not understood`:                       `<FlussoMisure cod_flusso="RML"/>`,
		"has no CodFlusso":                              `<FlussoMisure/>`,
		"no DatiPod element":                            `<FlussoMisure CodFlusso="PNO"><DatiPdr/></FlussoMisure>`,
		"root element FatturaElettronica":               `<p:FatturaElettronica/>`,
		"the file has Quantita":                         `<NewDataSet><xs:schema/><Quantita/><Quantita/></NewDataSet>`,
		"an HTML page":                                  "<!DOCTYPE html>\n<html lang=it><body>Error<br></body></html>",
		"has no elements":                               `<?xml version="1.0"?>`,
		"row 19: the XML is damaged or cut short":       strings.Replace(good[:strings.LastIndex(good, "<DatiPod>")], "800,000", "bad", 1),
		"a second XML document":                         good + good,
		"not a known encoding":                          `<?xml version="1.0" encoding="x"?><a/>`,
		"invalid character entity":                      `<!DOCTYPE a [<!ENTITY e "x">]>` + powerFlow("PNO", "&e;"),
		"deeper than the limit":                         powerFlow("PNO", strings.Repeat("<a>", 100)),
		"longer than the limit of 4 MiB":                powerFlow("PNO", strings.Repeat("x", 5<<20)),
	} {
		readXML(t, content).refused(t, 0, message)
	}
}

func TestProblemsAreBoundedAndAllCounted(t *testing.T) {
	m := readXML(t, `<FlussoMisure CodFlusso="PNO">`+strings.Repeat("<DatiPod/>", 1500)+"</FlussoMisure>")
	if m.Bad != 1500 || len(m.Problems) != input.MaxProblems {
		t.Errorf("%d bad, %d problems", m.Bad, len(m.Problems))
	}
}

// heapSink notes the live heap at two readings far apart.
type heapSink struct {
	input.Sink
	count int
	heap  []int64
}

func (s *heapSink) Reading(int, billing.Reading) error {
	if s.count++; s.count == 100 || s.count == 20_000 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		s.heap = append(s.heap, int64(stats.HeapAlloc))
	}
	return nil
}

func TestFlowsAreStreamed(t *testing.T) {
	point := tag("DatiPod", tag("Pod", pod)+february+actual(register))
	sink := &heapSink{}
	content := `<FlussoMisure CodFlusso="PNO">` + strings.Repeat(point, 20_001) + "</FlussoMisure>"
	if _, _, err := flows.Read(fileOf("a.xml", content), input.Options{}, sink); err != nil {
		t.Fatal(err)
	}
	if len(sink.heap) != 2 || sink.heap[1]-sink.heap[0] > 256<<10 {
		t.Errorf("the heap went %v", sink.heap)
	}
}
