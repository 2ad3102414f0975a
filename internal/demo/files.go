package demo

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/examples"
)

// standIns fill the six months that the built-in CAPACITY_TUTELA lacks, with its last known value.
const standIns = `index,month,value,unit,source
CAPACITY_TUTELA,2026-01,0.006280,EUR/kWh,stand-in for the demo
CAPACITY_TUTELA,2026-02,0.006280,EUR/kWh,stand-in for the demo
CAPACITY_TUTELA,2026-03,0.006280,EUR/kWh,stand-in for the demo
CAPACITY_TUTELA,2026-04,0.006280,EUR/kWh,stand-in for the demo
CAPACITY_TUTELA,2026-05,0.006280,EUR/kWh,stand-in for the demo
CAPACITY_TUTELA,2026-06,0.006280,EUR/kWh,stand-in for the demo
`

// WriteStart writes into the folder what is known before the first month: offers, indices, contracts and extras.
func (o Options) WriteStart(dir string) error {
	names, err := fs.Glob(examples.Files, "offers/*")
	if err != nil {
		return err
	}
	for i, name := range append(names, "published-indices.csv") {
		data, err := examples.Files.ReadFile(name)
		if path.Ext(name) == ".yaml" {
			data = withStandIns(data, i)
		}
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, path.Base(name)), data, 0o600)
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(
		o.writeNegotiatedPrice(dir),
		os.WriteFile(filepath.Join(dir, "stand-in-indices.csv"), []byte(standIns), 0o600),
		o.writeTable(filepath.Join(dir, "contracts.csv"), contractColumns, func(c customer) [][]string { return [][]string{c.row()} }),
		o.writeTable(filepath.Join(dir, "extras.csv"), []string{"extra", "contract", "from", "to", "per", "price", "label", "group"}, customer.extras))
}

const negotiatedOffer = `offer: su-misura-luce
name: Su Misura Luce Esempio
code: 000000XXXXX00XX00000000ESEMPIO99
commodity: power
for: business
term: 24
exit_fees: Nessuno
charges:
  - {code: energy, label: Prezzo energia concordato, per: kWh, price: PUN * (1 + lambda) + x_spread, bands: [F1, F2, F3]}
  - {code: dispatching, label: Oneri del dispacciamento, per: kWh, price: CDISPD}
  - {code: sales, label: Commercializzazione, per: month, price: 10}
`

// writeNegotiatedPrice moves one contract, for the last two months, to an offer that takes the spread from its row.
func (o Options) writeNegotiatedPrice(dir string) error {
	if !o.hasOffice() || o.Contracts < negotiates {
		return nil
	}
	row := fmt.Sprintf("contract,valid_from,offer,x_spread\n%s,%s,su-misura-luce,0.0085\n", contractID(negotiates), LastMonth-1)
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "su-misura-luce.yaml"), []byte(negotiatedOffer), 0o600),
		os.WriteFile(filepath.Join(dir, "su-misura-contracts.csv"), []byte(row), 0o600))
}

// withStandIns makes up what a bill must say of an offer, where its sheet is silent.
func withStandIns(offer []byte, n int) []byte {
	for _, standIn := range [][2]string{{"code", fmt.Sprintf("000000XXXXX00XX000000000ESEMPIO%d", n)}, {"exit_fees", "Nessuno"}} {
		if !bytes.Contains(offer, []byte("\n"+standIn[0]+":")) {
			offer = fmt.Appendf(offer, "%s: %s # a stand-in for the demo\n", standIn[0], standIn[1])
		}
	}
	return offer
}

func (c customer) extras() [][]string {
	switch c.n % 1000 {
	case 8:
		return [][]string{{"B" + c.id(), c.id(), c.start.String(), (LastMonth + 5).Last().String(), "day", "-0.46", "Bonus sociale", "bonus"}}
	case 3:
		return [][]string{{"X" + c.id(), c.id(), LastMonth.First().String(), "", "once", "15", "Cambio piano tariffario", "other"}}
	}
	return nil
}

// WriteReadings writes a month's readings into the folder.
func (o Options) WriteReadings(dir string, month civil.Month) error {
	return o.writeTable(filepath.Join(dir, "readings-"+month.String()+".csv"), readingColumns, func(c customer) [][]string { return c.readings(month) })
}

// writeTable writes the customers' rows, and leaves no file if they have none.
func (o Options) writeTable(path string, columns []string, rows func(customer) [][]string) error {
	table := &table{path: path, columns: columns}
	for n := 1; n <= o.Contracts; n++ {
		for _, row := range rows(o.customer(n)) {
			table.add(row)
		}
	}
	return table.close()
}

// table is a CSV file that is made with its first row. It keeps its first error for close.
type table struct {
	path    string
	columns []string
	file    *os.File
	csv     *csv.Writer
	err     error
}

func (t *table) add(row []string) {
	if t.file == nil && t.err == nil {
		if t.file, t.err = os.OpenFile(t.path, os.O_CREATE|os.O_TRUNC|os.O_WRONLY, 0o600); t.err == nil {
			t.csv = csv.NewWriter(t.file)
			t.err = t.csv.Write(t.columns)
		}
	}
	if t.err == nil {
		t.err = t.csv.Write(row)
	}
}

func (t *table) close() error {
	if t.file == nil {
		return t.err
	}
	t.csv.Flush()
	return errors.Join(t.err, t.csv.Error(), t.file.Close())
}
