package console

import (
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestEveryTextIsInItalian(t *testing.T) {
	languages, err := loadLanguages()
	fixture.Check(t, err)
	used := regexp.MustCompile(`(?:[{(]t |\.t\(|\.complain\(|\.refuse\([\w.]+, )"([^"]+)"`)
	pages, _ := fs.Glob(files, "pages/*")
	sources, _ := filepath.Glob("*.go")
	for _, name := range append(pages, sources...) {
		text, err := os.ReadFile(name)
		fixture.Check(t, err)
		for _, m := range used.FindAllStringSubmatch(string(text), -1) {
			if it := languages["it"].texts[m[1]]; it == "" || strings.Count(it, "%") != strings.Count(m[1], "%") {
				t.Errorf("%s: %q is %q in Italian", name, m[1], it)
			}
		}
	}
}

// The files of texts make one table, so a text that two of them word differently would be wrong on one's pages.
func TestNoTextHasTwoWordings(t *testing.T) {
	table, err := textTable()
	fixture.Check(t, err)
	worded := map[string]string{}
	for line := range strings.Lines(table) {
		key, wording, isText := strings.Cut(strings.TrimSpace(line), " | ")
		if earlier, known := worded[key]; isText && known && earlier != wording {
			t.Errorf("%q is both %q and %q", key, earlier, wording)
		}
		worded[key] = wording
	}
}

func TestNumbersAndDatesFollowTheLanguage(t *testing.T) {
	anna := newSite(t, smallDemo(t)).as("anna")
	anna.get("/hold?contract="+held).has(`lang="en"`, "31\u00a0Jul\u00a02026", "If 28,884 kWh")
	anna.get("/?lang=it").has("Panoramica")
	anna.get("/hold?contract="+held).has(`lang="it"`, "31/07/2026", "consumo di 28.884 kWh")
}

func TestActivityListsTheDecisionsOnAnAccount(t *testing.T) {
	w, ctx, day := fixture.New(t), t.Context(), civil.MustDay("2026-02-26")
	fixture.ImportFiles(t, w, fixture.Testdata("account", "offer.yaml"), fixture.Testdata("account", "contract.csv"), fixture.Testdata("account", "readings.csv"))
	fixture.Run(t, w, "2026-02-05")
	fixture.Import(t, w, "payment,contract,date,amount\nB1,P1,2026-02-20,20\n")
	_, err := biller.Adjust(ctx, w, "P1", account.Decision{Kind: account.Adjustment, Date: day, Amount: billing.Euro(dec.Int(-5)), Reason: "Abbuono"})
	fixture.Check(t, err)
	_, _, err = biller.PlanPayment(ctx, w, "2026-000001", 2, "Accordo", day)
	fixture.Check(t, err)
	_, err = biller.Void(ctx, w, "P1", "Ripensamento", day, false)
	fixture.Check(t, err)
	ugo := newSite(t, w).as("ugo")
	ugo.get("/activity").has("adjust P1 --amount -5.00", "Abbuono", "plan 2026-000001", "Accordo", "void P1", "Ripensamento")
	ugo.get("/contract?contract=P1").is(http.StatusOK)
	ugo.get("/document?number=2026-000002").has("Ripensamento")
}

// walk returns what the pattern finds on every page of a list.
func (c *client) walk(path, pattern string) (found []string) {
	for next := []string{path}; len(next) > 0; {
		a := c.get(next[0]).is(http.StatusOK)
		found, next = append(found, a.all(pattern)...), a.all(`rel="next" href="([^"]+)"`)
	}
	return found
}

func TestSearchAndPaging(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		s := newSite(t, fixture.Demo(t, demo.Options{Contracts: 105, Months: 1, Seed: 1}, database))
		ugo := s.as("ugo")
		const contracts = `contract\?contract=(\w+)`
		if all := ugo.walk("/search?q=esempio", contracts); len(all) != 105 || len(slices.Compact(all)) != 105 {
			t.Errorf("the pages hold %v", all)
		}
		for _, path := range []string{"/documents", "/documents?period=2026-07"} {
			if all := ugo.walk(path, `document\?number=([\w-]+)`); len(slices.Compact(all)) != int(s.head().Seq) {
				t.Errorf("%s holds %d of %d documents", path, len(all), s.head().Seq)
			}
		}
		for query, want := range map[string]string{
			"CAFFÈ 00000029991": held, "it001e00000002": held, "c0000002": held, "XXXXXX01A01X001P": "C0000001", "%": "", "_": "", `' OR ''='`: "", "\x00\xff nobody": "",
		} {
			if got := strings.Join(ugo.walk("/search?q="+url.QueryEscape(query), contracts), " "); got != want {
				t.Errorf("%q finds %q, want %q", query, got, want)
			}
		}
		if at := ugo.get("/search?q=" + s.head().Number).at; at.Path != "/document" {
			t.Errorf("a number leads to %s", at)
		}
	})
}

func TestEveryContractAndDocumentOfTheDemoHasItsPage(t *testing.T) {
	s := newSite(t, fixture.Demo(t, demo.Defaults))
	anna := s.as("anna")
	for _, path := range anna.walk("/search", `href="(/contract\?[^"]+)"`) {
		anna.get(path).is(http.StatusOK).has("Readings", "Account", "<svg")
	}
	for _, doc := range fixture.Documents(t, s.w) {
		if doc.Period < demo.LastMonth-2 {
			continue
		}
		a := anna.get("/document?number=" + doc.Number).is(http.StatusOK)
		if explained := len(a.all(`(class="working")`)); explained != len(doc.Lines) {
			t.Errorf("%s explains %d of %d lines", doc.Number, explained, len(doc.Lines))
		}
		if previous := doc.Inputs.Position.Previous; previous != "" {
			anna.get("/compare?old=" + previous + "&new=" + doc.Number).has(`class="differs"`)
		}
	}
	number := s.head().Number
	if same := anna.get("/compare?old=" + number + "&new=" + number).has("No differences."); strings.Contains(same.body, "<mark") {
		t.Error("a document differs from itself")
	}
	anna.get("/compare?old=none&new=" + number).has("There is no document “none”")
	anna.get("/contract?contract=none").is(http.StatusNotFound)
}

func TestAnEmptyWorkspaceHasItsPages(t *testing.T) {
	anna := newSite(t, fixture.New(t)).as("anna")
	for _, path := range anna.get("/").all(`<a href="(/[a-z]*)"`) {
		anna.get(path).is(http.StatusOK)
	}
}
