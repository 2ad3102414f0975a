package docjson_test

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/tariffs"
)

func TestTheQuickDecodersReadAnyText(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{",\n \"inputs\":{}", `\u0041\"`, "\u2028😀\x00", `"},{"`}))
	rapid.Check(t, func(t *rapid.T) {
		name, label := text.Draw(t, "name"), text.Draw(t, "label")
		doc := &billing.Document{
			Format: billing.Format, Number: "1", Customer: billing.Customer{Name: name}, Lines: []billing.Line{{Label: label}},
			Inputs: billing.Inputs{Contract: billing.Contract{{Name: name}}, Offers: []*tariffs.Offer{{}}},
		}
		file, err := docjson.Encode(doc)
		if err != nil {
			t.Fatal(err)
		}
		whole, err := docjson.DecodeOwn(file)
		if again, _ := docjson.Encode(whole); err != nil || !bytes.Equal(again, file) {
			t.Fatalf("wrote %s\nread  %s (%v)", file, again, err)
		}
		figures, err := docjson.DecodeFigures(file)
		if err != nil || figures.Customer.Name != name || figures.Lines[0].Label != label || figures.Inputs.Contract != nil {
			t.Fatalf("the figures of %s read as %+v (%v)", file, figures, err)
		}
	})
}
