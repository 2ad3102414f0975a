package input

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

var record = flag.String("record", "", "only write the columns to this `file`; testdata/released/make.sh does so in the release's source")

func TestReleasedColumnsStay(t *testing.T) {
	var today []string
	for _, newLayout := range layouts {
		l := newLayout()
		for _, c := range l.columns {
			for _, heading := range append([]string{c.name}, c.aliases...) {
				today = append(today, fmt.Sprintf("%s: %s is %s\n", l.kind, heading, c.name))
			}
			if c.required {
				today = append(today, fmt.Sprintf("%s: %s is required\n", l.kind, c.name))
			}
		}
	}
	if *record != "" {
		if err := os.WriteFile(*record, []byte(strings.Join(today, "")), 0o600); err != nil {
			t.Fatal(err)
		}
		return
	}
	text, err := os.ReadFile("../../../testdata/released/columns.txt")
	if err != nil {
		t.Fatal(err)
	}
	released := slices.Collect(strings.Lines(string(text)))
	for _, line := range released {
		if !strings.HasSuffix(line, " is required\n") && !slices.Contains(today, line) {
			t.Errorf("released, and now gone or changed: %s", line)
		}
	}
	for _, line := range today {
		kind, _, _ := strings.Cut(line, ":")
		wasReleased := strings.Contains("\n"+string(text), "\n"+kind+":")
		if wasReleased && strings.HasSuffix(line, " is required\n") && !slices.Contains(released, line) {
			t.Errorf("a file that the release took would be refused: %s", line)
		}
	}
}
