package input

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/files/table"
)

// profileRows gathers the rows of one profile, which is good or bad as a whole.
type profileRows struct {
	profile billing.Profile
	given   [12]bool
	rows    []*table.Row
}

func profilesLayout() *layout {
	var name string
	var ofYear int
	var share decimal.Decimal
	byName := map[string]*profileRows{}
	var inOrder []*profileRows
	return &layout{
		kind: Profiles,
		columns: []column{
			field("profile*, profilo", &name, profileName),
			field(monthNames, &ofYear, monthOfYear),
			numeric("share*, quota, percentuale, percent", &share, percentage("0", "100", "a percentage of the year")),
		},
		reset: func() {}, // every column is required
		key:   func() (string, any) { return fmt.Sprintf("month %d of %s", ofYear, name), share },
		send: func(r *tableReader) error {
			p := byName[name]
			if p == nil {
				p = &profileRows{profile: billing.Profile{Name: name}}
				byName[name], inOrder = p, append(inOrder, p)
			}
			p.profile.Shares[ofYear-1], p.given[ofYear-1], p.rows = share, true, append(p.rows, r.row.Clone())
			return nil
		},
		finish: func(r *tableReader) error {
			for _, p := range inOrder {
				if err := p.send(r); err != nil {
					return err
				}
			}
			return nil
		},
	}
}

func monthOfYear(c cell) (int, error) {
	n := table.MonthOfYear(withoutZeroDecimals(c.text))
	if n == 0 {
		return 0, fmt.Errorf("%.40q is not a month of the year: expected 1 to 12, or its name", c.text)
	}
	return n, nil
}

func (p *profileRows) send(r *tableReader) error {
	var lacking []string
	for i, given := range p.given {
		if !given {
			lacking = append(lacking, strconv.Itoa(i+1))
		}
	}
	problem := Problem{Row: p.rows[0].Number}
	switch sum := dec.Sum(p.profile.Shares[:]); {
	case lacking != nil:
		problem.Message = fmt.Sprintf("profile %s has no good row for month %s: it needs all twelve", p.profile.Name, strings.Join(lacking, ", "))
	case !dec.ToHundred(p.profile.Shares[:]):
		problem.Message = fmt.Sprintf("the shares of profile %s add up to %s: they must add up to 100, or miss it by less than 0.5", p.profile.Name, sum)
	default:
		if !sum.Equal(dec.Int(100)) {
			r.result.warn(Problem{Row: problem.Row, Message: fmt.Sprintf("the shares of profile %s add up to %s, and are scaled to 100", p.profile.Name, sum)})
		}
		return r.sent(r.sink.Profile(problem.Row, p.profile))
	}
	problems := []Problem{problem}
	for _, row := range p.rows {
		if err := r.reject(row, problems...); err != nil {
			return err
		}
		problems = nil // said once for the twelve
	}
	return nil
}
