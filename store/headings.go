package store

import (
	"context"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/cores"
)

// Heading is what a list shows of a document.
type Heading struct {
	Number, Date, Contract, Period, Kind string
	Total, ToPay                         billing.Money
	Customer                             string // its name
}

// EachHeading calls f with the documents that the filter chooses, in the order issued. It opens only those that were stored without their customer's name.
func (s *Store) EachHeading(ctx context.Context, filter Filter, f func(*Heading)) error {
	type row struct {
		Heading
		record Record
	}
	list := func(give func([]row) error) error {
		for {
			var page []row
			var r row
			where := filter.conditions()
			err := s.view(ctx, func(t *tx) error {
				return t.each([]any{&filter.After, &r.Number, &r.Date, &r.Contract, &r.Period, &r.Kind, &r.record.TotalCents, &r.record.ToPayCents, &r.Customer, &r.record.Body}, func() error {
					page = append(page, r)
					return nil
				}, "SELECT seq, number, day, contract, period, kind, total, to_pay, customer_name, CASE WHEN customer_name = '' THEN body END FROM documents"+where.sql()+" ORDER BY seq LIMIT ?", append(where.args, 4*rowsAtOnce)...)
			})
			if err != nil || len(page) == 0 {
				return err
			}
			if err := give(page); err != nil {
				return err
			}
		}
	}
	return cores.InOrder(list, func(r *row) (*Heading, error) {
		r.Total, r.ToPay, r.record.Number = euros(r.record.TotalCents), euros(r.record.ToPayCents), r.Number
		if r.Customer != "" {
			return &r.Heading, nil
		}
		doc, err := r.record.Figures()
		if err == nil {
			r.Customer = doc.Customer.Name
		}
		return &r.Heading, err
	}, func(_ *row, l *Heading) error {
		f(l)
		return nil
	})
}
