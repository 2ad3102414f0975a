// Package examples holds the example offers and input files that are built into the program.
package examples

import "embed"

// Files has offers/, one YAML file for each example offer; inputs/, one small
// example of each table; and published-indices.csv, the demo's PUN and PSV.
//
//go:embed offers inputs published-indices.csv
var Files embed.FS
