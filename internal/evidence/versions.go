package evidence

import (
	"cmp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence/frame"
)

// Scan passes the records of some batches of one kind to visit, a part at a time and in order of batch. visit must not
// keep the records.
type Scan func(visit func(*Records)) error

// Versions holds each batch's values for the keys that occur in more than one batch. It is used to find which batches
// disagree, which supersede others, and which must be loaded again.
type Versions struct {
	definition Definition
	byValue    map[valueKey][]version
}

// valueKey names a value that a later batch replaces as a whole.
type valueKey struct {
	key
	column string // set for a column that is replaced separately from the rest of its row
}

// version is one batch's value for one key. It may come from several rows, as the parts of a dividend do.
type version struct {
	Origin       // of its first row
	edition  int // of a publisher's table; zero where there is none
	checksum uint64
}

// OverlapFinder finds the keys that occur more than once among some records. It needs only a few bits of memory for
// each row.
type OverlapFinder struct {
	definition     Definition
	seen, repeated keySet
}

// NewOverlapFinder returns a finder for records of one kind.
func NewOverlapFinder(kind Kind) *OverlapFinder { return &OverlapFinder{definition: kind.Definition()} }

// Add includes some records, in any order.
func (f *OverlapFinder) Add(records *Records) {
	f.definition.records.eachKey(records, func(_ int, _ Origin, k key) {
		wasSeen := f.seen.add(k)
		if wasSeen {
			f.repeated.add(k)
		}
	})
}

// Versions scans the same records again, if any key was repeated, and returns the versions of those keys.
func (f *OverlapFinder) Versions(scan Scan) (*Versions, error) {
	return versionsOf(f.definition, &f.repeated, scan)
}

// FindOverlaps returns the versions of every key that occurs more than once.
func FindOverlaps(kind Kind, scan Scan) (*Versions, error) {
	finder := NewOverlapFinder(kind)
	if err := scan(finder.Add); err != nil {
		return nil, err
	}
	return finder.Versions(scan)
}

func versionsOf(d Definition, wanted *keySet, scan Scan) (*Versions, error) {
	v := &Versions{definition: d, byValue: map[valueKey][]version{}}
	if wanted.isEmpty() {
		return v, nil
	}
	return v, scan(func(records *Records) { v.addRecords(records, wanted) })
}

func (v *Versions) addRecords(records *Records, wanted *keySet) {
	f := v.definition.records.frame(records)
	var jointColumns, separateColumns []frame.Column
	edition := func() int { return 0 }
	for _, c := range f.Columns[firstValueColumn:] {
		switch {
		case c.Name == "code" && v.definition.Kind == Index: // a dataset has one index, named or not
		case strings.HasPrefix(c.Name, "edition"):
			edition = func() int { return int(valueAsInteger(c)) }
		case slices.Contains(v.definition.separateColumns, c.Name):
			separateColumns = append(separateColumns, c)
		default:
			jointColumns = append(jointColumns, c)
		}
	}
	v.definition.records.eachKey(records, func(row int, at Origin, k key) {
		if !wanted.has(k) {
			return
		}
		f.Seek(row)
		v.add(valueKey{key: k}, version{Origin: at, edition: edition(), checksum: checksumOf(jointColumns...)})
		for _, c := range separateColumns {
			if c.String() != "" {
				v.add(valueKey{key: k, column: c.Name}, version{Origin: at, checksum: checksumOf(c)})
			}
		}
	})
}

// add records one row. Consecutive rows of the same batch and key merge into one version.
func (v *Versions) add(id valueKey, row version) {
	versions := v.byValue[id]
	if last := len(versions) - 1; last >= 0 && versions[last].Batch == row.Batch {
		versions[last].Line = min(versions[last].Line, row.Line)
		versions[last].edition = max(versions[last].edition, row.edition)
		versions[last].checksum += row.checksum
		return
	}
	v.byValue[id] = append(versions, row)
}

// versionInForce takes versions from lowest precedence to highest. It returns the last that is of the newest edition,
// or has no edition.
func versionInForce(versions []version) version {
	newest := slices.MaxFunc(versions, func(a, b version) int { return cmp.Compare(a.edition, b.edition) })
	inForce := newest
	for _, v := range versions {
		if v.edition == newest.edition || v.edition == 0 {
			inForce = v
		}
	}
	return inForce
}

// contradicts reports whether two versions differ. Two editions of a publisher's table do not contradict each other:
// revisions are expected, and the order of loading makes no difference.
func (v version) contradicts(other version) bool {
	isRevision := v.edition != 0 && other.edition != 0 && v.edition != other.edition
	return v.checksum != other.checksum && !isRevision
}

// inOrder returns the versions of just those batches that have a rank, in order of rank.
func inOrder(versions []version, rank map[int]int) []version {
	ranked := slices.DeleteFunc(slices.Clone(versions), func(v version) bool { return rank[v.Batch] == 0 })
	slices.SortFunc(ranked, func(a, b version) int { return cmp.Compare(rank[a.Batch], rank[b.Batch]) })
	return ranked
}

// ranks maps each batch to its position in order, counting from 1.
func ranks(order []int) map[int]int {
	rank := make(map[int]int, len(order))
	for i, batch := range order {
		rank[batch] = i + 1
	}
	return rank
}

func (v *Versions) describe(id valueKey) string {
	subject := id.name + " " + id.date.String()
	if describe := v.definition.describeKey; describe != nil {
		subject = describe(id.key)
	}
	return strings.TrimSpace(subject)
}
