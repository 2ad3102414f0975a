package demo

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/codes"
)

// story is what happens to a made-up customer.
type story int

const (
	steady    story = iota
	selfReads       // by turns reads the meter itself, is read, and is not, so estimates come and are corrected
	leaves          // closes the contract
	grows           // uses more than it declared, which under instalments brings a supero
	joinsLate       // starts in the middle of a month, and has its meter changed
	goesQuiet       // has no reading for the last months
	stories
)

type offer struct {
	id            string
	gas, home     bool
	least, spread int // of the yearly consumption
}

var offers = []offer{
	{"sinergas-luce", false, true, 1500, 2500},
	{"iren-luce", false, false, 4000, 14000},
	{"inenergy-luce", false, false, 5000, 20000},
	{"nen-luce", false, false, 3000, 12000},
	{"iren-gas", true, false, 1200, 6000},
	{"alegas-gas", true, false, 900, 4000},
	{"nen-gas", true, false, 1200, 5000},
}

var (
	towns = [][3]string{
		{"Milano", "20100", "MI"}, {"Torino", "10100", "TO"}, {"Bologna", "40100", "BO"}, {"Firenze", "50100", "FI"}, {"Roma", "00100", "RM"},
		{"Napoli", "80100", "NA"}, {"Bari", "70100", "BA"}, {"Palermo", "90100", "PA"}, {"Genova", "16100", "GE"}, {"Padova", "35100", "PD"}, {"Cagliari", "09100", "CA"},
	}
	trades = []string{"Panificio", "Officina", "Caffè", "Studio", "Libreria", "Trattoria", "Lavanderia", "Ferramenta"}
	// Thousandths of a year's consumption, from January on.
	powerSeasons = [12]int{92, 84, 83, 76, 75, 83, 97, 78, 79, 80, 83, 90}
	gasSeasons   = [12]int{185, 150, 115, 70, 38, 28, 22, 18, 29, 62, 118, 165}
	// gasBegins is the first month with built-in gas rates.
	gasBegins = civil.MustMonth("2025-10")
)

// customer is worked out from the seed and its number alone, so a million of them need no memory.
type customer struct {
	offer
	n          int // from 1
	seed       uint64
	story      story
	annual     int
	banded     bool
	start, end civil.Day
	meterSwap  civil.Month // on its last day
	mistyped   bool        // its last reading has a digit too many, which holds it
}

// The customers who have a story of their own.
const (
	heldCustomer    = 2  // its last reading is mistyped
	dualCustomer    = 3  // has power, and also
	dualCustomerGas = 6  // this gas contract
	badSDICode      = 5  // the SDI rejects its last invoice
	paysLate        = 9  // its debits come back, and it pays a week late
	stopsPaying     = 16 // leaves its last bills unpaid
	paysTwice       = 19 // its closing invoice, and so is owed a refund
	asksForPlan     = 22
	negotiates      = 23 // a price of its own
	lacksFunds      = 27 // its last debit comes back, and stays unpaid
)

func contractID(n int) string { return fmt.Sprintf("C%07d", n) }

func (o Options) customer(n int) customer {
	c := customer{offer: offers[(n-1)%len(offers)], n: n, seed: o.Seed, story: story((n-1)/len(offers)) % stories}
	c.annual = (c.least + c.random(0).IntN(c.spread)) / 100 * 100
	c.banded = !c.gas && n%5 != 0
	first := o.FirstMonth()
	if c.gas {
		first = max(first, gasBegins)
	}
	c.start, c.mistyped = first.First(), n == heldCustomer && o.Months > 1
	switch months := LastMonth - first + 1; {
	case c.story == leaves && months >= 4:
		c.end = (LastMonth - 1).First() + 19
	case c.story == joinsLate:
		c.start = (first + months/5).First() + 10
		if months >= 4 {
			c.meterSwap = LastMonth - 2
		}
	}
	return c
}

func (c customer) random(stream civil.Month) *rand.Rand {
	return rand.New(rand.NewPCG(c.seed*1000003+uint64(c.n), uint64(stream)))
}

func (c customer) id() string { return contractID(c.n) }

func (c customer) point() string {
	if c.gas {
		return fmt.Sprintf("0088%010d", c.n)
	}
	return fmt.Sprintf("IT001E%08d", c.n)
}

var contractColumns = []string{
	"contract", "name", "tax_code", "vat_number", "address", "postcode", "city", "province", "point", "offer", "start", "end", "use", "annual",
	"power_kw", "c", "pcs", "excise", "tv_licence", "e_bill", "direct_debit", "split_payment", "sdi_code", "fault_number",
	"customer", "email", "iban", "mandate", "mandate_date",
}

func (c customer) row() []string {
	yes := func(b bool) string { return map[bool]string{true: "yes"}[b] }
	holder, customerID := c.n, ""
	if c.n == dualCustomerGas {
		holder, customerID = dualCustomer, contractID(dualCustomer)
	}
	town := towns[holder%len(towns)]
	name, use := fmt.Sprintf("%s Esempio %d S.r.l.", trades[holder%len(trades)], holder), "business"
	var taxCode, vatNumber, kW, coefficient, pcs, excise, sdi string
	publicBody := !c.home && c.n%21 == 10
	if c.home {
		name, use, kW = fmt.Sprintf("Cliente Esempio %d", c.n), "resident", "3"
		taxCode = fmt.Sprintf("XXXXXX%02dA%02dX%03d", c.n%100, 1+c.n/100%28, 1+c.n/2800%999)
		taxCode += string(codes.TaxCodeCheckLetter(taxCode))
	} else {
		vatNumber = fmt.Sprintf("%07d999", holder)
		vatNumber += string(codes.VATCheckDigit(vatNumber))
		kW = []string{"6", "10", "15"}[min(2, c.annual/8000)]
	}
	if publicBody {
		name, sdi = fmt.Sprintf("Comune di Esempio %d", c.n), "XXXXXX"
	} else if c.n == badSDICode {
		sdi = "ESEMPIO"
	}
	eBill, byDebit := c.n%2 == 1, c.n%3 == 0
	var email, iban, mandate, signed string
	if eBill {
		email = fmt.Sprintf("cliente%d@example.com", holder)
	}
	if byDebit || c.n == paysTwice {
		account := fmt.Sprintf("X0000000000%012d", holder) // of no bank
		iban = "IT" + codes.IBANCheckDigits("IT", account) + account
	}
	if byDebit {
		mandate, signed = "ESEMPIO-"+c.id(), (c.start - 20).String()
	}
	if c.gas {
		kW, coefficient, pcs, excise = "", "1.027235", "0.039528", []string{"domestic", "non_domestic"}[c.n%2]
	}
	return []string{
		c.id(), name, taxCode, vatNumber, fmt.Sprintf("Via dell'Esempio %d", 1+holder%200), town[1], town[0], town[2], c.point(), c.offer.id,
		c.start.String(), c.end.String(), use, strconv.Itoa(c.annual), kW, coefficient, pcs, excise,
		yes(c.home), yes(eBill), yes(byDebit), yes(publicBody), sdi, "800 000 000",
		customerID, email, iban, mandate, signed,
	}
}

// used returns the consumption from the start of the supply to the end of the day.
func (c customer) used(day civil.Day) (total int) {
	seasons := &powerSeasons
	if c.gas {
		seasons = &gasSeasons
	}
	for month := c.start.Month(); month.First() <= day && c.start <= day; month++ {
		percent := 90 + c.random(month).IntN(13)
		if c.story == grows {
			percent += 16
		}
		days := int(min(day, month.Last()) - max(c.start, month.First()) + 1)
		total += c.annual * seasons[month.OfYear()-1] * percent * days / (1000 * 100 * month.Days())
	}
	return total
}

var readingColumns = []string{"point", "date", "kind", "event", "reading", "f1", "f2", "f3", "peak_kw"}

func (c customer) reading(day civil.Day, kind, event string) []string {
	dial := 1000 + c.n%9000 + c.used(day)
	if swap := c.meterSwap.Last(); c.meterSwap != 0 && day >= swap && event != "removed" {
		dial = c.used(day) - c.used(swap)
	}
	if c.mistyped && day == LastMonth.Last() {
		dial *= 10
	}
	peak := ""
	if !c.gas && kind == "actual" {
		tenths := (14 + c.annual/250) * powerSeasons[day.Month().OfYear()-1] / 100
		peak = fmt.Sprintf("%d.%d", tenths/10, tenths%10)
	}
	if c.banded {
		return []string{c.point(), day.String(), kind, event, "", strconv.Itoa(dial * 42 / 100), strconv.Itoa(dial * 27 / 100), strconv.Itoa(dial * 31 / 100), peak}
	}
	return []string{c.point(), day.String(), kind, event, strconv.Itoa(dial), "", "", "", peak}
}

// readings returns the rows that arrive for a month.
func (c customer) readings(month civil.Month) (rows [][]string) {
	if month == c.start.Month() {
		rows = append(rows, c.reading(c.start-1, "actual", ""))
	}
	day, age := month.Last(), int(month-c.start.Month())
	switch {
	case age < 0 || (c.end != 0 && month > c.end.Month()):
		return rows
	case c.end != 0 && month == c.end.Month():
		day = c.end
	case month == c.meterSwap:
		return append(rows, c.reading(day, "actual", "removed"), c.reading(day, "actual", "installed"))
	case c.story == selfReads && age%3 == 0:
		return append(rows, c.reading(day, "self", ""))
	case c.story == selfReads && age%3 == 2, c.story == goesQuiet && month >= LastMonth-1:
		return rows
	}
	return append(rows, c.reading(day, "actual", ""))
}
