package canvas

import (
	"encoding/hex"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"rsc.io/qr/coding"
)

// QRCode is a QR code, as an image that goes into a page as it is.
type QRCode struct {
	text  string
	image []byte
}

// QRCodes makes QR codes, and keeps the last: most documents of a run may share one. It is safe for concurrent use.
type QRCodes struct {
	last  atomic.Pointer[QRCode]
	plans sync.Map // by version; laying one out costs more than filling it
}

const errorLevel = coding.M

// Of returns the code that reads as the text.
func (q *QRCodes) Of(text string) (*QRCode, error) {
	if last := q.last.Load(); last != nil && last.text == text {
		return last, nil
	}
	plan, err := q.planFor(coding.String(text))
	if err != nil {
		return nil, err
	}
	grid, err := plan.Encode(coding.String(text))
	if err != nil {
		return nil, err
	}
	// As a stencil of a bit for each module it is a tenth of the size of its rectangles, and so much quicker to compress.
	image := fmt.Appendf(make([]byte, 0, 512), "BI/W %d/H %[1]d/IM true/D[1 0]/F/AHx ID ", grid.Size)
	for y := range grid.Size {
		image = hex.AppendEncode(image, grid.Bitmap[y*grid.Stride:][:(grid.Size+7)/8])
	}
	code := &QRCode{text, append(image, "> EI "...)}
	q.last.Store(code)
	return code, nil
}

func (q *QRCodes) planFor(text coding.String) (*coding.Plan, error) {
	for v := coding.Version(coding.MinVersion); v <= coding.MaxVersion; v++ {
		if text.Bits(v) > 8*v.DataBytes(errorLevel) {
			continue
		}
		known, _ := q.plans.Load(v)
		if plan, ok := known.(*coding.Plan); ok {
			return plan, nil
		}
		plan, err := coding.NewPlan(v, errorLevel, 0)
		if err == nil {
			q.plans.Store(v, plan)
		}
		return plan, err
	}
	return nil, errors.New("it is too long for a QR code")
}

// QRCode draws the code in black, as a square of that size. The caller leaves a margin of four modules blank.
func (c *Canvas) QRCode(x, y, size float64, code *QRCode) {
	l := &c.page.shapes
	l.fillWith(Colour{})
	l.op("q")
	l.op("cm", steps(size), 0, 0, steps(size), steps(x), steps(Height-y-size))
	l.ops = append(l.ops, code.image...)
	l.op("Q")
}
