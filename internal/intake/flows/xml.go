package flows

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

var declaredEncoding = regexp.MustCompile(`^<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)`)

// xmlText returns the file as UTF-8. A declared code page is believed unless the
// file has a byte-order mark; which Unicode encoding it has, the bytes tell better.
func (r *reader) xmlText(head string) (io.Reader, error) {
	var first [1]byte
	if _, err := r.file.Open().Read(first[:]); err != nil {
		return nil, err
	}
	declared := declaredEncoding.FindStringSubmatch(head)
	if declared == nil || first[0] != '<' || strings.HasPrefix(strings.ToLower(declared[1]), "utf") {
		return table.Text(r.file.Data, r.file.Size)
	}
	codePage, err := htmlindex.Get(declared[1])
	if err != nil {
		return nil, faultAt(1, "", "%.40q is not a known encoding: save the file as UTF-8", declared[1])
	}
	return codePage.NewDecoder().Reader(r.file.Open()), nil
}

var webPage = regexp.MustCompile(`(?i)<(!doctype\s+html|html|head|body)[\s>]`)

// readXML reads a file whose text, which head begins, opens with a tag.
func (r *reader) readXML(head string) error {
	if webPage.MatchString(head) {
		return errors.New("this is an HTML page, not data: if it was downloaded, the site sent an error or a login page, so download it again")
	}
	text, err := r.xmlText(head)
	if err != nil {
		return err
	}
	stream := newXMLStream(text)
	root, err := stream.next()
	switch {
	case errors.Is(err, io.EOF):
		return errors.New("the XML has no elements: get the file again")
	case err != nil:
		return err
	case root.is("NewDataSet"):
		return r.readGMEDay(stream)
	case strings.HasPrefix(root.key, "listaofferte"):
		return errors.New("this is the Portale Offerte's catalogue of offers" + writeOffers)
	case root.is("FlussoIGMG"):
		r.result.Kind = input.GasFlow
		return stream.records(r.gasMeterChange, "DatiPdR")
	case root.is("FlussoMisure"):
		return r.readFlow(stream, strings.ToUpper(root.attr("CodFlusso")))
	}
	return fmt.Errorf("XML with the root element %s is not understood: only GME prices (NewDataSet), the SDI's receipts and SII flows (FlussoMisure, FlussoIGMG) are read", root.label())
}

var (
	gasFlows = []string{"TML", "TGL", "TMV", "SWG1"}
	// unbilledFlows hold a point's master data or its history under another supplier.
	unbilledFlows = []string{"SOF", "SNF", "SOS", "SNS", "S2G", "F2G"}
)

func (r *reader) readFlow(stream *xmlStream, code string) error {
	if flow, ok := powerFlowOf(code); ok {
		r.result.Kind = input.PowerFlow
		return stream.records(func(e *element) error { return r.powerPoint(flow, e) }, "DatiPod")
	}
	switch {
	case slices.Contains(gasFlows, code):
		r.result.Kind = input.GasFlow
		return stream.records(r.gasPoint, "DatiPdr")
	case slices.Contains(unbilledFlows, strings.TrimSuffix(code, "2G")) || slices.Contains(unbilledFlows, code):
		return fmt.Errorf("SII flow %s holds master data or history, not readings to bill: leave it out of the import", code)
	case code == "SMIS":
		return errors.New("SII flow SMIS (a power meter change) is not understood: import the change in a readings table, as two rows with the events removed and installed")
	case code == "":
		return errors.New("FlussoMisure has no CodFlusso or cod_flusso attribute to say which flow it is")
	}
	return fmt.Errorf("SII flow %.20q is not understood: if it holds readings to bill, import them in a readings table", code)
}
