package console

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// registers adds the fields of a reading to a section, and returns what makes its row.
func (f *form) registers(s *section) func(civil.Day) *typedRow {
	kind := &field{Name: "kind", Kind: choiceField, Required: true, Initial: "actual", Choices: strings.Fields("actual self estimated")}
	names := "reading f1 f2 f3"
	if f.Terms.Commodity() == tariffs.Gas {
		names = "reading converter"
	}
	var dials []*field
	for name := range strings.FieldsSeq(names) {
		dials = append(dials, &field{Name: name, Kind: quantityField})
	}
	f.add(s, append([]*field{kind}, dials...)...)
	return func(day civil.Day) *typedRow {
		return newRow("reading").set("point", f.Terms.Point).set("date", day.String()).add(kind).add(dials...)
	}
}

// meterColumns are those of a reading that say more than its energy.
var meterColumns = strings.Fields("meter digits k reactive_k c peak_kw reactive_f1 reactive_f2 reactive_injected_f3")

// keepUnasked completes a typed reading from the one that it replaces, in the columns for which the form has no field.
func (f *form) keepUnasked(row *typedRow) *typedRow {
	for _, r := range f.account.Readings {
		if r.Date.String() != row.get("date") || string(r.Kind) != row.get("kind") || string(r.Event) != row.get("event") {
			continue
		}
		stored := cellsOf(r)
		for _, column := range meterColumns {
			if stored[column] != "" && !slices.Contains(row.columns, column) {
				row.set(column, stored[column])
			}
		}
	}
	return row
}

func readingForm(f *form) (deed, error) {
	day := f.today("day")
	reading := f.registers(f.section("", day))
	more := f.section("meter", &field{Name: "meter"}, &field{Name: "event", Kind: choiceField, Choices: strings.Fields("removed installed")})
	if more.Folded = true; f.Terms.Commodity() == tariffs.Power {
		f.add(more, &field{Name: "k", Kind: quantityField}, &field{Name: "peak_kw", Kind: numberField})
	}
	f.add(more, &field{Name: "cancelled", Kind: yesNoField})
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		o.ToBill = []string{f.Terms.Contract}
		return o.imports(ctx, w, f.keepUnasked(reading(day.day()).add(more.Fields...)))
	}, nil
}

// extraForm adds an extra or, given the id of one, changes it.
func extraForm(f *form) (deed, error) {
	id, stored := f.key("extra"), map[string]string{"from": f.v.w.Today().String(), "per": "once", "group": string(billing.Other)}
	if at := slices.IndexFunc(f.account.Extras, func(e billing.Extra) bool { return e.ID == id }); at >= 0 {
		stored = cellsOf(f.account.Extras[at])
	} else if id != "" {
		return nil, f.v.notFound()
	} else {
		id = "EXTRA-" + f.id
	}
	fields := []*field{
		{Name: "label", Required: true}, {Name: "price", Kind: numberField, Required: true},
		{Name: "per", Kind: choiceField, Required: true, Choices: strings.Fields("once day")},
		{Name: "from", Kind: dayField, Required: true}, {Name: "to", Kind: dayField},
		{Name: "group", Kind: choiceField, Required: true, Choices: strings.Fields("other bonus deposit cmor service")},
		{Name: "vat", Kind: numberField}, {Name: "vat_nature"},
	}
	for _, field := range fields {
		field.Initial, field.stored = stored[field.Name], f.v.value("extra") != ""
	}
	force := &field{Name: "force", Kind: yesNoField}
	f.add(f.section("", fields...), force)
	f.force = force.Given()
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		return o.imports(ctx, w, newRow("extra").set("extra", id).set("contract", f.Terms.Contract).add(fields...))
	}, nil
}

// amendment is a row that changes only the columns that it is given.
func (f *form) amendment() *typedRow { return newRow("contract").set("contract", f.Terms.Contract) }

func editForm(f *form) (deed, error) {
	f.Amends = true
	from := &field{Name: "valid_from", Kind: dayField}
	f.section("", from)
	if _, err := f.terms(cellsFrom(f.account.Contract, from.Value), contractColumns); err != nil {
		return nil, err
	}
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		changed := f.Entered()
		if !slices.ContainsFunc(changed, func(field *field) bool { return field != from }) {
			return f.v.refuse(http.StatusUnprocessableEntity, "No field was changed.")
		}
		return o.imports(ctx, w, f.amendment().add(changed...))
	}, nil
}

// lastReading adds the reading of a supply's last day, which may be left out. It returns what appends its row.
func (f *form) lastReading() func(civil.Day, ...*typedRow) []*typedRow {
	s := f.section("last_reading")
	reading := f.registers(s)
	kind, dials := s.Fields[0], s.Fields[1:]
	kind.idle = !slices.ContainsFunc(dials, (*field).Given)
	return func(end civil.Day, rows ...*typedRow) []*typedRow {
		if kind.idle {
			return rows
		}
		return append(rows, f.keepUnasked(reading(end)))
	}
}

func closeForm(f *form) (deed, error) {
	end := &field{Name: "end", Kind: dayField, Required: true, Initial: f.Terms.End.String()}
	f.section("", end)
	withReading := f.lastReading()
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		o.ToBill = []string{f.Terms.Contract}
		return o.imports(ctx, w, withReading(end.day(), f.amendment().add(end))...)
	}, nil
}

// handoverForm ends the contract, and starts another on its point. That takes over what describes the supply, and nothing of the holder.
func handoverForm(f *form) (deed, error) {
	id, start := &field{Name: "new_contract", Required: true}, &field{Name: "start", Kind: dayField, Required: true}
	if f.Terms.End != 0 {
		start.Initial = (f.Terms.End + 1).String()
	}
	f.section("new_contract", id, start)
	withReading := f.lastReading()
	day, err := civil.ParseDay(start.Value)
	if err != nil {
		day = f.v.w.Today() + 1
	}
	old, carried, asked := cellsOf(*f.account.Contract.On(day - 1)), map[string]string{}, []termsColumn{}
	for _, c := range contractColumns {
		if c.passes == carriedOver {
			carried[c.name] = old[c.name]
		}
		if c.passes != notAsked {
			asked = append(asked, c)
		}
	}
	terms, err := f.terms(carried, asked)
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		if _, err := w.Store.AccountsWithTerms(ctx, []string{id.Value}); err == nil { // the importer would replace it
			return f.v.refuse(http.StatusConflict, "Contract %s exists already. The new holder needs a new one.", id.Value)
		} else if !errors.Is(err, store.ErrNotFound) {
			return err
		}
		end := start.day() - 1
		if f.Terms.End != 0 && f.Terms.End < end {
			return f.v.refuse(http.StatusConflict, "Contract %s ends on %s, so nobody would hold the days between. Correct that end first, or import the new contract on its own.",
				f.Terms.Contract, f.v.lang.day(f.Terms.End))
		}
		next := newRow("new-contract").set("contract", id.Value).set("point", f.Terms.Point).add(start)
		for _, field := range terms {
			if field.Given() {
				next.add(field)
			}
		}
		o.ToBill = []string{f.Terms.Contract, id.Value}
		// The new contract goes in last, so that after a stop the form can be sent again until all is there.
		return o.imports(ctx, w, append(withReading(end, f.amendment().set("end", end.String())), next)...)
	}, err
}
