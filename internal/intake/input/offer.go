package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/files/yamlfile"
	"github.com/bolletta/bolletta/tariffs"
)

// offerReader gathers all that is wrong with an offer. A problem's row and
// column are the line and character of the YAML file.
type offerReader struct{ result Result }

func readOffer(f File, opts Options, sink Sink) (Result, error) {
	data, err := io.ReadAll(io.LimitReader(f.Open(), yamlfile.MaxSize+1))
	if err != nil {
		return Result{}, err
	}
	r := offerReader{Result{Kind: Offer}}
	encoding, err := table.DetectEncoding(f.Data, int64(len(data)))
	if err != nil {
		return r.result, err
	}
	r.result.warnOfEncoding(encoding)
	root, err := yamlfile.Parse(data)
	if err != nil {
		r.report(err)
		return r.result, nil
	}
	offer := r.offer(root)
	if p, refused := opts.Refused[root.Line]; refused {
		r.result.problem(Problem{root.Line, p.Column, p.Message})
	}
	if len(r.result.Problems) > 0 {
		slices.SortStableFunc(r.result.Problems, func(a, b Problem) int { return cmp.Compare(a.Row, b.Row) })
		return r.result, nil
	}
	if err := sink.Offer(root.Line, offer); err != nil {
		return r.result, err
	}
	r.result.Good = 1
	return r.result, nil
}

func placed(err error) Problem {
	if e, ok := errors.AsType[*yamlfile.Error](err); ok && e.Line > 0 {
		return Problem{e.Line, strconv.Itoa(e.Column), e.Message}
	}
	return Problem{Message: err.Error()}
}

func (r *offerReader) report(err error) { r.result.problem(placed(err)) }

// key is one key of a YAML map.
type key struct {
	name     string
	required bool
	set      func(*yamlfile.Node) error
}

// entry is a key whose value parse reads into to. A * after its name makes it required.
func entry[V any](name string, to *V, parse func(*yamlfile.Node) (V, error)) key {
	name, required := strings.CutSuffix(name, "*")
	return key{name, required, func(n *yamlfile.Node) (err error) {
		*to, err = parse(n)
		return err
	}}
}

// scalar lets a parser of cells read a single value. It must be one that needs no table.
func scalar[V any](parse func(cell) (V, error)) func(*yamlfile.Node) (V, error) {
	return func(n *yamlfile.Node) (v V, err error) {
		s, err := n.Scalar()
		if s = table.Clean(s); err != nil || s == "" {
			return v, cmp.Or(err, errors.New("the value is empty"))
		}
		return parse(cell{text: s})
	}
}

// readMap reads the keys in the order listed, and reports whether all was well.
func (r *offerReader) readMap(n *yamlfile.Node, what string, keys []key) bool {
	before := len(r.result.Problems)
	if n.Kind != yamlfile.Map {
		r.report(n.Errorf("expected the keys of %s, each written as key: value", what))
		return false
	}
	var names, misspelt []string
	for _, k := range keys {
		names = append(names, k.name)
	}
	for _, pair := range n.Pairs {
		if !slices.ContainsFunc(names, pair.Is) {
			r.report(pair.Unknown(names))
			misspelt = append(misspelt, table.Nearest(pair.Key.Text, names))
		}
	}
	for _, k := range keys {
		switch value := n.Get(k.name); {
		case value == nil && k.required && !slices.Contains(misspelt, k.name):
			r.report(n.Errorf("%s needs the key %s", what, k.name))
		case value == nil:
		case value.Kind == yamlfile.Null && !k.required:
			r.result.warn(placed(value.Errorf("%s has no value, and is ignored", k.name)))
		default:
			err := k.set(value)
			if _, hasPlace := errors.AsType[*yamlfile.Error](err); hasPlace {
				r.report(err)
			} else if err != nil {
				r.report(value.Errorf("%s: %v", k.name, err))
			}
		}
	}
	return len(r.result.Problems) == before
}

const maxTermMonths = 1200

func (r *offerReader) offer(root *yamlfile.Node) *tariffs.Offer {
	o := &tariffs.Offer{Renews: 1, PaymentDays: 20, LatePoints: dec.Must("3.5")}
	r.readMap(root, "an offer", []key{
		entry("offer*", &o.ID, scalar(identifier)),
		entry("name*", &o.Name, scalar(text)),
		entry("code", &o.Code, scalar(identifier)),
		entry("commodity*", &o.Commodity, scalar(oneOf[tariffs.Commodity]("power, luce, energia elettrica, electricity", "gas"))),
		entry("for", &o.For, scalar(oneOf[string]("home, casa, domestico", "business, altri usi, azienda, impresa"))),
		entry("max_annual", &o.MaxAnnual, quantity),
		{name: "term", set: func(n *yamlfile.Node) error { return readTerm(n, o) }},
		entry("renews", &o.Renews, scalar(whole(1, maxTermMonths))),
		entry("payment_days", &o.PaymentDays, scalar(whole(0, 365))),
		entry("late_points", &o.LatePoints, latePoints),
		entry("bill_every", &o.BillEvery, scalar(billEvery)),
		entry("exit_fees", &o.ExitFees, scalar(note)),
		entry("notes", &o.Notes, notes),
		entry("instalments", &o.Instalments, (*yamlfile.Node).Bool),
		entry("confirm_thresholds", &o.ConfirmThresholds, confirmThresholds),
		{name: "charges", required: true, set: func(n *yamlfile.Node) error { return r.charges(n, o) }},
		{name: "defaults", set: func(n *yamlfile.Node) error { return r.readDefaults(n, o) }},
	})
	return o
}

func readTerm(n *yamlfile.Node, o *tariffs.Offer) error {
	s, err := n.Scalar()
	if err != nil {
		return err
	}
	if len(s) <= 4 {
		o.TermMonths, err = whole(1, maxTermMonths)(cell{text: s})
	} else {
		o.TermDay, err = table.ParseDay(s)
	}
	if err != nil {
		return fmt.Errorf("%.40q is neither a number of months, such as 12, nor a day, such as 2027-06-30", s)
	}
	return nil
}

func quantity(n *yamlfile.Node) (*decimal.Decimal, error) {
	d, err := n.Decimal()
	if err == nil && d.IsNegative() {
		err = fmt.Errorf("%s is negative: expected kWh or Smc", d)
	}
	return &d, err
}

func latePoints(n *yamlfile.Node) (decimal.Decimal, error) {
	d, err := n.Decimal()
	if err == nil && (d.IsNegative() || d.GreaterThan(dec.Int(30))) {
		err = fmt.Errorf("%s is not plausible: expected percentage points from 0 to 30", d)
	}
	return d, err
}

func note(c cell) (string, error) { return c.text, checkText(c.text, maxNote) }

func notes(n *yamlfile.Node) (all []string, err error) {
	items := n.Items
	if n.Kind != yamlfile.List {
		items = []*yamlfile.Node{n}
	}
	for _, item := range items {
		if item.Kind == yamlfile.Map {
			return nil, item.Errorf(`notes: put quotes around a note that holds ": "`)
		}
		s, err := scalar(note)(item)
		if err != nil {
			return nil, item.Errorf("notes: %v", err)
		}
		all = append(all, s)
	}
	return all, nil
}

func confirmThresholds(n *yamlfile.Node) (bool, error) {
	if strings.EqualFold(n.Text, "yearly") {
		return true, nil
	}
	if yes, err := n.Bool(); err != nil || yes {
		return false, fmt.Errorf("%.40q is not known here: write yearly, or leave the key out", n.Text)
	}
	return false, nil
}
