package console

import (
	"maps"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/tariffs"
)

// passing is what a change of holder does with a column.
type passing int

const (
	askedAnew   passing = iota // it describes the holder
	carriedOver                // it describes the supply
	notAsked                   // it follows from the change, or is for a contract that comes from another system
)

// termsColumn is a column of the contracts' table, as a form asks for it.
type termsColumn struct {
	section, name string
	kind          fieldKind
	choices       string
	required      bool
	only          tariffs.Commodity
	passes        passing
}

// contractColumns are all the columns but the key, contract and valid_from.
var contractColumns = []termsColumn{
	{section: "holder", name: "name", required: true},
	{section: "holder", name: "tax_code"},
	{section: "holder", name: "vat_number"},
	{section: "holder", name: "customer"},
	{section: "holder", name: "email"},
	{section: "holder", name: "use", kind: choiceField, choices: "resident nonresident business", required: true},
	{section: "holder", name: "excise", kind: choiceField, choices: "domestic non_domestic", only: tariffs.Gas},
	{section: "holder", name: "e_bill", kind: yesNoField},
	{section: "holder", name: "tv_licence", kind: yesNoField, only: tariffs.Power},
	{section: "holder", name: "reduced_vat", kind: yesNoField},

	{section: "offer", name: "offer", kind: choiceField, required: true, passes: carriedOver},
	{section: "offer", name: "annual", kind: quantityField, passes: carriedOver},
	{section: "offer", name: "power_kw", kind: quantityField, only: tariffs.Power, passes: carriedOver},
	{section: "offer", name: "bill_every", kind: choiceField, choices: "1 2"},
	{section: "offer", name: "instalment", kind: moneyField},

	{section: "payment", name: "iban"},
	{section: "payment", name: "account_holder"},
	{section: "payment", name: "mandate"},
	{section: "payment", name: "mandate_date", kind: dayField},
	{section: "payment", name: "mandate_scheme", kind: choiceField, choices: "CORE B2B"},
	{section: "payment", name: "direct_debit", kind: yesNoField},

	{section: "delivery", name: "billing_address"},
	{section: "delivery", name: "billing_postcode"},
	{section: "delivery", name: "billing_city"},
	{section: "delivery", name: "billing_province"},
	{section: "delivery", name: "billing_country"},
	{section: "delivery", name: "country"},
	{section: "delivery", name: "sdi_code"},
	{section: "delivery", name: "pec"},
	{section: "delivery", name: "cig"},
	{section: "delivery", name: "cup"},
	{section: "delivery", name: "split_payment", kind: yesNoField},

	{section: "supply", name: "point", required: true, passes: notAsked},
	{section: "supply", name: "address", required: true, passes: carriedOver},
	{section: "supply", name: "postcode", required: true, passes: carriedOver},
	{section: "supply", name: "city", required: true, passes: carriedOver},
	{section: "supply", name: "province", required: true, passes: carriedOver},
	{section: "supply", name: "profile", passes: carriedOver},
	{section: "supply", name: "fault_number", passes: carriedOver},
	{section: "supply", name: "voltage", kind: choiceField, choices: "BT MT", only: tariffs.Power, passes: carriedOver},
	{section: "supply", name: "tariff", only: tariffs.Power}, // it overrides the class that follows from the holder's use
	{section: "supply", name: "billed_power", kind: choiceField, choices: "committed peak", only: tariffs.Power, passes: carriedOver},
	{section: "supply", name: "c", kind: numberField, only: tariffs.Gas, passes: carriedOver},
	{section: "supply", name: "pcs", kind: numberField, only: tariffs.Gas, passes: carriedOver},
	{section: "supply", name: "plant", only: tariffs.Gas, passes: carriedOver},
	{section: "supply", name: "meter_class", only: tariffs.Gas, passes: carriedOver},
	{section: "supply", name: "municipal_fee", kind: numberField, only: tariffs.Gas, passes: carriedOver},
	{section: "supply", name: "climate_zone", kind: choiceField, choices: "A B C D E F", passes: carriedOver},
	{section: "supply", name: "mezzogiorno", kind: choiceField, choices: "yes no", passes: carriedOver},

	{section: "term", name: "start", kind: dayField, required: true, passes: notAsked},
	{section: "term", name: "end", kind: dayField, passes: notAsked},
	{section: "term", name: "bill_from", kind: monthField, passes: notAsked},
	{section: "term", name: "used_calendar_year", kind: quantityField, passes: notAsked},
	{section: "term", name: "used_supply_year", kind: quantityField, passes: notAsked},
	{section: "term", name: "opening_balance", kind: moneyField, passes: notAsked},
}

// unfolded are the sections that most changes concern.
var unfolded = []string{"holder", "offer", "payment"}

// cellsOf returns a contract's row or an extra as a file would have it, by column.
func cellsOf(row any) map[string]string {
	cells := map[string]string{}
	for _, cell := range new(input.Speller).Cells(row) {
		cells[cell.Column] = cell.Text()
	}
	return cells
}

// cellsFrom returns the row that a change with this valid_from starts from: without one, the latest.
// The columns that count only on the first row or the last come from there.
func cellsFrom(contract billing.Contract, validFrom string) map[string]string {
	latest := &contract[len(contract)-1]
	row := latest
	if day, err := civil.ParseDay(validFrom); err == nil && day == day.Month().Last() {
		row = contract.On(day.Month().First())
	} else if err == nil {
		row = contract.On(day)
	}
	cells := cellsOf(*row)
	cells["end"] = latest.End.String()
	for column, value := range cellsOf(contract[0]) {
		if billing.OnFirstRow(column) {
			cells[column] = value
		}
	}
	return cells
}

// terms adds a field for each of the columns that the contract's commodity has, and for each of the supplier's own.
func (f *form) terms(initial map[string]string, columns []termsColumn) (fields []*field, err error) {
	market, err := f.v.w.Market(f.v.ctx)
	if err != nil {
		return nil, err
	}
	offers, own := map[string]bool{}, map[string]bool{}
	for _, row := range f.account.Contract {
		offers[row.Offer] = true
		for name := range row.Own.All() {
			own[name] = true
		}
	}
	for id, offer := range market.Offers {
		if offer.Commodity == f.Terms.Commodity() {
			offers[id] = true
			for _, name := range offer.OwnColumns() {
				own[name] = true
			}
		}
	}
	columns = slices.Clone(columns)
	for _, name := range slices.Sorted(maps.Keys(own)) {
		columns = append(columns, termsColumn{section: "offer", name: name, kind: ownField})
	}
	sections := map[string]*section{}
	for _, c := range columns {
		if c.only != "" && c.only != f.Terms.Commodity() && initial[c.name] == "" {
			continue
		}
		field := &field{Name: c.name, Kind: c.kind, Required: c.required, Choices: strings.Fields(c.choices), Initial: initial[c.name], stored: true}
		if c.name == "offer" {
			field.Choices = slices.Sorted(maps.Keys(offers))
		}
		if sections[c.section] == nil {
			sections[c.section] = f.section(c.section)
			sections[c.section].Folded = !slices.Contains(unfolded, c.section)
		}
		f.add(sections[c.section], field)
		fields = append(fields, field)
	}
	return fields, nil
}
