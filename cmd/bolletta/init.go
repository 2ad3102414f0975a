package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

func init() { commands = append(commands, initCommand) }

func initCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "init",
		GroupID: groupStart,
		Short:   "Create a workspace",
		Long: `Create a workspace: a commented bolletta.yaml, an empty database, inbox/, and
examples/ with one file of each kind to copy. It overwrites nothing.`,
		Example: "  bolletta init --dir ~/bills",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir := a.directory()
			fresh, err := workspace.Init(cmd.Context(), dir)
			place := dir
			if dir == "." {
				place = "this folder"
			}
			switch {
			case err != nil:
				return err
			case a.json:
				return a.printJSON(map[string]any{"dir": dir, "created": fresh})
			case !fresh:
				fmt.Fprintf(a.out, "%s is a workspace already. Nothing in it was overwritten.\n", place)
				return nil
			}
			fmt.Fprintf(a.out, `Created a workspace in %s. Next:
  1. put your company in %s
  2. copy an offer, contracts.csv and readings.csv from %s, and make them yours
  3. bolletta import FILE...%s
  4. bolletta run%[4]s
`, place, filepath.Join(dir, settings.FileName), filepath.Join(dir, "examples"), dirFlag(dir))
			return nil
		},
	}
}

// dirFlag is what a suggested command needs to find the workspace.
func dirFlag(dir string) string {
	switch {
	case dir == ".":
		return ""
	case strings.ContainsAny(dir, " '$&;()"):
		return fmt.Sprintf(" --dir %q", dir)
	}
	return " --dir " + dir
}
