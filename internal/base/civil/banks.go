package civil

import "time"

// Easter returns Easter Sunday, by the Gregorian computus.
func Easter(year int) Day {
	golden, century, ofCentury := year%19, year/100, year%100
	moon := (19*golden + century - century/4 - (century-(century+8)/25+1)/3 + 15) % 30
	toSunday := (32 + 2*(century%4) + 2*(ofCentury/4) - moon - ofCentury%4) % 7
	late := (golden + 11*moon + 22*toSunday) / 451
	return Date(year, time.March, 22+moon+toSunday-7*late)
}

// IsBankDay reports whether TARGET, which settles direct debits, is open. Italy's own holidays do not close it.
func (d Day) IsBankDay() bool {
	year, month, day := d.Time().Date()
	switch easter := Easter(year); {
	case d.Weekday() == time.Saturday, d.Weekday() == time.Sunday, d == easter-2, d == easter+1:
		return false
	case day == 1:
		return month != time.January && month != time.May
	}
	return month != time.December || (day != 25 && day != 26)
}

// BankDay returns the first day on or after d on which TARGET is open.
func (d Day) BankDay() Day {
	for !d.IsBankDay() {
		d++
	}
	return d
}
