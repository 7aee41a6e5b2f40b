// Package compare finds where two JSON documents, or two ledgers of events, differ. It has the one tolerance
// by which two computed numbers count as the same. What a difference means is for its callers to say.
package compare

import (
	"math"
	"strconv"
)

// Tolerance allows for the last digits, in which processors differ. It is relative above 1, and absolute below.
const Tolerance = 1e-9

// Close reports whether x is within the tolerance of reference. Only the reference sets the scale,
// so that a number from another party's record cannot widen it.
func Close(x, reference float64) bool {
	return !math.IsInf(reference, 0) && math.Abs(x-reference) <= Tolerance*max(1, math.Abs(reference))
}

// Change is one value that differs. An absent value is "".
type Change struct {
	Key  string `json:"key"`
	From string `json:"from"`
	To   string `json:"to"`
}

// Numbers returns the two values, if both are numbers.
func (c Change) Numbers() (from, to float64, ok bool) {
	from, fromErr := strconv.ParseFloat(c.From, 64)
	to, toErr := strconv.ParseFloat(c.To, 64)
	return from, to, fromErr == nil && toErr == nil
}

// IsNegligible reports whether the values are the same text, or numbers within the tolerance.
func (c Change) IsNegligible() bool {
	from, to, areNumbers := c.Numbers()
	return c.From == c.To || areNumbers && Close(from, to)
}
