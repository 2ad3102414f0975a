//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/jung-kurt/gofpdf"
	"golang.org/x/sync/errgroup"
)

const bareFiles = 20000

// yardstick returns how many bare PDFs a second plain gofpdf writes on all cores. It runs in a process
// of its own, because the peak memory that Linux reports for a command is never below that of its parent.
func yardstick(dir string) (perSecond float64, err error) {
	self, err := os.Executable()
	if err != nil {
		return 0, err
	}
	c, err := timed(self, "-yardstick", dir)
	return bareFiles / c.seconds, err
}

func writeBarePDFs(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	ballast := make([]byte, 64<<20) // or the collector would slow the yardstick, and flatter the product
	defer runtime.KeepAlive(ballast)
	cores := runtime.GOMAXPROCS(0)
	var group errgroup.Group
	for core := range cores {
		group.Go(func() (err error) {
			for n := core; n < bareFiles && err == nil; n += cores {
				err = barePDF(filepath.Join(dir, fmt.Sprintf("%06d.pdf", n)), n)
			}
			return err
		})
	}
	return group.Wait()
}

// barePDF writes three pages of 80 cells in Helvetica, compressed.
func barePDF(path string, n int) error {
	pdf := gofpdf.New("P", "mm", "A4", "")
	pdf.SetFont("Helvetica", "", 9)
	for page := range 3 {
		pdf.AddPage()
		for row := range 20 {
			for column := range 4 {
				pdf.CellFormat(45, 6, fmt.Sprintf("Voce %d.%d %d,%02d", page, row, n, column), "1", 0, "L", false, 0, "")
			}
			pdf.Ln(-1)
		}
	}
	return pdf.OutputFileAndClose(path)
}
