package cores_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/cores"
)

func TestResultsComeInOrderUpToTheFirstError(t *testing.T) {
	const count, at = 5000, 3333
	stop := errors.New("stop")
	for name, c := range map[string]struct {
		list, work, take func() error // called at one value
		taken            int
		says             string
	}{
		"no error":        {taken: count},
		"the list fails":  {list: func() error { return stop }, taken: 3400, says: "stop"},
		"the work fails":  {work: func() error { return stop }, taken: at, says: "stop"},
		"the work panics": {work: func() error { panic("ouch") }, taken: at, says: "ouch"},
		"taking fails":    {take: func() error { return stop }, taken: at + 1, says: "stop"},
	} {
		t.Run(name, func(t *testing.T) {
			fails := func(f func() error, values ...int) error {
				if f == nil || !slices.Contains(values, at) {
					return nil
				}
				return f()
			}
			values, taken := make([]int, count), 0
			for i := range values {
				values[i] = i
			}
			err := cores.InOrder(func(page func([]int) error) error {
				for some := range slices.Chunk(values, 100) {
					if err := errors.Join(page(some), fails(c.list, some...)); err != nil {
						return err
					}
				}
				return nil
			}, func(n *int) (int, error) { return 2 * *n, fails(c.work, *n) }, func(n *int, double int) error {
				if taken++; *n != taken-1 || double != 2**n {
					t.Fatalf("result %d is %d, of %d", taken, double, *n)
				}
				return fails(c.take, *n)
			})
			if taken != c.taken || (err == nil) != (c.says == "") || (err != nil && !strings.Contains(err.Error(), c.says)) {
				t.Errorf("took %d and ended with %v, want %d and %q", taken, err, c.taken, c.says)
			}
		})
	}
}
