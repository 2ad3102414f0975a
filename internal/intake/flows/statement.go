package flows

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// Movement is a booked entry of a statement, or one transaction of it.
type Movement struct {
	Line   int
	Source string // stmt or ntfctn
	Day    civil.Day
	// Amount is zero for a transaction that gives none. What the others leave of their entry then follows as the Rest.
	Amount billing.Money
	Out    bool // money left the account
	Rest   bool

	Reference                  string // the bank's own
	EndToEndID, Mandate        string
	File, Batch                string // the MsgId and PmtInfId that it came of
	Family, SubFamily          string // of its bank transaction code
	Payer, Text                string
	Reason                     string
	Returned, Reversal, Single bool // Single: it is a transaction, and no lump sum
}

// maxRemittance is how many characters of a movement's text are read.
const maxRemittance = 1000

// statement reads entries a transaction at a time, since one entry may have a whole file's debits.
type statement struct {
	*reader
	to BankSink

	source  string
	entry   *element // without its details
	depth   int      // of the entry
	batch   *element
	held    *element // the last transaction, which waits to learn whether it is the only one
	several bool
	given   billing.Money // of the entry's amount, by its transactions
}

func (st *statement) read(s *xmlStream) error {
	for {
		e, err := s.next()
		switch {
		case errors.Is(err, io.EOF) && st.source == "":
			return errors.New("there is no Stmt or Ntfctn element, so nothing to import")
		case errors.Is(err, io.EOF):
			return st.endEntry()
		case err != nil:
			return err
		}
		if s.depth <= st.depth {
			if err := st.endEntry(); err != nil {
				return err
			}
		}
		switch inEntry := st.entry != nil; {
		case !inEntry && (e.key == "stmt" || e.key == "ntfctn"):
			st.source = e.key
		case !inEntry && e.key == "ntry":
			st.entry, st.depth = e, s.depth
		case !inEntry, e.key == "ntrydtls":
		case e.key == "txdtls":
			if err = s.fill(e); err == nil && st.held != nil {
				st.several = true
				err = st.give(st.held, false)
			}
			st.held = e
		case e.key == "btch":
			st.batch, err = e, s.fill(e)
		default:
			const mostFields = 32
			if err = s.fill(e); st.entry.under(e.key) == nil && len(st.entry.children) < mostFields {
				st.entry.children = append(st.entry.children, e)
			}
		}
		if err != nil {
			return err
		}
	}
}

func (st *statement) endEntry() (err error) {
	if st.entry == nil {
		return nil
	}
	if err = st.give(st.held, false); err == nil && st.several {
		err = st.give(nil, true)
	}
	*st = statement{reader: st.reader, to: st.to, source: st.source}
	return err
}

var amountShape = regexp.MustCompile(`^(\d{1,13}(\.\d{0,2}0{0,3})?|\.\d{1,2})$`)

func amountOf(e *element) (billing.Money, error) {
	if !amountShape.MatchString(e.text) {
		return billing.Money{}, faultAt(e.line, "Amt", "%.40q is not an amount such as 129.79: get the file again", e.text)
	}
	amount, err := decimal.NewFromString(e.text)
	return billing.Euro(amount), err
}

func inEuros(amount *element) bool {
	return amount != nil && strings.EqualFold(cmp.Or(amount.attr("Ccy"), "EUR"), "EUR")
}

func (st *statement) passOver(why string) {
	if !st.warned[why] {
		st.warned[why] = true
		st.result.Warnings = append(st.result.Warnings, input.Problem{Row: st.entry.line, Message: why})
	}
}

// give hands on a transaction of the entry. Without one, it hands on the entry itself, or its rest.
func (st *statement) give(tx *element, rest bool) (err error) {
	entry := st.entry
	switch status := cmp.Or(entry.textUnder("sts", "cd"), entry.textUnder("sts"), "BOOK"); {
	case !strings.EqualFold(status, "BOOK"):
		st.passOver("entries that are not booked yet are passed over: a later statement has them")
		return nil
	case entry.under("amt") == nil:
		return faultAt(entry.line, "Amt", "an entry has no amount: get the file again")
	case !inEuros(entry.under("amt")):
		st.passOver("entries that are not in euros are passed over: if one pays a bill, import it in a table of payments")
		return nil
	}
	m := st.describe(tx)
	date := cmp.Or(entry.textUnder("bookgdt", "dt"), entry.textUnder("bookgdt", "dttm"), entry.textUnder("valdt", "dt"), entry.textUnder("valdt", "dttm"))
	if m.Day, err = civil.ParseDay(fmt.Sprintf("%.10s", date)); err != nil || m.Day == 0 {
		return faultAt(entry.line, "BookgDt", "%.40q is not a booking date such as 2026-02-25: get the file again", date)
	}
	way := strings.ToUpper(entry.textUnder("cdtdbtind"))
	if way != "CRDT" && way != "DBIT" {
		return faultAt(entry.line, "CdtDbtInd", "%.40q is neither CRDT nor DBIT: get the file again", way)
	}
	m.Out, m.Rest = way == "DBIT", rest
	if m.Amount, err = amountOf(entry.under("amt")); err != nil {
		return err
	}
	if rest {
		if m.Amount = m.Amount.Minus(st.given); m.Amount.Sign() <= 0 {
			return nil
		}
	} else if st.several {
		amounts := []*element{tx.under("amt"), tx.under("amtdtls", "txamt", "amt"), tx.under("amtdtls", "instdamt", "amt")}
		m.Amount = billing.Money{}
		if at := slices.IndexFunc(amounts, inEuros); at >= 0 {
			if m.Amount, err = amountOf(amounts[at]); err != nil {
				return err
			}
		}
		if own := strings.ToUpper(tx.textUnder("cdtdbtind")); own != "" && own != way {
			m.Out, st.given = !m.Out, st.given.Minus(m.Amount)
		} else {
			st.given = st.given.Plus(m.Amount)
		}
	}
	st.result.Good++
	if err := st.to.Movement(m); err != nil {
		return sinkError{err}
	}
	return nil
}

// describe takes what the transaction says of itself, and else what its entry does.
func (st *statement) describe(tx *element) *Movement {
	entry := st.entry
	short := func(texts ...string) string { return fmt.Sprintf("%.70s", cmp.Or(texts...)) }
	family := cmp.Or(tx.under("bktxcd", "domn", "fmly"), entry.under("bktxcd", "domn", "fmly"))
	m := &Movement{
		Line: cmp.Or(tx, entry).line, Source: st.source,
		Reference:  short(tx.textUnder("refs", "acctsvcrref"), entry.textUnder("acctsvcrref"), tx.textUnder("refs", "txid")),
		EndToEndID: short(tx.textUnder("refs", "endtoendid")), Mandate: short(tx.textUnder("refs", "mndtid")),
		File:   short(tx.textUnder("refs", "msgid"), st.batch.textUnder("msgid")),
		Batch:  short(tx.textUnder("refs", "pmtinfid"), st.batch.textUnder("pmtinfid")),
		Family: strings.ToUpper(family.textUnder("cd")), SubFamily: strings.ToUpper(family.textUnder("subfmlycd")),
		Payer:  short(tx.textUnder("rltdpties", "dbtr", "nm"), tx.textUnder("rltdpties", "dbtr", "pty", "nm")),
		Reason: reasonIn(tx, "rtrinf"), Returned: tx.under("rtrinf") != nil,
		Reversal: slices.Contains([]string{"true", "1"}, strings.ToLower(entry.textUnder("rvslind"))),
	}
	if strings.EqualFold(m.EndToEndID, "NOTPROVIDED") {
		m.EndToEndID = ""
	}
	m.Single = m.Payer != "" || m.EndToEndID != ""
	var words []string
	if remittance := tx.under("rmtinf"); remittance != nil {
		for _, e := range remittance.all("Ustrd", "Nb", "Ref", "AddtlRmtInf") {
			words = append(words, e.text)
		}
	}
	text := cmp.Or(strings.Join(words, " "), tx.textUnder("addtltxinf"))
	if !st.several || tx == nil {
		text = cmp.Or(text, entry.textUnder("addtlntryinf"))
	}
	m.Text = fmt.Sprintf("%.*s", maxRemittance, strings.Join(strings.Fields(text), " "))
	return m
}
