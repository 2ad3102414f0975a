package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/tariffs"
)

func init() { commands = append(commands, quoteCommand) }

func quoteCommand(a *app) *cobra.Command {
	var terms billing.Terms
	var month civil.Month
	var mezzogiorno bool
	var options billing.QuoteOptions
	var own []string
	cmd := &cobra.Command{
		Use:     "quote",
		GroupID: groupLook,
		Short:   "Work out a year's cost under an offer",
		Long: `Price twelve months from the given one, holding its rates and indices constant.
The other flags are the columns of a contract.`,
		Example: "  bolletta quote --offer sinergas-luce --annual 2700 --month 2025-04 --use resident --power-kw 3",
		Args:    cobra.NoArgs,
	}
	cmd.RunE = a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
		market, err := w.Market(ctx)
		if err != nil {
			return err
		}
		offer := market.Offers[terms.Offer]
		if offer == nil {
			return fmt.Errorf("offer %s is not known: import its file first", terms.Offer)
		}
		// It is not refused, as --amount is: a program may give a metered quantity, and nothing is billed from it.
		if _, err := parseAmount(terms.Annual.StringFixed(-terms.Annual.Exponent())); err != nil {
			fmt.Fprintf(a.errs, "warning: --annual is taken as %s: its point does not mark thousands\n", terms.Annual)
		}
		if cmd.Flags().Changed("mezzogiorno") {
			terms.Mezzogiorno = &mezzogiorno
		}
		if err := completeTerms(&terms, offer, month); err != nil {
			return err
		}
		if terms.Own, err = ownValues(own, offer); err != nil {
			return err
		}
		if options.Bands != nil && offer.Commodity == tariffs.Gas {
			return usagef("--bands is for power, and offer %s is for gas", offer.ID)
		}
		quote, err := options.QuoteYear(market, billing.Contract{terms}, *terms.Annual, month, month)
		if err != nil {
			return err
		}
		if a.json {
			return a.printJSON(quote)
		}
		fmt.Fprintf(a.out, "%s: %s %s a year, %s, at the prices of %s\n", text.Safe(offer.Name), terms.Annual, offer.Commodity.Unit(), terms.Use, month)
		t := text.NewTable(a.out, "", "", ">EUR")
		t.Row("", "before taxes", quote.BeforeTaxes)
		t.Row("", "excise", quote.Excise)
		t.Row("", "VAT", quote.VAT)
		t.Row("", "total", quote.Total)
		t.End()
		return nil
	})
	flags := cmd.Flags()
	flags.StringVar(&terms.Offer, "offer", "", "the offer's `id`")
	numberFlag(cmd, &terms.Annual, dec.Parse, "annual", "the yearly kWh or Smc")
	monthFlag(cmd, &month, "month", "the first month, whose prices are used")
	dayFlag(cmd, &terms.Start, "start", "the first day of supply (default the first of --month)")
	choiceFlag(cmd, &terms.Use, "use", "what the supply is for (default as the offer says)", "resident", "nonresident", "business")
	flags.StringVar(&terms.Profile, "profile", "", "flat, heating or an imported profile's `name`")
	flags.StringArrayVar(&own, "set", nil, "one of your own columns, as `x_name=value`; may be repeated")
	flags.Var(parsedFlag[*[3]decimal.Decimal]{&options.Bands, "F1/F2/F3", parseBands}, "bands", "power: the percent used in each band (default 33/31/36)")
	numberFlag(cmd, &terms.PowerKW, dec.Parse, "power-kw", "power: the committed kW")
	choiceFlag(cmd, &terms.Voltage, "voltage", "power", "BT", "MT")
	flags.StringVar(&terms.Tariff, "tariff", "", "power: the `class` of the regulated rates, if not the usual one")
	flags.StringVar(&terms.Province, "province", "", "gas: the province's two `letters`")
	numberFlag(cmd, &terms.PCS, dec.Parse, "pcs", "gas: GJ/Smc (default 0.03852)")
	numberFlag(cmd, &terms.C, dec.Parse, "c", "gas: the volume coefficient, which changes nothing as --annual is in Smc")
	flags.StringVar(&terms.Plant, "plant", "", "gas: the `plant` whose PCS applies")
	flags.StringVar(&terms.MeterClass, "meter-class", "", "gas: the meter's `class` (default G4)")
	choiceFlag(cmd, &terms.Excise, "excise", "gas", "domestic", "non_domestic")
	choiceFlag(cmd, &terms.ClimateZone, "climate-zone", "gas", "A", "B", "C", "D", "E", "F")
	flags.BoolVar(&mezzogiorno, "mezzogiorno", false, "gas: the southern excise (default by province)")
	flags.BoolVar(&terms.ReducedVAT, "reduced-vat", false, "reduced VAT on every line")
	flags.BoolVar(&terms.EBill, "e-bill", false, "the bill is sent electronically")
	flags.BoolVar(&terms.DirectDebit, "direct-debit", false, "payment is by direct debit")
	flags.BoolVar(&terms.SplitPayment, "split-payment", false, "VAT is under split payment")
	flags.BoolVar(&terms.TVLicence, "tv-licence", false, "the contract pays the TV licence, which a quote leaves out")
	require(cmd, "offer", "annual", "month")
	return cmd
}

func parseBands(text string) (*[3]decimal.Decimal, error) {
	var shares [3]decimal.Decimal
	parts := strings.Split(strings.ReplaceAll(text, ",", "."), "/")
	ok := len(parts) == len(shares)
	for i := 0; ok && i < len(shares); i++ {
		share, err := dec.Parse(strings.TrimSpace(parts[i]))
		shares[i], ok = share, err == nil && !share.IsNegative()
	}
	if !ok || !dec.ToHundred(shares[:]) {
		return nil, errors.New("expected three percentages that add up to 100, such as 44/24/32")
	}
	return &shares, nil
}

// ownValues reads --set, and refuses a column that would change nothing.
func ownValues(settings []string, offer *tariffs.Offer) (own tariffs.Own, err error) {
	used := offer.OwnColumns()
	for _, setting := range settings {
		switch name, value, err := input.ParseOwn(setting); {
		case err != nil:
			return own, usagef("--set %s: %v", text.Safe(setting), err)
		case !slices.Contains(used, name):
			return own, usagef("--set: offer %s does not use %s; it uses %s", offer.ID, name, cmp.Or(strings.Join(used, ", "), "no column of your own"))
		case own.Get(name) != "":
			return own, usagef("--set: %s is given twice", name)
		default:
			own = own.With(name, value)
		}
	}
	return own, nil
}

// completeTerms fills in what the offer implies, and asks for what a price depends on and cannot be guessed.
func completeTerms(t *billing.Terms, offer *tariffs.Offer, month civil.Month) error {
	t.Start = cmp.Or(t.Start, month.First())
	t.Province, t.MeterClass = strings.ToUpper(t.Province), strings.ToUpper(t.MeterClass)
	t.Use = cmp.Or(t.Use, map[string]billing.Use{"home": billing.Resident, "business": billing.Business}[offer.For])
	_, known := tariffs.ProvinceOf(t.Province)
	gas := offer.Commodity == tariffs.Gas
	if t.Point = "IT"; gas {
		t.Point = "0" // a point only tells the commodity here
	}
	switch {
	case t.Use == "":
		return usagef("offer %s is for any customer: give --use", offer.ID)
	case !gas && t.PowerKW == nil:
		return usagef("a power quote needs --power-kw")
	case gas && !known:
		return usagef("a gas quote needs --province, with two letters such as MI")
	case gas && t.Use == billing.Business && t.Excise == "":
		return usagef("a gas quote for a business needs --excise")
	}
	return nil
}
