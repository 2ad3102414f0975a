package templates

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/devkit/pdftest"
)

func TestEachKindOfBillSaysWhatItMust(t *testing.T) {
	p, docs := printerWith(t, Style{}), sampleBills(t)
	for name, c := range map[string]struct{ says, omits []string }{
		"ordinary": {
			says: []string{
				"Bolletta luce", "Mercato libero", "IBAN IT60 X054 2811 1010 0000 0123 456", "Segnalazione guasti 800 000 001", "31/12/2026",
				"Consumo annuo aggiornato", "Quota fissa 1 mese", "Quota potenza 3 kW", "Prezzo variabile",
				"Prezzo energia F2 PUN × (1 + perdite di rete) + 0,0198 €/kWh PUN = 0,123031 €/kWh 0,1551341 €/kWh",
				"televisione per uso privato – marzo 2026 9,00 €", "Componente ASOS", "31/01/2026 Rilevata", "28/02/2026 Rilevata",
			},
			omits: []string{"Stato dei pagamenti", "31/12/2025 Rilevata", "n.d.", "Totale ricalcoli"},
		},
		"cancellation":     {says: []string{"Nota di credito luce", "Annulla per intero", "Quota fissa -1 mese", "Riporto al documento successivo"}, omits: []string{"Letture e consumi", "Credito rimanente:"}},
		"replacement":      {says: []string{"Sostituisce il documento", "Riporto dai documenti precedenti", "non cambia né gli importi né le scadenze"}},
		"first instalment": {says: []string{"Come abbiamo fissato la rata", "Prezzo fisso", "Cuscinetto rata luce", "Nessuna scadenza"}},
		"forecast":         {says: []string{"La revisione annuale si avvicina", "Rata e costo reale, mese per mese"}},
		"review":           {says: []string{"Dalla prossima bolletta la rata sarà", "(880,84 € – 48,37 €) / 12 = 69,37 €"}},
		"closing":          {says: []string{"di chiusura", "Quota fissa 17 giorni", "Bonus sociale -4,60 €", "il cuscinetto è saldato", "Fine della fornitura 17/01/2026"}},
		"estimate": {says: []string{
			"Consumo stimato", "stimato sul consumo annuo dichiarato", "Coefficiente C 1,018", "max(PSV; 0,2)", "PSV = 0,428",
			"Adeguamento PCS PCS / 0,03852 PCS = 0,039512 GJ/Smc 1,025753",
		}},
		"credit note": {says: []string{"Nota di credito gas", "Credito rimanente", "in base a consumi stimati"}, omits: []string{"Paga entro"}},
		"correction":  {says: []string{"di rettifica", "Il consumo non cambia"}, omits: []string{"Quota per consumi"}},
		"time-barred": {says: []string{"prescrizione", "Importi per consumi risalenti a più di due anni " + euros(*docs["time-barred"].TimeBarred)}},
		"two months":  {says: []string{"10/01/2026 – 28/02/2026", "Prezzi di gennaio 2026", "Prezzi di febbraio 2026", "3 kW × 2 mesi", "termina con 4321"}},
		"late":        {says: []string{"Risultano scaduti", "N. 2026-001007, scaduta il", "Interessi di mora", "ritardo di 13 giorni", "indennizzo automatico di 8,00 €"}},
		"extras": {says: []string{
			"Deposito cauzionale 50,00 €", "ti sarà restituito", "CMOR di 33,00 € è riscosso per conto di un tuo precedente venditore",
			"Prodotti e/o servizi aggiuntivi – Assistenza 12,20 €", "servizi aggiuntivi, 2,20 €, nello scontrino", "Dal 15/01/2026 la potenza impegnata passa da 3 a 6 kW", "su 4,645 kW",
		}},
		"debit suspended": {says: []string{"La domiciliazione è sospesa", "IBAN IT60 X054 2811 1010 0000 0123 456"}, omits: []string{"Non devi fare nulla", "già attivo"}},
		"extra apart": {
			says:  []string{"Oggetto Allacciamento", "Il documento non riguarda i consumi"},
			omits: []string{"rettifica", "Stornato", "Letture e consumi", "Tipologia di offerta", "Periodo di fatturazione"},
		},
		"set-off": {says: []string{
			"Importo già abbuonato, e mai pagato 20,00 €", "Compensazione con la bolletta n. 2026-001001 65,45 €", "sulla quale restano da pagare 162,11 €", "Nessun nuovo importo",
			"Risultano scaduti e non pagati 36,07 €", "Piano di rateizzazione", "2026-001001 1 di 3 25/02/2026 10,40 €",
		}},
		"deposit returned": {says: []string{"Restituzione del deposito cauzionale, con gli interessi legali -50,13 €", "02/01/2026 – 28/02/2026 58 50,00 € 1,6%"}},
		"shortfall":        {says: []string{"Oggetto Importi relativi a bollette precedenti", "Totale da pagare 12,00 €"}, omits: []string{"Imposte", "Totale IVA esclusa"}},
		"moved":            {says: []string{"Rettifica del saldo iniziale 90,00 €", "Rettifica del cuscinetto: Accordo 25,00 €"}},
		"void":             {says: []string{"La fornitura non è mai iniziata", "Ti spetta un rimborso"}, omits: []string{"Finora le rate"}},
		"millions":         {says: []string{"scissione dei pagamenti", "Media tensione", "90.000 kW"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text := pdftest.Write(t, printed(t, p, docs[name])).Text(t)
			wantPrinted(t, text, c.says...)
			for _, unwanted := range c.omits {
				if strings.Contains(text, unwanted) {
					t.Errorf("the bill says %q", unwanted)
				}
			}
		})
	}
}

func setTexts(doc *billing.Document, text string) {
	terms, supplier, offer := doc.Terms(), &doc.Inputs.Supplier, doc.OfferTerms()
	for _, field := range []*string{
		&doc.Customer.Name, &doc.Customer.Address, &doc.Contract, &doc.Reason, &doc.Lines[0].Label, &terms.Address, &terms.FaultNumber,
		&supplier.Name, &supplier.HowToPay, &supplier.IBAN, &supplier.SelfRead, &supplier.Phone, &offer.Name, &offer.Code, &offer.ExitFees,
	} {
		*field = text
	}
}

func TestATextLongerThanAPageRunsOn(t *testing.T) {
	doc := sampleBills(t)["ordinary"]
	setTexts(doc, strings.Repeat("parola ", 600)+"FINE")
	file := pdftest.Write(t, printed(t, printerWith(t, Style{}), doc))
	file.Check(t)
	words := file.Words(t)
	if i := slices.IndexFunc(words, func(w pdftest.Word) bool { return w.Bottom > bottomEdge+26 || w.Right > rightEdge+1 }); i >= 0 {
		t.Errorf("off the page: %+v", words[i])
	}
	if ends := strings.Count(file.Text(t), "FINE"); ends < 14 {
		t.Errorf("only %d texts reach their end", ends)
	}
}

func TestAnyTextIsPrinted(t *testing.T) {
	p, doc := printerWith(t, Style{}), sampleBills(t)["ordinary"]
	var last []byte
	rapid.Check(t, func(t *rapid.T) {
		setTexts(doc, rapid.String().Draw(t, "text")+string(rapid.SliceOfN(rapid.Byte(), 0, 4).Draw(t, "bytes")))
		var err error
		if last, err = p.PDF(doc); err != nil {
			t.Fatal(err)
		}
	})
	pdftest.Write(t, last).Check(t)
}
