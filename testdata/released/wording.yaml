# The texts of the printed bill.
#
# To change one, put its key and your text in templates/wording.yaml in the workspace.
# Keys that are left out keep the text below. A text may use any of the {placeholders}
# that it has here. Put a text in quotes if it begins with a brace or holds a colon.

# Titles and the foot of each page
service.power: luce
service.gas: gas
market.power: Energia elettrica · Mercato libero
market.gas: Gas naturale · Mercato libero
title.periodic: Bolletta {service}
title.closing: Bolletta {service} di chiusura
title.correction: Bolletta {service} di rettifica
title.credit_note: Nota di credito {service}
document.invoice: Fattura n. {number} del {date}
document.credit_note: Nota di credito n. {number} del {date}
footer.supplier: "{name} · {address} · P. IVA {vat_number}"
footer.page: Pagina {page} di {pages}
period: "{from} – {to}"
to_pay: Totale da pagare

# First page
front.cancels: Annulla per intero il documento n. {number}
front.replaces: Sostituisce il documento n. {number}
front.period: Periodo di fatturazione
front.codes: Codice cliente e contratto
front.codes_value: "{customer} · {contract}"
front.recipient: Intestata a
front.tax_code: Codice fiscale {code}
front.vat_number: Partita IVA {code}
front.due: Entro il {date}
front.nothing_due: Non c’è nulla da pagare
front.refund: Importo a tuo credito
front.consumption: Consumo fatturato
front.quality.actual: Da lettura rilevata
front.quality.self: Da autolettura
front.quality.estimated: Consumo stimato
front.recalculated: Consumo ricalcolato
front.more: In più di quanto già fatturato
front.less: In meno di quanto già fatturato
front.unchanged: Il consumo non cambia
front.cancelled: Stornato per intero
front.supply: La tua fornitura
front.address: Indirizzo di fornitura
point.power: Codice POD
point.gas: Codice PDR
front.offer: La tua offerta
front.annual: Consumo annuo (ultimi dodici mesi)
front.annual_declared: Consumo annuo dichiarato
front.annual_partial: Consumo annuo (meno di dodici mesi)
front.annual_since: "{quantity} da {month}"

pay.title: Come pagare
pay.transfer: Paga entro il {date} con un bonifico a {supplier}, indicando nella causale il numero {number}.
pay.iban: IBAN {iban}
pay.by_contract: Paga entro il {date} con le modalità previste dal contratto, indicando il numero {number}.
pay.direct_debit: "Non devi fare nulla: l’importo sarà addebitato sul tuo conto il {date}."
pay.account: Addebito diretto sull’IBAN che termina con {digits}
pay.nothing: Per questa bolletta non devi pagare nulla.
pay.credit: Non devi pagare nulla. Il tuo credito di {amount} sarà detratto dalle prossime bollette.
pay.refund: Non devi pagare nulla. Ti spetta un rimborso di {amount}.

# Printed only once payments are imported
arrears.title: Stato dei pagamenti
arrears.none: Non risultano bollette scadute da pagare. Grazie.
arrears.total: Risultano scaduti e non pagati {amount}
arrears.invoice: "N. {number}, scaduta il {date}: {amount}"
arrears.more: "Altre {count} bollette: {amount}"
arrears.note: Non sono compresi nel totale di questa bolletta. Se hai già pagato, ignora l’avviso.

faults.power: Segnalazione guasti
faults.gas: Pronto intervento gas
faults.note: Numero del distributore, gratuito e attivo 24 ore su 24.
faults.unknown: Chiama il numero di emergenza del distributore della tua zona, gratuito e attivo 24 ore su 24.
contacts.title: Contatti e reclami
contacts.complaints: Per un reclamo scrivi a

# Columns and units
column.item: Voce
column.month: Mese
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
scontrino.of_which_sales: di cui spesa per la vendita
scontrino.of_which_regulated: di cui spesa per la rete e gli oneri generali di sistema
scontrino.reactive: Energia reattiva
scontrino.bonus: Bonus sociale
scontrino.ricalcoli: Totale ricalcoli
scontrino.other: Altre partite
scontrino.taxes: Accise e IVA
scontrino.total: Totale bolletta
scontrino.split_payment: IVA versata da te all’Erario (scissione dei pagamenti)
scontrino.buffer.power: Cuscinetto rata luce
scontrino.buffer.gas: Cuscinetto rata gas
scontrino.instalment: Rata fissa
scontrino.settlement: Rata a saldo del cuscinetto
scontrino.instalment_and_extras: Rata fissa e partite fuori rata
scontrino.of_which_instalment: di cui rata
scontrino.of_which_extras: di cui bonus e altre partite
scontrino.tv_licence: Canone di abbonamento alla televisione per uso privato
scontrino.credit_used: Credito dalle bollette precedenti
scontrino.credit_carried: Credito riportato alla prossima bolletta
scontrino.credit_left: Credito rimanente

# Charges that are more than two years late (prescrizione)
barred.title: Importi per consumi risalenti a più di due anni
barred.notice: >-
  Questa bolletta comprende {amount}, IVA esclusa, per consumi risalenti a più di due anni: li trovi a parte negli
  elementi di dettaglio. Se sei un cliente domestico o una microimpresa puoi non pagarli, facendo valere la
  prescrizione (legge 205/2017). Per farlo, scrivici al recapito per i reclami indicato in prima pagina.

# Rata fissa and cuscinetto
instalment.title: La tua rata e il cuscinetto
instalment.planned: Previsto
instalment.real: Reale
instalment.consumption: Consumo
instalment.cost: Rata e costo reale
instalment.balance_before: Saldo precedente del cuscinetto
instalment.balance: Saldo del cuscinetto
instalment.in_credit: "Finora le rate superano il costo reale di {amount}: la differenza resta nel cuscinetto, a tuo credito."
instalment.in_debt: "Finora il costo reale supera le rate di {amount}: la differenza resta nel cuscinetto, a tuo debito."
instalment.even: Finora le rate hanno coperto esattamente il costo reale.
instalment.settled: Con questa bolletta il cuscinetto è saldato e torna a zero.
instalment.part_month: In un mese incompleto la rata è in proporzione ai giorni di fornitura.
instalment.next: La prossima rata è di {amount}, per un consumo previsto di {basis} all’anno.
instalment.explanation: >-
  Il cuscinetto raccoglie ogni mese la differenza tra la rata e il costo reale. Il saldo entra nel calcolo della
  nuova rata e viene regolato alla fine della fornitura.
review.title_first: Come abbiamo fissato la rata
review.title: Revisione della rata
review.title_forecast: La revisione annuale si avvicina
review.now: La tua rata è di {amount} al mese.
review.next: Dalla prossima bolletta la rata sarà di {amount} al mese.
review.forecast: Stimiamo che la nuova rata sarà di {amount} al mese.
review.reason.first: È calcolata sul Consumo Storico, cioè sul consumo annuo che ci risulta all’inizio.
review.reason.agreed: È quella concordata nel contratto.
review.reason.yearly: Come ogni anno, l’abbiamo ricalcolata sui tuoi consumi.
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
offer.name: Nome dell’offerta
offer.code: Codice dell’offerta
offer.price_type: Tipo di prezzo
offer.fixed: Prezzo fisso
offer.variable: Prezzo variabile
offer.start: Decorrenza
offer.expiry: Scadenza delle condizioni economiche
offer.no_expiry: Nessuna scadenza
offer.exit_fees: Oneri di recesso anticipato
offer.exit_fees_unstated: Come da contratto
offer.prices: Prezzi di {month}
offer.formula: Formula
offer.values: Valori del mese
offer.values_with_lambda: Valori (lambda = perdite di rete)
offer.no_value: n.d.
offer.times_pcs: ({formula}) × adeguamento PCS
offer.pcs: Adeguamento PCS
offer.total: Totale della spesa per l’offerta
offer.total_consumption: di cui quota per consumi
offer.total_fixed: di cui quota fissa

# Elementi informativi essenziali
essentials.title: Elementi informativi essenziali
chart.history_title: Consumi degli ultimi dodici mesi ({unit})
chart.thousands: migliaia di {unit}
chart.real: Consumo effettivo
chart.estimated: Consumo stimato
chart.bands_title: Fasce di {month}
chart.instalments_title: Rata e costo reale, mese per mese (€)
chart.instalment: Rata
chart.cost: Costo reale
band.F1: lun–ven 8–19
band.F2: lun–ven 7–8 e 19–23, sab 7–23
band.F3: notti, domeniche e festivi

technical.title: Dati tecnici della fornitura
technical.use: Tipologia di cliente
technical.start: Inizio della fornitura
technical.end: Fine della fornitura
technical.power: Potenza impegnata
technical.voltage: Tensione
technical.tariff: Tariffa di rete
technical.k: Costante del contatore
technical.meter: Matricola del contatore
technical.meter_class: Classe del contatore
technical.c: Coefficiente C
technical.converter: Non applicato (convertitore)
technical.pcs: Potere calorifico (PCS)
technical.plant: Impianto di distribuzione
use.resident: Domestico residente
use.nonresident: Domestico non residente
use.business: Altri usi
voltage.BT: Bassa tensione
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
readings.self_default: comunicacela negli ultimi giorni del mese, ai recapiti in prima pagina, per evitare consumi stimati.
reading.actual: Rilevata
reading.self: Autolettura
reading.estimated: Stimata
consumption.period: Periodo
consumption.kind: Tipo di consumo
consumption.actual: Effettivo
consumption.self: Da autolettura
consumption.estimated: Stimato
consumption.taken_back: Stornato
consumption.peak: Picco (kW)
consumption.reactive: Reattiva (kvarh)
consumption.injected: Immessa (kvarh)
consumption.pcs: PCS (GJ/Smc)
consumption.total: Consumo ({unit})
consumption.estimate_note: I consumi stimati saranno ricalcolati quando riceveremo una lettura rilevata o un’autolettura.
consumption.catch_up: La stima di {month} tiene conto di una differenza di {quantity} sui mesi stimati in precedenza.
method.curve: Il consumo è ricavato dalla curva di carico del contatore.
method.last_year: Dopo l’ultima lettura il consumo è stimato su quello dello stesso mese dell’anno scorso.
method.history: Dopo l’ultima lettura il consumo è stimato sulle tue letture precedenti.
method.annual: Dopo l’ultima lettura il consumo è stimato sul consumo annuo dichiarato.
method.typical: Dopo l’ultima lettura il consumo è stimato su quello tipico di una fornitura come la tua.
method.standing: Il consumo stimato già fatturato resta invariato.

ricalcoli.title: Ricalcoli
ricalcoli.cause: Motivo
ricalcoli.billed_quantity: "{unit} già fatturati"
ricalcoli.quantity: "{unit} ricalcolati"
ricalcoli.billed_amount: Già fatturato
ricalcoli.amount: Ricalcolato
ricalcoli.total: Totale ricalcoli
ricalcoli.note: Gli importi comprendono le accise e non l’IVA. Negli elementi di dettaglio ogni voce cambiata è stornata e poi fatturata di nuovo.
ricalcoli.corrects: "Documenti rettificati: {documents}."
ricalcoli.document: n. {number} del {date}
cause.readings: Letture nuove o corrette
cause.tiers: Scaglioni o soglie
cause.extras: Bonus o altre partite
cause.dates: Date della fornitura
cause.rebill: Prezzi o dati corretti

system.title: Oneri generali di sistema
system.asos: Componente ASOS, a sostegno delle fonti rinnovabili e della cogenerazione
system.arim: Componente ARIM, per i rimanenti oneri generali

taxes.title: Imposte
taxes.base: Quantità o imponibile
taxes.rate: Aliquota
taxes.vat: IVA
taxes.no_vat: Importi senza IVA (natura {nature})
taxes.total: Totale accise e IVA
taxes.in_ricalcoli: Le accise dei mesi ricalcolati, {amount}, sono comprese nel totale ricalcoli.

interest.title: Interessi di mora
interest.invoice: Bolletta pagata in ritardo
interest.name: N. {number}, scaduta il {date}
interest.period: Periodo
interest.days: Giorni
interest.unpaid: Importo scaduto
interest.rate: Tasso BCE + maggiorazione
interest.charged: Già addebitati {amount}

notices.title: Comunicazioni
notices.reason: "Motivo della rettifica: {reason}"
notices.closing: Questa è la bolletta di chiusura della fornitura. Se riceveremo letture corrette, ti invieremo una rettifica.
notices.late: >-
  Questa bolletta andava emessa entro il {deadline}. Per il ritardo di {days} ti riconosciamo un indennizzo automatico
  di {amount}, compreso nelle altre partite. L’indennizzo non ti impedisce di chiedere il risarcimento di altri danni.
notices.split_payment: Operazione soggetta alla scissione dei pagamenti (art. 17-ter del DPR 633/1972). L’IVA va versata all’Erario.
notices.tv_licence: "Rate del canone TV, fuori campo IVA: {months}."
notices.copy: >-
  Questo documento è una copia della fattura elettronica e non è valido ai fini IVA. L’originale è quello trasmesso al
  Sistema di Interscambio, disponibile nell’area riservata del sito dell’Agenzia delle Entrate.

# Elementi di dettaglio
detail.title: Elementi di dettaglio
detail.reversal: "Storno {number}: {label}"
detail.continued: "{heading} (segue)"
detail.net: Totale IVA esclusa
group.sales: Spesa per la vendita
group.network: Spesa per la tariffa per l’uso della rete
group.system: Spesa per gli oneri generali di sistema
group.excise: Accise e addizionali
group.bonus: Bonus sociale
group.other: Altre partite
