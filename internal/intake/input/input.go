// Package input turns the files that a supplier has into typed values. It
// recognises each file from its content, and knows nothing of the database.
package input

import (
	"fmt"
	"io"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Kind is what a file holds, in words for messages.
type Kind string

// The kinds.
const (
	Contracts   Kind = "contracts"
	Readings    Kind = "readings"
	Indices     Kind = "indices"
	DailyQuotes Kind = "daily quotes"
	Rates       Kind = "rates"
	PCS         Kind = "PCS"
	Profiles    Kind = "profiles"
	Extras      Kind = "extras"
	Payments    Kind = "payments"
	ECBRates    Kind = "ECB rates"
	LegalRates  Kind = "legal interest"
	Offer       Kind = "offer"
	GMEPrices   Kind = "GME prices"
	Parameters  Kind = "Portale Offerte parameters"
	LoadCurve   Kind = "load curve"
	PowerFlow   Kind = "SII power flow"
	Receipt     Kind = "SDI receipt"
	GasFlow     Kind = "SII gas flow"
)

// The kinds that a bank sends.
const (
	BankStatement Kind = "bank statement"
	DebitStatus   Kind = "debit status report"
)

// Options settle what a file cannot say for itself.
type Options struct {
	Decimal string      // --decimal: "point" or "comma"
	Point   string      // --point: the POD of an e-distribuzione curve
	Quarter civil.Month // --quarter: any month of a parameter file's quarter

	// AllOrNothing says that no bad row will be skipped, so that a file may be given up early.
	AllOrNothing bool
	// Refused are rows that a check against the database has found bad. They are
	// reported, and written to BadRows, like rows that could not be read.
	Refused map[int]Problem
	// BadRows, if set, gets a table's bad rows as a CSV file to mend and import again.
	BadRows io.Writer
}

// Sink gets each good value of a file, with the row (or line) that it came from.
// An error from the sink stops the reading, and is returned as it is.
type Sink interface {
	Terms(row int, t billing.Terms) error
	Reading(row int, r billing.Reading) error
	Curve(row int, c billing.CurveDay) error
	Extra(row int, e billing.Extra) error
	Payment(row int, p billing.Payment) error
	PCS(row int, p billing.PlantPCS) error
	Profile(row int, p billing.Profile) error
	Offer(row int, o *tariffs.Offer) error
	Rate(row int, r tariffs.Rate) error
	ECBRate(row int, r tariffs.ECBRate) error
	LegalInterest(row int, r tariffs.ECBRate) error
	Index(row int, v indices.Value) error
	IndexDay(row int, d indices.Day) error
}

// Problem is something wrong at one place in a file.
type Problem struct {
	Row     int    `json:"row,omitempty"`    // from 1, as an editor counts; zero is the whole file
	Column  string `json:"column,omitempty"` // as the file heads it
	Message string `json:"message"`          // what was found, what was expected, what to do
}

// In writes the problem with its place in the named file.
func (p Problem) In(file string) string {
	place := []string{file}
	if p.Row > 0 {
		place = append(place, fmt.Sprintf("row %d", p.Row))
	}
	if p.Column != "" {
		place = append(place, "column "+p.Column)
	}
	return strings.Join(place, ", ") + ": " + p.Message
}

// MaxProblems bounds the problems and the warnings kept for one file. All bad rows are counted.
const MaxProblems = 1000

// Result is what reading one file came to.
type Result struct {
	Kind     Kind
	Good     int // values given to the sink
	Bad      int // rows refused
	Problems []Problem
	Warnings []Problem
	New      int      // of an answer's values, those that told the outbox something
	Amends   bool     // it is a table of some of the contracts' columns
	Spelling Spelling // of a table of contracts
}

// File is one input file, perhaps taken out of a zip.
type File struct {
	Name string // for messages, such as flows.zip/march/0001.xml
	Size int64
	Data io.ReaderAt
}

// Open returns a reader of the whole file. It may be called more than once.
func (f File) Open() *io.SectionReader { return io.NewSectionReader(f.Data, 0, f.Size) }
