package store_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/store"
)

func TestSearchFindsTheSameInBothDatabases(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		fixture.Import(t, w, contractColumns+contractRow("P1", "NICOLÒ FINTO", "IT001E00000001")+contractRow("P2", `Finto 100% \ Vero`, "IT001E00000002"))
		for word, want := range map[string][]string{"nicolò": {"P1"}, "finto": {"P1", "P2"}, "%": {"P2"}, `\`: {"P2"}, "_": nil, "e00000002": {"P2"}} {
			matches, err := w.Store.Search(t.Context(), []string{word}, "", 10)
			var got []string
			for _, match := range matches {
				got = append(got, match.Contract)
			}
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%s finds %v, want %v: %v", word, got, want, err)
			}
		}
	})
}

func TestALoginIsReplacedAndRemoved(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		ctx, s, want := t.Context(), fixture.New(t, database).Store, store.User{Name: "anna", Role: "auditor", Password: "second"}
		fixture.Check(t, errors.Join(s.SaveUser(ctx, store.User{Name: "anna", Role: "operator", Password: "first"}), s.SaveUser(ctx, want)))
		if got, err := s.Users(ctx); err != nil || !slices.Equal(got, []store.User{want}) {
			t.Errorf("got %v: %v", got, err)
		}
		fixture.Check(t, s.RemoveUser(ctx, "anna"))
		if _, err := s.User(ctx, "anna"); !errors.Is(err, store.ErrNotFound) {
			t.Errorf("after removing: %v", err)
		}
	})
}
