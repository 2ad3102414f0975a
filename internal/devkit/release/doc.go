// Package release holds the tests that look at the source as a whole: the released
// Go names and tables, and the directions of imports. It has no code, and nothing imports it.
package release
