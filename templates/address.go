package templates

import (
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/bolletta/bolletta/billing"
)

// townOf returns the last line of a customer's address. Abroad it ends with the country's Italian name, as the post asks.
func townOf(c *billing.Customer) string {
	if c.Country == "" {
		return townLine(c.Postcode, c.City, c.Province)
	}
	name := c.Country
	if region, err := language.ParseRegion(c.Country); err == nil {
		name = display.Italian.Regions().Name(region)
	}
	return joinGiven(" ", c.Postcode, c.City) + " - " + strings.ToUpper(name)
}
