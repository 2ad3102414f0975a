// Package export writes for others: the documents issued in some months, as FatturaPA
// files for the SDI and as tables, and what stands on a day, for the accounts.
package export

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Kind is what is exported.
type Kind string

// The kinds. All but FatturaPA are tables.
const (
	FatturaPA  Kind = "fatturapa"
	Lines      Kind = "lines"
	VAT        Kind = "vat"
	Excise     Kind = "excise"
	Cuscinetto Kind = "cuscinetto"
	Documents  Kind = "documents"
)

// Kinds lists every kind.
var Kinds = []Kind{FatturaPA, Lines, VAT, Excise, Cuscinetto, Documents}

// Format is a table's type of file, named as its extension.
type Format string

// The formats.
const (
	CSV  Format = "csv"
	XLSX Format = "xlsx"
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	if format != CSV && format != XLSX {
		return "", fmt.Errorf("%s must end in .csv or .xlsx", path)
	}
	return format, nil
}

// Report is what an export came to. Its sums are those of the documents read, less any refused.
type Report struct {
	Kind      Kind          `json:"kind"`
	Month     civil.Month   `json:"month,omitzero"`
	Through   civil.Month   `json:"through,omitzero"` // the last month, if there are several
	Documents int           `json:"documents"`
	Rows      int           `json:"rows,omitempty"` // of a table, without headings and totals
	Taxable   billing.Money `json:"taxable"`
	VAT       billing.Money `json:"vat"`
	Total     billing.Money `json:"total"`
	TVLicence billing.Money `json:"tv_licence"`
	// Control is the figure in a table's last row: the lines, the total, the excise or the cuscinetto.
	Control *billing.Money `json:"control,omitempty"`
	Refused []Refusal      `json:"refused,omitempty"`
}

func reportOn(kind Kind, months civil.Months) *Report {
	r := &Report{Kind: kind, Month: months.From}
	if months.To > months.From {
		r.Through = months.To
	}
	return r
}

func issuedIn(months civil.Months) store.Filter {
	return store.Filter{IssuedIn: months.From, IssuedThrough: months.To}
}

// Refusal is a document that has no FatturaPA file, because the SDI would reject it or its name is taken.
type Refusal struct {
	Number string `json:"number"`
	Why    string `json:"why"`
}

// NeedsAttention reports whether any document was left out.
func (r *Report) NeedsAttention() bool { return len(r.Refused) > 0 }

func (r *Report) count(total, vat, tvLicence billing.Money) {
	r.Documents++
	r.Total, r.VAT, r.TVLicence = r.Total.Plus(total), r.VAT.Plus(vat), r.TVLicence.Plus(tvLicence)
	r.Taxable = r.Total.Minus(r.VAT)
}

// ToPath exports the documents issued in the months: FatturaPA into a folder, a
// table into a file in the format of its extension. With no months, FatturaPA is
// what has not been handed over. Each file is private, and is written whole or not at all.
func ToPath(ctx context.Context, w *workspace.Workspace, kind Kind, months civil.Months, path string) (report *Report, err error) {
	if kind == FatturaPA {
		return einvoicesToFolder(ctx, w, months, path)
	}
	format, err := FormatOf(path)
	if err != nil {
		return nil, err
	}
	err = writeWhole(path, func(out io.Writer) (err error) {
		report, err = Table(ctx, w, kind, months, format, out)
		return err
	})
	return report, err
}

func writeWhole(path string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return wholefile.Write(path, func(file *os.File) error { return fill(file) })
}
