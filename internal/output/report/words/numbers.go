package words

import (
	"fmt"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
)

// Short writes a rate as a sentence gives it, to two decimal places.
func Short(v float64) string { return doc.Short.Format(v) }

// ShortRange writes two ends as [Short] does, or one where they are shown alike.
func ShortRange(low, high float64) string {
	if Short(low) == Short(high) {
		return Short(low)
	}
	return Short(low) + " to " + Short(high)
}

// TwoPlaces writes an estimate to two decimal places, even where [Short] would show all of an exact number.
func TwoPlaces(v float64) string { return strings.Replace(fmt.Sprintf("%.2f", v), "-0.00", "0.00", 1) }

// TwoPlaceRange writes the lowest and highest of some values as [TwoPlaces] does, or one where they are shown alike.
func TwoPlaceRange(values []float64) string {
	low := TwoPlaces(slices.Min(values))
	high := TwoPlaces(slices.Max(values))
	if low == high {
		return low
	}
	return low + " to " + high
}

// Spelled is [Counted], with a count up to ten in words.
func Spelled(n int, noun string) string {
	names := []string{"no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}
	switch {
	case n < 0 || n >= len(names):
		return Counted(n, noun)
	case n == 1:
		return names[n] + " " + noun
	}
	return names[n] + " " + noun + "s"
}

// GammaAt is the γ that a chapter quotes for some F and θ: γ = F·θ + (1 − F)·θr.
func GammaAt(distribution, theta, retained float64) float64 {
	return distribution*theta + (1-distribution)*retained
}
