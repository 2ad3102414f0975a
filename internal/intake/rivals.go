package intake

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
)

// rivals are the imports of this command, by id, that have other curves than a file for the same days.
type rivals map[int64]*curveSums

func findRivals(sink *store.Import) (rivals, error) {
	found := rivals{}
	return found, sink.RivalCurves(func(p store.Replacement) error {
		if found[p.OldImport] == nil {
			found[p.OldImport] = &curveSums{}
		}
		found[p.OldImport].add(p)
		return nil
	})
}

// refuseRivals refuses the file, and undoes its rivals: nothing tells which of them is right.
func (im *importer) refuseRivals(ctx context.Context, file *File, found rivals) error {
	problem := func(other string, s *curveSums, here, there fmt.Stringer) input.Problem {
		return input.Problem{Message: fmt.Sprintf("%s has other curves for %s, the first being %s: %s kWh against %s here. "+
			"Import only the right one, which has the energy drawn; or, if one corrects the other, import it afterwards by itself",
			other, text.Count(s.days, "day"), s.first, there, here)}
	}
	file.BadRows, file.conflicts = 0, false // no row is at fault
	for _, id := range slices.Sorted(maps.Keys(found)) {
		s := found[id]
		at := slices.IndexFunc(im.report.Files, func(f *File) bool { return f.id == id })
		if at < 0 {
			file.Problems = append(file.Problems, problem("the file itself", s, s.is, s.was))
			continue
		}
		other := im.report.Files[at]
		file.Problems = append(file.Problems, problem(other.Name, s, s.is, s.was))
		if other.Status != Imported {
			continue
		}
		undo := &store.Undo{Import: id, Run: im.run, Reason: "another file of the same command has other curves for its days"}
		if err := undoAndKeep(ctx, im.w, undo, im.options.DryRun); err != nil {
			return err
		}
		*other = File{Path: other.Path, Name: other.Name, SHA256: other.SHA256, Kind: other.Kind, Status: Refused, id: id,
			Problems: []input.Problem{problem(file.Name, s, s.was, s.is)}}
	}
	return nil
}
