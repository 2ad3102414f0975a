package billing_test

import (
	"fmt"
	"strings"
	"testing"
)

func setUp(t *testing.T, settings string, files ...string) *office {
	t.Helper()
	return play(t, "set "+settings).do(files...)
}

// consumption bills up to the date, and writes each document's months and then the hold, if any.
func consumption(t *testing.T, o *office, date string) string {
	t.Helper()
	var parts []string
	for _, doc := range o.do("run " + date).issued {
		for _, m := range doc.Inputs.Months {
			parts = append(parts, fmt.Sprintf("%s %v %s", m.Month, m.Quantities, m.Quality))
		}
	}
	for _, hold := range o.holds {
		parts = append(parts, fmt.Sprintf("%s %s", hold.Month, hold.Reason))
	}
	return strings.Join(parts, "; ")
}

func TestConsumption(t *testing.T) {
	for _, c := range []struct {
		name, settings string
		files          []string
		date, want     string
	}{
		{name: "k multiplies, and a self-reading keeps it",
			files: []string{contract(), readings(pod, "reading,k", "2025-12-31,actual,100,25", "2026-01-31,self,120,")},
			date:  "2026-02-01", want: "2026-01 [500] self"},
		{name: "a reading of the first day opens the contract",
			files: []string{contract(), readings(pod, "reading", "2025-12-01,actual,0", "2026-01-01,actual,100", "2026-01-31,actual,700")},
			date:  "2026-02-01", want: "2026-01 [600] actual"},
		{name: "a month is not due on its own last day",
			files: []string{contract(), readings(pod, "reading", "2025-12-31,actual,100", "2026-01-31,actual,700")},
			date:  "2026-01-31", want: ""},
		{name: "a meter change sums both meters, each with its k",
			files: []string{contract(), readings(pod, "reading,event,k", "2025-12-31,actual,100,,2", "2026-01-10,actual,200,removed,", "2026-01-10,actual,5,installed,", "2026-01-31,actual,305,,")},
			date:  "2026-02-01", want: "2026-01 [500] actual"},
		{name: "a change from single-rate to bands gives F0 for that month only",
			files: []string{contract(), readings(pod, "reading,f1,f2,f3,event", "2025-12-31,actual,100,,,,", "2026-01-10,actual,300,,,,removed",
				"2026-01-10,actual,,0,0,0,installed", "2026-01-31,actual,,100,50,25,", "2026-02-28,actual,,300,150,75,")},
			date: "2026-03-01", want: "2026-01 [375] actual; 2026-02 [200 100 50] actual"},
		{name: "half a meter change holds",
			files: []string{contract(), readings(pod, "reading,event", "2025-12-31,actual,100,", "2026-01-10,actual,5,installed", "2026-01-31,actual,305,")},
			date:  "2026-02-01", want: "2026-01 missing_reading"},
		{name: "another serial without a meter change holds",
			files: []string{contract(), readings(pod, "reading,meter", "2025-12-31,actual,100,A", "2026-01-31,actual,305,B")},
			date:  "2026-02-01", want: "2026-01 missing_reading"},
		{name: "rollover, also across months and by a self-reading",
			files: []string{contract(), readings(pod, "reading,digits", "2025-12-31,actual,99800,5", "2026-02-28,self,390,", "2026-03-31,actual,900,")},
			date:  "2026-04-01", want: "2026-01 [310] self; 2026-02 [280] self; 2026-03 [510] actual"},
		{name: "an implausible rollover is a fall",
			files: []string{contract(), readings(pod, "reading,digits", "2025-12-31,actual,5000,5", "2026-01-31,actual,4000,5")},
			date:  "2026-02-01", want: "2026-01 register_backwards"},
		{name: "a fall holds only from its own month",
			files: []string{contract(), readings(pod, "reading", "2025-12-31,actual,0", "2026-01-31,actual,600", "2026-02-28,actual,500")},
			date:  "2026-03-01", want: "2026-01 [600] actual; 2026-02 register_backwards"},
		{name: "a self-reading that would displace several is itself set aside",
			files: []string{contract(), readings(pod, "reading", "2025-12-31,actual,0", "2026-01-31,self,600", "2026-02-28,self,1200", "2026-03-02,self,120")},
			date:  "2026-03-03", want: "2026-01 [600] self; 2026-02 [600] self"},
		{name: "a converter needs no C",
			files: []string{gasContract("c="), readings(pdr, "reading,converter", "2025-12-31,actual,0,1000", "2026-01-31,actual,100,1104.5")},
			date:  "2026-02-01", want: "2026-01 [104.5] actual"},
		{name: "a converter moves in step with a self-reading of the meter alone",
			files: []string{gasContract("annual=9000"), readings(pdr, "reading,converter", "2025-12-31,actual,0,0", "2026-01-31,self,400,", "2026-02-28,actual,1000,1500")},
			date:  "2026-03-01", want: "2026-01 [600] self; 2026-02 [900] actual"},
		{name: "which is of no use without C",
			files: []string{gasContract("c="), readings(pdr, "reading,converter", "2025-12-31,actual,0,0", "2026-01-31,self,400,")},
			date:  "2026-02-15", want: "2026-01 [180] estimated"},
		{name: "a self-reading a little low is no rollover",
			files: []string{contract("annual=36500"), readings(pod, "reading,digits", "2025-12-31,actual,5000,4", "2026-01-31,self,4990,")},
			date:  "2026-02-15", want: "2026-01 [3100] estimated"},
		{name: "a meter changed on the next holder's first day ends the old contract",
			files: []string{contract("end=2026-01-20"), contract("contract=C2", "start=2026-01-21"),
				readings(pod, "reading,event", "2025-12-31,actual,0,", "2026-01-21,actual,420,removed", "2026-01-21,actual,0,installed", "2026-01-31,actual,200,")},
			date: "2026-02-01", want: "2026-01 [420] actual; 2026-01 [200] actual"},
		{name: "the distributor's C wins over the contract's",
			files: []string{gasContract(), readings(pdr, "reading,c", "2025-12-31,actual,0,", "2026-01-31,actual,100,1.05")},
			date:  "2026-02-01", want: "2026-01 [105] actual"},
		{name: "no C and no converter holds, even for an estimate",
			files: []string{gasContract("c="), readings(pdr, "reading", "2025-12-31,actual,0")},
			date:  "2026-02-15", want: "2026-01 missing_data"},
		{name: "no PCS holds",
			files: []string{gasContract("pcs=", "plant=X"), readings(pdr, "reading", "2025-12-31,actual,0", "2026-01-31,actual,100")},
			date:  "2026-02-01", want: "2026-01 missing_data"},
		{name: "a business must name its excise",
			files: []string{gasContract("excise="), readings(pdr, "reading", "2025-12-31,actual,0", "2026-01-31,actual,0")},
			date:  "2026-02-01", want: "2026-01 missing_data"},
		{name: "the typical figure of the climate zone", settings: "typical_by_zone: {B: {business_smc: 500}}",
			files: []string{gasContract("annual=", "climate_zone=B"), readings(pdr, "reading", "2025-12-31,actual,0")},
			date:  "2026-02-15", want: "2026-01 [90] estimated"}, // 18% of 500
		{name: "an imported profile weighs the days",
			files: []string{contract("profile=summer"), "profile,month,share\nsummer,1,1\nsummer,2,3\nsummer,3,6\nsummer,4,10\nsummer,5,10\nsummer,6,10\nsummer,7,10\nsummer,8,10\nsummer,9,10\nsummer,10,10\nsummer,11,10\nsummer,12,10\n",
				readings(pod, "reading", "2025-12-31,actual,0", "2026-02-28,actual,400")},
			date: "2026-03-01", want: "2026-01 [100] actual; 2026-02 [300] actual"},
		{name: "an unknown profile holds",
			files: []string{contract("profile=none"), readings(pod, "reading", "2025-12-31,actual,0", "2026-01-31,actual,400")},
			date:  "2026-02-01", want: "2026-01 missing_data"},
		{name: "an unknown offer holds",
			files: []string{contract("offer=none"), readings(pod, "reading", "2025-12-31,actual,0", "2026-01-31,actual,400")},
			date:  "2026-02-01", want: "2026-01 missing_offer"},
		{name: "rates that have run out hold", settings: "estimate_after_days: 3",
			files: []string{contract("start=2026-12-01"), readings(pod, "reading", "2026-11-30,actual,0")},
			date:  "2027-02-03", want: "2026-12 [620] estimated; 2027-01 missing_rate"},
		{name: "a gas tier that the table does not reach holds",
			files: []string{gasContract("used_calendar_year=199950"), readings(pdr, "reading", "2025-12-31,actual,0", "2026-01-31,actual,100")},
			date:  "2026-02-01", want: "2026-01 missing_rate"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if got := consumption(t, setUp(t, c.settings, c.files...), c.date); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}
