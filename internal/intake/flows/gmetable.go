package flows

import (
	"cmp"
	"errors"

	"github.com/bolletta/bolletta/internal/files/table"
)

// priceColumns are the columns of GME's yearly sheet; -1 is one that it lacks.
type priceColumns struct{ date, hour, quarter, price int }

func priceColumnsOf(header []string) priceColumns {
	price := column(header, "pun", "punindex", "punindexgme")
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

// readPriceTable reads GME's yearly sheet. A row with a Periodo is a quarter-hour.
func (r *reader) readPriceTable(t *table.Table) error {
	days, at := r.newPriceDays(), priceColumnsOf(t.Header.Cells)
	c, err := r.cellsOf(t, table.NoMark, at.price)
	if err != nil {
		return err
	}
	err = t.Each(func(row *table.Row) error {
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
