package console

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/console/login"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// pageSize is how many rows a list shows at once.
const pageSize = 50

// visit is one request.
type visit struct {
	*Console
	out     http.ResponseWriter
	r       *http.Request
	ctx     context.Context
	lang    *language
	session *login.Session // nil for a stranger

	status   int
	problems []string // with what was entered
}

// page is what every template is given.
type page struct {
	Data any

	Name, Lang, Supplier string
	Session              *login.Session
	MayChange            bool
	Token                string
	Form                 url.Values // as entered, so that a mistake loses nothing
	Problems             []string
	Today                civil.Day

	here url.URL
}

// With returns this page's address with one value changed.
func (p *page) With(key string, value any) string {
	query := p.here.Query()
	query.Del("lang")
	query.Set(key, plain(value))
	return p.here.Path + "?" + query.Encode()
}

func (v *visit) render(name string, data any) error {
	p := &page{Data: data, Name: name, Lang: v.lang.code, Session: v.session, MayChange: v.mayChange(),
		Token: v.cookie(loginCookie), Form: v.r.Form, Problems: v.problems, Today: v.w.Today(), here: *v.r.URL}
	if v.session != nil {
		p.Token, p.Supplier = v.session.Token, v.w.Settings.Supplier.Name
	}
	if v.r.Method == http.MethodPost || name == "error" {
		p.here = url.URL{Path: "/"}
	}
	var html bytes.Buffer
	if err := v.lang.pages[name].ExecuteTemplate(&html, "layout", p); err != nil {
		return err
	}
	v.out.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.out.WriteHeader(v.status)
	_, _ = html.WriteTo(v.out) // a browser that has left needs no answer
	return nil
}

func (v *visit) redirect(to string) error {
	http.Redirect(v.out, v.r, to, http.StatusSeeOther)
	return nil
}

func link(path, key, value string) string { return path + "?" + key + "=" + url.QueryEscape(value) }

// refusal is an error that is the visitor's to mend, in their language.
type refusal struct {
	status int
	text   string
}

func (r refusal) Error() string { return r.text }

func (v *visit) refuse(status int, text string, args ...any) error {
	return refusal{status, v.lang.t(text, args...)}
}

func (v *visit) notFound() error { return v.refuse(http.StatusNotFound, "There is no such page.") }

func (v *visit) fail(err error) {
	text := err.Error()
	if r, ok := errors.AsType[refusal](err); ok {
		v.status = r.status
	} else if errors.Is(err, store.ErrNotFound) {
		v.status, text = http.StatusNotFound, v.lang.t("There is no such contract or document.")
	} else {
		v.status = http.StatusInternalServerError
		if v.ctx.Err() == nil {
			v.w.Log.Error("a page failed", "route", v.r.Pattern, "error", workspace.Impersonal(err))
		}
		if v.session == nil {
			text = http.StatusText(v.status)
		}
	}
	if err := v.render("error", text); err != nil {
		http.Error(v.out, text, v.status)
	}
}

// note logs what a user did. It names the route and not the address, which may hold a search.
func (v *visit) note(what string, args ...any) {
	v.w.Log.Info(what, append([]any{"user", v.session.User, "route", v.r.Pattern}, args...)...)
}

func (v *visit) value(name string) string { return strings.TrimSpace(v.r.Form.Get(name)) }

// again returns the address that shows the form at the path as it was sent.
func (v *visit) again(path string) string {
	form := maps.Clone(v.r.PostForm)
	form.Del("token")
	return path + "?" + form.Encode()
}

// complain notes a mistake in a form, which is then shown again.
func (v *visit) complain(text string, args ...any) {
	v.status, v.problems = http.StatusUnprocessableEntity, append(v.problems, v.lang.t(text, args...))
}

func (v *visit) day(name string) civil.Day {
	day, err := civil.ParseDay(v.value(name))
	if err != nil {
		v.complain("“%s” is not a day: write it as 2026-03-05.", v.value(name))
	}
	return day
}

func (v *visit) month(name string) civil.Month {
	month, err := civil.ParseMonth(v.value(name))
	if err != nil {
		v.complain("“%s” is not a month: write it as 2026-03.", v.value(name))
	}
	return month
}

func (v *visit) optionalMonth(name string) civil.Month {
	if v.value(name) == "" {
		return 0
	}
	return v.month(name)
}

// months takes a first month, and a last that may be left out.
func (v *visit) months(first, last string) civil.Months {
	months := civil.Months{From: v.month(first)}
	if months.To = cmp.Or(v.optionalMonth(last), months.From); months.To < months.From {
		v.complain("The last month is before the first.")
	}
	return months
}

// checkDate complains of a day that no document can bear, unless the form has another mistake.
func (v *visit) checkDate(day civil.Day) {
	if err := biller.CheckDate(v.ctx, v.w, day, false); err != nil && v.problems == nil {
		v.complain("This date cannot be used: %s.", err)
	}
}

func (v *visit) reason() string {
	if v.value("reason") == "" {
		v.complain("Give a reason: it is recorded for the auditor.")
	}
	return v.value("reason")
}

// paged is a page of a list. Next is the key to go on from, or empty on the last page.
type paged[T any] struct {
	Rows []T
	Next string
}

// pageOf takes rows that were fetched with a limit of pageSize + 1.
func pageOf[T any](rows []T, key func(T) any) paged[T] { return firstOf(pageSize, rows, key) }

func firstOf[T any](size int, rows []T, key func(T) any) paged[T] {
	if len(rows) <= size {
		return paged[T]{Rows: rows}
	}
	return paged[T]{rows[:size], plain(key(rows[size-1]))}
}
