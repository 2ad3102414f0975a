package demo

import (
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// statement is the entries of a camt.053, with only the elements that bolletta reads.
type statement struct{ entries strings.Builder }

func (s *statement) add(day civil.Day, amount, direction, family, details string) {
	fmt.Fprintf(&s.entries, `<Ntry><Amt Ccy="EUR">%s</Amt><CdtDbtInd>%s</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>%s</Dt></BookgDt>
  <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>%s</Cd></Fmly></Domn></BkTxCd>
  <NtryDtls><TxDtls>%s</TxDtls></NtryDtls></Ntry>
`, amount, direction, day, family, details)
}

func (s *statement) collected(d *store.DirectDebit) {
	s.add(d.Collected, d.Amount.String(), "CRDT", "IDDT", "<Refs><EndToEndId>"+d.ID+"</EndToEndId></Refs>")
}

// returned takes a debit back for lack of funds.
func (s *statement) returned(d *store.DirectDebit) {
	s.add((d.Collected + 1).BankDay(), d.Amount.String(), "DBIT", "IDDT", "<Refs><EndToEndId>"+d.ID+"</EndToEndId></Refs><RtrInf><Rsn><Cd>AM04</Cd></Rsn></RtrInf>")
}

func (s *statement) transfer(day civil.Day, amount, payer, text string) {
	s.add(day, amount, "CRDT", "RCDT", "<RltdPties><Dbtr><Nm>"+payer+"</Nm></Dbtr></RltdPties><RmtInf><Ustrd>"+text+"</Ustrd></RmtInf>")
}

func (s *statement) file() []byte {
	return fmt.Appendf(nil, "<Document xmlns=\"urn:iso:std:iso:20022:tech:xsd:camt.053.001.02\"><BkToCstmrStmt><Stmt>\n%s</Stmt></BkToCstmrStmt></Document>\n", &s.entries)
}

// receipt returns the SDI's answer to a file, and its name.
func receipt(file string, day civil.Day, rejected bool) (name string, text []byte) {
	suffix, root, why := "RC", "RicevutaConsegna", ""
	if rejected {
		suffix, root = "NS", "RicevutaScarto"
		why = "<ListaErrori><Errore><Codice>00311</Codice><Descrizione>CodiceDestinatario non valido</Descrizione></Errore></ListaErrori>"
	}
	return strings.TrimSuffix(file, ".xml") + "_" + suffix + "_001.xml",
		fmt.Appendf(nil, "<%s><NomeFile>%s</NomeFile><DataOraRicezione>%sT09:00:00</DataOraRicezione>%s</%[1]s>\n", root, file, day, why)
}
