package templates_test

import (
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/templates"
)

func TestScontrinoAddsUpInEveryCase(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			w := fixture.New(t)
			c.Play(t, w)
			for _, doc := range fixture.Documents(t, w) {
				templates.WantScontrinoToAddUp(t, doc.Number, doc)
			}
		})
	}
}

func TestScontrinoAddsUpOnReleasedDocuments(t *testing.T) {
	docs := fixture.Documents(t, fixture.Released(t, ""))
	if len(docs) == 0 {
		t.Fatal("the released workspace has no documents")
	}
	for _, doc := range docs {
		templates.WantScontrinoToAddUp(t, doc.Number, doc)
	}
}
