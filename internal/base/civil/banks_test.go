package civil

import "testing"

func TestBankDay(t *testing.T) {
	for day, want := range map[string]string{
		"2026-03-25": "2026-03-25",
		"2026-03-28": "2026-03-30", // Saturday
		"2026-03-29": "2026-03-30",
		"2026-04-03": "2026-04-07", // Good Friday, and on to Easter Monday
		"2027-03-29": "2027-03-30",
		"2026-05-01": "2026-05-04",
		"2026-06-01": "2026-06-01",
		"2026-06-02": "2026-06-02", // a holiday in Italy alone
		"2025-12-25": "2025-12-29",
		"2026-01-01": "2026-01-02",
	} {
		if got := MustDay(day).BankDay(); got != MustDay(want) {
			t.Errorf("%s: got %s, want %s", day, got, want)
		}
	}
}
