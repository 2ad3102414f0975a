package templates

import "encoding/xml"

// The parts of FatturaPA 1.2.3 that are written, in the schema's order. Every
// value is text, so that the checks see exactly what the SDI will.

type fpaFile struct {
	XMLName   xml.Name
	Namespace string `xml:"xmlns:p,attr"`
	Version   string `xml:"versione,attr"`

	Transmission fpaTransmission `xml:"FatturaElettronicaHeader>DatiTrasmissione"`
	Seller       fpaParty        `xml:"FatturaElettronicaHeader>CedentePrestatore"`
	Buyer        fpaParty        `xml:"FatturaElettronicaHeader>CessionarioCommittente"`
	Body         fpaBody         `xml:"FatturaElettronicaBody"`
}

type fpaTransmission struct {
	Sender      fpaTaxID `xml:"IdTrasmittente"`
	Progressive string   `xml:"ProgressivoInvio"`
	Format      string   `xml:"FormatoTrasmissione"`
	Recipient   string   `xml:"CodiceDestinatario"`
	PEC         string   `xml:"PECDestinatario,omitempty"`
}

type fpaTaxID struct {
	Country string `xml:"IdPaese"`
	Code    string `xml:"IdCodice"`
}

type fpaParty struct {
	VATNumber *fpaTaxID `xml:"DatiAnagrafici>IdFiscaleIVA"`
	TaxCode   string    `xml:"DatiAnagrafici>CodiceFiscale,omitempty"`
	Name      string    `xml:"DatiAnagrafici>Anagrafica>Denominazione"`
	Regime    string    `xml:"DatiAnagrafici>RegimeFiscale,omitempty"`
	Address   string    `xml:"Sede>Indirizzo"`
	Postcode  string    `xml:"Sede>CAP"`
	City      string    `xml:"Sede>Comune"`
	Province  string    `xml:"Sede>Provincia,omitempty"`
	Country   string    `xml:"Sede>Nazione"`
	REA       *fpaREA   `xml:"IscrizioneREA"`
}

type fpaREA struct {
	Office      string `xml:"Ufficio"`
	Number      string `xml:"NumeroREA"`
	Capital     string `xml:"CapitaleSociale,omitempty"`
	Holders     string `xml:"SocioUnico,omitempty"`
	Liquidation string `xml:"StatoLiquidazione"`
}

type fpaBody struct {
	Head      fpaHead      `xml:"DatiGenerali>DatiGeneraliDocumento"`
	Contract  *fpaContract `xml:"DatiGenerali>DatiContratto"`
	Linked    []fpaLink    `xml:"DatiGenerali>DatiFattureCollegate"`
	Lines     []fpaLine    `xml:"DatiBeniServizi>DettaglioLinee"`
	Summaries []fpaSummary `xml:"DatiBeniServizi>DatiRiepilogo"`
	Payment   fpaPayment   `xml:"DatiPagamento"`
}

type fpaHead struct {
	Type     string    `xml:"TipoDocumento"`
	Currency string    `xml:"Divisa"`
	Date     string    `xml:"Data"`
	Number   string    `xml:"Numero"`
	Stamp    *fpaStamp `xml:"DatiBollo"`
	Total    string    `xml:"ImportoTotaleDocumento"`
	Reasons  []string  `xml:"Causale"`
}

type fpaStamp struct {
	Virtual string `xml:"BolloVirtuale"`
	Amount  string `xml:"ImportoBollo"`
}

type fpaContract struct {
	ID  string `xml:"IdDocumento"`
	CUP string `xml:"CodiceCUP,omitempty"`
	CIG string `xml:"CodiceCIG,omitempty"`
}

type fpaLink struct {
	Number string `xml:"IdDocumento"`
	Date   string `xml:"Data"`
}

type fpaLine struct {
	Number      int    `xml:"NumeroLinea"`
	PointKind   string `xml:"CodiceArticolo>CodiceTipo"`
	Point       string `xml:"CodiceArticolo>CodiceValore"`
	Description string `xml:"Descrizione"`
	Quantity    string `xml:"Quantita,omitempty"`
	Unit        string `xml:"UnitaMisura,omitempty"`
	From        string `xml:"DataInizioPeriodo"`
	To          string `xml:"DataFinePeriodo"`
	UnitPrice   string `xml:"PrezzoUnitario"`
	Amount      string `xml:"PrezzoTotale"`
	Rate        string `xml:"AliquotaIVA"`
	Nature      string `xml:"Natura,omitempty"`
}

type fpaSummary struct {
	Rate       string `xml:"AliquotaIVA"`
	Nature     string `xml:"Natura,omitempty"`
	Taxable    string `xml:"ImponibileImporto"`
	Tax        string `xml:"Imposta"`
	Chargeable string `xml:"EsigibilitaIVA,omitempty"`
	Law        string `xml:"RiferimentoNormativo,omitempty"`
}

type fpaPayment struct {
	Terms  string `xml:"CondizioniPagamento"`
	Method string `xml:"DettaglioPagamento>ModalitaPagamento"`
	Due    string `xml:"DettaglioPagamento>DataScadenzaPagamento"`
	Amount string `xml:"DettaglioPagamento>ImportoPagamento"`
	IBAN   string `xml:"DettaglioPagamento>IBAN,omitempty"`
}
