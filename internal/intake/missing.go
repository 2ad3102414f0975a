package intake

import (
	"context"
	"errors"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
)

// importMissing imports a file that a restored database has the record of and lacks, as often as it was imported
// then and with the same flags. It reports whether the file was one of those.
func (im *importer) importMissing(ctx context.Context, f input.File, file *File) (was bool, err error) {
	for start := *file; ; was = true {
		missing, err := im.w.Store.MissingImport(ctx, start.SHA256)
		if errors.Is(err, store.ErrNotFound) {
			return was, nil
		} else if err != nil {
			return was, err
		}
		// The copy's findings are dropped: the billed months have seen these rows already.
		again := *im
		again.missing, *file = missing.ID, start
		again.options.setFlags(missing.Flags)
		f.Name = missing.Name // it may hold a quarter's date, or say that the file is a correction
		if err := again.attempts(ctx, f, file); err != nil || file.Status != Imported {
			return true, err
		}
	}
}

// setFlags is the inverse of importer.flags.
func (o *Options) setFlags(flags string) {
	value := func(name string) string {
		_, after, _ := strings.Cut(flags, name+" ")
		word, _, _ := strings.Cut(after, " ")
		return word
	}
	o.Point, o.Decimal = value("--point"), value("--decimal")
	o.Quarter, _ = civil.ParseMonth(value("--quarter"))
	o.SkipBadRows, o.Force = strings.Contains(flags, "--skip-bad-rows"), strings.Contains(flags, "--force")
}
