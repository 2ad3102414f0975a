package night_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
)

const (
	contractsHeader = "contract,name,vat_number,address,postcode,city,province,point,offer,start,end,use,annual,power_kw,excise,c,pcs\n"
	readingsHeader  = "point,date,kind,reading\n"
	flatOffer       = "offer: flat\nname: Fissa\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: 0.1}\n"
)

func pod(n int) string { return fmt.Sprintf("IT001E%08d", n) }

func contractRow(id int, point, offer, start, end string) string {
	power, gas := "10", ",,"
	if !strings.HasPrefix(point, "IT") {
		power, gas = "", "non_domestic,1,0.03852"
	}
	return fmt.Sprintf("C%03d,Bar Inventato %[1]d,00000010157,Via Finta %[1]d,20100,Milano,MI,%s,%s,%s,%s,business,3600,%s,%s\n", id, point, offer, start, end, power, gas)
}

func readings(contracts int, date string, value int) string {
	text := readingsHeader
	for n := 1; n <= contracts; n++ {
		text += fmt.Sprintf("%s,%s,actual,%d\n", pod(n), date, value)
	}
	return text
}

// supplier returns a workspace whose contracts can be billed for January 2026.
func supplier(t *testing.T, contracts int, settings ...string) *workspace.Workspace {
	t.Helper()
	w, text := fixture.New(t, settings...), contractsHeader
	for n := 1; n <= contracts; n++ {
		text += contractRow(n, pod(n), "flat", "2026-01-01", "")
	}
	fixture.Import(t, w, flatOffer, text, readings(contracts, "2025-12-31", 0), readings(contracts, "2026-01-31", 300))
	return w
}

func drop(t *testing.T, w *workspace.Workspace, name, text string) string {
	t.Helper()
	path := w.Path(filepath.Join(workspace.Inbox, name))
	fixture.Check(t, os.MkdirAll(filepath.Dir(path), 0o700))
	fixture.Check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func on(date string) night.Options { return night.Options{Job: biller.Job{Date: civil.MustDay(date)}} }

func run(t *testing.T, w *workspace.Workspace, date string) *night.Report {
	t.Helper()
	report, err := night.Run(t.Context(), w, on(date))
	fixture.Check(t, err)
	return report
}

// tree returns the content of every file in a folder of the workspace.
func tree(t *testing.T, w *workspace.Workspace, folder string) map[string]string {
	t.Helper()
	files, root := map[string]string{}, os.DirFS(w.Path(folder))
	fixture.Check(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(name, archive.Journal) {
			var data []byte
			data, err = fs.ReadFile(root, name)
			files[name] = string(data)
		}
		return err
	}))
	return files
}
