package store_test

import (
	"crypto/rand"
	"net/url"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/store"
)

func TestAChangedSearchPathDoesNotHideTheTables(t *testing.T) {
	ctx, w := t.Context(), fixture.New(t, fixture.OnPostgreSQL(t))
	fixture.Check(t, w.Store.SetState(ctx, "kept", "yes"))
	own, err := w.Store.Schema(ctx)
	fixture.Check(t, err)
	u, err := url.Parse(fixture.PostgreSQL(t))
	fixture.Check(t, err)
	query := u.Query()
	empty := query.Get("search_path")
	query.Del("search_path")
	for path, remembered := range map[string]string{empty + "," + own: "", empty: own, own: strings.ToLower(rand.Text())} {
		query.Set("options", "--search_path="+path) // stands for the role's own setting
		u.RawQuery = query.Encode()
		s, err := store.Open(ctx, u.String(), store.Options{Create: true, Schema: remembered})
		fixture.Check(t, err)
		kept, _ := s.State(ctx, "kept")
		if schema, err := s.Schema(ctx); kept != "yes" || schema != own {
			t.Errorf("with the path %s it opened %s: %v", path, schema, err)
		}
		fixture.Check(t, s.Close())
	}
}
