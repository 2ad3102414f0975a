package input

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/tariffs"
)

const pointNames = "point*, POD, PDR, POD/PDR, PDR/POD, punto, codice POD, codice PDR, punto di fornitura, punto di prelievo, cod. POD, cod. PDR, codice POD/PDR, POD o PDR, punto di riconsegna"

func contractsLayout() *layout {
	var t billing.Terms
	var from validity
	return &layout{
		kind: Contracts,
		columns: []column{
			field("contract*, contratto, codice contratto, numero contratto, id contratto, n. contratto, nr. contratto, num. contratto, cod. contratto", &t.Contract, identifier),
			field("valid_from, valido dal, valido da, validità", &from, validFrom),
			field("customer, cliente, codice cliente, id cliente, cod. cliente, n. cliente, numero cliente", &t.Customer, identifier),
			field("name*, nome, ragione sociale, intestatario, nominativo, denominazione, rag. sociale, cognome e nome, nome e cognome, nome cliente", &t.Name, text),
			field("tax_code, codice fiscale, CF, cod. fiscale, cod. fisc.", &t.TaxCode, taxCode),
			field("vat_number, partita IVA, P. IVA, part. IVA", &t.VATNumber, buyerVATNumber),
			field("country, nazione", &t.Country, country),
			field("address*, indirizzo, indirizzo fornitura, indirizzo di fornitura, via", &t.Address, text),
			field("postcode*, CAP, CAP fornitura", &t.Postcode, postcode),
			field("city*, comune, città, località, comune fornitura, comune di fornitura", &t.City, text),
			field("province*, provincia, prov., provincia fornitura, sigla provincia", &t.Province, province),
			field("billing_address, indirizzo fatturazione, indirizzo di fatturazione, indirizzo recapito", &t.BillingAddress, text),
			field("billing_postcode, CAP fatturazione, CAP recapito", &t.BillingPostcode, billingPostcode),
			field("billing_city, comune fatturazione, città fatturazione, comune recapito", &t.BillingCity, text),
			field("billing_province, provincia fatturazione, provincia recapito", &t.BillingProvince, province),
			field("billing_country, nazione fatturazione, paese fatturazione, nazione recapito", &t.BillingCountry, country),
			field("email, posta elettronica, mail, indirizzo email", &t.Email, email),
			field(pointNames, &t.Point, point),
			field("offer*, offerta, codice offerta, cod. offerta, id offerta", &t.Offer, identifier),
			field("start*, inizio, data inizio, inizio fornitura, decorrenza, dal, data attivazione, data di attivazione, attivazione, data inizio fornitura, data di inizio, data decorrenza", &t.Start, day),
			field("end, fine, data fine, fine fornitura, cessazione, al, data cessazione, data di cessazione, data fine fornitura, data di fine", &t.End, day),
			field("bill_from, fattura dal, fatturare dal, inizio fatturazione", &t.BillFrom, month),
			field("bill_every, periodicità", &t.BillEvery, billEvery),
			field("use*, uso, tipo uso, destinazione d'uso, tipologia uso, tipologia d'uso, tipo di uso, destinazione uso", &t.Use, use),
			numeric("annual, consumo annuo, annuo, consumo annuale, consumo annuo stimato", &t.Annual, optional(notNegative)),
			field("profile, profilo", &t.Profile, profileName),
			numeric("power_kw, potenza, potenza kW, potenza impegnata, potenza contrattuale, potenza contrattualmente impegnata", &t.PowerKW, optional(within("0", "100000", "committed kW"))),
			field("voltage, tensione, livello tensione, livello di tensione", &t.Voltage, oneOf[string]("BT, bassa, bassa tensione", "MT, media, media tensione")),
			field("tariff, tariffa", &t.Tariff, oneOf[string](powerClasses...)),
			field("billed_power, potenza fatturata", &t.BilledPower, oneOf[billing.BilledPower]("committed, impegnata", "peak, picco, prelevata, massima")),
			numeric("c, coefficiente C, coeff. C", &t.C, optional(volumeCoefficient)),
			numeric("pcs, potere calorifico", &t.PCS, optional(calorificValue)),
			field("plant, impianto, REMI, codice REMI", &t.Plant, identifier),
			field("meter_class, classe contatore, classe misuratore, calibro", &t.MeterClass, meterClass),
			field("excise, accisa, accise", &t.Excise, oneOf[string]("domestic, domestico, domestica, usi domestici", "non_domestic, non domestico, non domestica, usi non domestici")),
			field("mezzogiorno", &t.Mezzogiorno, optional(yesNo)),
			field("climate_zone, zona climatica", &t.ClimateZone, oneOf[string]("A", "B", "C", "D", "E", "F")),
			numeric("municipal_fee, canoni comunali, canone comunale", &t.MunicipalFee, optional(notNegative)),
			numeric("used_calendar_year, consumo anno solare", &t.UsedCalendarYear, optional(notNegative)),
			numeric("used_supply_year, consumo anno di fornitura", &t.UsedSupplyYear, optional(notNegative)),
			field("reduced_vat, IVA ridotta, IVA agevolata", &t.ReducedVAT, yesNo),
			field("split_payment, scissione dei pagamenti, scissione pagamenti", &t.SplitPayment, yesNo),
			field("tv_licence, tv_license, canone TV, canone RAI, canone", &t.TVLicence, yesNo),
			field("e_bill, bolletta elettronica, bolletta web", &t.EBill, yesNo),
			field("direct_debit, domiciliazione, addebito diretto, SDD", &t.DirectDebit, yesNo),
			field("sdi_code, codice SDI, SDI, codice destinatario", &t.SDICode, sdiCode),
			field("pec, indirizzo PEC", &t.PEC, pec),
			field("cig, codice CIG", &t.CIG, publicCode("CIG", 10)),
			field("cup, codice CUP", &t.CUP, publicCode("CUP", 15)),
			field("iban, codice IBAN", &t.IBAN, iban),
			field("mandate, mandato, codice mandato", &t.Mandate, mandateID),
			field("mandate_date, data mandato", &t.MandateDate, day),
			field("mandate_scheme, schema mandato", &t.MandateScheme, oneOf[billing.Scheme]("CORE", "B2B")),
			field("account_holder, intestatario conto", &t.AccountHolder, text),
			field("fault_number, numero guasti, pronto intervento", &t.FaultNumber, text),
			numeric("instalment, installment, rata, rata fissa", &t.Instalment, optional(money)),
			numeric("opening_balance, saldo iniziale", &t.OpeningBalance, optional(money)),
		},
		own:   &t.Own,
		anyOf: []string{"tax_code", "vat_number"},
		reset: func() { t, from = billing.Terms{}, validity{} },
		check: func(r *tableReader) {
			t.ValidFrom, t.ValidFromDay = from.month, from.day
			checkTerms(r, &t)
			checkMandate(r, &t)
			r.noteSpelling(from)
		},
		load: func(value any) (ok bool) {
			t, ok = value.(billing.Terms)
			from = validity{month: t.ValidFrom, day: t.ValidFromDay}
			return ok
		},
		amend: func(r *tableReader, lacking []string) bool { return amendContracts(r, &t, &from, lacking) },
		send: func(r *tableReader) error {
			t.Customer = cmp.Or(t.Customer, t.Contract)
			return r.sink.Terms(r.row.Number, t)
		},
	}
}

var (
	use = oneOf[billing.Use](
		"resident, residente, domestico residente",
		"nonresident, non residente, domestico non residente",
		"business, altri usi, azienda, impresa, non domestico")
	powerClasses = strings.Fields("home BTA1 BTA2 BTA3 BTA4 BTA5 BTA6 MTA1 MTA2 MTA3")
	meterShape   = regexp.MustCompile(`^G[1-9]\d{0,4}(\.\d)?$`)
)

// validity is the month from which a row holds and, if it begins within that month, the day.
type validity struct {
	month civil.Month
	day   civil.Day

	lastDay bool // the month was written as its last day
}

func (v validity) String() string { return cmp.Or(v.day.String(), v.month.String()) }

func validFrom(c cell) (validity, error) {
	whole, err := month(c)
	if err == nil {
		written, notDay := table.ParseDay(c.text)
		return validity{month: whole, lastDay: notDay == nil && written == whole.Last()}, nil
	}
	if within, notDay := day(c); notDay == nil {
		return validity{month: within.Month(), day: within}, nil
	}
	return validity{}, err
}

func meterClass(c cell) (string, error) {
	s := strings.NewReplacer(",", ".", "-", "").Replace(c.code())
	if !meterShape.MatchString(s) {
		return "", fmt.Errorf("%.40q is not a meter class such as G4, G2.5 or G10", c.text)
	}
	return s, nil
}

func billEvery(c cell) (int, error) {
	switch table.Fold(withoutZeroDecimals(c.text)) {
	case "mensile":
		return 1, nil
	case "bimestrale":
		return 2, nil
	}
	return whole(1, 2)(c)
}

// profileName keeps the case of an imported profile's name, and mends that of the built-in two.
func profileName(c cell) (string, error) {
	if lower := strings.ToLower(c.text); lower == "flat" || lower == "heating" {
		return lower, nil
	}
	return identifier(c)
}

func checkTerms(r *tableReader, t *billing.Terms) {
	if t.TaxCode == "" && t.VATNumber == "" {
		r.fail("", "the customer has neither a tax_code nor a vat_number: give at least one")
	}
	if t.Commodity() == tariffs.Power && (t.PowerKW == nil || !t.PowerKW.IsPositive()) {
		r.fail("power_kw", "a power contract needs its committed kW, above 0")
	}
	if t.Commodity() == tariffs.Power && t.MunicipalFee != nil && !t.MunicipalFee.IsZero() {
		r.warnOnce("municipal_fee is billed only on gas: it is not used on a power contract")
	}
	if t.Commodity() == tariffs.Gas && t.BilledPower != "" {
		r.warnOnce("billed_power is for power: it is not used on a gas contract")
	}
	if t.End != 0 && t.End < t.Start {
		r.fail("end", "the supply ends on %s, before it starts on %s", t.End, t.Start)
	} else if t.End != 0 && t.BillFrom > t.End.Month() {
		r.fail("bill_from", "billing would begin in %s, after the supply ends on %s", t.BillFrom, t.End)
	}
	if t.Instalment != nil && t.Instalment.IsNegative() {
		r.fail("instalment", "%s is negative: expected 0 or more", t.Instalment)
	}
	checkAddressee(r, t)
}
