// Package suggest finds the names nearest to a mistyped one.
package suggest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns up to n of the names, nearest to word first.
func Nearest(word string, names []string, n int) []string {
	word = strings.ToLower(word)
	distance := map[string]float64{}
	for _, name := range names {
		lower := strings.ToLower(name)
		distance[name] = float64(levenshtein.ComputeDistance(word, lower)) / float64(max(len(word), len(lower), 1))
		if strings.Contains(lower, word) || strings.Contains(word, lower) {
			distance[name] /= 2
		}
	}
	ranked := slices.Compact(slices.SortedFunc(slices.Values(names), func(a, b string) int {
		return cmp.Or(cmp.Compare(distance[a], distance[b]), cmp.Compare(a, b))
	}))
	return ranked[:min(n, len(ranked))]
}
