package words

import doc "example.com/gamma/internal/output/document"

// Short writes a rate as a sentence gives it, to two decimal places.
func Short(v float64) string { return doc.Short.Format(v) }

// ShortRange writes two ends as [Short] does, or one where they are shown alike.
func ShortRange(low, high float64) string {
	if Short(low) == Short(high) {
		return Short(low)
	}
	return Short(low) + " to " + Short(high)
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
