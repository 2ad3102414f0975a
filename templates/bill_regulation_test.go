package templates

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/devkit/pdftest"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// addRegulationSamples adds the bills that are read back clause by clause.
func addRegulationSamples(t testing.TB, docs map[string]*billing.Document) {
	t.Helper()
	day := civil.MustDay
	bonus := func(id, from, to string) billing.Extra {
		return billing.Extra{ID: id, From: day(from), To: day(to), Daily: true, Price: dec.Must("-0.46"), Label: "Bonus sociale", Group: billing.Bonus}
	}

	s := newStory(t, "luce", "2025-01-01")
	s.terms.TVLicence, s.terms.DirectDebit, s.terms.IBAN = true, true, "IT60X0542811101000000654321"
	s.market.Rules.PaymentsFrom = day("2026-08-01")
	s.market.Supplier.Notes = []string{"Dal 1° settembre il servizio clienti risponde anche il sabato."}
	s.market.Supplier.Messages = []billing.Message{
		{From: day("2026-09-01"), To: day("2026-09-30"), Text: "Un avviso per tutti."},
		{From: day("2026-09-01"), To: day("2026-09-30"), For: "business", Text: "Un avviso per le imprese."},
		{From: day("2026-08-01"), To: day("2026-08-31"), Text: "Un avviso scaduto."},
	}
	s.account.Extras = []billing.Extra{bonus("a", "2026-01-01", "2026-09-30"), bonus("b", "2026-10-01", "2026-12-31")}
	s.monthly(19, 230)
	s.account.Payments = []billing.Payment{{ID: "p", Invoice: s.docs[18].Number, Date: s.docs[18].DueDate, Amount: s.docs[18].ToPay.Decimal()}}
	docs["home"] = s.read("2026-08-31", 4650).bill("2026-09-06") // due on a Saturday

	s = newStory(t, "luce", "2026-01-01")
	s.terms.Use, s.terms.PowerKW, s.terms.Annual = billing.Business, new(dec.Int(25)), new(dec.Int(48000))
	s.terms.Name, s.terms.TaxCode, s.terms.VATNumber = "Officina Esempio S.r.l.", "", "00000010157"
	s.market.Supplier.ComplaintsAddress = "Casella postale 1, 20100 Milano (MI)"
	s.read("2026-01-31", 4000)
	for i, kvarh := range [][3]int{{0, 0, 0}, {900, 440, 50}} {
		r := &s.account.Readings[i]
		r.ReactiveF1, r.ReactiveF2, r.InjectedF3 = new(dec.Int(kvarh[0])), new(dec.Int(kvarh[1])), new(dec.Int(kvarh[2]))
	}
	docs["business"] = s.bill("2026-02-05")

	s = newStory(t, "gas", "2026-01-01")
	s.terms.Annual = new(dec.Int(1200))
	s.read("2026-02-10", 280).bill("2026-02-12")
	docs["gas estimate"] = s.bill("2026-03-20")
	docs["ricalcolo"] = s.read("2026-03-31", 520).bill("2026-04-05")
	s.account.Readings[1].Total = new(dec.Int(5270))
	docs["wrong reading"] = s.read("2026-04-30", 600).bill("2026-05-05")

	s = newStory(t, "luce", "2026-01-01")
	s.read("2026-01-31", 900).account.Readings[1].Kind = billing.Self
	s.terms.TVLicence = true
	s.bill("2026-02-05")
	s.account.Readings[1].Cancelled, s.terms.End = true, day("2026-01-31")
	s.market.Rules.PaymentsFrom = day("2026-02-10")
	docs["closing credit"] = s.read("2026-01-31", 300).bill("2026-02-20")

	s = newStory(t, "luce", "2026-01-01")
	s.read("2026-01-31", 900).account.Readings[1].Kind = billing.Self
	s.bill("2026-02-05")
	docs["wrong self-reading"] = s.read("2026-01-31", 300).read("2026-02-28", 500).bill("2026-03-05")

	s = newStory(t, "rata", "2026-01-01")
	s.terms.Use, s.terms.SplitPayment = billing.Business, true
	s.account.Extras = []billing.Extra{{ID: "s", From: day("2026-01-05"), Price: dec.Int(10), Label: "Assistenza", Group: billing.Service}}
	docs["split instalment"] = s.monthly(1, 230)
}

// The pages of a bill, counted from 0. The essentials and the detail share those after the second.
const (
	front = iota
	second
	later
)

type clause struct {
	name string
	page int
	says []string
}

func at(name string, page int, says ...string) clause { return clause{name, page, says} }

var clausesOf = map[string][]clause{
	"home": {
		at("5.2 a", front, "Maria Esempio Via dei Tigli 12 40100 Bologna (BO)", "Codice fiscale SMPMRA80A41F205X", "K00042"),
		at("5.2 b", front, "Energia elettrica · Mercato libero"),
		at("5.2 c", front, "Numero fattura elettronica valida ai fini fiscali 2026-001020", "Data di emissione 06/09/2026", "Entro il 26 settembre 2026",
			"Non risultano bollette scadute", "01/08/2026 – 31/08/2026", "Consumo fatturato @"),
		at("5.2 d", front, "Totale da pagare @ € per maggiori dettagli si veda lo Scontrino dell’energia nella pagina seguente",
			"Canone di abbonamento alla televisione per uso privato: 9,00 €, incluso nel totale da pagare"),
		at("5.2 e", front, "Domiciliazione bancaria", "addebitato sul tuo conto il 28/09/2026"),
		at("5.2 f, g", front, "Segnalazione guasti 800 000 001", "Contatti e reclami 800 000 000", "scrivi a Energia Esempio S.p.A., Via dell'Esempio 1, 20100 Milano (MI)"),
		at("5.2 h", front, "Consumo annuo aggiornato @ kWh dal 01/09/2025 al 31/08/2026"),
		at("5.2 i, j, k", front, "Esempio Luce Variabile", "Scadenza delle condizioni economiche 31/12/2026", "Scadenza del bonus sociale 31/12/2026"),
		at("5.2 l", front, "Informazioni da Energia Esempio S.p.A. Dal 1° settembre"),
		at("6.2", second, "Scontrino dell’energia Indirizzo di fornitura Via dei Tigli 12", "Codice POD IT001E00000042", "Potenza impegnata 3 kW"),
		at("6.4, 6.5", second, "Quota per consumi @", "di cui spesa per la vendita di energia elettrica @", "di cui spesa per la rete e gli oneri generali di sistema @"),
		at("6.6, 6.7", second, "Quota fissa 1 mese 11,920000 €/mese 11,92 € di cui spesa per la vendita di energia elettrica 10,000000 €/mese", "Quota potenza 3 kW @"),
		at("6.8", second, "Ogni prezzo medio", "la vendita di energia elettrica dipende"),
		at("6.9 to 6.14", second, "Bonus sociale -14,26 € Accise e IVA @ Totale bolletta @ Canone di abbonamento alla televisione per uso privato – settembre 2026 9,00 € Totale da pagare"),
		at("7.2", second, "Box dell’offerta spesa per la vendita di energia elettrica"),
		at("7.3 a to i", second, "Codice offerta 000000ESVFL01XX000ESEMPIOLUCE001", "Tipologia di offerta Prezzo variabile", "Tipologia di prezzo Per fasce orarie",
			"Decorrenza delle condizioni economiche 01/01/2025", "Scadenza del contratto A tempo indeterminato", "Oneri di recesso anticipato Nessuno"),
		at("7.3 j to l", second, "Totale della spesa per l’offerta @ di cui quota per consumi @ di cui quota fissa 10,00 €",
			"dispacciamento × (1 + perdite di rete) €/kWh dispacciamento = @", "nel trasporto 10%"),
		at("7.4", second, "Indice di riferimento PUN", "aggiornamento dell’indice Mensile"),
		at("7.6", second, "inquadra il codice o vai su https://www.energia.example/bollette/2026-001020"),
		at("8.2", later, "Elementi informativi essenziali Caratteristiche tecniche della fornitura Tipologia di cliente Domestico residente", "Tensione nominale 230/400 V"),
		at("8.3", later, "Letture e consumi", "31/08/2026 Rilevata 5.767 4.348 5.034", "Effettivi Stimati Fatturati", "Autolettura:"),
		at("8.9", later, "Informazioni storiche Consumo annuo aggiornato", "Spesa annua sostenuta @ € dal 01/09/2025 al 31/08/2026", "mar 2025 apr", "F3 @",
			"kW max 2,6 2,7 2,8 2,9 1,9 2,0 2,1 2,2 2,3 2,3 2,4 2,5"),
		at("8.12, 8.14", later, "Informazioni relative ai pagamenti e rateizzazione", "Bonifico sull’IBAN IT60", "tasso BCE più 3,5 punti", "pagare a rate"),
		at("8.15", later, "Informazioni per il consumatore", "Servizio Conciliazione", "www.arera.it/consumatori"),
		at("8.16", later, "Come trovare gli altri strumenti di trasparenza", "bollette/2026-001020", "Glossario"),
		at("8.17", later, "Mix energetico e altre informazioni", "Venduta da noi nel 2024 61,50 0,00 0,00 35,50", "Mix nazionale del 2024", "Impatto ambientale", "www.renael.net/bolletta"),
		at("8.18", later, "Comunicazioni dell’Autorità di Regolazione per Energia Reti e Ambiente Gentile Cliente, • Un avviso per tutti. Imposte"),
		at("8.19", later, "Accisa sull'energia elettrica @", "dell’accisa: abitazioni", "Consumi esenti, nell’abitazione di residenza: @"),
		at("8.20", later, "Oneri Generali di Sistema Componente ASOS a copertura dei costi per il sostegno delle fonti rinnovabili e da cogenerazione",
			"Componente ARIM a copertura di altri oneri relativi ad attività di interesse generale"),
		at("11", later, "Spesa per la vendita di energia elettrica", "Spesa per la tariffa per l’uso della rete elettrica", "Prezzo energia F1 consumi ago 2026"),
	},
	"business": {
		at("5.2 a, g", front, "Partita IVA 00000010157", "Energia Esempio S.p.A., Casella postale 1"),
		at("8.10 d", front, "Consumo da inizio fornitura 4.000 kWh dal 01/01/2026 al 31/01/2026"),
		at("6.4", second, "Energia reattiva immessa 50 kVARh @ €/kVARh @ Energia reattiva prelevata 455,6 kVARh"),
		at("8.2", later, "Altri usi"),
		at("8.3 c", later, "Fattore di potenza gennaio 2026 1.340 50 505,6 50% 0,894"),
	},
	"gas estimate": {
		at("5.2 c, f", front, "In parte stimato di cui consumi stimati: @", "Pronto intervento gas 800 000 001", "Gas naturale · Mercato libero"),
		at("6", second, "Codice PDR 00000000000042", "di cui spesa per la vendita di gas naturale", "il viaggio del gas naturale"),
		at("8.2 b", later, "Tipologia di cliente Domestico Inizio", "acqua calda sanitaria e riscaldamento", "(P) 0,039512 GJ/Smc", "Coefficiente C 1,018", "misuratore G4"),
		at("8.3", later, "31/01/2026 Ricondotta @ 10/02/2026 Rilevata 5.280 28/02/2026 Stimata @", "saranno ricalcolati", "anche altri motivi"),
		at("8.19, 8.20", later, "usi domestici", "Totale accise e addizionali", "Totale degli oneri generali di sistema"),
	},
	"forecast": {
		at("6.9 e", second, "Importi collegati all’offerta – Cuscinetto rata luce @ Accise e IVA @ Totale bolletta @ di cui rata fissa @"),
		at("7.3 c, 7.5", second, "Altra tipologia: rata fissa", "Monoraria", "fino a 20.000 kWh all’anno", "La tua rata e il cuscinetto"),
	},
	"ricalcolo": {
		at("6.9 c", second, "Totale ricalcoli"),
		at("8.4", later, "Ricalcoli Periodo Smc già fatturati", "Motivo per febbraio 2026: ricalcolo di importi precedentemente fatturati in base a consumi stimati"),
		at("8.19 c", later, "Le accise dei mesi ricalcolati"),
		at("11.4 c", later, "Storno 2026-001002"),
	},
	"wrong reading":      {at("8.5 b i", later, "gennaio 2026, febbraio 2026, marzo 2026: ricalcolo per lettura precedentemente errata")},
	"wrong self-reading": {at("8.5 b iv", later, "ricalcolo per autolettura errata del 31/01/2026")},
	"correction":         {at("8.6", later, "ricalcolo per altre motivazioni (PCS corretto dal distributore)")},
	"carried credit":     {at("6.9 d", second, "Restituzione crediti -@ Accise e IVA @ Totale bolletta")},
	"late":               {at("8.12 b, 8.13", later, "Risultano scaduti e non pagati", "costituzione in mora", "riattivazione: 25 € ciascuna")},
	"closing credit": {
		at("5.3", front, "Totale da pagare 0,00 €", "Credito rimanente: @", "Ti spetta un rimborso"),
		at("6.13, 6.15", second, "Rimborso canone di abbonamento alla televisione per uso privato – 2026 -9,00 € Totale da pagare 0,00 € Credito rimanente @"),
		at("7.3 h", second, "Scadenza del contratto 31/01/2026"),
		at("8.5", later, "ricalcolo per autolettura errata del 31/01/2026"),
	},
}

// reads reports whether the text has the wanted words in a row, with a figure and its unit for each @. Spaces do not count.
func reads(text, wanted string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.Join(strings.Fields(wanted), "")), "@", `-?[0-9][0-9.,]*(€|kWh|Smc)?`)
	return regexp.MustCompile(pattern).MatchString(strings.Join(strings.Fields(text), ""))
}

func TestEachClauseIsOnItsPage(t *testing.T) {
	p, docs := printerWith(t, Style{}), sampleBills(t)
	for name, clauses := range clausesOf {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pages := pdftest.Write(t, printed(t, p, docs[name])).Pages(t)
			pages = append(pages[:later:later], strings.Join(pages[later:], " "))
			for _, c := range clauses {
				for _, want := range c.says {
					if !reads(pages[c.page], want) {
						t.Errorf("%s: page %d lacks %q", c.name, c.page+1, want)
					}
				}
			}
			for _, elsewhere := range []string{docs[name].Point, "Indirizzo di fornitura", "scaduta il"} {
				if strings.Contains(pages[front], elsewhere) {
					t.Errorf("5.1: the first page has %q", elsewhere)
				}
			}
			if strings.Contains(pages[second], "Elementi informativi essenziali") {
				t.Error("8.1: the essentials begin on the offer's page")
			}
		})
	}
}

func TestTheSuppliersBoxKeepsToItsShare(t *testing.T) {
	doc := sampleBills(t)["ordinary"]
	doc.Inputs.Supplier.Notes = slices.Repeat([]string{"Nota."}, 30)
	file := pdftest.Write(t, printed(t, printerWith(t, Style{}), doc))
	words := file.Words(t)
	title := words[slices.IndexFunc(words, func(w pdftest.Word) bool { return w.Text == "Informazioni" })]
	if area := (bottomEdge - title.Top + padding) * fullWidth; title.Page != 1 || area > 0.15*canvas.Width*canvas.Height {
		t.Errorf("the box on page %d takes %.0f square points", title.Page, area)
	}
	if notes := strings.Count(file.Text(t), "Nota."); notes != 30 {
		t.Errorf("%d notes are printed", notes)
	}
}

func TestTheQRCodeIsRead(t *testing.T) {
	p, doc := printerWith(t, Style{}), sampleBills(t)["home"]
	for _, address := range []string{"https://www.energia.example/bollette/{number}", "https://e.example", "https://www.energia.example/?n={number}&" + strings.Repeat("x", 105)} {
		doc.Inputs.Supplier.DetailsURL = address
		if got, want := pdftest.Write(t, printed(t, p, doc)).QRCode(t, 2), strings.ReplaceAll(address, "{number}", doc.Number); got != want {
			t.Errorf("read %q, want %q", got, want)
		}
	}
}

func TestTimeBarredSumsComeFirst(t *testing.T) {
	doc := sampleBills(t)["time-barred"]
	pages := pdftest.Write(t, printed(t, printerWith(t, Style{}), doc)).Pages(t)
	wantPrinted(t, pages[0], "comprende "+euros(doc.TimeBarredAsked()), "Modulo per eccepire la prescrizione", doc.Point, "Via dell'Esempio 1", "Firma")
	wantPrinted(t, pages[1], "Totale da pagare "+euros(doc.ToPay))
	wantPrinted(t, pages[2], "Scontrino dell’energia", "Totale bolletta")
}

func TestADocumentWithoutTheLaterInputsInventsNothing(t *testing.T) {
	doc := sampleBills(t)["home"]
	in := &doc.Inputs
	in.Spent, in.EarlierHistory, in.BonusUntil, in.Supplier.DetailsURL, in.Supplier.FuelMix = nil, nil, 0, "", nil
	for i := range in.History {
		in.History[i].Bands, in.History[i].PeakKW = nil, nil
	}
	file := pdftest.Write(t, printed(t, printerWith(t, Style{}), doc))
	wantTidy(t, file)
	text := file.Text(t)
	wantPrinted(t, text, "Consumo annuo aggiornato", "non sono disponibili")
	for _, unknown := range []string{"Spesa annua", "Scadenza del bonus", "inquadra", "Rinnovabili", "kW max"} {
		if strings.Contains(text, unknown) {
			t.Errorf("the bill says %q", unknown)
		}
	}
}
