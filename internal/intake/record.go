package intake

// recordedFiles bounds the files in a stored report. The hash of every file that went in is stored with its import.
const recordedFiles = 100

// Totals returns the report without names and messages, which may quote personal data. Refused files come first.
func (r *Report) Totals() Report {
	totals := Report{DryRun: r.DryRun, BilledMonths: r.BilledMonths, BilledRange: r.BilledRange}
	for _, status := range []Status{Refused, Left, Imported, Skipped} {
		for _, f := range r.Files {
			if f.Status == status && len(totals.Files) < recordedFiles {
				totals.Files = append(totals.Files, &File{SHA256: f.SHA256, Kind: f.Kind, Status: f.Status, Rows: f.Rows, BadRows: f.BadRows,
					Import: f.Import, New: f.New, Unchanged: f.Unchanged, Changed: f.Changed, Doubts: f.Doubts})
			}
		}
	}
	totals.MoreFiles = len(r.Files) - len(totals.Files)
	return totals
}

// ForRecord returns what is stored of the report.
func (r *Report) ForRecord() any { return r.Totals() }
