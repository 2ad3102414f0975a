package main

import (
	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/biller"
)

// distributedFlag returns what gives the engine that the command's flags ask for; nil is this machine.
func distributedFlag(*cobra.Command) func() biller.Engine {
	return func() biller.Engine { return nil }
}
