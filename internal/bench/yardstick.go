//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/jung-kurt/gofpdf"
	"golang.org/x/sync/errgroup"
)

// yardstick returns how many bare PDFs a second plain gofpdf writes on all cores: three pages, 240 cells, compressed.
func yardstick(dir string) (perSecond float64, err error) {
	const files = 20000
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return 0, err
	}
	ballast := make([]byte, 64<<20) // or the collector would slow the yardstick, and flatter the product
	defer runtime.KeepAlive(ballast)
	syscall.Sync()
	start, cores := time.Now(), runtime.GOMAXPROCS(0)
	var group errgroup.Group
	for core := range cores {
		group.Go(func() (err error) {
			for n := core; n < files && err == nil; n += cores {
				err = barePDF(filepath.Join(dir, fmt.Sprintf("%06d.pdf", n)), n)
			}
			return err
		})
	}
	err = group.Wait()
	return files / time.Since(start).Seconds(), err
}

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
