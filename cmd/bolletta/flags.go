package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
)

// parsedFlag is a flag whose text is checked as it is read, so that a bad one is wrong usage.
type parsedFlag[T comparable] struct {
	to    *T
	kind  string
	parse func(string) (T, error)
}

func (f parsedFlag[T]) Type() string { return f.kind }

func (f parsedFlag[T]) Set(text string) (err error) {
	*f.to, err = f.parse(text)
	return err
}

func (f parsedFlag[T]) String() string {
	if *f.to == *new(T) {
		return ""
	}
	return fmt.Sprint(*f.to)
}

func dayFlag(cmd *cobra.Command, to *civil.Day, name, usage string) {
	cmd.Flags().Var(parsedFlag[civil.Day]{to, "day", civil.ParseDay}, name, usage)
}

func monthFlag(cmd *cobra.Command, to *civil.Month, name, usage string) {
	cmd.Flags().Var(parsedFlag[civil.Month]{to, "month", civil.ParseMonth}, name, usage)
}

func monthsFlag(cmd *cobra.Command, to *civil.Months, name, usage string) {
	cmd.Flags().Var(parsedFlag[civil.Months]{to, "month[..month]", civil.ParseMonths}, name, usage)
}

// periodFlag takes a month, a range of months or a year.
func periodFlag(cmd *cobra.Command, to *civil.Months, name, usage string) {
	cmd.Flags().Var(parsedFlag[civil.Months]{to, "months", func(text string) (civil.Months, error) {
		if len(text) == len("2026") && strings.Trim(text, "0123456789") == "" {
			text += "-01.." + text + "-12"
		}
		return civil.ParseMonths(text)
	}}, name, usage+": 2026-08, 2026-01..2026-06 or 2026")
}

// numberFlag takes a decimal of zero or more, and stays nil if the flag is not given.
func numberFlag(cmd *cobra.Command, to **decimal.Decimal, parse func(string) (decimal.Decimal, error), name, usage string) {
	cmd.Flags().Var(parsedFlag[*decimal.Decimal]{to, "number", func(text string) (*decimal.Decimal, error) {
		n, err := parse(text)
		if err == nil && n.IsNegative() {
			err = fmt.Errorf("%s is below zero", text)
		}
		return &n, err
	}}, name, usage)
}

// parseAmount reads a number that may run to thousands, with either decimal mark. It does not guess what 1.200 means.
func parseAmount(text string) (decimal.Decimal, error) {
	n, err := table.ParseNumber(text, table.NoMark)
	if errors.Is(err, table.ErrAmbiguous) {
		err = fmt.Errorf("%w: write it with no mark for thousands, and not with exactly three decimals", err)
	}
	return n, err
}

// choiceFlag takes one of a few words, and offers them to the shell.
func choiceFlag[T ~string](cmd *cobra.Command, to *T, name, usage string, choices ...string) {
	cmd.Flags().Var(parsedFlag[T]{to, "word", func(text string) (T, error) {
		for _, choice := range choices {
			if strings.EqualFold(choice, strings.ReplaceAll(text, " ", "-")) {
				return T(choice), nil
			}
		}
		return "", fmt.Errorf("expected one of %s", strings.Join(choices, ", "))
	}}, name, usage+": "+strings.Join(choices, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

func require(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}
