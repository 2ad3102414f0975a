package tariffs

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

func TestEveryProvinceHasItsGasRates(t *testing.T) {
	if len(provinces) < 107 {
		t.Errorf("%d provinces, want at least 107", len(provinces))
	}
	rates, month := NewRates(BuiltInRates(), nil), civil.MustMonth("2026-06")
	for code, p := range provinces {
		for _, need := range []Rate{
			{Component: "tau1", Class: p.GasArea + "/G6", Per: PerYear}, {Component: "tau3", Class: p.GasArea, Per: PerSmc},
			{Component: "surcharge_domestic", Class: p.Region, Per: PerSmc}, {Component: "surcharge_non_domestic", Class: p.Region, Per: PerSmc},
		} {
			if len(rates.Tiers(need.Component, need.Class, need.Per, month)) == 0 {
				t.Errorf("%s lacks %s %s", code, need.Component, need.Class)
			}
		}
	}
}

func TestBuiltInRatesHaveSourcesAndDoNotOverlap(t *testing.T) {
	rates := NewRates(BuiltInRates(), nil)
	for month := civil.MustMonth("2025-01"); month < civil.MustMonth("2027-01"); month++ {
		rows := rates.InForce(month)
		for i, r := range rows {
			if r.Source == "" {
				t.Errorf("%+v has no source", r)
			}
			if b := rows[max(0, i-1)]; i > 0 && b.Component == r.Component && b.Class == r.Class && b.Per == r.Per && b.SharesTier(r) {
				t.Errorf("%s: %+v overlaps %+v", month, r, b)
			}
		}
	}
}

func TestImportedRatesReplaceOthers(t *testing.T) {
	row := func(from, to, above, upTo, value string) Rate {
		r := Rate{Component: "c", Class: "k", Per: PerSmc, From: civil.MustMonth(from), To: civil.MustMonth(to), Above: new(dec.Must(above)), Value: dec.Must(value)}
		if upTo != "" {
			r.UpTo = new(dec.Must(upTo))
		}
		return r
	}
	rates := NewRates(
		[]Rate{row("2026-01", "2026-12", "0", "120", "1"), row("2026-01", "2026-12", "120", "", "2")},
		[]Rate{row("2026-02", "2026-03", "0", "100", "3"), row("2026-02", "2026-03", "100", "", "4"), row("2026-03", "2026-04", "100", "", "5")})
	for month, want := range map[string]string{"2026-01": "12", "2026-02": "34", "2026-03": "35", "2026-04": "5", "2027-01": ""} {
		got := ""
		for _, r := range rates.Tiers("c", "k", PerSmc, civil.MustMonth(month)) {
			got += fmt.Sprint(r.Value)
		}
		if got != want {
			t.Errorf("%s: values %q, want %q", month, got, want)
		}
	}
}
