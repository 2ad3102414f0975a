package console

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// form is a change to a contract, a document or a payment, as an operator types it.
type form struct {
	Path, Kind string
	Hidden     url.Values // what it is about, and which opening of the form this is
	Sections   []*section
	// Amends says that the fields begin as what is stored, so that only those that were changed count.
	Amends bool

	Terms    *billing.Terms // the contract's latest
	Document *billing.Document
	Payment  *store.ListedPayment

	v       *visit
	account *billing.Account
	// id is the same only for the same opening with the same values. It names the rows that the form adds, so a form sent again adds none.
	id    string
	force bool // the importer is to accept what is not plausible
}

// formView is a form, and why its preview was refused.
type formView struct {
	Form     *form
	Error    error
	Refusal  string // the error, if it is in the user's language
	Problems []input.Problem
}

// section is fields that belong together. Its title is the text section.NAME.
type section struct {
	Name   string
	Folded bool
	Fields []*field
}

// Open reports whether the section shows its fields. A folded one does once the user has had to do with them.
func (s *section) Open() bool {
	return !s.Folded || slices.ContainsFunc(s.Fields, func(f *field) bool { return f.Changed() || f.Wrong })
}

// Inputs returns the fields that are no boxes to tick.
func (s *section) Inputs() []*field {
	return slices.DeleteFunc(slices.Clone(s.Fields), func(f *field) bool { return f.Kind == yesNoField })
}

// deed is what a form does, by the code of a command. Its preview is the same deed, in a rehearsal.
type deed func(ctx context.Context, w *workspace.Workspace, o *outcome) error

// formRoutes show a form and take it. Subject finds what it is about, and lay adds its fields.
func formRoutes(address string, subject func(*form) error, lay func(*form) (deed, error)) []route {
	handle := func(v *visit) error {
		opened := cmp.Or(v.value("opened"), rand.Text())
		v.r.PostForm.Set("opened", opened)
		f := &form{Path: address, Kind: path.Base(address), v: v, Hidden: url.Values{"opened": {opened}}}
		f.id = fmt.Sprintf("%.5X", sha256.Sum256([]byte(v.again(address))))
		if err := subject(f); err != nil {
			return err
		}
		do, err := lay(f)
		if err != nil {
			return err
		}
		outdated := f.refresh()
		if v.r.Method == http.MethodPost {
			if len(outdated) > 0 {
				v.complain("The form showed other values than are stored for: %s. They have changed meanwhile, or differ on the day given. Check them, and send it again.", strings.Join(outdated, ", "))
			}
			for _, field := range f.fields() {
				v.check(field)
			}
			if v.problems == nil {
				return f.propose(do)
			}
		}
		return v.render("form", formView{Form: f})
	}
	return []route{{"GET " + address, operators, handle}, {"POST " + address, operators, handle}}
}

// key returns a value that says what the form is about, and keeps it in the form.
func (f *form) key(name string) string {
	f.Hidden.Set(name, f.v.value(name))
	return f.v.value(name)
}

func (f *form) ofContract() error { return f.load(f.key("contract")) }

func (f *form) load(contract string) (err error) {
	if f.account, err = f.v.w.Store.Account(f.v.ctx, contract); err == nil {
		f.Terms = &f.account.Contract[len(f.account.Contract)-1]
	}
	return err
}

func (f *form) ofDocument() (err error) {
	if _, f.Document, err = f.v.w.Store.Document(f.v.ctx, f.key("number")); err != nil {
		return err
	}
	return f.load(f.Document.Contract)
}

func (f *form) ofPayment() (err error) {
	if f.Payment, err = findPayment(f.v.ctx, f.v.w, f.key("payment")); err == nil && f.Payment == nil {
		return f.v.refuse(http.StatusNotFound, "There is no such payment.")
	}
	return err
}

func (f *form) section(name string, fields ...*field) *section {
	s := &section{Name: name}
	f.Sections = append(f.Sections, s)
	f.add(s, fields...)
	return s
}

// add adds fields to a section, with the values that were sent for them.
func (f *form) add(s *section, fields ...*field) {
	for _, field := range fields {
		if field.Kind == yesNoField {
			field.Initial = cmp.Or(field.Initial, no)
		}
		if field.Value = field.Initial; f.v.r.Form.Has(field.Name) {
			field.Value = f.v.value(field.Name)
		}
	}
	s.Fields = append(s.Fields, fields...)
}

// refresh gives its stored value to each field that was left as shown, and returns the labels of those that this alters.
// Otherwise a value that the user never touched would count as typed, and one that was typed as untouched.
func (f *form) refresh() (outdated []string) {
	shown, _ := url.ParseQuery(f.v.value("shown")) // a program may send none, and then means all that it sends
	now := url.Values{}
	for _, field := range f.fields() {
		if !field.stored {
			continue
		}
		if now.Set(field.Name, field.Initial); len(shown) > 0 && field.Changed() && field.Value == shown.Get(field.Name) {
			field.Value = field.Initial
			outdated = append(outdated, f.v.lang.word("field", field.Name))
		}
	}
	f.Hidden.Set("shown", now.Encode())
	return outdated
}

func (f *form) fields() (all []*field) {
	for _, s := range f.Sections {
		all = append(all, s.Fields...)
	}
	return all
}

// Entered returns the fields that count.
func (f *form) Entered() []*field {
	return slices.DeleteFunc(f.fields(), func(field *field) bool { return field.idle || !field.Changed() && (f.Amends || !field.Given()) })
}

// As returns a stored value as a field of its column, to be written as that is.
func (f *form) As(column, value string) *field {
	as := &field{Name: column, Value: value}
	for _, c := range contractColumns {
		if c.name == column {
			as.Kind = c.kind
		}
	}
	for _, own := range f.fields() {
		if own.Name == column {
			as.Kind = own.Kind
		}
	}
	return as
}

// today is a day that must be given, and begins as today.
func (f *form) today(name string) *field {
	return &field{Name: name, Kind: dayField, Required: true, Initial: f.v.w.Today().String()}
}

// propose starts the preview, unless this very form was sent and confirmed before.
func (f *form) propose(do deed) error {
	t := &task{Kind: f.Kind, Again: f.v.again(f.Path)}
	for _, earlier := range f.v.tasks.of(f.v.session.User) {
		if done := earlier.Confirmation(); earlier.Again == t.Again && done != nil && (!done.Ended() || done.err == nil) {
			return f.v.redirect(link("/task", "id", earlier.ID))
		}
	}
	if f.Terms != nil {
		t.Contract = f.Terms.Contract
	}
	return f.v.propose(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		o := &outcome{form: f}
		r.Outcome = o
		act := func(w *workspace.Workspace) error { return do(ctx, w, o) }
		if !r.DryRun {
			return act(w)
		}
		err := w.DryRun(ctx, f.Kind+" (preview)", act)
		r.cover(o)
		r.Confirmable = o.doesSomething()
		return err
	})
}
