package simulation

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

func init() {
	register(feature{name: "laws of the audit", laws: func() []law {
		return []law{{name: lawVerify, afterNight: verifies}, {name: "every document can be explained", onDocument: explains},
			{name: lawReadsBack, onDocument: readsBack}}
	}})
}

const (
	lawVerify    = "verify passes"
	lawReadsBack = "a stored document reads back as it was made"
)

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

func readsBack(w *world, doc *billing.Document) error {
	_, stored, err := w.Store.Document(w.ctx, doc.Number)
	if err != nil {
		return err
	}
	made, _ := docjson.Encode(doc)
	if read, _ := docjson.Encode(stored); !bytes.Equal(read, made) {
		return fmt.Errorf("%s was made as\n%s\nand reads as\n%s", doc.Number, made, read)
	}
	return nil
}
