package console

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/console/login"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/store"
)

func (r route) request() (method, path string) {
	method, path, _ = strings.Cut(r.pattern, " ")
	if path == "/" {
		path = "/anything"
	}
	return method, strings.TrimSuffix(path, "{$}")
}

// The lists are written out, so that opening a route to more people takes a second edit.
func TestRoutesAreOpenOnlyToThoseMeant(t *testing.T) {
	var public, auditorPosts []string
	for _, r := range routes {
		if method, path := r.request(); r.access == anyone {
			public = append(public, r.pattern)
		} else if r.access == users && method != http.MethodGet {
			auditorPosts = append(auditorPosts, path)
		}
	}
	if got := strings.Join(public, ", "); got != "GET /console.css, GET /icon.svg, GET /login, POST /login" {
		t.Errorf("a stranger may use %s", got)
	}
	if got := strings.Join(auditorPosts, ", "); got != "/logout, /verify, /export, /rates/missing" {
		t.Errorf("an auditor may post to %s", got)
	}
}

func TestTheAuditorCanFollowEveryLinkAndIsOfferedNoChange(t *testing.T) {
	s := newSite(t, fixture.Demo(t, demo.Defaults))
	ugo, seen := s.as("ugo"), map[string]bool{}
	s.unchanged(func() {
		for next := []string{"/"}; len(next) > 0; next = next[1:] {
			address, err := url.Parse(next[0])
			if fixture.Check(t, err); seen[sortOf(address)] || address.Query().Has("lang") {
				continue
			}
			seen[sortOf(address)] = true
			page := ugo.get(address.RequestURI()).is(http.StatusOK)
			for _, action := range page.all(`method="post" action="([^"]+)"`) {
				if !slices.ContainsFunc(routes, func(r route) bool { return r.pattern == "POST "+action && r.access == users }) {
					t.Errorf("%s offers %s", address, action)
				}
			}
			next = append(next, page.all(`<a [^>]*href="(/[^"]*)"`)...)
		}
	})
	for _, sort := range []string{"page-imports", "page-import-file-import", "page-debits-debits", "page-rates"} {
		if !seen[sort] {
			t.Errorf("no link leads the auditor to %s", sort)
		}
	}
}

func TestEveryFormNeedsItsTokenAndItsOwnSite(t *testing.T) {
	s := newSite(t, fixture.New(t))
	anna, other, before := s.as("anna"), s.as("anna"), s.lastRun().ID
	for _, r := range routes {
		method, path := r.request()
		if method != http.MethodPost {
			continue
		}
		anna.get("/")
		anna.send(method, path, formKind, anna.form(), func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "cross-site") }).is(http.StatusForbidden).has("another site")
		for _, token := range []string{"", other.token} {
			if anna.token = token; r.pattern == uploadRoute {
				anna.upload("indices.csv", newIndex).is(http.StatusForbidden)
			} else {
				anna.post(path).is(http.StatusForbidden).has("expired")
			}
		}
	}
	if s.lastRun().ID != before {
		t.Error("a refused form did something")
	}
}

func TestHeadersAndHost(t *testing.T) {
	s := newSite(t, fixture.New(t))
	c := s.stranger()
	h := c.get("/login").header
	if !strings.HasPrefix(h.Get("Content-Security-Policy"), "default-src 'none';") || h.Get("Cache-Control") != "no-store" {
		t.Errorf("headers: %v", h)
	}
	foreign := func(r *http.Request) { r.Host = "bills.example" }
	c.get("/login", foreign).is(http.StatusMisdirectedRequest)
	serve(t, s.w, Options{AnyHost: true}).stranger().get("/login", foreign).is(http.StatusOK)

	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	for next, want := range map[string]string{"/holds?reason=implausible": "/holds?reason=implausible", "//bills.example": "/", `/\bills.example`: "/", "https://bills.example": "/"} {
		h := c.post("/login", "name", "anna", "password", password, "next", next).header
		if cookie := h.Get("Set-Cookie"); h.Get("Location") != want || !strings.Contains(cookie, "HttpOnly; SameSite=Strict") {
			t.Errorf("with next %s: %v", next, h)
		}
	}
}

func TestSessionsEnd(t *testing.T) {
	s := newSite(t, fixture.New(t))
	leaving, anna, ugo := s.as("anna"), s.as("anna"), s.as("ugo")
	at := leaving.get("/").at
	cookies := leaving.http.Jar.Cookies(at)
	leaving.post("/logout")
	leaving.http.Jar.SetCookies(at, cookies)
	refused := func(why string, c *client) {
		if at := c.get("/").at.Path; at != "/login" {
			t.Errorf("after %s the session still opens %s", why, at)
		}
	}
	refused("logging out", leaving)
	anna.get("/").has("Overview")
	fixture.Check(t, login.SetPassword(t.Context(), s.w, "anna", password))
	refused("a new password", anna)
	fixture.Check(t, login.Remove(t.Context(), s.w, "ugo"))
	refused("removal", ugo)
}

func TestGuessingIsRefusedAndLogsAreImpersonal(t *testing.T) {
	s := newSite(t, smallDemo(t))
	log, c := s.logTo(), s.stranger()
	for range 5 {
		c.post("/login", "name", "ugo", "password", "guess").has("is wrong")
	}
	c.post("/login", "name", "ugo", "password", password).is(http.StatusTooManyRequests)
	anna := s.as("anna")
	anna.get("/search?q=Esempio").has("Cliente Esempio 1")
	anna.upload("Esempio.csv", "point,date,kind,reading\nIT001E00000001,soon,actual,1\n").has("Row 2")
	if text := log(); !strings.Contains(text, "user=anna") || strings.Contains(text, "Esempio") || strings.Contains(text, "IT001E") || strings.Contains(text, "guess") {
		t.Errorf("the log:\n%s", text)
	}
}

func TestAReadOnlyCopyCanBeLookedAt(t *testing.T) {
	s := newSite(t, smallDemo(t))
	anna := serve(t, fixture.Open(t, s.w.Dir, store.Options{ReadOnly: true}), Options{ReadOnly: true}).as("anna")
	anna.get("/document?number=" + s.head().Number).is(http.StatusOK)
	anna.post("/verify").has("No fault was found.")
	anna.post("/release", "contract", held, "month", "2026-07", "reason", "right").is(http.StatusForbidden)
}
