package diff

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/store"
)

// contractsAtOnce bounds memory: so many contracts' documents are compared together.
const contractsAtOnce = 64

// Side is a set of documents to compare. It keeps only their names, and reads them one contract at a time.
type Side struct {
	contracts []string
	load      func(ctx context.Context, contract string) ([]*billing.Document, error)
}

// StoreSide returns all the documents of a workspace.
func StoreSide(ctx context.Context, s *store.Store) (Side, error) {
	contracts, err := s.BilledContracts(ctx)
	return Side{contracts, func(ctx context.Context, contract string) (docs []*billing.Document, err error) {
		err = s.EachDocument(ctx, store.Filter{Contracts: []string{contract}}, func(_ *store.Record, doc *billing.Document) error {
			docs = append(docs, doc)
			return nil
		})
		return docs, err
	}}, err
}

// FolderSide returns the documents in a folder and those below it. Every JSON file there must be one.
func FolderSide(ctx context.Context, root string) (Side, error) {
	paths := map[string][]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") || !strings.EqualFold(filepath.Ext(name), ".json") {
			return cmp.Or(err, ctx.Err())
		}
		path := filepath.Join(root, name)
		text, err := audit.ReadText(path)
		if err != nil {
			return err
		}
		var doc struct {
			Contract string `json:"contract"`
		}
		if err := json.Unmarshal(text, &doc); err != nil || doc.Contract == "" {
			return fmt.Errorf("%s is not a bolletta document: restore it, or move it out of the folder", path)
		}
		paths[doc.Contract] = append(paths[doc.Contract], path)
		return nil
	})
	if err == nil && len(paths) == 0 {
		err = fmt.Errorf("%s is neither a workspace nor a folder with documents' JSON files", root)
	}
	return Side{slices.Collect(maps.Keys(paths)), func(_ context.Context, contract string) ([]*billing.Document, error) {
		return readInOrder(paths[contract])
	}}, err
}

func readInOrder(paths []string) ([]*billing.Document, error) {
	docs, seen := make([]*billing.Document, len(paths)), map[billing.Link]string{}
	for i, path := range paths {
		doc, err := audit.ReadFile(path)
		if err != nil {
			return nil, err
		}
		link := billing.Link{Number: doc.Number, Date: doc.Date}
		if other, twice := seen[link]; twice {
			return nil, fmt.Errorf("%s and %s are both document %s: keep one in the folder", other, path, doc.Number)
		}
		docs[i], seen[link] = doc, path
	}
	serial := func(d *billing.Document) string {
		return fmt.Sprintf("%12s", d.Number[strings.LastIndex(d.Number, "-")+1:])
	}
	slices.SortFunc(docs, func(a, b *billing.Document) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(serial(a), serial(b)))
	})
	return docs, nil
}

// Archives compares two sides by contract and month, and calls each with the differences in that order.
// With linesOnly it leaves out what lies outside the lines, which depends on when each was billed.
func Archives(ctx context.Context, old, now Side, linesOnly bool, each func(*Difference) error) error {
	contracts := slices.Concat(old.contracts, now.contracts)
	slices.Sort(contracts)
	for some := range slices.Chunk(slices.Compact(contracts), contractsAtOnce) {
		found := make([][]Difference, len(some))
		group, working := errgroup.WithContext(ctx)
		group.SetLimit(runtime.GOMAXPROCS(0))
		for i, contract := range some {
			group.Go(func() error {
				before, err := old.load(working, contract)
				if err != nil {
					return err
				}
				after, err := now.load(working, contract)
				if err != nil {
					return err
				}
				found[i] = diffContract(contract, before, after, linesOnly)
				return working.Err()
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		for _, d := range slices.Concat(found...) {
			if err := each(&d); err != nil {
				return err
			}
		}
	}
	return nil
}
