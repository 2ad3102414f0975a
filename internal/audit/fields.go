package audit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// field is a value in a JSON text, under a path such as lines[3].amount. Lists count from 1, as a bill's lines do.
type field struct{ path, value string }

// change is a field that two JSON texts do not agree on. A side that lacks it has absent.
type change struct{ path, old, new string }

const absent = "none"

func flatten(text []byte) (fields []field, err error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	var walk func(path string) error
	walk = func(path string) error {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		bracket, nested := token.(json.Delim)
		if !nested {
			fields = append(fields, field{path, fmt.Sprint(token)})
			return nil
		}
		for i := 1; decoder.More(); i++ {
			inner := fmt.Sprintf("%s[%d]", path, i)
			if bracket == '{' {
				if token, err = decoder.Token(); err != nil {
					return err
				}
				inner = strings.TrimPrefix(fmt.Sprint(path, ".", token), ".")
			}
			if err := walk(inner); err != nil {
				return err
			}
		}
		_, err = decoder.Token()
		return err
	}
	err = walk("")
	return fields, err
}

// changedFields compares two JSON texts, whatever their spacing and the order of their keys.
// A key that the first repeats is a change, since readers disagree on which one counts.
func changedFields(old, now []byte) (changes []change) {
	if bytes.Equal(old, now) {
		return nil
	}
	before, err := flatten(old)
	if err != nil {
		return []change{{"the text", "not JSON", "JSON"}}
	}
	after, _ := flatten(now) // the second is always this program's own
	left := make(map[string]string, len(after))
	for _, f := range after {
		left[f.path] = f.value
	}
	for _, f := range before {
		if value, found := left[f.path]; !found {
			changes = append(changes, change{f.path, f.value, absent})
		} else if value != f.value {
			changes = append(changes, change{f.path, f.value, value})
		}
		delete(left, f.path)
	}
	for _, f := range after {
		if _, found := left[f.path]; found {
			changes = append(changes, change{f.path, absent, f.value})
		}
	}
	return changes
}

// asJSON encodes one of billing's values, none of which can fail to.
func asJSON(value any) []byte {
	text, _ := json.Marshal(value)
	return text
}

func changedValues(old, now any) []change { return changedFields(asJSON(old), asJSON(now)) }

// mismatch words the first few changes from what was found to what it should be.
func mismatch(changes []change) string {
	const most = 4
	var parts []string
	for _, c := range changes[:min(most, len(changes))] {
		parts = append(parts, fmt.Sprintf("%s is %.60s, not %.60s", c.path, c.old, c.new))
	}
	if more := len(changes) - most; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, "; ")
}
