package billing_test

import (
	"slices"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func reactiveReadings(rows ...string) string {
	return readings(pod, "f1,f2,f3,reactive_f1,reactive_f2,reactive_injected_f3", rows...)
}

var (
	reactiveLines = lines("reactive", "reactive_injected")
	reactiveGiven = steps{contract("power_kw=17"), rates("reactive,BT,2026-01,,kvarh,0.01", "reactive,MT,2026-01,,kvarh,0.002"), reactiveReadings("2025-12-31,actual,0,0,0,0,0,0")}
	// Free are 132 kvarh in F1 and 66 in F2.
	reactiveJanuary = reactiveReadings("2026-01-31,actual,400,200,100,250,50,7")
)

func TestReactiveEnergy(t *testing.T) {
	const run, charged = "run 2026-02-01", "reactive: 118 x 0.01; reactive_injected: 7 x 0.01"
	read, january := reactiveReadings, reactiveJanuary
	check(t, reactiveLines, reactiveGiven, []example{
		{"beyond 33% in F1 and in F2, and all that is injected in F3", steps{january, run}, charged},
		{"what one band has to spare does not help the other", steps{read("2026-01-31,actual,400,200,100,0,70,0"), run}, "reactive: 4 x 0.01"},
		{"both bands make one line", steps{read("2026-01-31,actual,400,200,100,142,70,0"), run}, "reactive: 14 x 0.01"},
		{"33% itself is free", steps{read("2026-01-31,actual,400,200,100,132,66,0"), run}, "no line"},
		{"without bands of energy, they count together", steps{readings(pod, "reading,reactive_f1,reactive_f2", "2025-12-31,actual,0,0,0", "2026-01-31,actual,600,250,50"), run}, "reactive: 102 x 0.01"},
		{"around a self-reading that lacks it", steps{read("2026-01-10,self,9,9,9,,,"), january, run}, charged},
		{"not in BTA5", steps{contract("power_kw=16.5"), january, run}, "no line"},
		{"whatever the kW", steps{contract("power_kw=17", "tariff=BTA5"), january, run}, "no line"},
		{"in BTA6 with 4 kW", steps{contract("power_kw=4", "tariff=BTA6"), january, run}, charged},
		{"in MT with 10 kW", steps{contract("power_kw=10", "voltage=MT"), january, run}, "reactive: 118 x 0.002; reactive_injected: 7 x 0.002"},
		{"not for a home", steps{contract("power_kw=17", "use=resident"), january, run}, "no line"},
		{"by the class of the last day", steps{contract(), contract("valid_from=2026-01-20", "power_kw=17"), january, run}, charged},
		{"that is supplied", steps{contract("valid_from=2026-01-25", "power_kw=6", "end=2026-01-20"), read("2026-01-20,actual,400,200,100,250,50,7"), run}, charged},
		{"never estimated", steps{january, "run 2026-03-15"}, charged + " | no line"},
		{"kvarh that move between the bands recalculate the month",
			steps{january, run, read("2026-01-31,actual,400,200,100,200,100,7"), "run 2026-03-15"}, "reactive: -118 x 0.01; reactive: 102 x 0.01"},
		{"and so do dials that come late", steps{read("2026-01-31,actual,400,200,100,,,"), run, january, "run 2026-03-15"}, charged},
	})
}

// withoutReactiveByBand makes the documents what they would be from inputs that lack that rule.
func (o *office) withoutReactiveByBand() *office {
	for i, doc := range o.docs {
		for j := range doc.Inputs.Months {
			m := &doc.Inputs.Months[j]
			if m.ReactiveByBand, m.ReactiveF1 = false, nil; doc.Terms().PowerKW.IntPart() < 17 {
				m.Reactive, m.Injected = nil, nil
			}
		}
		var err error
		o.docs[i], err = billing.Recompute(doc)
		o.must(err)
	}
	return o
}

func TestAMonthBilledByTheEarlierRuleOfReactiveEnergy(t *testing.T) {
	// This reading changes what January rests on, and none of its figures.
	lookAgain := steps{reactiveReadings("2026-01-15,actual,200,100,50,100,20,3"), "run 2026-03-15"}
	small := contract("power_kw=4", "tariff=BTA6")
	for _, c := range []struct {
		name, contract string
		then           steps
		want           string
	}{
		{"stays when it is looked at again", contract("power_kw=17"), lookAgain, "no line"},
		{"also if it paid none", small, lookAgain, "no line"},
		{"a rebill counts the bands apart", contract("power_kw=17"), steps{"rebill 2026-02-02 2026-01"}, "reactive: -102 x 0.01; reactive: 118 x 0.01"},
		{"and charges the small BTA6", small, slices.Concat(lookAgain, steps{"rebill 2026-03-16 2026-01"}), "reactive: 118 x 0.01; reactive_injected: 7 x 0.01"},
		{"a corrected register brings the new rule with it", contract("power_kw=17"),
			steps{reactiveReadings("2026-01-31,actual,400,200,100,260,50,7"), "run 2026-03-15"}, "reactive: -102 x 0.01; reactive: 128 x 0.01"},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := play(t, slices.Concat(reactiveGiven, steps{c.contract, reactiveJanuary, "run 2026-02-01"})...).withoutReactiveByBand()
			expect(t, o.do(c.then...).outcome(reactiveLines), c.want)
		})
	}
}
