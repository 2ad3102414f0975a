package templates

import "github.com/bolletta/bolletta/templates/internal/canvas"

// The page, in points.
const (
	leftEdge   = 42.0
	rightEdge  = canvas.Width - leftEdge
	fullWidth  = rightEdge - leftEdge
	gutter     = 12.0
	halfWidth  = (fullWidth - gutter) / 2
	rightHalf  = leftEdge + halfWidth + gutter
	topEdge    = 58.0
	bottomEdge = canvas.Height - 46
	padding    = 12.0
	hairline   = 0.4
	leading    = 1.32 // a line's height, in font sizes
)

// theme is the colours and pens that follow from the supplier's colour.
type theme struct {
	brand, soft, tint     canvas.Colour // the colour in full, for lesser bars, and for backgrounds
	onBrand               canvas.Colour
	rule, paper           canvas.Colour
	warning, warningPaper canvas.Colour

	heading, subheading, large canvas.Pen
	body, strong, quiet        canvas.Pen
	small, smallBold, caption  canvas.Pen
}

func newTheme(brand canvas.Colour) theme {
	ink, grey := canvas.Colour{R: 28, G: 35, B: 41}, canvas.Colour{R: 94, G: 104, B: 112}
	// A pale colour is kept for surfaces, and darkened for text.
	accent, onBrand := brand, canvas.White
	for !accent.ReadsOnWhite() {
		accent, onBrand = accent.Towards(ink, 10), ink
	}
	return theme{
		brand: brand, soft: accent.Towards(canvas.White, 62), tint: brand.Towards(canvas.White, 90), onBrand: onBrand,
		rule: canvas.Colour{R: 214, G: 219, B: 222}, paper: canvas.Colour{R: 244, G: 246, B: 247},
		warning: canvas.Colour{R: 158, G: 66, B: 0}, warningPaper: canvas.Colour{R: 255, G: 243, B: 224},

		heading:    canvas.Pen{Size: 14, Bold: true, Colour: accent},
		subheading: canvas.Pen{Size: 10, Bold: true, Colour: accent},
		large:      canvas.Pen{Size: 12, Bold: true, Colour: ink},
		body:       canvas.Pen{Size: 9, Colour: ink},
		strong:     canvas.Pen{Size: 9, Bold: true, Colour: ink},
		quiet:      canvas.Pen{Size: 8, Colour: grey},
		small:      canvas.Pen{Size: 8, Colour: ink},
		smallBold:  canvas.Pen{Size: 8, Bold: true, Colour: ink},
		caption:    canvas.Pen{Size: 7, Colour: grey},
	}
}
