package login

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

const secret = "a made-up password"

// newGate returns a gate that knows anna, and its clock.
func newGate(t *testing.T) (*Gate, *time.Time) {
	w, now := fixture.New(t), fixture.Now
	fixture.Check(t, Add(t.Context(), w, "anna", Operator, secret))
	return NewGate(w.Store, func() time.Time { return now }), &now
}

func TestGuessesAtANameWaitLongerEachTime(t *testing.T) {
	for _, name := range []string{"anna", "nobody"} {
		g, now := newGate(t)
		var waits []time.Duration
		for i := 0; len(waits) < 12; i++ {
			_, err := g.Enter(t.Context(), name, "guess", fmt.Sprint("address ", i))
			if soon, ok := errors.AsType[TooSoon](err); ok {
				waits, *now = append(waits, soon.Wait), now.Add(soon.Wait)
			} else if !errors.Is(err, ErrWrong) {
				t.Fatal(err)
			}
		}
		if got := fmt.Sprint(waits); got != "[1s 2s 4s 8s 16s 32s 1m4s 2m8s 4m16s 8m32s 15m0s 15m0s]" {
			t.Errorf("%s waits %s", name, got)
		}
		_, err := g.Enter(t.Context(), " Anna", secret, "home")
		fixture.Check(t, err)
	}
}

func TestGuessesFromAnAddressAreSlowed(t *testing.T) {
	g, now := newGate(t)
	for i := range 20 {
		if _, err := g.Enter(t.Context(), fmt.Sprint("name", i), "guess", "there"); !errors.Is(err, ErrWrong) {
			t.Fatal(err)
		}
	}
	if _, err := g.Enter(t.Context(), "anna", secret, "there"); !errors.As(err, &TooSoon{}) {
		t.Errorf("the next try gives %v", err)
	}
	*now = now.Add(time.Second)
	_, err := g.Enter(t.Context(), "anna", secret, "there")
	fixture.Check(t, err)
}

func TestSessionsExpire(t *testing.T) {
	g, now := newGate(t)
	for step, want := range map[time.Duration]int{time.Hour + time.Second: 0, time.Hour: 12} {
		session, err := g.Enter(t.Context(), "anna", secret, "home")
		fixture.Check(t, err)
		lasted := -1
		for ; session != nil; lasted++ {
			*now = now.Add(step)
			session, err = g.Session(t.Context(), session.ID)
			fixture.Check(t, err)
		}
		if lasted != want {
			t.Errorf("used every %s, it lasted %d times, want %d", step, lasted, want)
		}
	}
}

func TestHashesAreSalted(t *testing.T) {
	first, err := hashOf(secret)
	fixture.Check(t, err)
	second, _ := hashOf(secret)
	if first == second || !strings.HasPrefix(first, "$argon2id$") || !matches(first, secret) || matches(first, secret+" ") || matches("", "") {
		t.Errorf("hashes %s and %s", first, second)
	}
}
