package audit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// field is a value in a JSON text, under a path such as lines[3].amount. Lists count from 1, as a bill's lines do.
type field struct{ path, value string }

// Change is a field that two JSON texts do not agree on. A side that lacks it has Absent.
type Change struct{ Path, Old, New string }

// Absent stands for the value of a field that one side lacks.
const Absent = "none"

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

// ChangedFields compares two JSON texts, whatever their spacing and the order of their keys.
// A key that the first repeats is a change, since readers disagree on which one counts.
func ChangedFields(old, now []byte) (changes []Change) {
	if bytes.Equal(old, now) {
		return nil
	}
	before, err := flatten(old)
	if err != nil {
		return []Change{{"the text", "not JSON", "JSON"}}
	}
	after, _ := flatten(now) // the second is always this program's own
	left := make(map[string]string, len(after))
	for _, f := range after {
		left[f.path] = f.value
	}
	for _, f := range before {
		if value, found := left[f.path]; !found {
			changes = append(changes, Change{f.path, f.value, Absent})
		} else if value != f.value {
			changes = append(changes, Change{f.path, f.value, value})
		}
		delete(left, f.path)
	}
	for _, f := range after {
		if _, found := left[f.path]; found {
			changes = append(changes, Change{f.path, Absent, f.value})
		}
	}
	return changes
}

// AsJSON encodes one of billing's values, none of which can fail to.
func AsJSON(value any) []byte {
	text, _ := json.Marshal(value)
	return text
}

// ChangedValues compares two of billing's values by their JSON.
func ChangedValues(old, now any) []Change { return ChangedFields(AsJSON(old), AsJSON(now)) }

// Mismatch words the first few changes from what was found to what it should be.
func Mismatch(changes []Change) string {
	const most = 4
	var parts []string
	for _, c := range changes[:min(most, len(changes))] {
		parts = append(parts, fmt.Sprintf("%s is %.60s, not %.60s", c.Path, c.Old, c.New))
	}
	if more := len(changes) - most; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, "; ")
}
