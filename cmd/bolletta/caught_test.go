package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

func TestCommandsThatReadLeaveAReleasedWorkspaceAsItIs(t *testing.T) {
	head := fixture.ReleasedList(t, "head.txt")[0]
	fixture.OnBoth(t, func(t *testing.T, database string) {
		c := cli{dir: fixture.ReleasedDir(t, database)}
		before := c.storedState(t)
		c.wantOutput(t, "62 documents", "verify", "--head", head)
		c.wantOutput(t, "QUIET", "overdue")
		c.wantOutput(t, "open 0.00", "balance", "SHOP")
		c.wantOutput(t, "PAY-2026-000001", "payments")
		c.wantOutput(t, "Nothing is to be refunded", "refunds")
		if !bytes.Equal(before, c.storedState(t)) {
			t.Error("the database has changed")
		}
	})
}

// storedState returns a SQLite file's bytes, or the names of a PostgreSQL schema's columns.
func (c cli) storedState(t *testing.T) (state []byte) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(c.dir, settings.FileName))
	fixture.Check(t, err)
	parsed, err := settings.Parse(text)
	fixture.Check(t, err)
	if store.IsPostgreSQL(parsed.Database) {
		err = connectPostgres(t, parsed.Database).QueryRow(t.Context(), `SELECT string_agg(table_name || column_name, ' ' ORDER BY table_name, column_name)
			FROM information_schema.columns WHERE table_schema = current_schema()`).Scan(&state)
	} else {
		state, err = os.ReadFile(filepath.Join(c.dir, parsed.Database))
	}
	fixture.Check(t, err)
	return state
}

func (c cli) wantOutput(t *testing.T, want string, args ...string) {
	t.Helper()
	if out := string(c.run(t, statusDone, args...)); !strings.Contains(out, want) {
		t.Errorf("%v does not say %q:\n%s", args, want, out)
	}
}

// testdata/released/make-caught.sh says what happened to each contract.
func TestAccountsThatTheReleaseGotWrongComeRight(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		c := cli{dir: fixture.CaughtDir(t, database)}
		interest := func() map[string]string {
			sums, texts := map[string]billing.Money{}, map[string]string{}
			for _, doc := range jsonLines[billing.Document](t, c.run(t, statusDone, "invoices", "--json")) {
				for _, l := range doc.Lines {
					if l.Part == billing.PartInterest {
						sums[doc.Contract] = sums[doc.Contract].Plus(l.Amount)
						texts[doc.Contract] = sums[doc.Contract].String()
					}
				}
			}
			return texts
		}
		want := func(what string, want, got map[string]string) {
			t.Helper()
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s (-want +got):\n%s", what, diff)
			}
		}
		want("the release's interest", map[string]string{"CREDIT": "1.41", "NAME": "0.29", "SPLIT": "0.20"}, interest())
		c.run(t, statusDone, "run", "--date", "2026-04-05")
		want("interest", map[string]string{"CREDIT": "0.00", "NAME": "0.00", "SPLIT": "0.00"}, interest())

		// Each owes what it has really left unpaid: February, except that NAME owes January.
		open := map[string]string{}
		for _, id := range []string{"CREDIT", "NAME", "SPLIT"} {
			b := jsonLines[accounts.Balance](t, c.run(t, statusDone, "balance", id, "--date", "2026-04-05", "--json"))[0]
			open[id] = b.Open.Minus(b.Unasked).String()
		}
		want("asked for and open", map[string]string{"CREDIT": "52.79", "NAME": "200.24", "SPLIT": "47.99"}, open)
		c.wantOutput(t, "moved it by 100.00 EUR", "cuscinetto", "OPENING")
		c.wantOutput(t, "Nothing to issue", "run", "--date", "2026-04-06")
		c.run(t, statusDone, "verify")
	})
}

func TestAReleasedExtraOutsideTheSupplyWaitsForTheOperator(t *testing.T) {
	for price, want := range map[string]string{"25": "Issued 1 document", "0": "Nothing to issue"} {
		fixture.OnBoth(t, func(t *testing.T, database string) {
			c := cli{dir: fixture.CaughtDir(t, database)}
			c.run(t, statusDone, "run", "--date", "2026-04-05")
			c.wantOutput(t, "extra FEE of contract OPENING", "status")
			path := filepath.Join(t.TempDir(), "extra.csv")
			fixture.Check(t, os.WriteFile(path, []byte("extra,contract,from,per,price,label\nFEE,OPENING,2025-12-10,once,"+price+",Allacciamento\n"), 0o600))
			c.run(t, statusDone, "import", "--force", path)
			c.wantOutput(t, want, "run", "--date", "2026-04-06")
			if out := string(c.run(t, statusDone, "status")); strings.Contains(out, "FEE") {
				t.Errorf("at price %s the extra is still listed:\n%s", price, out)
			}
		})
	}
}
