// Package billing computes documents. It has one calculation, Next: given what
// is known and what stands billed, the documents to issue.
//
// Next works in two steps. It first decides what a document holds and gathers
// that into Inputs; then it computes the document from the Inputs alone. The
// document keeps them, so Verify and Explain repeat the second step years later
// with no database.
//
// The package is pure: it knows no clock, database or file.
package billing
