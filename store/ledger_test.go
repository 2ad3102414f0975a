package store

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// fill sets every field by reflection, so that one added to a month and not to the codec fails the test.
func fill(t *rapid.T, v reflect.Value) {
	switch field := v.Addr().Interface().(type) {
	case *decimal.Decimal:
		*field = dec.Must(rapid.StringMatching(`-?[0-9]{1,20}(\.[0-9]{1,9})?`).Draw(t, "number"))
		return
	case *billing.Money:
		*field = euros(rapid.Int64().Draw(t, "cents"))
		return
	case *civil.Day:
		*field = civil.MustDay("2026-01-01") + civil.Day(rapid.IntRange(0, 999).Draw(t, "day"))
		return
	case *civil.Month:
		*field = civil.MustMonth("2026-01") + civil.Month(rapid.IntRange(0, 99).Draw(t, "month"))
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i))
		}
	case reflect.Slice:
		for i := range rapid.IntRange(0, 3).Draw(t, "length") {
			v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
			fill(t, v.Index(i))
		}
	case reflect.Pointer:
		if rapid.Bool().Draw(t, "present") {
			v.Set(reflect.New(v.Type().Elem()))
			fill(t, v.Elem())
		}
	case reflect.String:
		v.SetString(rapid.StringMatching(`[ -~]{0,9}`).Draw(t, "text"))
	case reflect.Bool:
		v.SetBool(rapid.Bool().Draw(t, "flag"))
	case reflect.Int:
		v.SetInt(rapid.Int64().Draw(t, "int"))
	case reflect.Uint8: // of Earlier, which only decodeLedger may fill
	case reflect.Uint64:
		v.SetUint(rapid.Uint64().Draw(t, "uint"))
	case reflect.Map: // only outside the months, where JSON serves
	default:
		t.Fatalf("cannot fill a %s", v.Type())
	}
}

func TestALedgerReadsBackWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var stored, read billing.Ledger
		fill(t, reflect.ValueOf(&stored).Elem())
		stored.Earlier = nil
		body, err := encodeLedger(&stored)
		if err == nil {
			err = decodeLedger(body, &read, 0)
		}
		if want, got := must(json.Marshal(stored)), must(json.Marshal(read)); err != nil || string(want) != string(got) {
			t.Fatalf("stored %s\nread   %s (%v)", want, got, err)
		}
		if cut := rapid.IntRange(0, len(body)-1).Draw(t, "cut"); decodeLedger(body[:cut], &billing.Ledger{}, 0) == nil {
			t.Fatalf("a ledger cut at byte %d was read", cut)
		}
	})
}

func TestALedgerKeepsTheMonthsThatAreNotRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var stored, open billing.Ledger
		fill(t, reflect.ValueOf(&stored).Elem())
		stored.Earlier = nil
		for i := range stored.Months {
			stored.Months[i].Month = civil.Month(100 + i)
		}
		unread := rapid.IntRange(0, len(stored.Months)).Draw(t, "unread")
		body := must(encodeLedger(&stored))
		if err := decodeLedger(body, &open, civil.Month(100+unread)); err != nil || len(open.Months) != len(stored.Months)-unread {
			t.Fatalf("read %d months of %d, leaving %d (%v)", len(open.Months), len(stored.Months), unread, err)
		}
		var again billing.Ledger
		err := decodeLedger(must(encodeLedger(&open)), &again, 0)
		if want, got := must(json.Marshal(stored)), must(json.Marshal(again)); err != nil || string(want) != string(got) {
			t.Fatalf("stored %s\nread   %s (%v)", want, got, err)
		}
	})
}
