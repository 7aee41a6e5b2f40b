// Package lists has operations on slices that the standard library lacks.
package lists

// GroupBy groups items by a key. It keeps the order in which the groups, and the items of each, first appear.
func GroupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	positions := map[K]int{}
	for _, item := range items {
		own := key(item)
		i, isKnown := positions[own]
		if !isKnown {
			i = len(groups)
			positions[own] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}
