package flows

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// priceColumns are the columns of GME's yearly sheet; -1 is one that it lacks.
type priceColumns struct{ date, hour, quarter, price int }

func priceColumnsOf(header []string) priceColumns {
	return priceColumnsAround(header, column(header, "pun", "punindex", "punindexgme"))
}

func priceColumnsAround(header []string, price int) priceColumns {
	if price < 0 {
		return priceColumns{-1, -1, -1, -1}
	}
	return priceColumns{
		date:    column(header, "data", "date", "datadate", "datayyyymmdd", "datadateyyyymmdd"),
		hour:    column(header, "ora", "hour", "orahour"),
		quarter: column(header, "periodo", "period", "periodoperiod"),
		price:   price,
	}
}

func (c priceColumns) complete() bool { return c.date >= 0 && (c.hour >= 0 || c.quarter >= 0) }

// resultsColumnsOf is for a download of GME's results page, which heads any price with its unit alone.
func resultsColumnsOf(header []string) priceColumns {
	return priceColumnsAround(header, slices.IndexFunc(header, func(heading string) bool {
		return !input.IsRemark(heading) && table.Fold(strings.ReplaceAll(heading, "€", "eur")) == "eurmwh"
	}))
}

func isResultsHeader(header []string) bool { return resultsColumnsOf(header).date >= 0 }

// readResults takes the download only as the PUN's. A zone's differs in nothing but the name of its sheet.
func (r *reader) readResults(t *table.Table) error {
	const download = "download the PUN Index GME of the market MGP by hours, and import the workbook as it comes"
	at := resultsColumnsOf(t.Header.Cells)
	switch sheet := table.Fold(t.Sheet); {
	case strings.Contains(sheet, "zonal"):
		return fmt.Errorf("sheet %q has GME's prices of one zone, which are not the PUN: %s", t.Sheet, download)
	case !strings.HasPrefix(sheet, "mgppun"):
		return errors.New("this looks like a download of GME's results page, but only a sheet named MGP-PUNPUN tells the PUN from a zone's prices: " + download)
	case !at.complete():
		return errors.New("this is GME's PUN by days or months, which cannot give the bands: " + download)
	}
	return r.readPrices(t, at)
}

func (r *reader) readPriceTable(t *table.Table) error {
	return r.readPrices(t, priceColumnsOf(t.Header.Cells))
}

// readPrices reads a sheet of GME's. A row with a Periodo is a quarter-hour.
func (r *reader) readPrices(t *table.Table, at priceColumns) error {
	days := r.newPriceDays()
	c, err := r.cellsOf(t, table.NoMark, at.price)
	if err != nil {
		return err
	}
	err = r.eachRow(t, func(row *table.Row) error {
		s, counter := series{}, at.hour
		if cell(row, at.quarter) != "" || at.hour < 0 {
			s.quarterly, counter = true, at.quarter
		}
		date, badDate := table.ParseDay(cell(row, at.date))
		if badDate == nil {
			s.date = date
		}
		period, badPeriod := parseCount(cell(row, counter))
		price, badPrice := c.number(row, at.price)
		bad := cmp.Or(c.check(row), c.fault(row, at.date, badDate), c.fault(row, counter, badPeriod), badPrice)
		return days.add(row.Number, s, period, price, bad)
	})
	if err != nil {
		return err
	}
	if len(days.days) == 0 {
		return errors.New("there are no prices below the header")
	}
	return days.flush()
}
