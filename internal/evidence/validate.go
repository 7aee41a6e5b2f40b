package evidence

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// bounds are the least and most that a column's numbers may be, and whether one may be unknown.
type bounds struct {
	low, high float64
	optional  bool
}

const tiny, huge = 1e-12, 1e18

var (
	positive        = bounds{low: tiny, high: huge}
	positiveIfKnown = bounds{low: tiny, high: huge, optional: true}
	anyIfKnown      = bounds{low: -huge, high: huge, optional: true}
)

// CheckValues refuses rows that no reader would have given. It is for records from someone else.
func CheckValues(kind Kind, f frame.Frame) error {
	const firstYear, lastYear = 1800, 2300
	earliest := market.IncomeYear(firstYear).Start()
	latest := market.IncomeYear(lastYear).End()
	for _, c := range f.Columns {
		b := cmp.Or(kind.Definition().bounds[c.Name], bounds{low: -huge, high: huge, optional: kind == EventTable})
		isYear := strings.HasSuffix(c.Name, "_starting")
		for row := range f.Len() {
			f.Seek(row)
			possible := true
			switch {
			case c.Number != nil:
				possible = *c.Number >= b.low && *c.Number <= b.high || b.optional && math.IsNaN(*c.Number)
			case c.Date != nil:
				possible = *c.Date >= earliest && *c.Date <= latest
			case isYear:
				possible = *c.Whole >= firstYear && *c.Whole <= lastYear ||
					*c.Whole == 0 && c.Name == "edition_starting"
			}
			if !possible {
				return fmt.Errorf("row %d of its %s has the impossible %s %q", row+1, kind, c.Name, c.String())
			}
		}
	}
	return nil
}

// Validate refuses a set whose records are impossible, or are not those that its batches count.
func (s *Set) Validate() error {
	for _, kind := range Kinds() {
		f := s.Frame(kind)
		if err := CheckValues(kind, f); err != nil {
			return err
		}
		rows := map[int]int{}
		for row := range f.Len() {
			f.Seek(row)
			rows[*f.Columns[0].Whole]++
		}
		for _, b := range s.Batches {
			if b.Kind == kind {
				rows[b.ID] -= b.Rows
			}
		}
		for _, id := range slices.Sorted(maps.Keys(rows)) {
			if rows[id] != 0 {
				return fmt.Errorf("the rows of %s in batch %d are not as many as its list of inputs says", kind, id)
			}
		}
	}
	return nil
}
