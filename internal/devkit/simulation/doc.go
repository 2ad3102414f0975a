// Package simulation plays seeded histories that mix the product's features, through its own files, store
// and commands, and checks laws as it goes. It holds only tests.
//
// A feature is one file that registers the rows it adds to a history, the commands it adds to a night,
// and the laws it checks: see feature_test.go. A law must hold for any part of a history that can
// be imported, because a failure is shrunk by leaving events out.
package simulation
