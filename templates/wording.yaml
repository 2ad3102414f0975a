# The texts of the printed bill.
#
# To change one, put its key and your text in templates/wording.yaml in the workspace.
# Keys that are left out keep the text below. A text may use any of the {placeholders}
# that it has here. Put a text in quotes if it begins with a brace or holds a colon.
# The regulation prescribes most titles and the labels of the first page and the scontrino: see docs/reference/bill.md.

# The e-mail that carries a bill
mail.subject: "{supplier}: {document}"
mail.trial: "[PROVA] {subject}"
mail.to_pay: "Totale da pagare: {amount}, con scadenza il {date}. Le modalità di pagamento sono indicate nel documento."
mail.body: |
  Gentile {name},

  trovi in allegato il documento della tua fornitura {point}.

  {document}
  Periodo: {period}

  {payment}

  Cordiali saluti,
  {supplier}

# Titles and the foot of each page
service.power: luce
service.gas: gas
market.power: Energia elettrica · Mercato libero
market.gas: Gas naturale · Mercato libero
title.periodic: Bolletta {service}
title.closing: Bolletta {service} di chiusura
title.correction: Bolletta {service} di rettifica
title.other: Fattura
title.credit_note: Nota di credito {service}
document.invoice: Fattura n. {number} del {date}
document.credit_note: Nota di credito n. {number} del {date}
footer.supplier: "{name} · {address} · P. IVA {vat_number}"
footer.page: Pagina {page} di {pages}
period: "{from} – {to}"
to_pay: Totale da pagare
energy.power: energia elettrica
energy.gas: gas naturale
of_energy.power: dell’energia elettrica
of_energy.gas: del gas naturale

# The regulation (ARERA 315/2024, Allegato A) dictates these three texts. Those below only give their facts:
# put the legal ones in their place, from articles 6.8, 8.15 b and 8.17 f.
legal.legend: >-
  Ogni prezzo medio riassume più voci: le trovi una per una, con le quantità, negli Elementi di dettaglio. Quanto paghi per
  la vendita di {energy} dipende dal tuo contratto, ed è spiegato nel Box dell’offerta. Con la spesa per la rete paghi
  invece il viaggio {of_energy} sulle reti nazionali e locali, e la gestione del contatore: l’Autorità ne fissa le tariffe
  in base ai costi, con le stesse regole in tutta Italia. Gli oneri generali di sistema finanziano interventi utili a tutti,
  tra cui, per l’elettricità, gli incentivi alle rinnovabili.
legal.consumers: Su www.arera.it/consumatori puoi confrontare le offerte del mercato libero, capire come consumi e informarti sui tuoi diritti.
legal.efficiency: Su www.renael.net/bolletta ci sono consigli per usare meglio l’energia.

# First page
front.number: Numero fattura elettronica valida ai fini fiscali
front.date: Data di emissione
front.cancels: Annulla per intero il documento n. {number}
front.replaces: Sostituisce il documento n. {number}
front.voids: La fornitura non è mai iniziata, e nessun documento lo sostituisce.
front.subject: Oggetto
front.period: Periodo di fatturazione
front.codes: Codice cliente e contratto
front.codes_value: "{customer} · {contract}"
front.recipient: Intestata a
front.tax_code: Codice fiscale {code}
front.vat_number: Partita IVA {code}
front.due: Entro il {date}
front.see_scontrino: per maggiori dettagli si veda lo Scontrino dell’energia nella pagina seguente
front.tv_licence: "Canone di abbonamento alla televisione per uso privato: {amount}, incluso nel totale da pagare"
front.credit_left: "Credito rimanente: {amount}"
front.nothing_due: Non c’è nulla da pagare
front.nothing_more: Nessun nuovo importo da pagare
front.consumption: Consumo fatturato
front.quality.actual: Da lettura rilevata
front.quality.self: Da autolettura
front.quality.estimated: Consumo stimato
front.partly_estimated: In parte stimato
front.estimated: "di cui consumi stimati: {quantity}"
front.recalculated: Consumo ricalcolato
front.more: In più di quanto già fatturato
front.less: In meno di quanto già fatturato
front.unchanged: Il consumo non cambia
front.no_consumption: Il documento non riguarda i consumi
front.cancelled: Stornato per intero
front.supply: La tua fornitura
front.address: Indirizzo di fornitura
point.power: Codice POD
point.gas: Codice PDR
front.offer: La tua offerta
front.bonus_expiry: Scadenza del bonus sociale
front.supplier_box: Informazioni da {supplier}

pay.title: Come pagare
pay.transfer: Paga entro il {date} con un bonifico a {supplier}, indicando nella causale il numero {number}.
pay.iban: IBAN {iban}
pay.by_contract: Paga entro il {date} con le modalità previste dal contratto, indicando il numero {number}.
pay.direct_debit: "Non devi fare nulla: l’importo sarà addebitato sul tuo conto il {date}."
pay.debit_suspended: "La domiciliazione è sospesa: la banca ha respinto l’addebito. Questo importo non sarà addebitato. Per riattivarla, comunicaci i nuovi dati."
pay.debit_title: Domiciliazione bancaria
pay.debit_less_barred: "L’importo sarà addebitato sul tuo conto il {date}, esclusa la parte per consumi risalenti a più di due anni."
pay.no_debit: La domiciliazione è attiva. Per questo documento non ci sarà alcun addebito.
pay.account: Addebito diretto sull’IBAN che termina con {digits}
pay.nothing: Per questa bolletta non devi pagare nulla.
pay.credit: Non devi pagare nulla. Il tuo credito di {amount} sarà detratto dalle prossime bollette.
pay.refund: Non devi pagare nulla. Ti spetta un rimborso di {amount}.
pay.passed_on: Per questo documento non devi pagare nulla. Il suo importo è riportato nel documento successivo, emesso oggi.
pay.as_before: Questo documento non cambia né gli importi né le scadenze. Quanto indicato nel n. {number} resta da pagare o da rimborsare, se non lo è già stato.
pay.set_off: Un credito di {amount} è compensato con la bolletta n. {number}, sulla quale restano da pagare {left}.
pay.set_off_whole: Un credito di {amount} è compensato con la bolletta n. {number}, sulla quale non resta nulla da pagare.
pay.set_off_many: Il credito è compensato con {count} bollette non pagate. Sotto lo scontrino trovi quanto resta da pagare su ciascuna.

# Printed only once payments are imported
arrears.title: Stato dei pagamenti
arrears.none: Non risultano bollette scadute da pagare. Grazie.
arrears.total: Risultano scaduti e non pagati {amount}
arrears.invoice: "N. {number}, scaduta il {date}: {amount}"
arrears.note: Non sono compresi nel totale di questa bolletta. Se hai già pagato, ignora l’avviso.
arrears.see: L’elenco è tra le informazioni sui pagamenti.
arrears.procedure: >-
  Se non paghi riceverai una costituzione in mora, con un ultimo termine. Trascorso anche quello, la fornitura può essere
  ridotta o sospesa, come previsto dal contratto.
arrears.costs: "Costi di sospensione e riattivazione: {costs}"
arrears.costs_by_contract: I costi di sospensione e riattivazione sono indicati nel contratto.

faults.power: Segnalazione guasti
faults.gas: Pronto intervento gas
faults.note: Numero del distributore, gratuito e attivo 24 ore su 24.
faults.unknown: Chiama il numero di emergenza del distributore della tua zona, gratuito e attivo 24 ore su 24.
contacts.title: Contatti e reclami
contacts.complaints: Per un reclamo scrivi a

# Columns and units
column.item: Voce
column.month: Mese
column.quota: Quota
column.quantity: Quantità
column.mean_price: Prezzo medio
column.price: Prezzo unitario
column.vat: IVA
column.amount: Importo
column.difference: Differenza
unit.month: mese
units.month: mesi
unit.part_month: periodo
units.part_month: periodi
unit.day: giorno
units.day: giorni
unit.each: unità
units.each: unità
unit.year: anno
unit.kW-year: kW/anno

# Scontrino dell'energia
scontrino.title: Scontrino dell’energia
scontrino.consumption: Quota per consumi
scontrino.fixed: Quota fissa
scontrino.power: Quota potenza
scontrino.sales.power: di cui spesa per la vendita di energia elettrica
scontrino.sales.gas: di cui spesa per la vendita di gas naturale
scontrino.of_which_regulated: di cui spesa per la rete e gli oneri generali di sistema
scontrino.reactive_injected: Energia reattiva immessa
scontrino.reactive_drawn: Energia reattiva prelevata
scontrino.bonus: Bonus sociale
scontrino.ricalcoli: Totale ricalcoli
scontrino.other: Altre partite
scontrino.deposit: Deposito cauzionale
scontrino.deposit_returned: Restituzione del deposito cauzionale, con gli interessi legali
scontrino.cmor: Corrispettivo CMOR
scontrino.taxes: Accise e IVA
scontrino.total: Totale bolletta
scontrino.services: Prodotti e/o servizi aggiuntivi
scontrino.split_payment: IVA versata da te all’Erario (scissione dei pagamenti)
scontrino.offer_amounts: Importi collegati all’offerta
scontrino.buffer.power: Cuscinetto rata luce
scontrino.buffer.gas: Cuscinetto rata gas
scontrino.of_which_instalment: di cui rata fissa
scontrino.of_which_settlement: di cui rata a saldo del cuscinetto
scontrino.of_which_extras: di cui bonus e altre partite
scontrino.of_which_earlier: di cui crediti e importi di bollette precedenti
scontrino.tv_licence: Canone di abbonamento alla televisione per uso privato
scontrino.tv_refund: Rimborso canone di abbonamento alla televisione per uso privato
scontrino.credit_returned: Restituzione crediti
scontrino.write_off_undone: Importo già abbuonato, e mai pagato
scontrino.set_off: Compensazione con la bolletta n. {number}
scontrino.shortfall: Importi relativi a bollette precedenti
scontrino.never_paid: Importi annullati che non erano stati pagati
scontrino.passed_in: Riporto dai documenti precedenti
scontrino.passed_on: Riporto al documento successivo
scontrino.credit_left: Credito rimanente
scontrino.charged_later: Importi che saranno addebitati nella prossima bolletta
scontrino.qr: "Per vedere prezzi e quantità di ogni voce, inquadra il codice o vai su"

# Below the scontrino
account.write_off_undone: Di questo credito, {amount} ti erano già stati abbuonati. Non essendo stati pagati, non vengono restituiti.
account.shortfall: >-
  Gli importi relativi a bollette precedenti, {amount}, sono dovuti e non ti erano ancora stati richiesti: per esempio
  un credito già detratto e poi venuto meno, o una rettifica del tuo conto. Scadono con questo documento.
plan.front: Hai un piano di rateizzazione. Trovi le rate tra le informazioni sui pagamenti.
plan.title: Piano di rateizzazione
plan.invoice: Bolletta n.
plan.part: Rata
plan.nth: "{n} di {of}"
plan.due: Scadenza
plan.open: Da pagare
plan.note: Le rate non sono comprese nel totale di questa bolletta. Pagale entro la loro scadenza, indicando il numero della bolletta rateizzata.

# Charges that are more than two years late (prescrizione)
barred.title: Importi per consumi risalenti a più di due anni
barred.amount: Questa bolletta comprende {amount} per consumi risalenti a più di due anni.
barred.months: "Riguardano: {months}. Li trovi a parte negli Elementi di dettaglio, dove valgono {net} prima dell’IVA."
barred.right: >-
  Se sei un cliente domestico, un professionista o una microimpresa puoi non pagarli, facendo valere la prescrizione
  (legge 205/2017). Per farlo inviaci al più presto il modulo qui sotto. Il resto della bolletta è dovuto alla scadenza.
barred.no_debit: Questi importi non saranno addebitati sul tuo conto con la domiciliazione.
barred.send: Invia il modulo a
barred.form: Modulo per eccepire la prescrizione
barred.holder: Intestatario
barred.code: Codice fiscale o partita IVA
barred.invoice: Documento
barred.declaration: >-
  Eccepisco la prescrizione di {amount}, fatturati nel documento indicato per consumi risalenti a più di due anni,
  e dichiaro di essere:
barred.kind.home: un cliente domestico
barred.kind.professional: un professionista
barred.kind.micro: una microimpresa
barred.signer: Nome e cognome di chi firma
barred.date: Luogo e data
barred.signature: Firma

# Rata fissa and cuscinetto
instalment.title: La tua rata e il cuscinetto
instalment.planned: Previsto
instalment.real: Reale
instalment.consumption: Consumo
instalment.cost: Rata e costo reale
instalment.balance_before: Saldo precedente del cuscinetto
instalment.moved: Rettifica del cuscinetto
instalment.moved_opening: Rettifica del saldo iniziale
instalment.balance: Saldo del cuscinetto
instalment.in_credit: "Finora le rate superano il costo reale di {amount}: la differenza resta nel cuscinetto, a tuo credito."
instalment.in_debt: "Finora il costo reale supera le rate di {amount}: la differenza resta nel cuscinetto, a tuo debito."
instalment.even: Finora le rate hanno coperto esattamente il costo reale.
instalment.settled: Con questa bolletta il cuscinetto è saldato e torna a zero.
instalment.part_month: In un mese incompleto la rata è in proporzione ai giorni di fornitura.
instalment.next: La prossima rata è di {amount}, per un consumo previsto di {basis} all’anno.
instalment.explanation: >-
  Il cuscinetto, che nello scontrino è tra gli importi collegati all’offerta, raccoglie ogni mese la differenza tra la rata e
  il costo reale. Il saldo entra nel calcolo della nuova rata e viene regolato alla fine della fornitura.
review.title_first: Come abbiamo fissato la rata
review.title: Revisione della rata
review.title_forecast: La revisione annuale si avvicina
review.now: La tua rata è di {amount} al mese.
review.next: Dalla prossima bolletta la rata sarà di {amount} al mese.
review.forecast: Stimiamo che la nuova rata sarà di {amount} al mese.
review.reason.first: È calcolata sul Consumo Storico, cioè sul consumo annuo che ci risulta all’inizio.
review.reason.agreed: È quella concordata nel contratto.
review.reason.yearly: Come ogni anno, l’abbiamo ricalcolata sui tuoi consumi.
review.reason.revised: La rata è stata rivista in base ai consumi effettivi o ai prezzi della nuova offerta.
review.reason.supero: Il consumo ha già raggiunto quello previsto per tutto l’anno (ricalcolo per supero).
review.reason.extraordinary: Il consumo risulta più alto di quello previsto (ricalcolo straordinario).
review.reason.manual: "L’abbiamo modificata per questo motivo:"
review.reason.forecast: Per ora non cambia nulla. L’importo definitivo dipenderà dai consumi e dai prezzi a fine anno di fornitura.
review.sum: "Per {basis} all’anno prevediamo una spesa di {quote}: divisa per 12 dà {amount}."
review.sum_less_credit: "Per {basis} all’anno prevediamo una spesa di {quote}. Tolto il tuo credito nel cuscinetto: ({quote} – {balance}) / 12 = {amount}."
review.sum_plus_debt: "Per {basis} all’anno prevediamo una spesa di {quote}. Aggiunto il tuo debito nel cuscinetto: ({quote} + {balance}) / 12 = {amount}."
review.sum_covered: Per {basis} all’anno prevediamo una spesa di {quote}, già coperta dal tuo credito di {balance} nel cuscinetto.
review.waits: La revisione annuale della rata è rinviata finché non avremo una lettura reale. Puoi inviarci un’autolettura.

# Box dell'offerta
offer.title: Box dell’offerta
offer.subtitle.power: spesa per la vendita di energia elettrica
offer.subtitle.gas: spesa per la vendita di gas naturale
offer.name: Nome dell’offerta
offer.code: Codice offerta
offer.kind: Tipologia di offerta
offer.fixed: Prezzo fisso
offer.variable: Prezzo variabile
offer.instalments: "Altra tipologia: rata fissa ({kind})"
offer.bands: Tipologia di prezzo
offer.bands.single: Monoraria
offer.bands.banded: Per fasce orarie di prezzo
offer.bands.hourly: A prezzo orario
offer.index: Indice di riferimento
offer.update: Periodicità di aggiornamento dell’indice
offer.update.hourly: Oraria
offer.update.monthly: Mensile
offer.update.quarterly: Trimestrale
offer.contract_expiry: Scadenza del contratto
offer.open_ended: A tempo indeterminato
offer.start: Decorrenza delle condizioni economiche
offer.expiry: Scadenza delle condizioni economiche
offer.no_expiry: Nessuna scadenza
offer.exit_fees: Oneri di recesso anticipato
offer.exit_fees_unstated: Come da contratto
offer.prices: Prezzi di {month}
offer.formula: Formula
offer.values: Valori del mese
offer.no_value: n.d.
offer.times_pcs: ({formula}) × adeguamento PCS
offer.once: "{formula} € una tantum"
offer.index_of: "{index} di {month}"
offer.index_mean: "{index} medio {from}–{to}"
offer.pcs: Adeguamento PCS
offer.losses: Perdite di rete
offer.losses_are: energia che si disperde nel trasporto
offer.total: Totale della spesa per l’offerta
offer.total_consumption: di cui quota per consumi
offer.total_fixed: di cui quota fissa
when.with: con {name}
when.without: senza {name}
when.months: dal mese {first} al mese {last} di fornitura
when.from_month: dal mese {first} di fornitura
when.until: fino a {month}
when.up_to: fino a {quantity} {period}
when.above: oltre {quantity} {period}
when.a_year: all’anno
when.a_month: al mese
when.quantity.losses: sulle sole perdite di rete
when.quantity.gross: sul consumo con le perdite di rete
when.service: servizio aggiuntivo, fuori da questo totale

# Names in formulas and conditions. Add your own indices and columns, as in name.x_spread: margine
name.lambda: perdite di rete
name.PUN: PUN
name.PSV: PSV
name.TIDE: dispacciamento
name.CDISPD: dispacciamento
name.CAPACITY: capacità
name.CAPACITY_TUTELA: capacità (tutela)
name.DISPBT: quota DispBT
name.ETS2: quote di emissione
name.e_bill: bolletta elettronica
name.direct_debit: domiciliazione
name.reduced_vat: IVA ridotta
name.split_payment: scissione dei pagamenti
name.tv_licence: canone TV
name.mezzogiorno: fornitura nel Mezzogiorno
index.PUN: PUN, prezzo all’ingrosso dell’energia
index.PSV: PSV, prezzo all’ingrosso del gas

# Elementi informativi essenziali
essentials.title: Elementi informativi essenziali
history.title: Informazioni storiche
history.annual: Consumo annuo aggiornato
history.annual_estimated: Consumo annuo aggiornato (stimato)
history.since_start: Consumo da inizio fornitura
history.so_far: Consumo dei mesi disponibili
history.spent: Spesa annua sostenuta
history.spent_so_far: Spesa annua sostenuta (meno di dodici mesi)
history.span: dal {from} al {to}
history.chart: Consumi degli ultimi 18 mesi ({unit})
history.peak: kW max
history.peak_note: "kW max: livello massimo di potenza prelevata nel mese."
history.no_peak: I livelli massimi di potenza prelevata negli ultimi 12 mesi non sono disponibili.
chart.thousands: migliaia di {unit}
chart.real: Consumo effettivo
chart.estimated: Consumo stimato
chart.instalments_title: Rata e costo reale, mese per mese (€)
chart.instalment: Rata
chart.cost: Costo reale
band.F1: lun–ven 8–19
band.F2: lun–ven 7–8 e 19–23, sab 7–23
band.F3: notti, domeniche e festivi

technical.heading: Caratteristiche tecniche della fornitura
technical.use: Tipologia di cliente
technical.start: Inizio della fornitura
technical.end: Fine della fornitura
technical.power: Potenza impegnata
technical.voltage: Tensione nominale
technical.tariff: Tariffa di rete
technical.k: Costante del contatore
technical.meter: Matricola del contatore
technical.meter_class: Classe del misuratore
technical.c: Coefficiente C
technical.converter: Non applicato (convertitore)
technical.pcs: Potere calorifico superiore (P)
technical.plant: Impianto di distribuzione
technical.gas_use: "Tipologia d’uso: {use}"
gas_use.cooking: uso cottura cibi e/o produzione di acqua calda sanitaria
gas_use.heating: uso cottura cibi e/o produzione di acqua calda sanitaria e riscaldamento
use.resident: Domestico residente
use.nonresident: Domestico non residente
use.business: Altri usi
use.gas_home: Domestico
use.gas_business: Usi non domestici
voltage.BT: 230/400 V (BT)
voltage.MT: Media tensione

readings.title: Letture e consumi
readings.date: Data della lettura
readings.kind: Tipo di lettura
readings.register.power: Totale (kWh)
readings.register.gas: Lettura (m³)
readings.converter: Convertitore (Smc)
readings.removed: "{date}, contatore rimosso {meter}"
readings.installed: "{date}, nuovo contatore {meter}"
readings.self: "Autolettura: {how}"
readings.self_default: comunicacela negli ultimi giorni del mese, ai nostri recapiti, per evitare consumi stimati.
reading.actual: Rilevata
reading.self: Autolettura
reading.estimated: Stimata
reading.derived: Ricondotta
consumption.period: Periodo
consumption.kind: Tipo di consumo
consumption.actual: Effettivo
consumption.self: Da autolettura
consumption.estimated: Stimato
consumption.taken_back: Stornato
consumption.reactive: Reattiva F1 e F2 (kVARh)
consumption.injected: Immessa (kVARh)
consumption.reactive_billed: Fatturata (kVARh)
consumption.ratio: Rapporto reattiva/attiva
consumption.power_factor: Fattore di potenza
consumption.pcs: PCS (GJ/Smc)
consumption.total: Fatturati ({unit})
consumption.real_part: Effettivi
consumption.estimated_part: Stimati
consumption.estimate_note: Gli importi stimati saranno ricalcolati quando riceveremo una lettura rilevata o un’autolettura. Un ricalcolo può avere anche altri motivi.
consumption.catch_up: La stima di {month} tiene conto di una differenza di {quantity} sui mesi stimati in precedenza.
consumption.power_change: Dal {date} la potenza impegnata passa da {old} a {new} kW.
consumption.power_mean: La quota potenza di {month} è calcolata su {mean} kW, la media dei giorni di fornitura.
method.curve: Il consumo è ricavato dalla curva di carico del contatore.
method.last_year: Dopo l’ultima lettura il consumo è stimato su quello dello stesso mese dell’anno scorso.
method.history: Dopo l’ultima lettura il consumo è stimato sulle tue letture precedenti.
method.annual: Dopo l’ultima lettura il consumo è stimato sul consumo annuo dichiarato.
method.typical: Dopo l’ultima lettura il consumo è stimato su quello tipico di una fornitura come la tua.
method.standing: Il consumo stimato già fatturato resta invariato.

ricalcoli.title: Ricalcoli
ricalcoli.reason: "Motivo per {months}: {reason}"
ricalcoli.billed_quantity: "{unit} già fatturati"
ricalcoli.quantity: "{unit} ricalcolati"
ricalcoli.billed_amount: Già fatturato
ricalcoli.amount: Ricalcolato
ricalcoli.total: Totale ricalcoli
ricalcoli.note: Gli importi comprendono le accise e non l’IVA. Negli elementi di dettaglio ogni voce cambiata è stornata e poi fatturata di nuovo.
ricalcoli.services: Della differenza, {amount} riguardano prodotti e/o servizi aggiuntivi, che lo scontrino indica a parte.
ricalcoli.corrects: "Documenti rettificati: {documents}."
ricalcoli.document: n. {number} del {date}
ricalcolo.estimate: ricalcolo di importi precedentemente fatturati in base a consumi stimati
ricalcolo.wrong_reading: ricalcolo per lettura precedentemente errata
ricalcolo.wrong_self_reading: ricalcolo per autolettura errata del {date}
ricalcolo.reconstruction: ricalcolo per ricostruzione dei consumi
ricalcolo.other: ricalcolo per altre motivazioni ({reason})
cause.readings: Letture nuove o corrette
cause.tiers: Scaglioni o soglie
cause.extras: Bonus o altre partite
cause.dates: Date della fornitura
cause.rebill: Prezzi o dati corretti

system.title: Oneri Generali di Sistema
system.component_asos: Componente ASOS a copertura dei costi per il sostegno delle fonti rinnovabili e da cogenerazione
system.component_arim: Componente ARIM a copertura di altri oneri relativi ad attività di interesse generale
system.total: Totale degli oneri generali di sistema

taxes.title: Imposte
taxes.base: Quantità o imponibile
taxes.rate: Aliquota
taxes.vat: IVA
taxes.no_vat: Importi senza IVA (natura {nature})
taxes.total: Totale accise e IVA
taxes.in_ricalcoli: Le accise dei mesi ricalcolati, {amount}, sono comprese nel totale ricalcoli.
taxes.in_services: L’IVA sui prodotti e/o servizi aggiuntivi, {amount}, nello scontrino è compresa nel loro importo.
taxes.excise_total: Totale accise e addizionali
excise.home: "Impiego ai fini dell’accisa: abitazioni."
excise.business: "Impiego ai fini dell’accisa: locali e luoghi diversi dalle abitazioni."
excise.domestic: "Impiego ai fini dell’accisa: usi domestici."
excise.non_domestic: "Impiego ai fini dell’accisa: usi non domestici."
excise.exempt: "Consumi esenti, nell’abitazione di residenza: {quantity}."

payments.title: Informazioni relative ai pagamenti e rateizzazione
payments.debit: Addebito diretto sul conto, già attivo.
payments.transfer: Bonifico sull’IBAN {iban}.
payments.by_contract: Con le modalità previste dal contratto.
payments.interest: Per ogni giorno di ritardo dopo la scadenza si applicano interessi di mora al tasso BCE più {points} punti percentuali.
payments.no_interest: Sui pagamenti in ritardo non applichiamo interessi di mora.
payments.by_parts: Nei casi previsti dal contratto puoi chiedere di pagare a rate, scrivendo al recapito per i reclami entro dieci giorni dalla scadenza.

interest.title: Interessi di mora
interest.invoice: Bolletta pagata in ritardo
interest.name: N. {number}, scaduta il {date}
interest.period: Periodo
interest.days: Giorni
interest.unpaid: Importo scaduto
interest.rate: Tasso BCE + maggiorazione
interest.charged: Già addebitati {amount}

deposit.title: Interessi legali sul deposito cauzionale
deposit.amount: Deposito
deposit.rate: Tasso legale
deposit.before: Erano già stati restituiti {deposit} di deposito e {interest} di interessi.

consumer.title: Informazioni per il consumatore
consumer.disputes: >-
  Se la risposta a un reclamo scritto non ti soddisfa, o non arriva entro 40 giorni, puoi rivolgerti gratis al Servizio
  Conciliazione dell’Autorità: la domanda si presenta su www.sportelloperilconsumatore.it (numero verde 800 166 654).
  Tentare la conciliazione è obbligatorio prima di andare dal giudice.
tools.title: Come trovare gli altri strumenti di trasparenza
tools.detail: Gli Elementi di dettaglio sono in fondo a questa bolletta, e su richiesta te li inviamo anche in un formato elaborabile.
tools.detail_online: Li trovi inoltre su {url}
tools.glossary: Il Glossario dei termini della bolletta è sul nostro sito {website}
other.title: Mix energetico e altre informazioni
other.updates: I corrispettivi di rete e gli oneri generali di sistema sono quelli che ARERA ha stabilito per ciascun mese fatturato.
mix.title: Fonti dell’energia elettrica (%)
mix.supplier: Venduta da noi nel {year}
mix.offer: Di questa offerta nel {year}
mix.national: Mix nazionale del {year}
mix.renewables: Rinnovabili
mix.coal: Carbone
mix.lignite: Lignite
mix.gas: Gas naturale
mix.oil: Prodotti petroliferi
mix.nuclear: Nucleare
mix.other: Altre fonti
mix.impact: "Impatto ambientale: le fonti fossili emettono anidride carbonica, e il nucleare lascia rifiuti radioattivi. I dati sono su www.gse.it."
authority.title: Comunicazioni dell’Autorità di Regolazione per Energia Reti e Ambiente
authority.greeting: Gentile Cliente,
notices.reason: "Motivo della rettifica: {reason}"
notices.closing: Questa è la bolletta di chiusura della fornitura. Se riceveremo letture corrette, ti invieremo una rettifica.
notices.late: >-
  Questa bolletta andava emessa entro il {deadline}. Per il ritardo di {days} ti riconosciamo un indennizzo automatico
  di {amount}, compreso nelle altre partite. L’indennizzo non ti impedisce di chiedere il risarcimento di altri danni.
notices.deposit: Il deposito cauzionale di {amount} ti sarà restituito con gli interessi legali alla fine della fornitura.
notices.cmor: >-
  Il corrispettivo CMOR di {amount} è riscosso per conto di un tuo precedente venditore, al quale risultano bollette
  non pagate. Per chiarimenti rivolgiti a lui, o allo Sportello per il consumatore Energia e Ambiente.
notices.split_payment: Operazione soggetta alla scissione dei pagamenti (art. 17-ter del DPR 633/1972). L’IVA va versata all’Erario.
notices.copy: >-
  Questo documento è una copia della fattura elettronica e non è valido ai fini IVA. L’originale è quello trasmesso al
  Sistema di Interscambio, disponibile nell’area riservata del sito dell’Agenzia delle Entrate.

# Elementi di dettaglio
detail.title: Elementi di dettaglio
detail.reversal: "Storno {number}: {label}"
detail.continued: "{heading} (segue)"
detail.net: Totale IVA esclusa
detail.total: Totale della fattura elettronica
quota.consumption: consumi
quota.fixed: fissa
quota.power: potenza
quota.reactive: reattiva
group.sales_power: Spesa per la vendita di energia elettrica
group.sales_gas: Spesa per la vendita di gas naturale
group.network_power: Spesa per la tariffa per l’uso della rete elettrica
group.network_gas: Spesa per la tariffa per l’uso della rete del gas naturale
group.system: Spesa per gli oneri generali di sistema
group.excise: Accise e addizionali
group.bonus: Bonus sociale
group.other: Altre partite
group.deposit: Deposito cauzionale
group.cmor: Corrispettivo CMOR
group.service: Prodotti e/o servizi aggiuntivi
