package store

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
)

// withinMonth says why a contract's row cannot begin within a month, if it cannot.
func withinMonth(contract billing.Contract, i int) (problem string) {
	day := contract[i].ValidFromDay
	if i == 0 {
		return fmt.Sprintf("%s is a day within a month, and this is the contract's first row: leave valid_from empty, and give the first day in start", day)
	}
	columns := besidesPower(contract[i-1], contract[i])
	if len(columns) == 0 {
		return ""
	}
	return fmt.Sprintf("%s is a day within a month, on which only power_kw can change, and this row changes %s: give that a row from %s, the next month; "+
		"or, if it must hold from that very day, end this contract on %s and start a new one; or, if it is a correction, import the earlier row with it too",
		day, strings.Join(columns, ", "), day.Month()+1, day-1)
}

// besidesPower names the columns other than power_kw in which a row differs from the one before it.
// Those that count only on a contract's first row or its last are left out.
func besidesPower(before, row billing.Terms) (columns []string) {
	var was, is map[string]json.RawMessage
	_ = json.Unmarshal(must(json.Marshal(before)), &was) // what was just encoded can be decoded
	_ = json.Unmarshal(must(json.Marshal(row)), &is)
	for _, side := range []map[string]json.RawMessage{was, is} {
		if own := side["own"]; own != nil { // each own column goes by its name
			delete(side, "own")
			_ = json.Unmarshal(own, &side)
		}
	}
	either := maps.Clone(was)
	maps.Copy(either, is)
	ignored := []string{"power_kw", "valid_from", "valid_from_day", "end"}
	for _, column := range slices.Sorted(maps.Keys(either)) {
		if !slices.Equal(was[column], is[column]) && !slices.Contains(ignored, column) && !billing.OnFirstRow(column) {
			columns = append(columns, column)
		}
	}
	return columns
}
