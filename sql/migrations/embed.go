// Package migrations builds the schema's migrations into the programs. It is not part of the library.
//
// A released migration is never edited: add another.
package migrations

import "embed"

// Files holds the migrations: plain SQL, in order of name.
//
//go:embed *.sql
var Files embed.FS
