package bank_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/bank"
)

const firstDebit = first + "-1 129.79 2026-02-25"

// collected returns an office whose first bill has had its debit.
func collected(t *testing.T, settings ...string) *office {
	t.Helper()
	o := newOffice(t, 1, settings...)
	fixture.Run(t, o.w, "2026-02-05")
	o.exports("2026-02-11", firstDebit)
	return o
}

func TestADebitInTimePaysOnTheDueDate(t *testing.T) {
	t.Parallel()
	o := newOffice(t, 1)
	fixture.Run(t, o.w, "2026-02-08") // due on a Saturday
	o.exports("2026-02-15")
	o.exports("2026-02-27", first+"-1 129.79 2026-03-02")
	o.exports("2026-02-27")
	o.stands("2026-02-27", "129.79")
	o.stands("2026-02-28", "0.00")
	second := fixture.Run(t, o.w, "2026-03-14")[0] // due on Good Friday
	if len(second.Inputs.Interest)+len(second.StillUnpaid()) > 0 {
		t.Errorf("a punctual debit is late: %+v", second.Inputs)
	}
	if r := o.exports("2026-04-05", "2026-000002-1 "+second.ToPay.String()+" 2026-04-08"); r.Late != 1 {
		t.Errorf("a late export is not said to be: %+v", r)
	}
	o.stands("2026-04-07", second.ToPay.String())
	if third := fixture.Run(t, o.w, "2026-04-10")[0]; len(third.Inputs.Interest) != 1 {
		t.Errorf("a late debit bears no interest: %+v", third.Inputs.Interest)
	}
}

func TestOnlyWhatIsOpenIsCollected(t *testing.T) {
	t.Parallel()
	o := newOffice(t, 3)
	fixture.Run(t, o.w, "2026-02-05")
	o.imports("payment,invoice,date,amount\nA," + first + ",2026-02-06,29.79\nB,2026-000002,2026-02-06,129.79\n")
	o.imports("contract,mandate,mandate_date\nP3,,\n")
	o.w.Settings.Debits.Since = civil.MustDay("2026-02-06")
	o.exports("2026-02-12")
	o.w.Settings.Debits.Since--
	if r := o.exports("2026-02-12", first+"-1 100.00 2026-02-25"); r.Left != 1 {
		t.Errorf("the contract without a mandate is not named: %+v", r)
	}
	late, err := outbox.Backlogs(t.Context(), o.w.Store, civil.MustDay("2026-02-22"), []outbox.Channel{bank.Channel(o.w.Settings)})
	if err != nil || late[0].Late != 1 {
		t.Errorf("only P3's is late: %+v, %v", late, err)
	}
}

func TestTimeBarredSumsStayOut(t *testing.T) {
	t.Parallel()
	o := newOffice(t, 1)
	docs, _ := fixture.Bill(t, o.w, biller.Job{Date: civil.MustDay("2028-06-01"), Through: civil.MustMonth("2026-01")})
	rest := docs[0].ToPay.Minus(docs[0].TimeBarredAsked())
	if docs[0].TimeBarred == nil || !rest.IsZero() {
		t.Fatalf("%s of the bill is not time-barred", rest)
	}
	o.exports("2028-06-15")
	o.retry(docs[0].Number, 0)
}

func TestACreditNoteAfterTheExportLeavesCredit(t *testing.T) {
	t.Parallel()
	o := collected(t)
	o.imports(offer("0.10"))
	fixture.Rebill(t, o.w, "2026-01", "2026-02-15")
	o.exports("2026-02-16")
	o.stands("2026-02-25", "-88.00")
	o.imports(rejection(first+"-1", "AM04"))
	o.stands("2026-02-25", "41.79")
}

func TestAReturnReopensOnceAndIsTriedOnlyOnRequest(t *testing.T) {
	t.Parallel()
	fixture.OnBoth(t, func(t *testing.T, database string) {
		o := collected(t, database)
		o.retry(first, 0)
		notice, statement := o.imports(camt054(returned("AM04"))), o.imports(camt053(
			entry("CRDT", "129.79", "2026-02-25", "", "Refs/EndToEndId="+first+"-1 RmtInf/Ustrd=Bolletta_"+first), returned("")))
		o.stands("2026-03-01", "129.79")
		o.undo(notice)
		o.stands("2026-03-01", "129.79")
		o.undo(statement)
		o.stands("2026-03-01", "0.00")

		o.imports(rejection(first+"-1", "AM04"))
		o.exports("2026-03-02")
		o.retry(first, 1)
		o.retry(first, 1)
		o.imports(camt053(returned("AM04")))
		o.exports("2026-03-02", first+"-2 129.79 2026-03-05")
		o.exports("2026-03-02")
		o.stands("2026-03-04", "129.79")
		o.stands("2026-03-05", "0.00")
	})
}

func TestALateReturnReachesBehindTheCheckpoint(t *testing.T) {
	t.Parallel()
	o := collected(t)
	docs := fixture.Run(t, o.w, "2026-06-05")
	o.imports(camt053(returned("MD06")))
	if unpaid := fixture.Run(t, o.w, "2026-07-05")[0].StillUnpaid(); len(unpaid) != len(docs)+1 || unpaid[0].Number != first {
		t.Errorf("unpaid: %+v", unpaid)
	}
	o.stands("2026-03-01", "129.79")
}

func TestAFileThatIsRefusedWholeSuspendsNobody(t *testing.T) {
	t.Parallel()
	o := collected(t)
	o.imports("<Document><CstmrPmtStsRpt><OrgnlGrpInfAndSts>" + tags("OrgnlMsgId="+o.file+" GrpSts=RJCT StsRsnInf/Rsn/Cd=AC01") + "</OrgnlGrpInfAndSts></CstmrPmtStsRpt></Document>")
	o.stands("2026-02-26", "129.79")
	o.exports("2026-02-13")
	o.retry(o.file, 1)
	o.exports("2026-02-13", first+"-2 129.79 2026-02-25")
	o.stands("2026-02-25", "0.00")
}

func TestABadAccountSuspendsTheMandateUntilThereIsAnother(t *testing.T) {
	t.Parallel()
	fixture.OnBoth(t, func(t *testing.T, database string) {
		o := collected(t, database)
		o.imports(rejection(first+"-1", "AC04"))
		o.imports(camt053(returned("")))
		second := fixture.Run(t, o.w, "2026-03-05")[0]
		if r := o.exports("2026-03-12"); second.PaidByDebit() || r.Suspended != 1 {
			t.Errorf("the mandate is not suspended: %+v", r)
		}
		o.retry(first, 0)
		o.imports("contract,iban\nP1," + otherIBAN + "\n")
		o.exports("2026-03-12", "2026-000002-1 "+second.ToPay.String()+" 2026-03-25 SMNDA")
		third := fixture.Run(t, o.w, "2026-04-02")[0]
		if o.exports("2026-04-12", "2026-000003-1 "+third.ToPay.String()+" 2026-04-22"); !third.PaidByDebit() {
			t.Error("the new account is suspended too")
		}
		o.stands("2026-04-30", "129.79")
	})
}

func TestAFileOfManyPagesIsWrittenAndRefusedWhole(t *testing.T) {
	t.Parallel()
	const count = 260
	o := newOffice(t, count)
	debits := func(try int) (all []string) {
		for n := 1; n <= count; n++ {
			all = append(all, fmt.Sprintf("2026-%06d-%d 129.79 2026-02-25", n, try))
		}
		return all
	}
	fixture.Run(t, o.w, "2026-02-05")
	o.exports("2026-02-12", debits(1)...)
	o.imports("<CBISDDStsRptLogMsg>" + tags("OrgnlMsgId="+o.file+" GrpSts=RJCT") + "</CBISDDStsRptLogMsg>")
	o.retry(o.file, count)
	o.exports("2026-02-13", debits(2)...)
}

func TestAnAnswerThatMayMisleadIsWarnedOf(t *testing.T) {
	t.Parallel()
	o := collected(t)
	_, err := bank.Withdraw(t.Context(), o.w, o.file, "Mai inviato", civil.MustDay("2026-02-13"))
	fixture.Check(t, err)
	warns := func(file, want string) {
		t.Helper()
		if got := fmt.Sprint(o.imports(file).Warnings); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	warns(camt053(entry("CRDT", "129.79", "2026-02-25", "", "Refs/EndToEndId="+first+"-1")), "was withdrawn here")
	warns(rejection(first+"-1", "AM05"), "refused as a duplicate")
	warns(rejection("OTHER-1", "AM04"), "is no debit or file of this workspace")
	o.imports("payment,invoice,date,amount\nBACK," + first + ",2026-02-27,-129.79\n")
	warns(rejection(first+"-1", "AM04"), "payment BACK already takes as much off")
}

func TestAnUnusedMandateLapses(t *testing.T) {
	t.Parallel()
	o := collected(t)
	o.imports(rejection(first+"-1", "AM04"))
	o.retry(first, 1)
	if r := o.exports("2029-02-26"); r.Left != 1 {
		t.Errorf("%+v", r)
	}
	o.imports("contract,mandate,mandate_date\nP1,NEW,2029-02-26\n")
	o.exports("2029-02-26", first+"-2 129.79 2029-03-01")
}

func TestAReplacementIsCollectedOnlyForWhatItAdds(t *testing.T) {
	t.Parallel()
	for since, want := range map[string][]string{"2026-02-05": {"2026-000003-1 11.80 2026-03-05"}, "2026-02-06": nil} {
		o := newOffice(t, 1)
		o.imports("contract,split_payment\nP1,yes\n")
		fixture.Run(t, o.w, "2026-02-05")
		if o.w.Settings.Debits.Since = civil.MustDay(since); want != nil {
			o.exports("2026-02-12", first+"-1 117.99 2026-02-25")
		}
		o.imports("contract,split_payment\nP1,no\n")
		o.reissue(first, "2026-02-13")
		o.exports("2026-02-20", want...)
	}
}

func TestEachPartOfAPlanIsCollectedOnce(t *testing.T) {
	t.Parallel()
	o := newOffice(t, 1)
	fixture.Run(t, o.w, "2026-02-05")
	_, _, err := biller.PlanPayment(t.Context(), o.w, first, 3, "Richiesta", civil.MustDay("2026-02-06"))
	fixture.Check(t, err)
	o.exports("2026-02-12", first+"-1 43.26 2026-02-25")
	o.imports(rejection(first+"-1", "AM04"))
	o.exports("2026-03-12", first+"-2 43.26 2026-03-25")
	o.exports("2026-03-13")
	o.retry(first, 1)
	o.exports("2026-03-30", first+"-3 43.26 2026-04-02")
	o.exports("2026-04-14", first+"-4 43.27 2026-04-27")
	o.stands("2026-04-25", "0.00")
}

func TestAPlanDoesNotRetryADebitThatCameBack(t *testing.T) {
	t.Parallel()
	o := collected(t)
	o.imports(rejection(first+"-1", "MD06"))
	_, _, err := biller.PlanPayment(t.Context(), o.w, first, 3, "Richiesta", civil.MustDay("2026-02-26"))
	fixture.Check(t, err)
	o.exports("2026-03-12")
	o.retry(first, 1)
	o.exports("2026-03-13", first+"-2 43.26 2026-03-25")
	o.exports("2026-04-14", first+"-3 43.26 2026-04-27")
}

func TestAStatementCountsEachMovementOnce(t *testing.T) {
	t.Parallel()
	const asDebit, asTransfer = "BkTxCd/Domn/Fmly/Cd=IDDT", "BkTxCd/Domn/Fmly/Cd=RCDT"
	transfer := func(reference, text string) string {
		return entry("CRDT", "10", "2026-02-26", "AcctSvcrRef="+reference, "RltdPties/Dbtr/Nm=Cliente RmtInf/Ustrd="+text)
	}
	paying := transfer("R1", "bolletta_n.2026/000001")
	for name, c := range map[string]struct {
		files     []string
		credit    string
		unmatched []string
	}{
		"a batch by its sum":     {[]string{camt053(entry("CRDT", "129.79", "2026-02-25", ""))}, "0.00", nil},
		"a batch by its file":    {[]string{camt053(entry("CRDT", "128", "2026-02-25", "NtryDtls/Btch/MsgId=FILE"))}, "0.00", nil},
		"another lump":           {[]string{camt053(entry("CRDT", "129.79", "2026-03-25", ""))}, "0.00", []string{"129.79"}},
		"a debit by its text":    {[]string{camt053(entry("CRDT", "129.79", "2026-02-25", asDebit+" AddtlNtryInf="+first))}, "0.00", nil},
		"perhaps the debit":      {[]string{camt053(entry("CRDT", "129.79", "2026-02-25", "AddtlNtryInf="+first))}, "0.00", []string{"129.79"}},
		"a transfer as well":     {[]string{camt053(entry("CRDT", "129.79", "2026-02-25", asTransfer+" AddtlNtryInf="+first))}, "-129.79", nil},
		"quoting the debit":      {[]string{camt053(entry("CRDT", "10", "2026-03-25", asTransfer, "Refs/EndToEndId="+first+"-1 RmtInf/Ustrd="+first))}, "-10.00", nil},
		"in a 054 and a 053":     {[]string{camt054(paying), camt053(transfer("R9", first)), camt053(transfer("R9", first))}, "-10.00", nil},
		"with its text cut":      {[]string{camt054(paying), camt053(transfer("R1", "bolletta"))}, "-10.00", nil},
		"two that look alike":    {[]string{camt054(paying), camt054(transfer("R2", first)), camt053(transfer("R2", first), paying)}, "-20.00", nil},
		"two under one entry":    {[]string{camt053(entry("CRDT", "25", "2026-02-26", "AcctSvcrRef=R", "Amt=10 RmtInf/Ustrd="+first, "Amt=10 RmtInf/Ustrd="+first))}, "-20.00", []string{"5.00"}},
		"no such number":         {[]string{camt053(transfer("R1", "2026-000777"), transfer("R2", "12026-000001"), transfer("R3", "2026-0000012"))}, "0.00", []string{"10.00", "10.00", "10.00"}},
		"reversed":               {[]string{camt053(paying, entry("DBIT", "10", "2026-02-27", "RvslInd=true AddtlNtryInf="+first))}, "0.00", nil},
		"two payers of one sum":  {[]string{camt054(transfer("R1", "luce")), camt053(transfer("R2", "gas"))}, "0.00", []string{"10.00", "10.00"}},
		"with no real reference": {[]string{camt054(transfer("NOTPROVIDED", "luce")), camt054(transfer("NOTPROVIDED", "gas"))}, "0.00", []string{"10.00", "10.00"}},
		"making good a return":   {[]string{camt053(returned("AM04"), entry("CRDT", "129.79", "2026-03-10", "", "Refs/EndToEndId="+first+"-1"))}, "0.00", nil},
		"the supplier's own":     {[]string{camt053(entry("DBIT", "10", "2026-02-26", "", "RmtInf/Ustrd=Rimborso_"+first))}, "0.00", nil},
		"a refund that bounced":  {[]string{camt053(entry("CRDT", "10", "2026-02-26", "", "RtrInf/Rsn/Cd=AC04 RmtInf/Ustrd="+first))}, "0.00", []string{"10.00"}},
		"a return without an id": {[]string{camt053(entry("DBIT", "129.79", "2026-02-27", "", "RtrInf/Rsn/Cd=AM04"))}, "0.00", []string{"-129.79"}},
		"pending":                {[]string{camt054(strings.Replace(paying, "BOOK", "PDNG", 1))}, "0.00", nil},
		"in francs":              {[]string{camt054(strings.Replace(paying, "<Amt>", `<Amt Ccy="CHF">`, 1))}, "0.00", nil},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := collected(t)
			for _, file := range c.files {
				o.imports(strings.Replace(file, "FILE", o.file, 1))
			}
			if o.stands("2026-04-01", c.credit); !slices.Equal(o.unmatched(), c.unmatched) {
				t.Errorf("unmatched: %v, want %v", o.unmatched(), c.unmatched)
			}
		})
	}
}

func TestAMovementOutlivesOneOfItsFilesAndKeepsItsCorrection(t *testing.T) {
	t.Parallel()
	fixture.OnBoth(t, func(t *testing.T, database string) {
		o := collected(t, database)
		entries := entry("CRDT", "10", "2026-02-26", "", "RmtInf/Ustrd="+first) + entry("CRDT", "5", "2026-02-26", "", "RmtInf/Ustrd=luce")
		notice := o.imports(camt054(entries))
		o.imports("payment,contract,date,amount\nBANK-4-2,P1,2026-02-26,5\n")
		statement := o.imports(camt053(entries))
		o.undo(notice)
		if o.stands("2026-03-01", "-15.00"); len(o.unmatched()) > 0 {
			t.Errorf("unmatched: %v", o.unmatched())
		}
		o.undo(statement)
		o.stands("2026-03-01", "-5.00")
	})
}

func TestAFileIsRetriedForTheDebitsThatCameBack(t *testing.T) {
	t.Parallel()
	o := newOffice(t, 2)
	fixture.Run(t, o.w, "2026-02-05")
	o.exports("2026-02-12", first+"-1 129.79 2026-02-25", "2026-000002-1 129.79 2026-02-25")
	o.imports(rejection(first+"-1", "AM04"))
	o.retry(o.file, 1)
	o.exports("2026-02-13", first+"-2 129.79 2026-02-25")
}
