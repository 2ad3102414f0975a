package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/files/yamlfile"
	"github.com/bolletta/bolletta/tariffs"
)

const maxCharges = 200

func (r *offerReader) charges(list *yamlfile.Node, o *tariffs.Offer) error {
	if len(list.Items) == 0 || len(list.Items) > maxCharges {
		return fmt.Errorf("expected a list of 1 to %d charges, each beginning with a dash", maxCharges)
	}
	lines := map[string]int{}
	for _, n := range list.Items {
		var c tariffs.Charge
		if r.readMap(n, "a charge", chargeKeys(&c)) {
			r.checkCharge(n, &c, o.Commodity)
			r.checkPrice(n.Get("price"), &c)
			r.checkOnce(n, &c)
		}
		if line, found := lines[c.Code]; found && c.Code != "" {
			r.report(n.Get("code").Errorf("code: %s is also the code of the charge on line %d: give each its own", c.Code, line))
		}
		lines[c.Code] = n.Line
		o.Charges = append(o.Charges, c)
	}
	return nil
}

func chargeKeys(c *tariffs.Charge) []key {
	return []key{
		entry("code*", &c.Code, scalar(identifier)),
		entry("label*", &c.Label, scalar(text)),
		entry("per*", &c.Per, scalar(oneOf[tariffs.Per](append(slices.Clip(perWords), "once, una tantum, una volta")...))),
		{name: "price", required: true, set: func(n *yamlfile.Node) error { return readPrice(n, c) }},
		{name: "bands", set: func(n *yamlfile.Node) error { return readBands(n, c) }},
		entry("quantity", &c.Quantity, scalar(chargeQuantity)),
		entry("pcs", &c.PCS, (*yamlfile.Node).Bool),
		entry("whole", &c.Whole, (*yamlfile.Node).Bool),
		{name: "months", set: func(n *yamlfile.Node) error { return readMonths(n, c) }},
		entry("from", &c.From, scalar(month)),
		entry("until", &c.Until, scalar(month)),
		entry("up_to", &c.UpTo, quantity),
		entry("above", &c.Above, quantity),
		entry("thresholds", &c.MonthlyThresholds, scalar(isSecond("year, yearly, anno", "month, monthly, mese"))),
		{name: "when", set: func(n *yamlfile.Node) error { return readWhen(n, c) }},
		entry("group", &c.Service, scalar(isSecond("sales, vendita", "service, servizio, servizi aggiuntivi"))),
		entry("vat", &c.VAT, vatRate),
		entry("vat_nature", &c.VATNature, scalar(vatNature)),
	}
}

func chargeQuantity(c cell) (tariffs.Quantity, error) {
	q, err := oneOf[tariffs.Quantity]("metered", "losses, perdite", "gross")(c)
	if q == "metered" {
		q = tariffs.Metered
	}
	return q, err
}

// isSecond makes a parser of two words, of which the first is the default.
func isSecond(first, second string) func(cell) (bool, error) {
	return func(c cell) (bool, error) {
		word, err := oneOf[string](first, second)(c)
		return strings.HasPrefix(second, word+","), err
	}
}

func vatRate(n *yamlfile.Node) (*decimal.Decimal, error) {
	number := *n
	number.Text = strings.TrimRight(n.Text, " %")
	rate, err := number.Decimal()
	if err == nil && !rate.IsZero() && (rate.LessThan(dec.Int(1)) || rate.GreaterThan(dec.Int(100))) {
		err = fmt.Errorf("%s is not a VAT rate: write 22%% as 22", rate)
	}
	return &rate, err
}

func readBands(n *yamlfile.Node, c *tariffs.Charge) error {
	words := n.Text
	for _, item := range n.Items {
		words += item.Text
	}
	switch table.Fold(words) {
	case "hourly":
		c.Hourly = true
		fallthrough
	case "f1f2f3":
		c.Bands = []indices.Band{indices.F1, indices.F2, indices.F3}
	case "f1f23":
		c.Bands = []indices.Band{indices.F1, indices.F23}
	default:
		return errors.New("expected [F1, F2, F3], [F1, F23] or hourly")
	}
	return nil
}

var monthsOfSupply = regexp.MustCompile(`^([1-9]\d{0,3})(?: ?([-–]) ?([1-9]\d{0,3})?)?$`)

func readMonths(n *yamlfile.Node, c *tariffs.Charge) error {
	parts := monthsOfSupply.FindStringSubmatch(n.Text)
	if parts == nil {
		return errors.New("expected months of supply, counted from 1, such as 1-12, 25- or 3")
	}
	c.FirstMonth, _ = strconv.Atoi(parts[1])
	c.LastMonth, _ = strconv.Atoi(parts[3]) // zero, and so open, when it is left out
	if parts[2] == "" {
		c.LastMonth = c.FirstMonth
	}
	if c.LastMonth != 0 && c.LastMonth < c.FirstMonth {
		return fmt.Errorf("%s ends before it begins: put the earlier month first", n.Text)
	}
	return nil
}

// checkCharge refuses keys that make no sense together. The commodity is empty if it could not be read.
func (r *offerReader) checkCharge(n *yamlfile.Node, c *tariffs.Charge, commodity tariffs.Commodity) {
	refuse := func(wrong bool, key, format string, args ...any) {
		if wrong {
			r.report(n.Get(key).Errorf(key+": "+format, args...))
		}
	}
	perUnit := c.Per == tariffs.PerKWh || c.Per == tariffs.PerSmc
	if commodity != "" && perUnit && c.Per != commodity.Unit() || commodity == tariffs.Gas && c.Per == tariffs.PerKWYear {
		refuse(true, "per", "a %s offer has no charge per %s: its consumption is in %s", commodity, c.Per, commodity.Unit())
		return
	}
	const only = "only a charge per %s can have this, and this one is per %s: remove the key"
	refuse(c.PCS && c.Per != tariffs.PerSmc, "pcs", only, "Smc", c.Per)
	refuse(c.Whole && c.Per != tariffs.PerMonth, "whole", only, "month", c.Per)
	refuse(c.Bands != nil && c.Per != tariffs.PerKWh, "bands", only, "kWh", c.Per)
	refuse(c.Quantity != tariffs.Metered && c.Per != tariffs.PerKWh, "quantity", only, "kWh", c.Per)
	refuse(c.UpTo != nil && !perUnit, "up_to", only, "kWh or Smc", c.Per)
	refuse(c.Above != nil && !perUnit, "above", only, "kWh or Smc", c.Per)
	refuse(c.MonthlyThresholds && c.UpTo == nil && c.Above == nil, "thresholds", "the charge has neither up_to nor above: add one, or remove the key")
	exempt := c.VAT != nil && c.VAT.IsZero()
	refuse(exempt && c.VATNature == "", "vat", "a VAT rate of 0 needs a Natura code: add one, such as vat_nature: N4")
	refuse(!exempt && c.VATNature != "", "vat_nature", "a Natura code goes only with a VAT rate of 0: add vat: 0, or remove the key")
	tier := tariffs.Rate{Above: c.Above}
	refuse(c.UpTo != nil && !c.UpTo.GreaterThan(tier.Floor()), "up_to", "%s leaves nothing to price: it must be above %s", c.UpTo, tier.Floor())
	refuse(c.Until != 0 && c.Until < c.From, "until", "the charge ends in %s, before it begins in %s", c.Until, c.From)
	refuse(commodity == tariffs.Gas && namesLambda(c), "price", "lambda is the losses of the power network, and a gas offer has none")
}

// checkOnce warns of a sum that looks meant to be billed once, and would not be.
func (r *offerReader) checkOnce(n *yamlfile.Node, c *tariffs.Charge) {
	warn := func(format string, args ...any) { r.result.warn(placed(n.Get("per").Errorf(format, args...))) }
	switch {
	case c.Per == tariffs.PerMonth && c.LastMonth == 1:
		warn("per: charge %s is billed for a first part month and again for month 1, so up to twice its price: for a sum that is billed once, write per: once", c.Code)
	case c.Per == tariffs.PerYear && c.LastMonth != 0 && c.LastMonth == c.FirstMonth:
		warn("per: charge %s bills only a month's part of its yearly price: for a sum that is billed once, write per: once", c.Code)
	case c.Per == tariffs.Once && c.FirstMonth == 0 && c.From != 0 && c.From == c.Until:
		warn("per: charge %s is billed only to contracts that join the offer in %s: to bill it to all in that month, add months: 1-", c.Code, c.From)
	}
}

func namesLambda(c *tariffs.Charge) (found bool) {
	if c.Price != nil {
		c.Price.With(func(name string) string {
			found = found || name == tariffs.Lambda
			return name
		})
	}
	return found
}

// checkPrice compares a map of prices with the charge's bands.
func (r *offerReader) checkPrice(n *yamlfile.Node, c *tariffs.Charge) {
	warn := func(format string, args ...any) { r.result.warn(placed(n.Errorf(format, args...))) }
	switch {
	case c.Prices == nil:
		if c.Per != tariffs.PerKWh && c.Per != tariffs.PerSmc && table.Ambiguous(n.Text) {
			warn("price: %s is read as having three decimals: a formula has no mark for thousands", n.Text)
		}
		return
	case c.Bands == nil:
		r.report(n.Errorf("price: a price for each band needs the key bands, such as bands: [F1, F2, F3]"))
		return
	case c.Prices[indices.F0] == nil:
		warn("price: charge %s has no price for F0, so a contract with a single-rate meter will be held", c.Code)
	}
	for _, b := range []indices.Band{indices.F1, indices.F2, indices.F3, indices.F23} {
		if listed := slices.Contains(c.Bands, b); listed && c.Prices[b] == nil {
			r.report(n.Errorf("price: band %s has no price: add it", b))
		} else if !listed && c.Prices[b] != nil {
			r.report(n.Errorf("price: %s is not among the charge's bands %v: remove it", b, c.Bands))
		}
	}
}
