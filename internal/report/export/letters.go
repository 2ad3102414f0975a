package export

import (
	"context"
	"io"

	"github.com/bolletta/bolletta/internal/outbox/post"
	"github.com/bolletta/bolletta/internal/workspace"
)

// Post is the letters that wait for the printer. It belongs to no month.
const Post Kind = "post"

// Letters writes the waiting letters into a new zip file, with a table of their addresses.
func Letters(ctx context.Context, w *workspace.Workspace, path string) (*post.Report, error) {
	return post.Export(ctx, w, path, func(out io.Writer, letters []post.Letter) error {
		t, err := newTable(Post, "file number date contract customer name address postcode city province country", CSV, out)
		if err != nil {
			return err
		}
		for i := range letters {
			l, to := &letters[i], &letters[i].To
			t.row(l.File, l.Number, l.Date, l.Contract, to.ID, to.Name, to.Address, to.Postcode, to.City, to.Province, to.Country)
		}
		if t.err != nil {
			return t.err
		}
		return t.sheet.finish()
	})
}
