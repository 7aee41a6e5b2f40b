package evidence

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// revision is what one batch says under one key.
type revision struct {
	batch   int
	edition string // of a publisher's table; "" where there is none
	rows    []string
}

// replaces is false for an older edition, which gives way whatever the order of loading.
func (r revision) replaces(own revision) bool {
	return r.batch > own.batch && (r.edition == "" || r.edition >= own.edition)
}

// Superseding returns the later batches of the set that keep some values of b out of force.
func (s *Set) Superseding(b Batch) []int {
	later := map[int]bool{}
	for _, revisions := range s.revisions(b) {
		own := revisions[b.ID]
		var differing []int
		lastDiffers := false
		for _, id := range slices.Sorted(maps.Keys(revisions)) {
			if !revisions[id].replaces(own) {
				continue
			}
			lastDiffers = !slices.Equal(revisions[id].rows, own.rows)
			if lastDiffers {
				differing = append(differing, id)
			}
		}
		for _, id := range differing {
			later[id] = later[id] || lastDiffers
		}
	}
	maps.DeleteFunc(later, func(_ int, supersedes bool) bool { return !supersedes })
	return slices.Sorted(maps.Keys(later))
}

// revisions returns, for each key of b, what every batch says under it.
func (s *Set) revisions(b Batch) map[key]map[int]revision {
	records := b.Kind.Definition().records
	f := s.Frame(b.Kind)
	byKey := map[key]map[int]revision{}
	for _, ofOwnBatch := range []bool{true, false} {
		for row := range f.Len() {
			f.Seek(row)
			batch := *f.Columns[0].Whole
			if (batch == b.ID) != ofOwnBatch {
				continue
			}
			var cells []string
			edition := ""
			for _, c := range f.Columns[2:] { // after the batch and line
				switch {
				case c.Name == "code" && b.Kind == Index: // a dataset has one index, named or not
				case strings.HasPrefix(c.Name, "edition"):
					edition = strings.TrimPrefix(c.String(), "0")
				default:
					cells = append(cells, c.String())
				}
			}
			for name, said := range statements(b.Kind, records.keyOf(&s.Records, row), cells) {
				if byKey[name] == nil && ofOwnBatch {
					byKey[name] = map[int]revision{}
				}
				if byKey[name] != nil {
					rows := append(byKey[name][batch].rows, said)
					slices.Sort(rows)
					byKey[name][batch] = revision{batch: batch, edition: edition, rows: rows}
				}
			}
		}
	}
	return byKey
}

// statements returns what a row says, under each key by which it can be replaced. That is the whole row,
// but for a firm, whose fields are replaced one by one.
func statements(kind Kind, of key, cells []string) map[key]string {
	if kind != Firms {
		return map[key]string{of: strings.Join(cells, " ")}
	}
	said := map[key]string{}
	for i, cell := range cells {
		if cell != "" {
			said[key{name: of.name + " " + strconv.Itoa(i)}] = cell
		}
	}
	return said
}
