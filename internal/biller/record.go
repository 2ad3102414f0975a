package biller

// Totals returns the summary without its examples of holds and warnings, whose messages may name a point.
func (s *Summary) Totals() Summary {
	totals := *s
	totals.Holds, totals.Notices, totals.Rollovers = nil, nil, nil
	for _, held := range s.Holds {
		totals.Holds = append(totals.Holds, Held{Reason: held.Reason, Count: held.Count})
	}
	return totals
}

// ForRecord returns what is stored of the summary.
func (s *Summary) ForRecord() any { return s.Totals() }
