package canvas

import (
	"encoding/hex"
	"fmt"
	"math"
	"strings"
)

// Colour is red, green and blue.
type Colour struct{ R, G, B uint8 }

// White is the paper's colour.
var White = Colour{255, 255, 255}

// ParseColour reads a colour written as #0B6E4F.
func ParseColour(s string) (Colour, error) {
	digits, marked := strings.CutPrefix(s, "#")
	rgb, err := hex.DecodeString(digits)
	if !marked || err != nil || len(rgb) != 3 {
		return Colour{}, fmt.Errorf(`%.40q is not a colour: expected # and six hexadecimal digits, in quotes, such as "#0B6E4F"`, s)
	}
	return Colour{rgb[0], rgb[1], rgb[2]}, nil
}

// Towards returns the colour moved that many hundredths of the way to another.
func (c Colour) Towards(other Colour, percent int) Colour {
	mix := func(a, b uint8) uint8 { return uint8((int(a)*(100-percent) + int(b)*percent) / 100) }
	return Colour{mix(c.R, other.R), mix(c.G, other.G), mix(c.B, other.B)}
}

// ReadsOnWhite reports whether the colour and white have the contrast that small text needs, about 4.5 to 1.
func (c Colour) ReadsOnWhite() bool {
	light := func(channel uint8) float64 { return math.Pow(float64(channel)/255, 2.2) }
	return 0.2126*light(c.R)+0.7152*light(c.G)+0.0722*light(c.B) <= 0.183
}
