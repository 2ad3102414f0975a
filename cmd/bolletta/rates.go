package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/tariffs"
)

func init() { commands = append(commands, ratesCommand) }

// ratesFlags are the flags of rates.
type ratesFlags struct {
	month                civil.Month
	component, class, to string
	missing              bool
}

func (f *ratesFlags) chooses(component, class string) bool {
	return strings.EqualFold(cmp.Or(f.component, component), component) && strings.EqualFold(cmp.Or(f.class, class), class)
}

func ratesCommand(a *app) *cobra.Command {
	var f ratesFlags
	cmd := &cobra.Command{
		Use:     "rates",
		GroupID: groupLook,
		Short:   "List the regulated rates and taxes in force, or those that are missing",
		Long: `List the regulated rates and taxes in force, with their sources.

--missing lists those that the contracts supplied in the month lack, with every tier, and names the
indices that their offers lack. --to writes no file if no rate is lacking, and replaces none.`,
		Example: "  bolletta rates --month 2026-07 --class BTA3\n  bolletta rates --missing --month 2027-01 --to rates-2027-01.csv",
		Args: func(cmd *cobra.Command, args []string) error {
			if f.to != "" && (!f.missing || strings.EqualFold(filepath.Ext(f.to), ".xlsx")) {
				return errors.New("--to goes with --missing, and names a CSV file")
			}
			return cobra.NoArgs(cmd, args)
		},
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			if f.month = cmp.Or(f.month, w.Today().Month()); f.missing {
				return a.missingRates(ctx, w, &f)
			}
			market, err := w.Market(ctx)
			if err != nil {
				return err
			}
			rows := a.list("No rates.", "COMPONENT", "CLASS", "PER", "TIER", ">VALUE", "FROM", "TO", "SOURCE")
			defer rows.end()
			for _, r := range market.Rates.InForce(f.month) {
				if f.chooses(r.Component, r.Class) {
					rows.add(r, r.Component, r.Class, r.Per, r.Tier(), r.Value, r.From, r.To, r.Source)
				}
			}
			return nil
		}),
	}
	monthFlag(cmd, &f.month, "month", "the month (default this one)")
	cmd.Flags().StringVar(&f.component, "component", "", "only the component with this `name`")
	cmd.Flags().StringVar(&f.class, "class", "", "only the class with this `name`")
	cmd.Flags().BoolVar(&f.missing, "missing", false, "only the rows that the month's contracts lack, with their last values")
	cmd.Flags().StringVar(&f.to, "to", "", "with --missing, write them to this CSV `file`, to fill in and import")
	return cmd
}

func (a *app) missingRates(ctx context.Context, w *workspace.Workspace, f *ratesFlags) error {
	missing, err := status.MissingIn(ctx, w, f.month)
	if err != nil {
		return err
	}
	missing.Rates = slices.DeleteFunc(missing.Rates, func(r status.MissingRate) bool { return !f.chooses(r.Component, r.Class) })
	written := f.to != "" && len(missing.Rates) > 0
	if written {
		if err := writeMissing(f.to, missing); err != nil {
			return err
		}
		fmt.Fprintf(a.prose(), "Wrote %s to %s. Fill in each value, check that it holds through the month under to, and import the file.\n",
			text.Count(len(missing.Rates), "row"), text.Safe(f.to))
	}
	if !written || a.json {
		rows := a.list(fmt.Sprintf("No rate is missing for %s.", f.month), "COMPONENT", "CLASS", "PER", "TIER", ">LAST VALUE", "LAST MONTH")
		for _, r := range missing.Rates {
			rows.add(r, r.Component, r.Class, r.Per, (&tariffs.Rate{Above: r.Above, UpTo: r.UpTo}).Tier(), orUnknown(r.LastValue), r.LastMonth)
		}
		rows.end()
	}
	missing.PrintIndices(a.prose())
	return nil
}

// writeMissing replaces no file that has anything else in it: it may hold values that somebody has typed.
func writeMissing(path string, missing *status.Missing) error {
	var table bytes.Buffer
	if err := missing.WriteRates(&table); err != nil {
		return err
	}
	if info, err := os.Stat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	} else if err == nil && (!info.Mode().IsRegular() || (info.Size() > 0 && !holdsOnly(path, table.Bytes()))) {
		return fmt.Errorf("%s is there already, and may have values filled in: give --to another name, or remove it", path)
	}
	return wholefile.Write(path, func(file *os.File) error {
		_, err := table.WriteTo(file)
		return err
	})
}

func holdsOnly(path string, content []byte) bool {
	there, err := os.ReadFile(path)
	return err == nil && bytes.Equal(there, content)
}
