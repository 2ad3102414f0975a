package workspace

import (
	"context"
	"encoding/json"
	"sync"

	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/templates"
)

// Printers keeps the printer of each stored style, which is dear to make. It is safe for concurrent use.
type Printers struct {
	store *store.Store

	mu      sync.Mutex
	byStyle map[int64]*templates.Printer
}

// Printers returns an empty set of printers.
func (w *Workspace) Printers() *Printers {
	return &Printers{store: w.Store, byStyle: map[int64]*templates.Printer{}}
}

// Printer returns the printer of a stored style.
func (p *Printers) Printer(ctx context.Context, id int64) (*templates.Printer, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if printer := p.byStyle[id]; printer != nil {
		return printer, nil
	}
	var style templates.Style
	body, err := p.store.Style(ctx, id)
	if err == nil {
		err = json.Unmarshal(body, &style)
	}
	if err == nil {
		p.byStyle[id], err = templates.NewPrinter(style)
	}
	return p.byStyle[id], err
}
