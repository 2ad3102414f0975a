package store_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/store"
)

const contractColumns = "contract,name,vat_number,address,postcode,city,province,point,offer,start,use,power_kw\n"

func contractRow(id, name, point string) string {
	return id + "," + name + ",01234567897,Via Finta 1,20100,Milano,MI," + point + ",nen-luce,2026-01-01,business,6\n"
}

func TestALaterRowReplacesAnEarlierOne(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		const readings, extras = "point,date,kind,reading\nIT001E00000001,2026-01-31,actual,", "extra,contract,from,per,price,label\nX1,P1,2026-01-10,once,"
		fixture.Import(t, w, contractColumns+contractRow("P1", "Prima", "IT001E00000001"), readings+"100\n", extras+"5,Spese\n")
		fixture.Import(t, w, contractColumns+contractRow("P1", "L'altra ?; --", "IT001E00000001"), readings+"120\n", extras+"7,Spese\n")
		account, err := w.Store.Account(t.Context(), "P1")
		fixture.Check(t, err)
		if len(account.Contract) != 1 || len(account.Readings) != 1 || len(account.Extras) != 1 {
			t.Fatalf("both versions count: %+v", account)
		}
		got := []string{account.Contract[0].Name, account.Readings[0].Total.String(), account.Extras[0].Price.String()}
		if diff := cmp.Diff([]string{"L'altra ?; --", "120", "7"}, got); diff != "" {
			t.Error(diff)
		}
		var kept int
		fixture.Check(t, plainClient(t, w).QueryRowContext(t.Context(), "SELECT COUNT(*) FROM readings").Scan(&kept))
		if kept != 2 {
			t.Errorf("%d readings are on record, want 2", kept)
		}
	})
}

// Documents are numbered in this order, so a server's language must not change it.
func TestContractsAreListedInTheOrderOfTheirBytes(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w, ids, text := fixture.New(t, database), []string{"b", "A-2", "a", "B", "A_1", "A1"}, contractColumns
		for i, id := range ids {
			text += contractRow(id, "Finta", "IT001E0000000"+string(rune('1'+i)))
		}
		fixture.Import(t, w, text)
		var got []string
		fixture.Check(t, w.Store.Batches(t.Context(), store.Scope{}, 2, func(page []string) error {
			got = append(got, page...)
			return nil
		}))
		if slices.Sort(ids); !slices.Equal(got, ids) {
			t.Errorf("got %v, want %v", got, ids)
		}
	})
}

func TestTextThatIsNotUTF8CanBeRecorded(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s := fixture.New(t, database).Store
		_, err := s.StartRun(t.Context(), store.Run{Command: "import", Arguments: "citt\xe0\x00.csv"}, fixture.Now)
		fixture.Check(t, err)
		_, _, err = s.Document(t.Context(), "\xff")
		mustRefuse(t, "a number that is not text", err, "not found")
	})
}

func anyReading(t *rapid.T) billing.Reading {
	r := billing.Reading{
		Kind: billing.Actual, Meter: rapid.StringMatching(`[A-Zè=; ']{0,8}`).Draw(t, "meter"), Digits: rapid.IntRange(0, 9).Draw(t, "digits"),
		Unvalidated: rapid.Bool().Draw(t, "unvalidated"), Cancelled: rapid.Bool().Draw(t, "cancelled"),
	}
	for _, number := range []**decimal.Decimal{&r.Total, &r.F1, &r.F2, &r.F3, &r.Converter, &r.ReactiveF1, &r.ReactiveF2, &r.InjectedF3, &r.K, &r.ReactiveK, &r.C, &r.PeakKW} {
		if rapid.Bool().Draw(t, "given") {
			*number = new(decimal.New(rapid.Int64Min(0).Draw(t, "digits"), rapid.Int32Range(-6, 0).Draw(t, "exponent")))
		}
	}
	return r
}

func anyCurve(t *rapid.T) billing.CurveDay {
	if rapid.IntRange(0, 9).Draw(t, "cancelled") == 0 {
		return billing.CurveDay{Kind: billing.Actual, Cancelled: true, Quarters: []int64{}}
	}
	step := rapid.SampledFrom([]int64{1, 1000}).Draw(t, "step")
	quarter := rapid.OneOf(rapid.Just[int64](billing.CurveGap), rapid.Map(rapid.Int64Range(0, 1e9), func(n int64) int64 { return n * step }))
	return billing.CurveDay{Kind: billing.Actual, Quarters: rapid.SliceOfN(quarter, 92, 100).Draw(t, "quarters")}
}

func TestReadingsAndCurvesComeBackAsTheyWentIn(t *testing.T) {
	const point, days = "IT001E00000001", 300 // more than one INSERT takes
	var readings []billing.Reading
	var curves []billing.CurveDay
	for seed := range days {
		r, c := rapid.Custom(anyReading).Example(seed), rapid.Custom(anyCurve).Example(seed)
		day := civil.MustDay("2026-01-01") + civil.Day(seed)
		r.Point, r.Date, c.Point, c.Date = point, day, point, day
		readings, curves = append(readings, r), append(curves, c)
	}
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		fixture.Import(t, w, contractColumns+contractRow("P1", "Finta", point))
		fixture.Check(t, w.Store.Import(t.Context(), store.ImportedFile{Run: 1}, fixture.Now, func(im *store.Import) error {
			for i := range days {
				fixture.Check(t, errors.Join(im.Reading(i, readings[i]), im.Curve(i, curves[i])))
			}
			_, err := im.Check()
			return err
		}))
		mustRead := func(s *store.Store) {
			account, err := s.Account(t.Context(), "P1")
			fixture.Check(t, err)
			if diff := cmp.Diff(readings, account.Readings) + cmp.Diff(curves, account.Curves); diff != "" {
				t.Errorf("%s: %.2000s", s, diff)
			}
		}
		mustRead(w.Store)
		fixture.Check(t, w.Store.Backup(t.Context(), w.Path("copy.db")))
		backup, err := store.Open(t.Context(), w.Path("copy.db"), store.Options{ReadOnly: true})
		fixture.Check(t, err)
		defer backup.Close()
		mustRead(backup)
	})
}
