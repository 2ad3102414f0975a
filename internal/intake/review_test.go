package intake_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
)

const (
	podA, podB = "IT001E00000001", "IT001E00000002"
	flatOffer  = "offer: flat\nname: Luce\ncommodity: power\ncharges:\n  - {code: e, label: Energia, per: kWh, price: PUN}\n"
	pun        = "index,month,value,unit\nPUN,2026-01,0.1,EUR/kWh\nPUN,2026-02,0.1,EUR/kWh\nPUN,2026-03,0.1,EUR/kWh\n"
	readings   = "point,date,kind,reading,k\n"
	payments   = "payment,invoice,date,amount\n"
	extras     = "extra,contract,from,per,price,label\n"
)

// contracts writes whole rows. Each is the columns in which it differs from contract A, as in "end=2026-01-31 power_kw=6".
func contracts(rows ...string) string {
	const usual = "contract=A valid_from= name=Finto tax_code=XXXXXX00A02F205S address=Via postcode=20100 city=Milano province=MI email= point=" + podA +
		" offer=flat start=2026-01-01 end= bill_from= use=resident annual=2400 power_kw=3 tv_licence=yes used_calendar_year= instalment="
	var lines []string
	for i, row := range append([]string{""}, rows...) {
		var cells []string
		for _, field := range strings.Fields(usual) {
			column, value, _ := strings.Cut(field, "=")
			if _, given, found := strings.Cut(" "+row, " "+column+"="); found {
				value, _, _ = strings.Cut(given, " ")
			} else if i == 0 {
				value = column
			}
			cells = append(cells, value)
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.Join(lines, "\n") + "\n"
}

// curveFlow is an SII flow with one day of point B, whose first quarter-hours have the given kWh.
func curveFlow(code string, kWh ...string) string {
	var quarters strings.Builder
	for i := range 96 {
		fmt.Fprintf(&quarters, ` E%d="%s"`, i+1, kWh[min(i, len(kWh)-1)])
	}
	return fmt.Sprintf(`<FlussoMisure CodFlusso="%s"><DatiPod><Pod>%s</Pod><MeseAnno>01/2026</MeseAnno><Misura><TipoDato>E</TipoDato><Ea Dst="0"%s>5</Ea></Misura></DatiPod></FlussoMisure>`,
		code, podB, &quarters)
}

// billed has contract A, open and with a change of power, and B, closed. Both are billed through February, as 2026-000001 to 2026-000004.
func billed(t *testing.T, database string) *workspace.Workspace {
	t.Helper()
	w := fixture.New(t, database)
	fixture.Import(t, w, flatOffer, pun, contracts("", "valid_from=2026-03-15 power_kw=6", "contract=B end=2026-02-28 point="+podB),
		readings+podA+",2025-12-31,actual,0,2\n"+podA+",2026-02-28,actual,200,\n"+podB+",2025-12-31,actual,0,\n"+podB+",2026-02-28,actual,400,\n",
		extras+"X,A,2026-01-10,once,450,Allaccio\n")
	fixture.Run(t, w, "2026-03-05")
	fixture.Import(t, w, payments+"P,2026-000002,2026-03-06,500\n", curveFlow("PDO2G", "0.1"))
	return w
}

// try imports the texts with one command, and returns the report and what it prints.
func try(t *testing.T, w *workspace.Workspace, options intake.Options, texts ...string) (*intake.Report, string) {
	t.Helper()
	dir, paths := t.TempDir(), make([]string, len(texts))
	for i, text := range texts {
		paths[i] = filepath.Join(dir, fmt.Sprint("file-", i+1))
		fixture.Check(t, os.WriteFile(paths[i], []byte(text), 0o600))
	}
	report, err := intake.Command(t.Context(), w, paths, options)
	fixture.Check(t, err)
	var printed strings.Builder
	report.Print(&printed, &printed)
	return report, strings.ReplaceAll(printed.String(), dir+"/", "")
}

func TestAnImportSaysWhatItChanges(t *testing.T) {
	const b, gas = "contract=B end=2026-02-28 point=" + podB, "contract=G point=00880000000001 start=2025-05-01 "
	cases := []struct {
		file   string
		doubts int
		says   string // parts, separated by |
	}{
		{contracts(b, "contract=C point=IT001E00000003"), 0, "1 new, 1 unchanged, 0 changed"},
		{contracts(b + " annual=3000"), 0, "0 new, 0 unchanged, 1 changed|contract B: annual 2400 to 3000"},
		{contracts("end= " + b), 1, "end 2026-02-28 to (empty)|it reopens"},
		{contracts("valid_from=2026-02 end= " + b), 1, "1 new|it reopens"},
		{contracts("end=2026-02-10"), 1, "the end 2026-02-10 has no effect here|from 2026-03-15"},
		{contracts("tv_licence= " + b), 1, "loses tv_licence yes"},
		{contracts("tv_licence=no " + b), 0, "tv_licence yes to (empty)"},
		{contracts("tax_code=RSSMRA80A01F205X " + b), 1, "passes from XXXXXX00A02F205S to RSSMRA80A01F205X"},
		{contracts("point=IT001E00000009 " + b), 1, "moves from point|bolletta reissue"},
		{contracts("valid_from=2026-02 start=2025-06-01 " + b), 1, "start 2025-06-01 has no effect here"},
		{contracts("valid_from=31/01/2026 " + b), 1, "taken as the whole of 2026-01"},
		{contracts("instalment=50 " + b), 2, "sets only the first rata|has no instalments"},
		{contracts(gas + "bill_from=2026-03"), 1, "without used_calendar_year"},
		{contracts(gas + "bill_from=2026-03 used_calendar_year=0"), 0, "1 new"},
		{contracts(gas + "bill_from=2026-01"), 0, "1 new"},
		{contracts("valid_from=2026-02 use=nonresident"), 0, "refused|a row from 2026-03-15, which may differ from its row from 2026-02 only"},

		{"contract,end\nA,2026-03-20\n", 0, "1 changed\n  contract A from 2026-03-15: end (empty) to 2026-03-20\n"},
		{"N. contratto;Data cessazione\nB;28/02/2026\n", 0, "0 new, 1 unchanged"},
		{"contract,email\nA,a@example.com\n", 0, "1 changed|contract A: email|contract A from 2026-03-15: email"},
		{"contract,power_kw\nA,10\n", 0, "1 changed\n  contract A from 2026-03-15: power_kw 6 to 10\n"},
		{"contract,valid_from,power_kw\nA,2026-01,4.5\n", 0, "1 changed\n  contract A: power_kw 3 to 4.5\n"},
		{"contract,valid_from,use\nA,2026-02,nonresident\n", 0, "1 new, 0 unchanged, 0 changed\n  contract A from 2026-03-15: use resident to nonresident\n"},
		{"contract,valid_from,email,power_kw\nA,2026-01,a@example.com,3\nA,2026-03-15,a@example.com,10\n", 0, "2 changed"},
		{"contract,x_spread,x_green\nB,0.01,yes\n", 0, "contract B: x_green (empty) to yes; x_spread (empty) to 0.01"},
		{"contract,used_supply_year\nA,100\n", 0, "contract A: used_supply_year (empty) to 100"},
		{"contract,point\nA,IT001E00000009\n", 1, "contract A: point|contract A from 2026-03-15: point"},
		{"contract,valid_from,use\nA,2026-03-15,business\n", 0, "refused|only power_kw can change"},
		{"contract,customer,note\nB,K7,merged\n", 0, "1 changed"},
		{"contract,end\nB,2062-02-28\n", 1, "now ends on 2062-02-28"},
		{"contract,end\nB,2026-03-31\n", 0, "1 changed"},
		{"contract,end\nB,\n", 1, "it reopens"},
		{"contract,end\nB,2025-01-01\n", 0, "refused|before it starts"},
		{"contract,end\nB,2026-02-01\nB,2026-02-02\n", 0, "refused|row 2 also describes"},
		{"contract,end\nZ,2026-02-01\n", 0, "refused|contract Z is not known|lacks: name, address"},
		{"contract,name\nB,\n", 0, "refused|a value is required"},
		{"contract,emial\nB,a@example.com\n", 0, "refused|did you mean email?"},
		{"contract,valid_from\nB,2026-02\n", 0, "refused|lacks the column name"},

		{readings + podA + ",2025-12-31,actual,0,2\n" + podA + ",2026-02-28,actual,210,\n" + podA + ",2026-02-28,self,210,\n", 0,
			"1 new, 1 unchanged, 1 changed|reading " + podA + " 2026-02-28 actual: reading 200 to 210"},
		{readings + strings.Repeat(podA+",2026-02-28,actual,200,\n", 2), 0, "0 new, 2 unchanged"},
		{readings + podA + ",2025-12-31,actual,0,\n", 1, "loses k 2"},
		{curveFlow("PDO2G", "0.1") + "\n", 0, "0 new, 1 unchanged"},
		{curveFlow("PDO2G", "0.5", "0.1"), 1, "kwh 9.6 to 10; quarter.1 0.1 to 0.5|9.6 kWh become 10"},
		{curveFlow("RFO2G", "0.5", "0.1"), 0, "1 changed"},
		{extras + "X,A,2026-01-10,once,400,Allaccio\nY,A,2026-01-10,once,1,Altro\n", 0, "1 new, 0 unchanged, 1 changed|extra X: price 450 to 400"},
		{extras + "X,B,2026-01-10,once,450,Allaccio\n", 1, "extra X moves from contract A to B"},
		{extras + "X,A,2026-02-10,once,23,Voltura\n", 1, "which is no longer charged"},
		{payments + "P,2026-000002,2026-03-06,0\n", 0, "payment P: amount 500 to 0"},
		{"payment,cancelled\nP,yes\n", 0, "1 changed|cancelled (empty) to yes"},
		{payments + "P,2026-000004,2026-03-06,500\n", 1, "moves from invoice 2026-000002 to invoice 2026-000004"},
		{payments + "P,2026-000002,2026-04-20,30\n", 1, "was 500.00 paid on 2026-03-06"},
		{payments + "Q,2026-000002,2026-03-06,500\n", 1, "payment Q repeats payment P"},
		{payments + "Q,2026-000002,2026-03-09,500\n", 1, "payment Q repeats payment P"},
		{payments + "Q,2026-000001,2026-03-06,5\nR,2026-000001,2026-04-06,5\nS,2026-000003,2026-03-06,5\n", 0, "3 new"},
		{payments + "Q,2026-000001,2062-03-06,5\n", 1, "in the future"},

		{pun + "PUN,2026-04,0.1,EUR/kWh\n", 0, "1 new, 3 unchanged"},
		{strings.Replace(pun, "0.1", "0.11", 1), 0, "index PUN F0 2026-01: value 0.1 to 0.11"},
		{strings.Replace(flatOffer, "PUN", "0.2", 1), 0, "offer flat: charges.e.price PUN to 0.2"},
		{"plant,month,pcs\nX,2026-02,0.04\n", 0, "1 new"},
		{"component,class,from,to,per,value\nqt,gas,2026-01,2026-01,Smc,0.01\n", 0, "0 new, 0 unchanged, 1 changed"},
		{"from,percent\n2025-06-11,3\n", 0, "ECB rate from 2025-06-11: percent 2.15 to 3"},
	}
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := billed(t, database)
		for _, c := range cases {
			options := intake.Options{DryRun: true, Rename: func(string) string { return "input-1" }}
			report, printed := try(t, w, options, c.file)
			for part := range strings.SplitSeq(c.says, "|") {
				if !strings.Contains(printed, part) || report.Doubts() != c.doubts || (report.Refused() > 0) != strings.HasPrefix(c.says, "refused") {
					t.Errorf("%.400s\nwant %q and %d doubts, got %d:\n%s", c.file, part, c.doubts, report.Doubts(), printed)
				}
			}
		}
	})
}

func TestAChangeThatReachesOnlyARowEnteredAheadIsDoubted(t *testing.T) {
	w := fixture.New(t)
	fixture.Import(t, w, flatOffer, contracts("", "valid_from=2030-06 annual=3000"))
	const iban = "DE89370400440532013000"
	for file, doubts := range map[string]int{
		"contract,iban\nA," + iban + "\n":                    1,
		"contract,valid_from,iban\nA,2030-06," + iban + "\n": 0,
		"contract,annual\nA,2400\n":                          0, // as it is today
		"contract,end\nA,2030-01-31\n":                       0,
		"contract,point\nA," + podB + "\n":                   1, // for the move alone
	} {
		report, printed := try(t, w, intake.Options{DryRun: true}, file)
		if report.Doubts() != doubts || strings.Contains(printed, "keeps the old iban until 2030-06-01") != strings.HasPrefix(file, "contract,iban") {
			t.Errorf("%s\nwant %d doubts, got %d:\n%s", file, doubts, report.Doubts(), printed)
		}
	}
}

func TestFilesOfOneCommand(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := billed(t, database)
		drawn, injected := curveFlow("PDO2G", "0.2"), curveFlow("PDO2G", "0.01")
		for _, c := range []struct {
			files   []string
			refused int
			says    string
		}{
			{[]string{drawn, injected}, 2, "file-1: file-2 has other curves for 1 day, the first being 2026-01-05 of " + podB + ": 0.96 kWh against 19.2 here"},
			{[]string{drawn, injected, drawn}, 3, "file-3: refused"},
			{[]string{strings.Replace(drawn+injected, `</FlussoMisure><FlussoMisure CodFlusso="PDO2G">`, "", 1)}, 1, "the file itself has other curves"},
			{[]string{drawn, drawn + "\n"}, 0, "0 new, 1 unchanged"},
			{[]string{curveFlow("RFO2G", "0.3"), drawn}, 0, "kwh 19.2 to 28.8"},
			{[]string{flatOffer + "notes: [Una]\n", flatOffer + "notes: [Altra]\n"}, 0, "offer flat is also in file-1"},
			{[]string{flatOffer + "notes: [Una]\n"}, 0, "offer flat came from another file"},
			{[]string{"contract,x_a,x_b\nB,1,2\n", "contract,x_a\nB,\n"}, 0, "contract B: x_a 1 to (empty)\nwarning: file-2, row 2: contract B loses x_a 1,"},
			{[]string{"contract,end\nC,2026-05-31\n", contracts("contract=C point=IT001E00000003")}, 0, "contract C: end (empty) to 2026-05-31"},
			{[]string{contracts("contract=C start=2026-04-01"), "contract,end\nA,2026-03-31\n"}, 0, "1 new"},
			{[]string{extras + "Y,C,2025-12-10,once,5,Voce\n", contracts("contract=C point=IT001E00000003 start=2025-01-01 bill_from=2026-01")}, 0, "dated before the bill_from"},
		} {
			if report, printed := try(t, w, intake.Options{DryRun: true}, c.files...); report.Refused() != c.refused || !strings.Contains(printed, c.says) {
				t.Errorf("want %d refused and %q:\n%s", c.refused, c.says, printed)
			}
		}
		try(t, w, intake.Options{}, drawn, injected)
		known, err := w.Store.Account(t.Context(), "B")
		if fixture.Check(t, err); len(known.Curves) != 1 || known.Curves[0].Quarters[0] != 100_000 {
			t.Errorf("a refused curve counts: %v", known.Curves)
		}
	})
}

func TestTheReportHasTwentyChangesAndTheSpoolAll(t *testing.T) {
	w := fixture.New(t)
	table := func(register int) string {
		text := readings
		for day := range civil.Day(30) {
			text += fmt.Sprintf("%s,%s,actual,%d,\n", podA, civil.MustDay("2026-01-01")+day, register)
		}
		return text
	}
	spool, err := intake.NewSpool()
	fixture.Check(t, err)
	defer spool.Close()
	report, printed := try(t, w, intake.Options{Spool: spool}, table(1), table(2), table(3))
	if strings.Count(printed, "reading 1 to 2") != 20 || !strings.Contains(printed, "and 10 more changed rows") {
		t.Error(printed)
	}
	for i, want := range []int{0, 30, 30} {
		var line bytes.Buffer
		var f intake.File
		fixture.Check(t, spool.WriteJSON(&line, report.Files[i]))
		fixture.Check(t, json.Unmarshal(line.Bytes(), &f))
		if len(f.Differences) != want || f.Changed != want || want > 0 && f.Differences[29].Values[0].New != fmt.Sprint(i+1) {
			t.Errorf("file %d: %s", i+1, &line)
		}
	}
}

func TestARepeatIsFoundInALongTable(t *testing.T) {
	var table strings.Builder
	table.WriteString("payment,contract,date,amount\n")
	for i := range 50_001 { // one more than the reader remembers
		fmt.Fprintf(&table, "P%d,Z,2026-01-01,1\n", i)
	}
	table.WriteString("P50000,Z,2026-01-01,2\n")
	if report, printed := try(t, fixture.New(t), intake.Options{DryRun: true}, table.String()); report.Refused() != 1 || !strings.Contains(printed, "row 50003: payment P50000 is also on row 50002") {
		t.Errorf("%.500s", printed)
	}
}
