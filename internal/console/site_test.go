package console

import (
	"bytes"
	"html"
	"io"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/console/login"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

const (
	password = "a made-up password"
	held     = "C0000002" // the demo leaves its July implausible
	newIndex = "index,month,band,value,unit\nPSV,2026-06,,0.55,EUR/Smc\n"
)

// site is a console with anna as its operator and ugo as its auditor.
type site struct {
	testing.TB
	w       *workspace.Workspace
	console *Console
	url     string
}

func smallDemo(t testing.TB) *workspace.Workspace {
	return fixture.Demo(t, demo.Options{Contracts: demo.Defaults.Contracts, Months: 3, Seed: 1})
}

func newSite(t testing.TB, w *workspace.Workspace) *site {
	fixture.Check(t, login.Add(t.Context(), w, "anna", login.Operator, password))
	fixture.Check(t, login.Add(t.Context(), w, "ugo", login.Auditor, password))
	return serve(t, w, Options{MaxUpload: 1 << 20})
}

func serve(t testing.TB, w *workspace.Workspace, options Options) *site {
	c, err := New(w, options)
	fixture.Check(t, err)
	server := httptest.NewServer(c)
	t.Cleanup(c.Close)
	t.Cleanup(server.Close)
	return &site{t, w, c, server.URL}
}

func (s *site) lastRun() store.Run {
	runs, err := s.w.Store.Runs(s.Context(), store.RunFilter{Limit: 1})
	fixture.Check(s, err)
	return runs[0]
}

func (s *site) head() store.Head {
	head, err := s.w.Store.Head(s.Context())
	fixture.Check(s, err)
	return head
}

func (s *site) addSetting(line string) {
	text, err := os.ReadFile(s.w.Path(settings.FileName))
	fixture.Check(s, err)
	fixture.Check(s, os.WriteFile(s.w.Path(settings.FileName), append(text, "\n"+line+"\n"...), 0o600))
}

// logTo keeps the log in a file, and returns what reads it.
func (s *site) logTo() func() string {
	file, err := os.Create(s.TempDir() + "/log")
	fixture.Check(s, err)
	s.Cleanup(func() { file.Close() })
	s.w.Log = slog.New(slog.NewTextHandler(file, nil))
	return func() string {
		text, err := os.ReadFile(file.Name())
		fixture.Check(s, err)
		return string(text)
	}
}

// client is a visitor without a browser.
type client struct {
	*site
	http  *http.Client
	token string // of the last page that had a form
}

type answer struct {
	testing.TB
	status int
	header http.Header
	at     *url.URL
	body   string
}

func (s *site) stranger() *client {
	jar, err := cookiejar.New(nil)
	fixture.Check(s, err)
	c := &client{site: s, http: &http.Client{Jar: jar}}
	c.get("/login")
	return c
}

func (s *site) as(name string) *client {
	c := s.stranger()
	c.post("/login", "name", name, "password", password).has("Log out")
	return c
}

var tokenField = regexp.MustCompile(`name="token" value="(\w+)"`)

// once sends one request.
func (c *client) once(method, path, kind string, body io.Reader, change ...func(*http.Request)) answer {
	c.Helper()
	r, err := http.NewRequestWithContext(c.Context(), method, c.url+path, body)
	fixture.Check(c, err)
	r.Header.Set("Content-Type", kind)
	r.Header.Set("Accept-Language", "en-GB")
	for _, f := range change {
		f(r)
	}
	response, err := c.http.Do(r)
	fixture.Check(c, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	fixture.Check(c, err)
	if m := tokenField.FindSubmatch(text); m != nil {
		c.token = string(m[1])
	}
	return answer{c.TB, response.StatusCode, response.Header, response.Request.URL, string(text)}
}

// send also reloads a page for as long as it asks for that.
func (c *client) send(method, path, kind string, body io.Reader, change ...func(*http.Request)) answer {
	c.Helper()
	a := c.once(method, path, kind, body, change...)
	for a.header.Get("Refresh") != "" {
		for _, t := range c.console.tasks.of("anna") {
			<-t.ended
		}
		a = c.once(http.MethodGet, a.at.RequestURI(), "", nil, change...)
	}
	return a
}

func (c *client) get(path string, change ...func(*http.Request)) answer {
	return c.send(http.MethodGet, path, "", nil, change...)
}

const formKind = "application/x-www-form-urlencoded"

func (c *client) form(pairs ...string) io.Reader {
	form := url.Values{"token": {c.token}}
	for i := 0; i < len(pairs); i += 2 {
		form.Set(pairs[i], pairs[i+1])
	}
	return strings.NewReader(form.Encode())
}

func (c *client) post(path string, pairs ...string) answer {
	return c.send(http.MethodPost, path, formKind, c.form(pairs...))
}

func (c *client) upload(name, content string, pairs ...string) answer {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(pairs); i += 2 {
		fixture.Check(c, form.WriteField(pairs[i], pairs[i+1]))
	}
	fixture.Check(c, form.WriteField("token", c.token))
	file, err := form.CreateFormFile("files", name)
	fixture.Check(c, err)
	_, err = io.WriteString(file, content)
	fixture.Check(c, err)
	fixture.Check(c, form.Close())
	return c.send(http.MethodPost, "/upload", form.FormDataContentType(), &body)
}

// confirm presses the button of a preview.
func (c *client) confirm(preview answer) answer {
	c.Helper()
	return c.post("/confirm", "id", preview.has(`action="/confirm"`).task())
}

// randomID is a token or a task's id, which may by chance hold a short text such as P2.
var randomID = regexp.MustCompile(`\b[A-Z2-7]{26}\b`)

func (a answer) lacks(text string) answer {
	a.Helper()
	if strings.Contains(html.UnescapeString(randomID.ReplaceAllString(a.body, "")), text) {
		a.Fatalf("%s has %q:\n%s", a.at, text, a.body)
	}
	return a
}

func (a answer) is(status int) answer {
	a.Helper()
	if a.status != status {
		a.Fatalf("%s gave %d, want %d:\n%s", a.at, a.status, status, a.body)
	}
	return a
}

func (a answer) has(texts ...string) answer {
	a.Helper()
	for _, text := range texts {
		if !strings.Contains(html.UnescapeString(a.body), text) {
			a.Fatalf("%s lacks %q:\n%s", a.at, text, a.body)
		}
	}
	return a
}

// all returns the pattern's first group, for each match.
func (a answer) all(pattern string) (found []string) {
	for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(a.body, -1) {
		found = append(found, html.UnescapeString(m[1]))
	}
	return found
}

func (a answer) task() string { return a.at.Query().Get("id") }
