package source

import (
	"slices"

	"example.com/gamma/internal/evidence"
)

// readBundleInput reads an input file that was extracted from a bundle, whose columns are exactly the records' fields.
// It returns false, and reads nothing, for any other file.
func readBundleInput(s *scan, kind evidence.Kind) (bool, error) {
	if s.book.Separator != 0 || s.book.Epoch != 0 || len(s.options.Map) > 0 {
		return false, nil
	}
	head, err := s.book.Head(s.sheets[0], 1)
	if err != nil || len(head) == 0 {
		return false, err
	}
	var stored evidence.Records
	f := stored.Frame(kind)
	names := head[0].Cells
	hasBundleColumns := slices.Equal(names, f.Names()) || slices.Equal(names, stored.FrameAt(kind, 1).Names())
	if !hasBundleColumns || s.options.String() != "" || s.options.Code != "" {
		return false, nil
	}
	fill, err := f.Filler(names)
	if err != nil {
		return true, err
	}
	for row, err := range s.book.Rows(s.sheets[0]) {
		if err == nil && row.Line > head[0].Line {
			err = fill(row.Cells)
		}
		if err != nil {
			return true, s.refuse("line %d: %v", row.Line, err)
		}
		if f.Len() > evidence.MaxRowsInBundle(kind) {
			return true, s.tooManyRows(evidence.MaxRowsInBundle(kind))
		}
	}
	if err := evidence.CheckValues(kind, f); err != nil {
		return true, s.refuse("%v", err)
	}
	s.report.Layout = "a bundle's stored rows, without those that its later batches supersede"
	s.out.Copy(stored.InForce(kind), kind, func(evidence.Origin) (evidence.Origin, bool) {
		s.report.Rows++
		return evidence.Origin{Batch: s.batch, Line: s.report.Rows + 1}, true
	})
	return true, nil
}
