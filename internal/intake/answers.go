package intake

import (
	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
)

// answerReader reads an answer to what has left, such as a receipt, and appends to the outbox through the sink.
// It reads little of a file that it does not recognise. Bad content is in the result, and then nothing is kept.
type answerReader func(im *importer, f input.File, sink *store.Import) (result input.Result, recognised bool, err error)

var answerReaders = []answerReader{readReceipt, readBank}

// read gives a file's values to the sink. A flow is any file whose layout others decide.
func (im *importer) read(f input.File, options input.Options, sink *extrasWatch) (result input.Result, isFlow bool, err error) {
	for _, read := range answerReaders {
		if result, recognised, err := read(im, f, sink.Import); recognised || err != nil {
			return result, true, err
		}
	}
	if result, isFlow, err = flows.Read(f, options, sink); err == nil && !isFlow {
		result, err = input.Read(f, options, sink)
	}
	return result, isFlow, err
}
