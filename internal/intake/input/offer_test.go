package input_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/intake/input"
)

// offer returns an offer whose one charge, on line 5, has these keys beside its code and label.
func offer(commodity, keys string) string {
	return "offer: x\nname: X\ncommodity: " + commodity + "\ncharges:\n  - {code: a, label: A, " + keys + "}\n"
}

var plainOffer = offer("power", "per: kWh, price: 1")

func TestOffersAsPeopleWriteThem(t *testing.T) {
	for file, want := range map[string]string{
		offer("gas", `per: Smc, price: "LAG(ETS2,1) + Last_Quarter(psv) + 0,1 + LAG"`):      `"price":"lag(ETS2, 1) + last_quarter(PSV) + 0.1 + LAG"`,
		offer("gas", "per: una tantum, price: 1, when: [bolletta web]"):                     `"per":"once","price":"1","when":"e_bill"}`,
		offer("gas", "per: year, price: 1, when: [SDD, NOT X_Green]"):                       `"conditions":[{"column":"direct_debit"},{"column":"x_green","not":true}]`,
		offer("gas", "per: year, price: x_b, when: x_a") + "defaults: {X_B: 0,50, x_a: sì}": `"defaults":{"x_a":"yes","x_b":"0.5"}`,
		plainOffer: `"renews":1,"payment_days":20,"late_points":"3.5"`,
		"\uFEFF" + strings.ReplaceAll(plainOffer, "\n", "\r\n"):                                                    `"price":"1"`,
		plainOffer + "  - code: b\n    label: B\n    per: kwh\n    price: 0,129\n":                                 `"per":"kWh","price":"0.129"`,
		plainOffer + "term: 30/06/2027\ninstalments: sì\n":                                                         `"term_day":"2027-06-30"`,
		offer("Luce", "price: pun × (1 + λ) + 0,015, per: kWh"):                                                    `"price":"PUN * (1 + lambda) + 0.015"`,
		offer("power", "per: kWh, price: 0.12345678901234567891"):                                                  `"price":"0.12345678901234567891"`,
		offer("power", "per: kWh, bands: [f1, f23], price: {F1: 0,12, F23: 0,11}"):                                 `"prices":{"F1":"0.12","F23":"0.11"}`,
		`{"offer":"x","name":"X","commodity":"gas","charges":[{"code":"a","label":"A","per":"Smc","price":0.10}]}`: `"price":"0.10"`,
	} {
		wantText(t, readClean(t, file), want)
	}
}

func TestBadOffers(t *testing.T) {
	for file, want := range map[string]string{
		plainOffer + "paymentdays: 3":                                         `row 6, column 1: unknown key "paymentdays": did you mean payment_days?`,
		plainOffer + "defaults: {spread: 1}":                                  "write x_ and then",
		plainOffer + "defaults: {x_a: forse}":                                 "neither a number nor yes or no",
		plainOffer + "defaults: {x_a: 1.200}":                                 "ambiguous",
		plainOffer + "defaults: {x_a: 1e-90}":                                 "x_a",
		offer("gas", "per: year, price: 1, when: x_a") + "defaults: {x_a: 2}": "needs yes or no",
		offer("gas", "per: year, price: 1, when: []"):                         "the list is empty",
		offer("gas", "per: year, price: 1, when: [e_bill, not e_bill]"):       "named twice",
		offer("gas", "per: year, price: 1, vat: 0"):                           "needs a Natura code",
		offer("gas", "per: year, price: 1, vat: 0.22"):                        "write 22% as 22",
		offer("gas", "per: year, price: 1, vat_nature: N4"):                   "only with a VAT rate of 0",
		offer("gas", "per: year, price: 1, group: bonus"):                     "service",
		offer("gas", "per: Smc, price: 1, thresholds: month"):                 "neither up_to nor above",
		offer("gas", "per: once, price: 1, up_to: 5"):                         "only a charge per kWh or Smc",
		offer("gas", "per: Smc, price: lag(PSV, 1)"):                          "put quotes around a formula",
		offer("gas", `per: Smc, price: "lag(PSV, 0)"`):                        "from 1 to 36 months",
		offer("gas", `per: Smc, price: "lag(PSV, 1.5)"`):                      "from 1 to 36 months",
		offer("gas", `per: Smc, price: "lag(x_a, 1)"`):                        "takes an index",
		offer("gas", `per: Smc, price: last_quarter(PSV + 1)`):                "takes one index",
		plainOffer + "max_annual: 20.000":                                     "20.000 is ambiguous",
		plainOffer + "term: soon":                                             "neither a number of months",
		plainOffer + "confirm_thresholds: monthly":                            "write yearly",
		plainOffer + "notes:\n  - Mix: verde":                                 "put quotes around a note",
		plainOffer + "  - {code: a, label: B, per: year, price: 1}":           "also the code of the charge on line 5",
		"offer: x\nname: X\ncommodity: gas\ncharges: []":                      "expected a list of 1 to 200",
		"offer: x\n":                                                             "needs the key charges",
		offer("power", "per: kWh, prize: 1"):                                     "did you mean price?",
		offer("power", "per: kWh, price: PUN + * 2"):                             "row 5, column 48: price: in \"PUN + * 2\", at character 7",
		offer("power", "per: kWh, price: min(PUN, 0.2)"):                         "put quotes around a formula",
		offer("power", `per: kWh, price: "min(PUN, 0,2)"`):                       "a comma between digits",
		offer("power", "per: kWh, price: 1"+strings.Repeat("+1", 600)):           "at most 1000 characters",
		offer("power", "per: Smc, price: 1"):                                     "a power offer has no charge per Smc",
		offer("power", "per: kWh, price: 1, pcs: true"):                          "pcs: only a charge per Smc",
		offer("gas", "per: Smc, price: 1, bands: hourly"):                        "bands: only a charge per kWh",
		offer("gas", "per: Smc, price: PSV * (1 + lambda)"):                      "a gas offer has none",
		offer("power", "per: year, price: 1, up_to: 5"):                          "up_to: only a charge per kWh or Smc",
		offer("power", "per: kWh, price: 1, up_to: 5, above: 5"):                 "leaves nothing to price",
		offer("power", "per: kWh, price: 1, months: 12-1"):                       "ends before it begins",
		offer("power", "per: kWh, price: 1, from: 2026-02, until: 2026-01"):      "before it begins",
		offer("power", "per: kWh, price: 1, when: ebil"):                         "did you mean e_bill?",
		offer("power", "per: kWh, price: 1, bands: [F1, F2]"):                    "expected [F1, F2, F3]",
		offer("power", "per: kWh, price: {F1: 1}"):                               "needs the key bands",
		offer("power", "per: kWh, price: {F1: 1, F2: 1}, bands: [F1, F2, F3]"):   "band F3 has no price",
		offer("power", "per: kWh, price: {F1: 1, F2: 1, F23: 1}, bands: F1+F23"): "F2 is not among",
	} {
		result, values := read(t, file, input.Options{})
		if wantText(t, lines(result.Problems), want); values != "" || result.Bad != 0 || result.Kind != input.Offer {
			t.Errorf("got %+v and %s", result, values)
		}
	}
}

func TestOfferWarnings(t *testing.T) {
	for keys, want := range map[string]string{
		"per: kWh, bands: [F1, F23], price: {F1: 1, F23: 1}":   "single-rate meter will be held",
		"per: kWh, up_to: , price: 1":                          "up_to has no value",
		"per: month, price: -50, months: 1":                    "write per: once",
		"per: year, price: -50, months: 13":                    "write per: once",
		"per: once, price: -50, from: 2026-03, until: 2026-03": "add months: 1-",
		"per: year, price: 1.200":                              "three decimals",
	} {
		result, _ := read(t, offer("power", keys), input.Options{})
		wantText(t, lines(result.Warnings), want)
	}
}

var codeBlock = regexp.MustCompile("(?s)```(?:csv|yaml)\n(.*?)```")

func TestTheManualsExamplesReadCleanly(t *testing.T) {
	for page, kind := range map[string]input.Kind{"offers.md": input.Offer, "input-files.md": input.Readings} {
		found := false
		for _, block := range codeBlock.FindAllStringSubmatch(contentOf(t, "../../../docs/reference/"+page), -1) {
			result, _ := read(t, block[1], input.Options{})
			if found = found || result.Kind == kind; result.Good == 0 || len(result.Problems)+len(result.Warnings) > 0 {
				t.Errorf("%s:\n%s%s%s", page, block[1], lines(result.Problems), lines(result.Warnings))
			}
		}
		if !found {
			t.Errorf("%s has no example of %s", page, kind)
		}
	}
}
