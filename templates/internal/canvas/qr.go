package canvas

import (
	"errors"
	"strconv"
	"sync"
	"sync/atomic"

	"rsc.io/qr/coding"
)

// QRCode is the dark runs of a QR code, as a path in modules.
type QRCode struct {
	text    string
	modules int
	path    []byte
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
	path := layer{ops: make([]byte, 0, 4*grid.Size*grid.Size)}
	for y := range grid.Size {
		for x := 0; x < grid.Size; x++ {
			from := x
			for grid.Black(x, y) {
				x++
			}
			if x > from {
				path.op("1 re", from, y, x-from)
			}
		}
	}
	code := &QRCode{text, grid.Size, path.ops}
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
	module := strconv.Itoa(steps(size) / code.modules)
	l.ops = append(l.ops, "q "+module+" 0 0 -"+module+" "...)
	l.op("cm", steps(x), steps(Height-y))
	l.ops = append(l.ops, code.path...)
	l.op("f Q") // as one path, so that no seams show between the rows
}
