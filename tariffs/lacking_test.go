package tariffs

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

func TestLacking(t *testing.T) {
	row := func(from, to string, above, upTo, value int) Rate {
		return Rate{Component: "re", Class: "gas", Per: PerSmc, From: civil.MustMonth(from), To: civil.MustMonth(to),
			Above: new(dec.Int(above)), UpTo: new(dec.Int(upTo)), Value: dec.Int(value)}
	}
	rates := NewRates([]Rate{row("2026-01", "2026-06", 0, 120, 1), row("2026-01", "2026-06", 120, 480, 2)}, []Rate{row("2026-07", "2026-07", 0, 120, 3)})
	for month, want := range map[string]string{
		"2026-06": "",
		"2026-07": "120 to 480 was 2 in 2026-06",
		"2026-09": "0 to 120 was 3 in 2026-07; 120 to 480 was 2 in 2026-06",
		"2025-12": " was 0 in ",
	} {
		var got []string
		for _, r := range rates.Lacking(Series{"re", "gas", PerSmc}, civil.MustMonth(month)) {
			got = append(got, fmt.Sprintf("%s was %s in %s", r.Tier(), r.Value, r.To))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %q", month, got, want)
		}
	}
}
