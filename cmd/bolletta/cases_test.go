package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func exitStatus(err error) int {
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// cli runs the real command on one workspace.
type cli struct {
	dir string   // the workspace
	cwd string   // where file arguments are
	env []string // added to the environment
}

func (c cli) command(args ...string) *exec.Cmd {
	cmd := exec.Command("bolletta", append(slices.Clip(args), "--dir", c.dir)...)
	cmd.Dir, cmd.Env = c.cwd, append(cmd.Environ(), c.env...)
	return cmd
}

func (c cli) run(t *testing.T, status int, args ...string) []byte {
	t.Helper()
	var problems bytes.Buffer
	cmd := c.command(args...)
	cmd.Stderr = &problems
	out, err := cmd.Output()
	if got := exitStatus(err); got != status {
		t.Fatalf("%v: exit status %d, want %d\n%s%s", args, got, status, out, &problems)
	}
	return out
}

func jsonLines[T any](t *testing.T, out []byte) (values []T) {
	t.Helper()
	for line := range bytes.Lines(out) {
		var value T
		fixture.Check(t, json.Unmarshal(line, &value))
		values = append(values, value)
	}
	return values
}

func TestCases(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			checkCase(t, c, cli{dir: t.TempDir()})
		})
	}
}

func checkCase(t *testing.T, c fixture.Case, bolletta cli) {
	bolletta.cwd = c.Dir
	bolletta.run(t, statusDone, "init")
	if own := c.OwnSettings(t); own != nil {
		fixture.Check(t, os.WriteFile(filepath.Join(bolletta.dir, "bolletta.yaml"), own, 0o600))
	}
	for _, step := range c.Steps {
		status := statusDone
		if step.Holds != nil && len(*step.Holds) > 0 {
			status = statusAttention
		}
		out := bolletta.run(t, status, step.Do...)
		if step.Prints != nil {
			checkPrinted(t, step, jsonLines[map[string]any](t, out)[0])
		}
		if step.Issues != nil {
			checkIssued(t, step, jsonLines[billing.Document](t, out))
		}
		if step.Holds != nil {
			holds := map[string]string{}
			for _, hold := range jsonLines[billing.Hold](t, bolletta.run(t, statusDone, "holds", "--json")) {
				holds[hold.Contract] = string(hold.Reason)
			}
			sameFigures(t, step.Do, *step.Holds, holds)
		}
	}
}

func checkPrinted(t *testing.T, step fixture.Step, printed map[string]any) {
	t.Helper()
	for field, want := range step.Prints {
		text, _ := printed[field].(string)
		if got, err := dec.Parse(text); err != nil || got.Sub(dec.Must(want)).Abs().GreaterThan(step.Within) {
			t.Errorf("%v: %s is %v, want %s within %s", step.Do, field, printed[field], want, step.Within)
		}
	}
}

func copyFile(t *testing.T, from, to string) {
	data, err := os.ReadFile(from)
	fixture.Check(t, err)
	fixture.Check(t, os.WriteFile(to, data, 0o600))
}

// sameFigures compares texts as numbers where both are numbers.
func sameFigures(t *testing.T, what, want, got any) {
	t.Helper()
	asNumbers := cmp.Comparer(func(a, b string) bool {
		x, errX := dec.Parse(a)
		y, errY := dec.Parse(b)
		return a == b || (errX == nil && errY == nil && x.Equal(y))
	})
	zero := cmpopts.IgnoreMapEntries(func(_, value string) bool { return value == "0" || value == "0.00" })
	if diff := cmp.Diff(want, got, asNumbers, zero, cmpopts.EquateEmpty()); diff != "" {
		t.Fatalf("%v (-want +got):\n%s", what, diff)
	}
}

func checkIssued(t *testing.T, step fixture.Step, docs []billing.Document) {
	t.Helper()
	if len(docs) != len(*step.Issues) {
		t.Fatalf("%v: issued %d documents, want %d", step.Do, len(docs), len(*step.Issues))
	}
	for _, want := range *step.Issues {
		at := slices.IndexFunc(docs, func(d billing.Document) bool { return d.Contract == want.Contract && d.Period.String() == want.Period })
		if at < 0 {
			t.Fatalf("%v: no document for %s %s", step.Do, want.Contract, want.Period)
		}
		sameFigures(t, step.Do, want, figuresOf(&docs[at], want))
	}
}

// figuresOf sums a document up as a case does. Of the consumption and the instalment it takes what the case names.
func figuresOf(d *billing.Document, want fixture.Expected) fixture.Expected {
	got := fixture.Expected{
		Contract: d.Contract, Period: d.Period.String(), Kind: string(d.Kind), Total: d.Total.String(), TVLicence: d.TVLicence.String(), ToPay: d.ToPay.String(),
		Consumption: map[string][2]string{}, Groups: map[string]string{}, VAT: map[string]string{}, Instalment: map[string]string{},
	}
	add := func(sums map[string]string, key string, amount billing.Money) {
		sum, _ := decimal.NewFromString(sums[key]) // a new key is zero
		sums[key] = sum.Add(amount.Decimal()).String()
	}
	for _, c := range d.Consumption {
		if key := c.Month.String() + " " + string(c.Band); want.Consumption[key] != [2]string{} {
			got.Consumption[key] = [2]string{c.Quantity.String(), string(c.Quality)}
		}
	}
	for _, line := range d.Lines {
		add(got.Groups, line.Month.String()+" "+string(line.Group), line.Amount)
	}
	for _, entry := range d.VAT {
		add(got.VAT, entry.Rate.String(), entry.Tax)
	}
	if r := d.Instalment; r != nil {
		got.Instalment = map[string]string{"amount": r.Amount.String(), "buffer": r.Buffer.String(), "balance": r.Balance.String()}
		if r.NextAmount != nil {
			got.Instalment["next_amount"] = r.NextAmount.String()
		}
	}
	return got
}
