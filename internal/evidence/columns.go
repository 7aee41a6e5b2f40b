package evidence

import (
	"bytes"
	"crypto/sha256"
	"math"
	"slices"

	"example.com/gamma/internal/evidence/frame"
)

type columns = []frame.Column

// The frame of every kind starts with the two columns of the record's [Origin].
const (
	batchColumn = iota
	lineColumn
	firstValueColumn
)

// withOrigin returns the batch and line columns, followed by the record's own.
func (o *Origin) withOrigin(own columns) columns {
	return append(columns{{Name: "batch", Whole: &o.Batch}, {Name: "line", Whole: &o.Line}}, own...)
}

// originOf returns the origin of a frame's current row.
func originOf(f frame.Frame) Origin {
	return Origin{Batch: *f.Columns[batchColumn].Whole, Line: *f.Columns[lineColumn].Whole}
}

// Frame returns one kind's rows. Its columns are those of the kind's table, and of a bundle's file.
func (r *Records) Frame(kind Kind) frame.Frame { return kind.Definition().records.frame(r) }

// FrameAt is Frame with only the columns that the kind had in that schema. The rest stay unknown.
func (r *Records) FrameAt(kind Kind, schema int) frame.Frame {
	columnAddedIn := kind.Definition().columnAddedIn
	f := r.Frame(kind)
	f.Columns = slices.DeleteFunc(f.Columns, func(c frame.Column) bool {
		isLater := columnAddedIn[c.Name] > schema
		if isLater && c.Number != nil {
			*c.Number = math.NaN()
		}
		return isLater
	})
	return f
}

// Schema returns the earliest version of the database schema that can hold these records of one kind.
func (r *Records) Schema(kind Kind) int {
	d := kind.Definition()
	schema := max(1, d.Migration)
	f := r.Frame(kind)
	for _, c := range f.Columns {
		for row := 0; row < f.Len() && d.columnAddedIn[c.Name] > schema; row++ {
			f.Seek(row)
			isSet := c.String() != "" && (c.Flag == nil || *c.Flag)
			if isSet {
				schema = d.columnAddedIn[c.Name]
			}
		}
	}
	return schema
}

// Copy appends the records of one kind from another set. newOrigin returns each record's new origin, or false to skip
// the record.
func (r *Records) Copy(from *Records, kind Kind, newOrigin func(Origin) (Origin, bool)) {
	source := from.Frame(kind)
	target := r.Frame(kind)
	for row := range source.Len() {
		source.Seek(row)
		origin, wanted := newOrigin(originOf(source))
		if !wanted {
			continue
		}
		for i, c := range source.Columns {
			target.Columns[i].CopyFrom(c)
		}
		*target.Columns[batchColumn].Whole = origin.Batch
		*target.Columns[lineColumn].Whole = origin.Line
		target.Append()
	}
}

// ByBatch returns the records of each batch.
func (r *Records) ByBatch() map[int]*Records {
	batches := map[int]*Records{}
	for _, d := range definitions {
		d.records.splitByBatch(r, batches)
	}
	return batches
}

// Digest is a hash of the values of one kind's records, whatever their order and origins.
func (r *Records) Digest(kind Kind) [sha256.Size]byte {
	f := r.Frame(kind)
	hashes := make([][sha256.Size]byte, f.Len())
	var line []byte
	for row := range hashes {
		f.Seek(row)
		line = line[:0]
		for _, c := range f.Columns[firstValueColumn:] {
			line = append(line, c.String()...)
			line = append(line, 0) // a separator
		}
		hashes[row] = sha256.Sum256(line)
	}
	slices.SortFunc(hashes, func(a, b [sha256.Size]byte) int { return bytes.Compare(a[:], b[:]) })
	all := sha256.New()
	for i := range hashes {
		_, _ = all.Write(hashes[i][:]) // writing to a hash cannot fail
	}
	return [sha256.Size]byte(all.Sum(nil))
}
