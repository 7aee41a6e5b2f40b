package answer

import (
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/report/words"
)

// intervalKind is one meaning that a line's interval can have. Only the first is sampling error.
type intervalKind struct {
	name    string // as gamma.Quantity has it
	bars    string // in a caption
	meaning string // in a sentence
}

var intervalKinds = []intervalKind{
	{name: "95% interval", bars: "95% intervals", meaning: "sampling error"},
	{name: "range over quarters", bars: "the range of ownership over quarters", meaning: "the range of ownership over quarters"},
	{name: "quoted range", bars: "quoted ranges", meaning: "the quoted ranges"},
}

func (k intervalKind) isOf(l gamma.Estimate) bool {
	return l.Theta.Interval == k.name || l.Distribution.Interval == k.name
}

// intervalMeanings names the kinds of interval that the lines have, or is "".
func intervalMeanings(lines []gamma.Estimate) string {
	var meanings []string
	for _, kind := range intervalKinds {
		if slices.ContainsFunc(lines, kind.isOf) {
			meanings = append(meanings, kind.meaning)
		}
	}
	return words.Listed(meanings)
}
