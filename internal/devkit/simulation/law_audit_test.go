package simulation

import (
	"errors"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/verify"
)

func init() {
	register(feature{name: "laws of the audit", laws: func() []law {
		return []law{{name: lawVerify, afterNight: verifies}, {name: "every document can be explained", onDocument: explains}}
	}})
}

const lawVerify = "verify passes"

// verifies checks the whole workspace, which includes computing each document again from itself and its registers.
func verifies(w *world, _ *night) error {
	report, err := verify.Workspace(w.ctx, w.Workspace, verify.Options{Limit: 3})
	if err != nil || (report.Sound() && report.Documents == len(w.documents) && report.Unwritten == 0) {
		return err
	}
	var text strings.Builder
	report.Print(&text)
	return errors.New(text.String())
}

func explains(_ *world, doc *billing.Document) error {
	_, err := billing.Explain(doc)
	for i := 0; err == nil && i < len(doc.Inputs.Months); i++ {
		_, err = billing.ExplainConsumption(doc, &doc.Inputs.Months[i])
	}
	return err
}
