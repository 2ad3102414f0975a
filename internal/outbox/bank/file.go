package bank

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

const (
	envelopeSpace = ` xmlns="urn:CBI:xsd:CBIBdySDDReq.00.01.01"`
	logicalSpace  = ` xmlns="urn:CBI:xsd:CBISDDReqLogMsg.00.01.01"`
	isoSpace      = ` xmlns="urn:iso:std:iso:20022:tech:xsd:pain.008.001.08"`
)

var spelled = strings.NewReplacer("&", "+", "’", "'", "‘", "'", "`", "'", `"`, "'", "_", "-", "–", "-", "ß", "ss", "æ", "ae", "Æ", "AE",
	"œ", "oe", "Œ", "OE", "ø", "o", "Ø", "O", "ł", "l", "Ł", "L", "đ", "d", "Đ", "D", "ı", "i")

// sepa returns up to so many characters of a text, in the set that every bank takes. None of those needs escaping in XML.
func sepa(text string, most int) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("/-?:().,'+", r)):
			return r
		}
		return ' '
	}, spelled.Replace(norm.NFKD.String(text)))
	plain = strings.Join(strings.Fields(plain), " ")
	return cmp.Or(strings.TrimSpace(plain[:min(most, len(plain))]), "NOTPROVIDED")
}

// fileWriter writes XML an element at a time. Its buffer keeps the first error.
type fileWriter struct {
	*bufio.Writer
	file   *store.DebitFile
	iso    bool
	space  string // of the header and each batch
	opened []string
	count  int
}

// open starts the elements of a path. Each may have attributes, after a space.
func (w *fileWriter) open(path string) (depth int) {
	depth = len(w.opened)
	for tag := range strings.SplitSeq(path, "/") {
		name, _, _ := strings.Cut(tag, " ")
		fmt.Fprintf(w, "%*s<%s>\n", len(w.opened), "", tag)
		w.opened = append(w.opened, name)
	}
	return depth
}

func (w *fileWriter) closeTo(depth int) {
	for n := len(w.opened) - 1; n >= depth; n-- {
		fmt.Fprintf(w, "%*s</%s>\n", n, "", w.opened[n])
	}
	w.opened = w.opened[:depth]
}

// put writes a value at the end of a path.
func (w *fileWriter) put(path, value string) {
	depth := len(w.opened)
	if at := strings.LastIndexByte(path, '/'); at >= 0 {
		w.open(path[:at])
		path = path[at+1:]
	}
	name, _, _ := strings.Cut(path, " ")
	fmt.Fprintf(w, "%*s<%s>%s</%s>\n", len(w.opened), "", path, sepa(value, 140), name)
	w.closeTo(depth)
}

// write writes a file in flat memory. Debits gives those of a batch.
func write(out io.Writer, file *store.DebitFile, batches []store.DebitBatch, debits func(batch string, each func(*store.DirectDebit)) error) error {
	w := &fileWriter{Writer: bufio.NewWriterSize(out, 1<<16), file: file}
	fmt.Fprintln(w, `<?xml version="1.0" encoding="UTF-8"?>`)
	switch settings.DebitFormat(file.Format) {
	case settings.Pain008:
		w.iso = true
		w.open("Document" + isoSpace + "/CstmrDrctDbtInitn")
	case settings.CBIBare:
		w.open("CBISDDReqLogMsg" + logicalSpace)
	default:
		w.space = logicalSpace
		w.open("CBIBdySDDReq" + envelopeSpace + "/PhyMsgInf")
		w.put("PhyMsgTpCd", "INC-SDD"+string(file.Scheme[0])+"-01")
		w.put("NbOfLogMsg", "1")
		w.closeTo(1)
		w.open("CBIEnvelSDDReqLogMsg/CBISDDReqLogMsg")
	}
	w.header(total(batches))
	for _, batch := range batches {
		depth := w.open("PmtInf" + w.space)
		w.batch(batch)
		if err := debits(batch.ID, w.debit); err != nil {
			return err
		}
		w.closeTo(depth)
	}
	w.closeTo(0)
	return w.Flush()
}

func total(batches []store.DebitBatch) (count int, sum billing.Money) {
	for _, batch := range batches {
		count, sum = count+batch.Count, sum.Plus(batch.Sum)
	}
	return count, sum
}

func (w *fileWriter) header(count int, sum billing.Money) {
	defer w.closeTo(w.open("GrpHdr" + w.space))
	w.put("MsgId", w.file.ID)
	w.put("CreDtTm", w.file.Created.Format(time.RFC3339))
	w.put("NbOfTxs", strconv.Itoa(count))
	w.put("CtrlSum", sum.String())
	w.open("InitgPty")
	if w.put("Nm", sepa(w.file.Creditor, 70)); w.file.CUC != "" {
		w.open("Id/OrgId/Othr")
		w.put("Id", w.file.CUC)
		w.put("Issr", "CBI")
	}
}

func (w *fileWriter) batch(b store.DebitBatch) {
	w.put("PmtInfId", b.ID)
	if w.put("PmtMtd", "DD"); w.iso {
		w.put("NbOfTxs", strconv.Itoa(b.Count))
		w.put("CtrlSum", b.Sum.String())
	}
	depth := w.open("PmtTpInf")
	w.put("SvcLvl/Cd", "SEPA")
	w.put("LclInstrm/Cd", string(w.file.Scheme))
	w.put("SeqTp", "RCUR")
	w.closeTo(depth)
	w.put("ReqdColltnDt", b.Collected.String())
	w.put("Cdtr/Nm", sepa(w.file.Creditor, 70))
	if w.put("CdtrAcct/Id/IBAN", w.file.IBAN); w.iso {
		w.put("CdtrAgt/FinInstnId/Othr/Id", "NOTPROVIDED")
	} else {
		w.put("CdtrAgt/FinInstnId/ClrSysMmbId/MmbId", w.file.IBAN[5:10])
	}
	w.put("ChrgBr", "SLEV")
	if w.open("CdtrSchmeId"); !w.iso {
		w.put("Nm", sepa(w.file.Creditor, 70))
	}
	w.open("Id/PrvtId/Othr")
	w.put("Id", w.file.CreditorID)
	w.put("SchmeNm/Prtry", "SEPA")
	w.closeTo(depth)
}

func (w *fileWriter) debit(d *store.DirectDebit) {
	defer w.closeTo(w.open("DrctDbtTxInf"))
	w.count++
	depth := w.open("PmtId")
	w.put("InstrId", strconv.Itoa(w.count))
	w.put("EndToEndId", d.ID)
	w.closeTo(depth)
	w.put(`InstdAmt Ccy="EUR"`, d.Amount.String())
	w.open("DrctDbtTx/MndtRltdInf")
	w.put("MndtId", d.Mandate.ID)
	if w.put("DtOfSgntr", d.Mandate.Signed.String()); d.Amended {
		w.put("AmdmntInd", "true")
		w.put("AmdmntInfDtls/OrgnlDbtrAcct/Id/Othr/Id", "SMNDA")
	}
	if w.closeTo(depth); w.iso {
		w.put("DbtrAgt/FinInstnId/Othr/Id", "NOTPROVIDED")
	}
	w.open("Dbtr")
	if w.put("Nm", sepa(d.Holder, 70)); d.Address != nil {
		w.open("PstlAdr")
		w.put("StrtNm", sepa(d.Address.Street, 70))
		w.put("PstCd", sepa(d.Address.Postcode, 16))
		w.put("TwnNm", sepa(d.Address.City, 35))
		w.put("Ctry", "IT")
	}
	w.closeTo(depth)
	w.put("DbtrAcct/Id/IBAN", d.Mandate.IBAN)
	w.put("RmtInf/Ustrd", d.Text)
}
