package intake

import (
	"context"
	"io"
	"regexp"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

var correctionRoot = regexp.MustCompile(`(?i)<(\w+:)?FlussoMisure\b[^>]*[\s:]cod_?flusso\s*=\s*["']\s*R`)

// isCorrection reports whether the file is an SII flow whose code begins with R.
// A file that cannot be read is not: importing it will say what is wrong.
func isCorrection(f input.File) bool {
	const headSize = 8 << 10
	if f.Data == nil {
		return false
	}
	text, err := table.Text(f.Data, min(f.Size, headSize))
	if err != nil {
		return false
	}
	head, _ := io.ReadAll(text)
	return correctionRoot.Match(head)
}

// walkAll imports the corrections after all other files. Of two readings the
// later import wins, and by name RNV would come before the VNO that it corrects.
func (im *importer) walkAll(ctx context.Context, paths []string, advance func(int)) error {
	var again []string
	for _, path := range paths {
		deferred := false
		err := im.walk(ctx, path, func(f input.File) *File {
			if isCorrection(f) {
				deferred = true
				return nil
			}
			return im.report.add(path)
		})
		if err != nil {
			return err
		}
		if deferred {
			again = append(again, path)
		} else {
			advance(1)
		}
	}
	for _, path := range again {
		err := im.walk(ctx, path, func(f input.File) *File {
			if f.Data != nil && !isCorrection(f) {
				return nil
			}
			return im.report.addOnce(path, f)
		})
		if err != nil {
			return err
		}
		advance(1)
	}
	return nil
}

// addOnce is add for a second walk, which meets again what the first could not read.
func (r *Report) addOnce(path string, f input.File) *File {
	for i := 0; f.Data == nil && i < len(r.Files); i++ {
		if r.Files[i].Name == f.Name {
			return nil
		}
	}
	return r.add(path)
}
