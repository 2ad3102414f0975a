package billing

import "github.com/bolletta/bolletta/internal/base/civil"

// Day is a calendar day, here and in packages tariffs and indices. Days compare,
// add and subtract as integers; zero means no day.
type Day = civil.Day

// Month is a calendar month, here and in packages tariffs and indices. Months
// compare, add and subtract as integers; zero means no month.
type Month = civil.Month

// Months is the range From one month To another, both included. A zero end is open.
type Months = civil.Months

// Never is later than any real day. It is the End of a contract that has none.
const Never = civil.Never

// ParseDay reads a day written as 2026-03-05.
func ParseDay(s string) (Day, error) { return civil.ParseDay(s) }

// ParseMonth reads a month written as 2026-02.
func ParseMonth(s string) (Month, error) { return civil.ParseMonth(s) }
