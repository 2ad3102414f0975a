package archive

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Place is where a document comes in the order of issue, as far as its file's name tells.
type Place struct {
	Month  civil.Month
	Serial int
}

// Compare orders places as documents are issued.
func (p Place) Compare(q Place) int {
	return cmp.Or(cmp.Compare(p.Month, q.Month), cmp.Compare(p.Serial, q.Serial))
}

// Filed is a document of which the JSON file, the PDF or both are there.
type Filed struct {
	Place
	Number string
}

// Name returns the name of one of its files.
func (f Filed) Name(extension string) string { return Name(f.Number, f.Month.First(), extension) }

var (
	folderName = regexp.MustCompile(`^(\d{4})/(?:(\d\d)/(?:(\d{6,9})/)?)?$`)
	fileName   = regexp.MustCompile(`^(\d{4})/(\d\d)/(?:\d+/)?([\w-]*\d{4}-(\d{6,9}))(\.json|\.pdf)$`)
)

// contents returns the documents in a folder, and the folders of later ones. Both are in order.
func contents(ctx context.Context, a Archive, folder string) (docs []Filed, folders []string, err error) {
	names, err := a.Names(ctx, folder)
	for _, name := range names {
		if folderName.MatchString(name) {
			folders = append(folders, name)
		} else if m := fileName.FindStringSubmatch(name); m != nil {
			month, err := civil.ParseMonth(m[1] + "-" + m[2])
			serial, _ := strconv.Atoi(m[4])
			if doc := (Filed{Place{month, serial}, m[3]}); err == nil && doc.Name(m[5]) == name {
				docs = append(docs, doc)
			}
		}
	}
	slices.SortFunc(docs, func(a, b Filed) int { return cmp.Or(a.Compare(b.Place), cmp.Compare(a.Number, b.Number)) })
	slices.SortFunc(folders, inOrder)
	return slices.Compact(docs), folders, err
}

// inOrder compares the names of two folders that lie side by side.
func inOrder(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }

// Last returns the latest document that has a file, or the zero value. It lists only the folders on the way to it.
func Last(ctx context.Context, a Archive) (Filed, error) { return lastIn(ctx, a, "") }

func lastIn(ctx context.Context, a Archive, folder string) (Filed, error) {
	docs, folders, err := contents(ctx, a, folder)
	if err != nil {
		return Filed{}, err
	}
	for _, inner := range slices.Backward(folders) {
		if last, err := lastIn(ctx, a, inner); err != nil || last.Number != "" {
			return last, err
		}
	}
	if len(docs) == 0 {
		return Filed{}, nil
	}
	return docs[len(docs)-1], nil
}

// After returns the documents that come after a place and have a file, in order.
func After(ctx context.Context, a Archive, place Place) ([]Filed, error) {
	return afterIn(ctx, a, "", place)
}

func afterIn(ctx context.Context, a Archive, folder string, place Place) ([]Filed, error) {
	docs, folders, err := contents(ctx, a, folder)
	docs = slices.DeleteFunc(docs, func(doc Filed) bool { return doc.Compare(place) <= 0 })
	month := strings.Replace(place.Month.String(), "-", "/", 1)
	for i := 0; i < len(folders) && err == nil; i++ {
		if inner := folders[i]; inner >= month[:min(len(month), len(inner))] {
			var more []Filed
			more, err = afterIn(ctx, a, inner, place)
			docs = append(docs, more...)
		}
	}
	return docs, err
}
