package evidence

import (
	"cmp"
	"maps"
	"slices"
)

// Conflict describes the values that two batches give differently.
type Conflict struct {
	Values int
	// Example names the first such value, as "CBA 2012-08-20".
	Example    string
	Used       Origin // of the example, in the batch that takes precedence
	Overridden Origin // of the example, in the other batch
}

// Conflicts compares the batches in order, which runs from lowest precedence to highest. The largest conflict comes
// first.
func (v *Versions) Conflicts(order []int) []Conflict {
	type pair struct{ used, overridden int }
	rank := ranks(order)
	found := map[pair]*keyTally{}
	for id, versions := range v.byValue {
		versions = inOrder(versions, rank)
		if len(versions) < 2 {
			continue
		}
		used := versionInForce(versions)
		for _, other := range versions {
			if !used.contradicts(other) {
				continue
			}
			between := pair{used: used.Batch, overridden: other.Batch}
			found[between] = found[between].plusOne(id, other.Origin, used.Origin)
		}
	}
	var conflicts []Conflict
	for _, tally := range found {
		conflicts = append(conflicts, Conflict{
			Values:     tally.count,
			Example:    v.describe(tally.first),
			Used:       tally.other,
			Overridden: tally.at,
		})
	}
	slices.SortFunc(conflicts, func(a, b Conflict) int {
		return cmp.Or(
			cmp.Compare(b.Values, a.Values),
			cmp.Compare(rank[a.Overridden.Batch], rank[b.Overridden.Batch]),
			cmp.Compare(rank[a.Used.Batch], rank[b.Used.Batch]),
		)
	})
	return conflicts
}

// keyTally counts some values of one batch, and remembers which of them comes first in the batch's file.
type keyTally struct {
	count int
	first valueKey
	at    Origin // of the first value
	other Origin // of the value that overrides it, if any
}

// plusOne counts one more value, and returns the tally. A nil tally starts a new one.
func (tally *keyTally) plusOne(id valueKey, at, other Origin) *keyTally {
	if tally == nil {
		return &keyTally{count: 1, first: id, at: at, other: other}
	}
	tally.count++
	order := cmp.Or( // a wide file has many keys on one line
		cmp.Compare(at.Line, tally.at.Line),
		cmp.Compare(id.name, tally.first.name),
		cmp.Compare(id.date, tally.first.date),
		cmp.Compare(other.Line, tally.other.Line),
	)
	if order < 0 {
		tally.first = id
		tally.at = at
		tally.other = other
	}
	return tally
}

// OutOfOrder returns the batches that need new, higher numbers, so that the order of the numbers matches the wanted
// order of precedence. Only batches that share a key need to be in order. A batch in always is returned in any case.
func (v *Versions) OutOfOrder(order []int, always map[int]bool) (moved []int) {
	rank := ranks(order)
	mustFollow := map[int]map[int]bool{}
	for _, versions := range v.byValue {
		versions = inOrder(versions, rank)
		for i := 1; i < len(versions); i++ {
			batch := versions[i].Batch
			if mustFollow[batch] == nil {
				mustFollow[batch] = map[int]bool{}
			}
			mustFollow[batch][versions[i-1].Batch] = true
		}
	}
	isMoved := map[int]bool{}
	for _, batch := range order {
		isMoved[batch] = always[batch]
		for earlier := range mustFollow[batch] {
			isMoved[batch] = isMoved[batch] || earlier > batch || isMoved[earlier]
		}
		if isMoved[batch] {
			moved = append(moved, batch)
		}
	}
	return moved
}

// Superseding returns, for each batch with superseded values, the later batches that supersede them.
func (v *Versions) Superseding() map[int][]int {
	later := map[int]map[int]bool{}
	for _, versions := range v.byValue {
		used := versionInForce(versions)
		for i, own := range versions {
			if used.Batch <= own.Batch || used.checksum == own.checksum {
				continue
			}
			if later[own.Batch] == nil {
				later[own.Batch] = map[int]bool{}
			}
			for _, other := range versions[i+1:] {
				isOlderEdition := other.edition != 0 && other.edition < own.edition
				if other.checksum != own.checksum && !isOlderEdition {
					later[own.Batch][other.Batch] = true
				}
			}
		}
	}
	superseding := map[int][]int{}
	for batch, others := range later {
		superseding[batch] = slices.Sorted(maps.Keys(others))
	}
	return superseding
}

// Leftover describes the values that are in force only because an outdated batch has not been retracted.
type Leftover struct {
	Values int
	// Example names the first such value, and First is its batch and line.
	Example string
	First   Origin
}

// Leftovers scans every active batch of a kind, and returns one Leftover for each outdated batch that has any, in order
// of batch.
func Leftovers(kind Kind, scan Scan, isOutdated map[int]bool) ([]Leftover, error) {
	d := kind.Definition()
	var candidates keySet
	err := scan(func(records *Records) {
		d.records.eachKey(records, func(_ int, at Origin, k key) {
			if isOutdated[at.Batch] {
				candidates.add(k)
			} else if d.records.lastBatchWins() {
				candidates.remove(k)
			}
		})
	})
	if err != nil {
		return nil, err
	}
	v, err := versionsOf(d, &candidates, scan)
	if err != nil {
		return nil, err
	}
	found := map[int]*keyTally{}
	for id, versions := range v.byValue {
		used := versionInForce(versions)
		current := slices.DeleteFunc(versions, func(v version) bool { return isOutdated[v.Batch] })
		if len(current) == 0 || versionInForce(current).checksum != used.checksum {
			found[used.Batch] = found[used.Batch].plusOne(id, used.Origin, Origin{})
		}
	}
	var leftovers []Leftover
	for _, batch := range slices.Sorted(maps.Keys(found)) {
		tally := found[batch]
		leftovers = append(leftovers, Leftover{Values: tally.count, Example: v.describe(tally.first), First: tally.at})
	}
	return leftovers, nil
}

// Conflicts compares the batches of one kind in a set whose records are in order of batch.
func (s *Set) Conflicts(kind Kind) []Conflict {
	var order []int
	for _, b := range s.Batches {
		if b.Kind == kind {
			order = append(order, b.ID)
		}
	}
	if len(order) < 2 {
		return nil
	}
	if kind == Prices && !s.hasSupersededPrices() {
		return nil
	}
	versions, _ := FindOverlaps(kind, s.scan(kind)) // a scan of memory cannot fail
	return versions.Conflicts(order)
}

// scan passes on the set's records. Prices go in small parts, to save memory.
func (s *Set) scan(kind Kind) Scan {
	return func(visit func(*Records)) error {
		if kind != Prices || s.priceRows == nil {
			visit(&s.Records) // caps are packed only if no two batches overlap
			return nil
		}
		const rowsAtOnce = 4096
		var part Records
		cursor := priceCursor{loadedPrices: s.priceRows}
		for row := range s.priceRows.rows {
			cursor.seek(row)
			part.Prices = append(part.Prices, cursor.current)
			if len(part.Prices) == rowsAtOnce || row == s.priceRows.rows-1 {
				visit(&part)
				part.Prices = part.Prices[:0]
			}
		}
		return nil
	}
}
