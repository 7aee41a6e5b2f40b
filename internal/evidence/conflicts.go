package evidence

import (
	"cmp"
	"maps"
	"slices"
)

// Conflict is the values on which one batch overrides another.
type Conflict struct {
	Values int
	// Example names the first of them, as "CBA 2012-08-20". Used and Overridden are where each batch gives it.
	Example          string
	Used, Overridden Origin
}

// Conflicts compares some batches, given in their order of precedence. Those with most values come first.
func (v *Versions) Conflicts(order []int) []Conflict {
	type pair struct{ used, overridden int }
	rank := ranks(order)
	found := map[pair]*keyTally{}
	for of, versions := range v.byValue {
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
			found[between] = found[between].with(of, other.Origin, used.Origin)
		}
	}
	var conflicts []Conflict
	for _, t := range found {
		conflicts = append(conflicts, Conflict{
			Values:     t.count,
			Example:    v.describe(t.first),
			Used:       t.other,
			Overridden: t.at,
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

// keyTally counts some values of one batch, and remembers the first in its file.
type keyTally struct {
	count     int
	first     valueKey
	at, other Origin
}

// with counts one more value. The tally may be nil.
func (t *keyTally) with(of valueKey, at, other Origin) *keyTally {
	if t == nil {
		return &keyTally{count: 1, first: of, at: at, other: other}
	}
	t.count++
	order := cmp.Or( // a wide file has many keys on one line
		cmp.Compare(at.Line, t.at.Line),
		cmp.Compare(of.name, t.first.name),
		cmp.Compare(of.date, t.first.date),
		cmp.Compare(other.Line, t.other.Line),
	)
	if order < 0 {
		t.first = of
		t.at = at
		t.other = other
	}
	return t
}

// OutOfOrder takes batches in the order of precedence that they should have, and returns those that must be given
// new, higher numbers to have it. Only batches that share a key need to be in order. Those in always are
// returned in any case.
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

// Leftover is the values that an outdated batch keeps in force, and that retracting it would change or remove.
type Leftover struct {
	Values int
	// Example names the first of them, and First is where the batch gives it.
	Example string
	First   Origin
}

// Leftovers scans every active batch of a kind, and returns what the outdated ones still decide, in order of batch.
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
	for of, versions := range v.byValue {
		used := versionInForce(versions)
		current := slices.DeleteFunc(versions, func(v version) bool { return isOutdated[v.Batch] })
		if len(current) == 0 || versionInForce(current).checksum != used.checksum {
			found[used.Batch] = found[used.Batch].with(of, used.Origin, Origin{})
		}
	}
	var leftovers []Leftover
	for _, batch := range slices.Sorted(maps.Keys(found)) {
		t := found[batch]
		leftovers = append(leftovers, Leftover{Values: t.count, Example: v.describe(t.first), First: t.at})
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
	if len(order) < 2 || kind == Prices && !s.hasSupersededPrices() {
		return nil
	}
	versions, _ := FindOverlaps(kind, s.scan(kind)) // a scan of memory cannot fail
	return versions.Conflicts(order)
}

// scan gives the set's records without holding every price as a row at once.
func (s *Set) scan(kind Kind) Scan {
	return func(take func(*Records)) error {
		if kind != Prices || s.loaded == nil {
			take(&s.Records) // caps are packed only if no two batches overlap
			return nil
		}
		const rowsAtOnce = 4096
		var part Records
		cursor := priceCursor{loadedPrices: s.loaded}
		for row := range s.loaded.rows {
			cursor.seek(row)
			part.Prices = append(part.Prices, cursor.current)
			if len(part.Prices) == rowsAtOnce || row == s.loaded.rows-1 {
				take(&part)
				part.Prices = part.Prices[:0]
			}
		}
		return nil
	}
}
