// Package data builds the example studies, valuation models and cited figures into the programs.
// It is for their use, and is not part of the library.
package data

import "embed"

// Files holds the contents of this folder.
//
//go:embed *.toml studies valuations national
var Files embed.FS

// Prefix marks a path as one of these files, as example:valuations/mckelly.toml.
const Prefix = "example:"
