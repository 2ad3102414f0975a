package console

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

// download fetches what a link leads to, as the user that the browser is logged in as.
func (b *tab) download(selector string) string {
	b.Helper()
	address := *b.find(selector).MustAttribute("href")
	return b.stranger().get(address, func(r *http.Request) {
		for _, c := range b.page.MustCookies() {
			r.AddCookie(&http.Cookie{Name: c.Name, Value: c.Value})
		}
	}).is(http.StatusOK).body
}

func TestBrowserFromUploadToDebitFile(t *testing.T) {
	b := openTab(t, func() *site { return newOffice(t) })
	var paths []string
	for i, text := range monthFiles(3) {
		paths = append(paths, filepath.Join(t.TempDir(), []string{"offerta.yaml", "contratti.csv", "letture.csv"}[i]))
		fixture.Check(t, os.WriteFile(paths[i], []byte(text), 0o600))
	}
	confirm := func(name string, texts ...string) {
		t.Helper()
		b.sees(texts...)
		b.inspect("month-" + name + "-preview")
		b.press("#confirm button")
		b.inspect("month-" + name + "-done")
	}
	b.logIn("anna")
	b.visit("/upload?lang=it")
	b.find("[type=file]").MustSetFiles(paths...)
	b.press("main button")
	confirm("import", "contratti.csv", "Nuove: 3.")

	b.press("nav a[href='/run']")
	b.fill("[name=date]", "2026-02-05")
	b.press("main button")
	if b.head().Seq != 0 {
		t.Fatal("the preview issued documents")
	}
	confirm("run", "389,37")

	b.press("#issued a[href='/outbox']")
	for _, channel := range []string{"sdi", "post", "debit"} {
		b.press("nav a[href='/outbox?channel=" + channel + "']")
		b.press("#hand-over button")
		confirm(channel, "2026-000003")
		b.find("#files a")
		b.press("main > p > a.button")
	}
	b.press("#files a")
	if file := b.download("a[href^='/outbox/file']"); strings.Count(file, ">129.79</InstdAmt>") != 3 {
		t.Errorf("the file of debits:\n%s", file)
	}

	b.visit("/debits?debits=2026-000002-1")
	b.find("[name=reason]").MustInput("Revocato in banca")
	b.press("[action='/debits/withdraw'] button")
	confirm("withdraw", "129,79")
	b.visit("/outbox?channel=debit&state=refused")
	b.inspect("month-refused")
	b.press("[action='/debits/retry'] button")
	confirm("retry", "129,79")

	b.press("nav a[href='/rates']")
	b.fill("main [name=month]", "2031-01")
	b.press("main button")
	b.inspect("month-rates-missing")
	b.visit("/audit")
	b.press("form:has([name=date]) button")
	b.inspect("month-unbilled")
	b.visit("/outbox?channel=debit")
	b.press("#files a")
	b.inspect("month-debit-file")
}

var (
	notAPage = regexp.MustCompile(`\.\w+$|/file$|^/download$`)
	anID     = regexp.MustCompile(`^.*\d.*$|^(waiting|handed over|accepted)$`) // or a state whose rows have no form
)

// sortOf names a page by its address, less the ids in that.
func sortOf(address *url.URL) string {
	name, query := "page"+strings.ReplaceAll(address.Path, "/", "-"), address.Query()
	for _, key := range slices.Sorted(maps.Keys(query)) {
		name += fmt.Sprintf("-%s%s", key, anID.ReplaceAllString(query.Get(key), ""))
	}
	return name
}

// It follows every sort of link, so that a new page is checked as soon as one leads to it. Italian has the longer words.
func TestBrowserFindsEveryPageFitANarrowWindow(t *testing.T) {
	b := openTab(t, func() *site { return newSite(t, fixture.Demo(t, demo.Defaults)) })
	b.logIn("anna")
	b.visit("/?lang=it")
	seen, reached := map[string]bool{}, map[string]bool{}
	for next := []string{"/", "/contract?contract=C0000007&with=cuscinetto"}; len(next) > 0; next = next[1:] {
		address, err := url.Parse(next[0])
		fixture.Check(t, err)
		if seen[sortOf(address)] || address.Query().Has("lang") || notAPage.MatchString(address.Path) {
			continue
		}
		seen[sortOf(address)], reached[address.Path] = true, true
		b.visit(address.RequestURI())
		b.settle()
		if b.inspect(sortOf(address)); b.status() != http.StatusOK {
			t.Errorf("a link leads to %s, which gives %d", address, b.status())
		}
		for _, link := range b.page.MustEval(`() => [...document.querySelectorAll("a[href^='/']")].map(a => a.getAttribute("href"))`).Arr() {
			next = append(next, link.Str())
		}
	}
	// The other tests reach these: they need a role, a form or a file of debits.
	elsewhere := []string{"/login", "/anything", "/imports", "/task", "/debits"}
	for _, r := range routes {
		if method, path := r.request(); method == http.MethodGet && !reached[path] && !notAPage.MatchString(path) && !slices.Contains(elsewhere, path) {
			t.Errorf("no link leads to %s", path)
		}
	}
}
