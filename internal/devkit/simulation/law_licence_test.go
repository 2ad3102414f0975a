package simulation

import (
	"fmt"

	"github.com/bolletta/bolletta/billing"
)

func init() {
	register(feature{name: "law of the licence", laws: func() []law { return []law{{name: lawLicence, onDocument: keepsTheLicence}} }})
}

const lawLicence = "only a rebill or a moved date gives a TV licence back"

func keepsTheLicence(w *world, doc *billing.Document) error {
	if doc.Reason != "" || isPhantom(doc.Contract) { // an operator asked for it
		return nil
	}
	c := w.contract(doc.Contract)
	for _, tv := range doc.Inputs.TVLicence {
		if due := tv.Month.First(); tv.Amount.Sign() < 0 && due > c.first() && due <= c.last() {
			return fmt.Errorf("%s gives back the instalment of %s, when %s was supplied", doc.Number, due, c.contract)
		}
	}
	return nil
}
