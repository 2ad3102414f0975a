package billing_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

// steps are what happens, in order. A step that ends in a newline is a file to import. Any other is a command:
//
//	set SETTING: VALUE
//	curve FROM TO KWH [estimated] so much at 10:00 on each of those days
//	run DATE [LAST-MONTH]
//	rebill DATE MONTHS [collect | next-invoice]
//	reissue DATE NUMBER           documents are numbered 1, 2, 3...
//	adjust DATE AMOUNT [NUMBER | cuscinetto]
//	plan DATE NUMBER PARTS
//	void DATE                     these three on contract C1
//	receivables                   from here on, billing is given those and payments, as by a program written for the first release
//	release                       what the last command held as implausible
//	instalment AMOUNT [agreed]    on contract C1
type steps []string

// example is one row of a rule's table.
type example struct {
	name  string
	steps steps
	want  string // the outcome of the last command
}

// view writes the part of a document that a table is about.
type view func(*billing.Document) string

// check plays each example after the given steps, whose files it may replace by importing the same key.
func check(t *testing.T, show view, given steps, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			expect(t, play(t, slices.Concat(given, e.steps)...).outcome(show), e.want)
		})
	}
}

// checkAll is check for a table about all the documents issued, rather than those of the last command.
func checkAll(t *testing.T, show func([]*billing.Document) string, given steps, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			o := play(t, slices.Concat(given, e.steps)...)
			for _, hold := range o.holds {
				t.Errorf("held %s: %s", hold.Month, hold.Message)
			}
			expect(t, show(o.docs), e.want)
		})
	}
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("\ngot  %s\nwant %s", got, want)
	}
}

// office is a supplier's workspace in memory.
type office struct {
	t        *testing.T
	imported imported
	settings []string
	rules    billing.Rules
	releases map[string][]billing.Release // by contract
	manual   map[string]*billing.ManualInstalment
	deferred map[string][]billing.DeferredRebill
	docs     []*billing.Document
	books

	issued   []*billing.Document // by the last command
	holds    []*billing.Hold
	warnings []string
}

// play opens an office that knows the offers luce and gas, and does the steps.
func play(t *testing.T, steps ...string) *office {
	t.Helper()
	o := &office{t: t, rules: billing.DefaultRules(), releases: map[string][]billing.Release{}, manual: map[string]*billing.ManualInstalment{}}
	o.deferred = map[string][]billing.DeferredRebill{}
	return o.do(powerOffer, gasOffer).do(steps...)
}

func (o *office) do(steps ...string) *office {
	o.t.Helper()
	for _, step := range steps {
		if strings.HasSuffix(step, "\n") {
			o.must(o.imported.read(step))
		} else {
			o.command(step)
		}
	}
	return o
}

func (o *office) command(step string) {
	o.t.Helper()
	verb, rest, _ := strings.Cut(step, " ")
	switch args := strings.Fields(rest); {
	case verb == "set":
		name, _, _ := strings.Cut(rest, ":")
		o.settings = append(slices.DeleteFunc(o.settings, func(old string) bool { return strings.HasPrefix(old, name+":") }), rest+"\n")
		parsed, err := settings.Parse(append(slices.Clip(settings.Template), strings.Join(o.settings, "")...))
		o.must(err)
		o.rules = parsed.Rules
	case verb == "curve" && (len(args) == 3 || len(args) == 4 && args[3] == "estimated"):
		o.must(o.imported.curve(civil.MustDay(args[0]), civil.MustDay(args[1]), dec.Must(args[2]), len(args) == 4))
	case verb == "run" && len(args) == 1:
		o.bill(billing.Request{Date: civil.MustDay(args[0])})
	case verb == "run" && len(args) == 2:
		o.bill(billing.Request{Date: civil.MustDay(args[0]), Through: civil.MustMonth(args[1])})
	case verb == "rebill" && (len(args) == 2 || len(args) == 3 && (args[2] == "collect" || args[2] == "next-invoice")):
		months, err := civil.ParseMonths(args[1])
		o.must(err)
		rebill := &billing.Rebill{Months: months, Reason: "Prova", Collect: slices.Contains(args, "collect"), NextInvoice: slices.Contains(args, "next-invoice")}
		o.bill(billing.Request{Date: civil.MustDay(args[0]), Rebill: rebill})
	case verb == "reissue" && len(args) == 2:
		o.must(o.reissue(args[0], args[1]))
	case step == "release" && len(o.holds) == 1 && o.holds[0].Quantity != nil:
		hold := o.holds[0]
		o.releases[hold.Contract] = append(o.releases[hold.Contract], billing.Release{Month: hold.Month, Quantity: *hold.Quantity})
	case verb == "instalment" && (len(args) == 1 || len(args) == 2 && args[1] == "agreed"):
		manual := &billing.ManualInstalment{Ordinal: 1, Amount: billing.Euro(dec.Must(args[0])), Reason: "Prova", Agreed: len(args) == 2}
		if before := o.manual["C1"]; before != nil {
			manual.Ordinal += before.Ordinal
		}
		o.manual["C1"] = manual
	case (verb == "adjust" || verb == "plan" || verb == "void") && len(args) > 0:
		o.must(o.decide(verb, civil.MustDay(args[0]), args[1:]))
	case step == "receivables":
		o.releasedWay = true
	default:
		o.t.Fatalf("cannot do the step %q", step)
	}
}

func (o *office) bill(request billing.Request) {
	o.t.Helper()
	o.issued, o.holds, o.warnings, request.Number = nil, nil, nil, o.number
	market := o.market()
	for _, id := range o.imported.contractIDs() {
		result, err := billing.Next(market, o.account(id), request)
		o.must(err)
		o.warnings = append(o.warnings, result.Warnings...)
		if result.Deferral != nil {
			o.deferred[id] = append(o.deferred[id], result.Deferral.Rebill)
		}
		if o.keep(result.Documents); result.Hold != nil {
			o.holds = append(o.holds, result.Hold)
		} else if request.Rebill == nil && request.Through == 0 {
			o.sleepsSoundly(market, id, request, result.Wake)
		}
	}
}

// sleepsSoundly checks that a run has left nothing due on the last day that it lets the contract sleep, or within two years.
func (o *office) sleepsSoundly(market *billing.Market, id string, request billing.Request, wake civil.Day) {
	o.t.Helper()
	request.Date = max(request.Date, min(wake-1, request.Date+730))
	result, err := billing.Next(market, o.account(id), request)
	o.must(err)
	if request.Date < wake && len(result.Documents) > 0 {
		o.t.Fatalf("%s sleeps through a %s document that is due on %s", id, result.Documents[0].Kind, request.Date)
	}
}

func (o *office) reissue(date, number string) error {
	o.t.Helper()
	o.issued, o.holds = nil, nil
	original, err := o.document(number)
	o.must(err)
	docs, err := billing.IssueAgain(o.market(), o.account(original.Contract), original, "Prova", billing.Request{Date: civil.MustDay(date), Number: o.number})
	o.keep(docs)
	return err
}

// keep stores documents as JSON would, once each has passed an auditor's checks.
func (o *office) keep(docs []*billing.Document) {
	o.t.Helper()
	for _, doc := range docs {
		file, err := json.Marshal(doc)
		o.must(err)
		stored := new(billing.Document)
		o.must(json.Unmarshal(file, stored))
		o.must(billing.CheckRegisters(stored))
		again, err := billing.Recompute(stored)
		o.must(err)
		if recomputed, err := json.Marshal(again); err != nil || !slices.Equal(recomputed, file) {
			o.t.Fatalf("document %s does not follow from its inputs (%v):\n%s\n%s", doc.Number, err, file, recomputed)
		}
		o.docs, o.issued = append(o.docs, stored), append(o.issued, stored)
	}
}

func (o *office) market() *billing.Market { return o.imported.market(o.rules) }

func (o *office) account(id string) billing.Account {
	account := o.imported.account(id)
	account.Releases, account.Manual, account.Issued = o.releases[id], o.manual[id], o.document
	account.Deferred = o.deferred[id]
	for _, doc := range o.docs {
		if doc.Contract == id {
			account.Ledger, _ = account.Ledger.After(doc)
		}
	}
	o.addPostings(&account)
	return account
}

func (o *office) number(n int) string { return fmt.Sprint(len(o.docs) + n + 1) }

func (o *office) document(number string) (*billing.Document, error) {
	if i := slices.IndexFunc(o.docs, func(d *billing.Document) bool { return d.Number == number }); i >= 0 {
		return o.docs[i], nil
	}
	return nil, fmt.Errorf("there is no document %s", number)
}

// outcome writes the last command's documents and then its holds, with " | " between them.
func (o *office) outcome(show view) string {
	var parts []string
	for _, doc := range o.issued {
		parts = append(parts, show(doc))
	}
	for _, hold := range o.holds {
		parts = append(parts, fmt.Sprintf("held %s %s", hold.Month, hold.Reason))
	}
	if parts == nil {
		return "nothing"
	}
	return strings.Join(parts, " | ")
}

func (o *office) must(err error) {
	o.t.Helper()
	if err != nil {
		o.t.Fatal(err)
	}
}
