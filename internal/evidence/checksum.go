package evidence

import (
	"hash/maphash"
	"math"

	"example.com/gamma/internal/evidence/frame"
)

// checksumSeed differs between processes, so a checksum is only ever compared, and never stored.
var checksumSeed = maphash.MakeSeed()

// checksumOf is a 64-bit hash of the columns' current values.
func checksumOf(columns ...frame.Column) uint64 {
	var sum uint64
	for _, c := range columns {
		sum = maphash.Comparable(checksumSeed, [2]uint64{sum, valueAsInteger(c)})
	}
	return sum
}

func valueAsInteger(c frame.Column) uint64 {
	switch {
	case c.Text != nil:
		return maphash.String(checksumSeed, *c.Text)
	case c.Whole != nil:
		return uint64(*c.Whole)
	case c.Date != nil:
		return uint64(*c.Date)
	case c.Flag != nil && *c.Flag:
		return 1
	case c.Flag != nil:
		return 0
	case math.IsNaN(*c.Number): // NaN has many bit patterns, which must all hash alike
		return math.MaxUint64
	}
	return math.Float64bits(*c.Number)
}

// Checksums holds, by batch number, a checksum of the batch's rows and line numbers. It does not depend on the order of
// the rows.
type Checksums map[int]uint64

// Add includes the records of one kind.
func (sums Checksums) Add(kind Kind, records *Records) {
	f := records.Frame(kind)
	for row := range f.Len() {
		f.Seek(row)
		sums[originOf(f).Batch] += checksumOf(f.Columns[lineColumn:]...)
	}
}
