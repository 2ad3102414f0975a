package biller_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestOnlyARunThatStoresItsHoldsPointsToThem(t *testing.T) {
	w, rows := fixture.New(t), "contract,name,tax_code,address,postcode,city,province,point,offer,use,annual,power_kw,start\n"
	for n := range 5 {
		rows += fmt.Sprintf("P%d,Cliente Esempio,XXXXXX00A02F205S,Via Esempio 1,20100,Milano,MI,IT001E%08[1]d,lost,resident,2400,3,2026-01-01\n", n)
	}
	fixture.Import(t, w, rows)
	date := civil.MustDay("2026-03-20")
	for job, want := range map[biller.Job]string{
		{Date: date, DryRun: true}:                  "and 2 more\n",
		{Date: date, DryRun: true, Preparing: true}: "and 2 more: see `bolletta holds`",
		{Date: date}: "and 2 more: see `bolletta holds`",
	} {
		var text strings.Builder
		_, summary := fixture.Bill(t, w, job)
		if summary.Print(&text); !strings.Contains(text.String(), want) {
			t.Errorf("%+v prints:\n%s", job, &text)
		}
	}
}
