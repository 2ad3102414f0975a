package metering

import (
	"github.com/shopspring/decimal"
)

// fillDials interpolates the converter and the reactive dials of readings that
// lack them, as self-readings do, so that nothing is lost around those.
func (m *Meter) fillDials() {
	for dial := dialConverter; dial < len(dials{}); dial++ {
		known := -1
		for i, r := range m.readings {
			if r.Event == Installed {
				known = -1
			}
			if r.dials[dial] == nil {
				continue
			}
			for j := known + 1; known >= 0 && j < i; j++ {
				m.readings[j].dials[dial] = new(m.dialWithin(span{m.readings[known], r}, m.readings[j], dial))
			}
			known = i
		}
	}
}

// dialWithin moves a converter in step with its meter, and any other dial with the days.
func (m *Meter) dialWithin(s span, r *counted, dial int) decimal.Decimal {
	start, end := *s.before.dials[dial], *s.after.dials[dial]
	from, at, to := s.before.dials[dialTotal], r.dials[dialTotal], s.after.dials[dialTotal]
	if dial == dialConverter && from != nil && at != nil && to != nil && to.GreaterThan(*from) {
		return start.Add(end.Sub(start).Mul(at.Sub(*from)).DivRound(to.Sub(*from), 3))
	}
	return m.registerOn(r.closes, s, start, end)
}
