package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/bolletta/bolletta/internal/files/yamlfile"
	"github.com/bolletta/bolletta/templates"
)

// wordingFile overrides the bill's texts.
const wordingFile = "templates/wording.yaml"

// Style returns the look that new documents get, checked so that a mistake stops a run before it numbers anything.
func (w *Workspace) Style() (style templates.Style, err error) {
	style.Colour = w.Settings.Bill.Colour
	if logo := w.Settings.Bill.Logo; logo != "" {
		if style.Logo, err = os.ReadFile(w.Path(logo)); err != nil {
			return style, fmt.Errorf("bill.logo: %w", err)
		}
	}
	if style.Wording, err = w.Wording(); err != nil {
		return style, err
	}
	if _, err := templates.NewPrinter(style); err != nil {
		return style, fmt.Errorf("the bill's colour, logo or wording: %w", err)
	}
	return style, nil
}

// Wording returns the supplier's own texts for the bill, by key.
func (w *Workspace) Wording() (texts map[string]string, err error) {
	text, err := os.ReadFile(w.Path(wordingFile))
	if err == nil {
		err = yamlfile.Decode(text, &texts)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", w.Path(wordingFile), err)
	}
	return texts, nil
}
