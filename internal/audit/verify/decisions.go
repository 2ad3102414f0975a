package verify

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	owed "github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/store"
)

// checkDecisions checks what operators did against the record of their commands, and against the documents. It returns those that can be read.
func (a *account) checkDecisions(stored *store.RawAccount) (decisions []owed.Decision) {
	for i, row := range stored.Decisions {
		var d owed.Decision
		if err := json.Unmarshal([]byte(row.Body), &d); err != nil {
			a.add(a.at, CheckDecisions, "decision %s is damaged: %v", row.Ordinal, err)
			continue
		}
		problem := a.unsound(&d, &row)
		switch {
		case problem != "":
		case d.Ordinal != i+1 || row.Ordinal != strconv.Itoa(d.Ordinal):
			problem = fmt.Sprintf("calls itself %d, and %d come before it", d.Ordinal, i)
		case len(decisions) > 0 && d.Date < decisions[len(decisions)-1].Date:
			problem = "is dated before the one before it"
		}
		if problem != "" {
			a.add(a.at, CheckDecisions, "decision %s %s", row.Ordinal, problem)
		}
		if d.Kind != owed.Plan || len(d.Due) > 0 {
			decisions = append(decisions, d)
		}
	}
	a.checkVoid(stored.Void, decisions)
	a.checkMoves(decisions)
	return decisions
}

// unsound says what is wrong with one decision, if anything.
func (a *account) unsound(d *owed.Decision, row *store.RawDecision) string {
	command, arguments := string(d.Kind), []string{"--date " + d.Date.String()}
	switch d.Kind {
	case owed.Adjustment, owed.Cuscinetto:
		command, arguments = "adjust", append(arguments, "--amount "+d.Amount.String())
	case owed.Plan:
		arguments = append(arguments, "--instalments "+strconv.Itoa(len(d.Due)))
	case owed.Void:
	default:
		return fmt.Sprintf("is of no known kind: %.40q", d.Kind)
	}
	if d.Kind != owed.Plan {
		arguments = append(arguments, a.at.Contract)
	}
	if d.Invoice != "" {
		arguments = append(arguments, d.Invoice)
	}
	given := func(words string) bool { return strings.Contains(" "+row.Arguments+" ", " "+words+" ") }
	unknown := func(number string) bool { return number != "" && a.docs[number] == nil }
	switch {
	case unknown(d.Invoice) || unknown(d.After):
		return "names a document that is not the contract's"
	case d.Kind == owed.Plan && (d.Amount.Sign() <= 0 || len(d.Due) == 0 || !slices.IsSorted(d.Due) || d.Due[0] <= d.Date):
		return "is a plan with no amount, or with due dates out of order"
	case row.Command != command || row.Reason != d.Reason || given("--cuscinetto") != (d.Kind == owed.Cuscinetto) ||
		slices.ContainsFunc(arguments, func(words string) bool { return !given(words) }):
		return fmt.Sprintf("is not what its command recorded: %s %s, because %q", row.Command, row.Arguments, row.Reason)
	}
	return ""
}

func (a *account) checkVoid(column string, decisions []owed.Decision) {
	void := slices.ContainsFunc(decisions, func(d owed.Decision) bool { return d.Kind == owed.Void })
	if void != (column == "1") || !slices.Contains([]string{"", "0", "1"}, column) {
		a.add(a.at, CheckDecisions, "accounts has void = %s, which its decisions do not bear out", column)
	}
	if a.ledger.Void && !void {
		a.add(a.at, CheckDecisions, "credit notes void the contract, and no decision does")
	}
	for i := 0; void && i < len(a.postings); i++ {
		if p := &a.postings[i]; !p.Asks.IsZero() && !slices.Contains(a.ledger.Cancelled, p.Number) {
			a.add(a.places[i], CheckDecisions, "the contract is void, and this document is not cancelled")
		}
	}
}

// checkMoves checks that each adjustment of the cuscinetto that a document took in was decided so.
func (a *account) checkMoves(decisions []owed.Decision) {
	for i := range a.postings {
		for _, move := range a.docs[a.postings[i].Number].Inputs.Cuscinetto {
			if move.Decision != 0 && !slices.ContainsFunc(decisions, func(d owed.Decision) bool {
				return d.Ordinal == move.Decision && d.Kind == owed.Cuscinetto && d.Amount.Equal(move.Amount.Neg())
			}) {
				a.add(a.places[i], CheckDecisions, "it moves the cuscinetto by %s, which decision %d does not", move.Amount, move.Decision)
			}
		}
	}
}
