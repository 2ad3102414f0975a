package store

import (
	"io/fs"
	"slices"
	"testing"
)

func TestEveryAppendedTableCanBeRecovered(t *testing.T) {
	otherwise := []string{
		"contracts", "readings", "curves", "extras", "payments", "prices", // from the imported files
		"documents", "billed_months", "pdfs", // from the documents
		"journal", "journal_files",
		"seals", "user_changes", // made again with the rows, and with the logins
	}
	names, err := fs.Glob(migrations, "migrations/*.sql")
	orFatal(t, err)
	for _, name := range names {
		text, err := fs.ReadFile(migrations, name)
		orFatal(t, err)
		for _, match := range statementPattern.FindAllStringSubmatch(string(text), -1) {
			if match[2] == "" {
				continue
			}
			table := tablePattern.FindStringSubmatch(match[1])[1]
			if _, named := journalled(table); named == slices.Contains(otherwise, table) {
				t.Errorf("%s must be named in journalled, or else here", table)
			}
		}
	}
}
