// Package gamma turns lines of evidence into ranges for γ. It does no I/O.
//
// A [Line] pairs a distribution rate F with a value θ of a distributed credit, each a [Quantity]
// with its source and interval. [Combine] gives each line's γ, warns of pairs that do not belong
// together, and returns the range of each [View] and of all, with the line behind each end.
// It clips nothing, and gives a point estimate only where the caller gives weights.
package gamma
