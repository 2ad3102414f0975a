package console

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/testtool"
)

// tab is headless Chromium on a site. Every page that a press leads to is also checked in a narrow window,
// and the pictures of those that it inspects go into $BOLLETTA_SCREENSHOTS if that is set.
type tab struct {
	*site
	page *rod.Page
}

func openTab(t *testing.T, newSite func() *site) *tab {
	l := launcher.New().Bin(testtool.Path(t, "chromium")).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-background-networking").Set("disable-component-update").Set("disable-sync").
		Set("no-first-run").Delete("disable-features").Delete("disable-site-isolation-trials").Set("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	s := newSite()
	address, err := l.Launch()
	fixture.Check(t, err)
	t.Cleanup(func() {
		l.Kill()
		l.Cleanup()
	})
	browser := rod.New().ControlURL(address).NoDefaultDevice().Timeout(5 * time.Minute).WithPanic(func(problem any) { t.Fatal(problem) })
	return &tab{s, browser.MustConnect().MustPage().MustSetViewport(1280, 900, 1, false)}
}

func (b *tab) visit(path string) { b.page.MustNavigate(b.url + path).MustWaitLoad() }

func (b *tab) find(selector string) *rod.Element {
	b.Helper()
	found, element, err := b.page.Has(selector)
	if fixture.Check(b, err); !found {
		b.Fatalf("no %s in:\n%s", selector, b.text())
	}
	return element
}

func (b *tab) text() string { return b.page.MustElement("body").MustText() }

func (b *tab) sees(texts ...string) {
	b.Helper()
	for _, want := range texts {
		if text := b.text(); !strings.Contains(text, want) {
			b.Fatalf("no %q in:\n%s", want, text)
		}
	}
}

// fill sets a field, since what is typed into a date depends on the browser's own language.
func (b *tab) fill(selector, value string) {
	b.find(selector).MustEval("function (value) { this.value = value }", value)
}

// press works a link or a button from the keyboard, and waits until the page that it leads to stops reloading.
func (b *tab) press(selector string) {
	b.Helper()
	element := b.find(selector).MustFocus()
	element.MustEval("() => { window.left = true }")
	fixture.Check(b, b.page.Keyboard.Type(input.Enter))
	b.settle()
	for _, width := range []int{390, 1280} {
		b.fits("the page after "+selector, width)
	}
}

func (b *tab) settle() {
	for b.page.GetContext().Err() == nil {
		ready, err := b.page.Eval(`() => !window.left && document.readyState == "complete" && !document.querySelector("[role=status]")`)
		if err == nil && ready.Value.Bool() { // it fails while the page changes
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	b.Fatal("the page never came")
}

func (b *tab) logIn(name string) {
	b.visit("/login?lang=en")
	b.find("[name=name]").MustInput(name)
	b.find("[name=password]").MustInput(password)
	b.press("[name=password]")
}

// hiddenAmounts finds the figures that lie beside the window, also in a part of the page that scrolls by itself.
const hiddenAmounts = `() => {
	const hidden = [], texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT), range = document.createRange()
	for (let text; text = texts.nextNode();) {
		if (!/\d/.test(text.data) || !text.data.includes("€") && !text.parentElement.closest(".n, svg")) continue
		range.selectNodeContents(text)
		const frame = (text.parentElement.closest(".scroll") || document.documentElement).getBoundingClientRect()
		if ([...range.getClientRects()].some(box => box.width && (box.left < frame.left - 1 || box.right > frame.right + 1))) hidden.push(text.data.trim())
	}
	return hidden.slice(0, 5).join("; ")
}`

// fits checks the page in a window of that width.
func (b *tab) fits(name string, width int) {
	b.Helper()
	b.page.MustSetViewport(width, 900, 1, false)
	if b.page.MustEval(`() => document.documentElement.scrollWidth > document.documentElement.clientWidth`).Bool() {
		b.Errorf("%s is wider than %d pixels", name, width)
	}
	if hidden := b.page.MustEval(hiddenAmounts).Str(); hidden != "" {
		b.Errorf("%s at %d pixels hides %s", name, width, hidden)
	}
}

// inspect checks that each field has a label, and that the page fits a narrow and a wide window.
func (b *tab) inspect(name string) {
	b.Helper()
	if bare := b.page.MustEval(`() => [...document.querySelectorAll("input:not([type=hidden]), select")].filter(f => !f.labels.length).map(f => f.name).join()`).Str(); bare != "" {
		b.Errorf("%s: no label on %s", name, bare)
	}
	for _, width := range []int{360, 390, 1280} {
		b.fits(name, width)
		if dir := os.Getenv("BOLLETTA_SCREENSHOTS"); dir != "" && width != 360 {
			b.page.MustScreenshotFullPage(filepath.Join(dir, fmt.Sprintf("%s-%d.png", name, width)))
		}
	}
}

func TestBrowserFromAHoldToItsInvoice(t *testing.T) {
	b := openTab(t, func() *site { return newSite(t, fixture.Demo(t, demo.Defaults)) })
	b.visit("/?lang=it")
	b.inspect("login")
	b.logIn("anna")
	fixture.Check(t, b.page.Keyboard.Type(input.Tab))
	b.find(".skip:focus")
	b.page.MustEval("() => document.activeElement.blur()")
	b.inspect("overview")
	b.press("a.tile[href='/holds']")
	b.inspect("holds")
	b.press("a[href^='/hold?']")
	b.sees("Implausible consumption", "Readings")
	b.inspect("hold")
	b.find("[name=reason]").MustInput("The customer confirms it")
	b.press("[action='/release'] button")
	b.inspect("released")
	b.press("a[href$='#bill']")
	b.fill("#bill [name=date]", "2026-08-17")
	b.fill("#bill [name=through]", "2026-07")
	b.press("#bill button")
	b.press("#confirm button")
	b.inspect("billed")
	b.press("#issued a")
	b.sees("Invoice "+b.head().Number, held, "anna (console)")
	b.find("object[type='application/pdf']")
	b.find("#lines summary").MustFocus().MustType(input.Enter)
	b.sees("PUN")
	b.inspect("document")
	b.visit("/nowhere?lang=it")
	b.inspect("error")
}

func TestBrowserThroughARebilling(t *testing.T) {
	b := openTab(t, func() *site { return newSite(t, smallDemo(t)) })
	before, file := b.head().Seq, filepath.Join(t.TempDir(), "psv.csv")
	fixture.Check(t, os.WriteFile(file, []byte(newIndex), 0o600))
	b.logIn("anna")
	b.press("nav a[href='/upload']")
	b.inspect("upload")
	b.find("[type=file]").MustSetFiles(file)
	b.press("main button")
	b.sees("Nothing has been changed yet")
	b.inspect("import-preview")
	b.press("#confirm button")
	b.inspect("imported")
	b.press("main a[href^='/rebill']")
	b.find("[name=reason]").MustInput("Rettifica del PSV")
	b.inspect("rebill")
	b.press("main button")
	b.sees("By cause", "PSV", "0.55")
	b.inspect("preview")
	shown := len(b.page.MustElements("td a[href^='/contract']"))
	if b.head().Seq != before {
		t.Fatal("the preview issued documents")
	}
	b.press("[action='/rebill/issue'] button")
	if issued := int(b.head().Seq - before); issued != shown || issued == 0 {
		t.Errorf("issued %d corrections, and showed %d", issued, shown)
	}
	b.press("#issued a")
	b.sees("Rettifica del PSV")
	b.press("dd a[href^='/compare']")
	b.find("tr.differs")
	b.inspect("compare")
	b.visit("/audit")
	b.press("[action='/verify'] button")
	b.sees("No fault was found.")
	b.inspect("verified")
	b.visit("/audit")
	b.press("[action='/export'] button")
	b.sees("Download lines-")
	b.inspect("exported")
}

// submit opens a route as a form would, with the token of the page at hand, and returns where it led.
func (b *tab) submit(r route) (status int, path string) {
	method, path := r.request()
	b.page.MustEval(`(method, action) => {
		window.left = true
		const form = Object.assign(document.createElement("form"), {method, action})
		form.append(document.querySelector("[name=token]"))
		document.body.append(form)
		setTimeout(() => form.submit())
	}`, method, path)
	b.settle()
	return b.status(), b.page.MustEval("() => location.pathname").Str()
}

func (b *tab) status() int {
	return b.page.MustEval(`() => performance.getEntriesByType("navigation")[0].responseStatus`).Int()
}

func TestBrowserIsRefusedOnEveryRouteThatIsNotItsOwn(t *testing.T) {
	b := openTab(t, func() *site { return newSite(t, smallDemo(t)) })
	before := b.lastRun().ID
	b.visit("/login")
	for _, r := range routes {
		if r.access == anyone {
			continue
		}
		if _, at := b.submit(r); at != "/login" || strings.Contains(b.text(), "Esempio") {
			t.Errorf("a stranger reached %s", r.pattern)
		}
	}
	b.logIn("ugo")
	for _, r := range routes {
		if r.access != operators {
			continue
		}
		if status, _ := b.submit(r); status != http.StatusForbidden || !strings.Contains(b.text(), "Only an operator") {
			t.Errorf("the auditor got %d from %s", status, r.pattern)
		}
	}
	b.visit("/hold?contract=" + held)
	if b.sees("Implausible"); b.page.MustHas("main form") || b.lastRun().ID != before {
		t.Error("the auditor is offered a remedy, or something was changed")
	}
}

func TestBrowserShowsACustomerNamedScriptAsText(t *testing.T) {
	const name = `<script>alert(1)</script>`
	b := openTab(t, func() *site { return newSite(t, fixture.New(t)) })
	fixture.ImportExamples(t, b.w)
	fixture.Import(t, b.w, "contract,name,vat_number,address,postcode,city,province,point,offer,start,use,annual,power_kw\n"+
		"A/1&2,"+name+",00000029991,Via Finta 1,40100,Bologna,BO,IT001E00000002,iren-luce,2026-07-01,business,3000,6\n",
		"point,date,kind,reading\nIT001E00000002,2026-06-30,actual,0\nIT001E00000002,2026-07-31,actual,250\n")
	fixture.Run(t, b.w, "2026-08-16")
	var dialogs atomic.Int32
	go b.page.EachEvent(func(*proto.PageJavascriptDialogOpening) { dialogs.Add(1) })()
	b.logIn("anna")
	b.find("#q").MustInput("<script>")
	for _, next := range []string{"#q", "td a", "a[href^='/hold?']", "nav a[href='/documents']", "td a"} {
		b.press(next)
		if b.sees(name); b.page.MustHas("script") || dialogs.Load() > 0 {
			t.Fatalf("the name became a script on %s", b.page.MustInfo().URL)
		}
	}
}
