package evidence

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/support/parallel"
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

const firstYear, lastYear = 1800, 2300

var (
	earliestDate = market.IncomeYear(firstYear).Start()
	latestDate   = market.IncomeYear(lastYear).End()
)

// rule is what one column may hold.
type rule struct {
	frame.Column
	bounds
	isYear bool
}

func (r *rule) holds() bool {
	switch {
	case r.Number != nil:
		return *r.Number >= r.low && *r.Number <= r.high || r.optional && math.IsNaN(*r.Number)
	case r.Date != nil:
		return *r.Date >= earliestDate && *r.Date <= latestDate
	case r.isYear:
		return *r.Whole >= firstYear && *r.Whole <= lastYear || *r.Whole == 0 && r.Name == "edition_starting"
	}
	return true
}

// CheckValues refuses rows with values that no file reader would accept. It is for records from a bundle, which may have
// been altered. If there are several faults, it names the first row of the first column that has one.
func CheckValues(kind Kind, f frame.Frame) error {
	var rules []rule
	for _, c := range f.Columns {
		rules = append(rules, rule{
			Column: c,
			bounds: cmp.Or(kind.Definition().bounds[c.Name], bounds{low: -huge, high: huge, optional: kind == EventTable}),
			isYear: strings.HasSuffix(c.Name, "_starting"),
		})
	}
	var fault error
	for row := range f.Len() {
		f.Seek(row)
		for i := range rules {
			if r := &rules[i]; !r.holds() {
				fault = fmt.Errorf("row %d of its %s has the impossible %s %q", row+1, kind, r.Name, r.String())
				rules = rules[:i]
				break
			}
		}
	}
	return fault
}

// Validate refuses a set whose records of those kinds are impossible, or are not those that its batches count.
func (s *Set) Validate(kinds []Kind) error {
	var checks []func() error
	for _, kind := range kinds {
		checks = append(checks,
			func() error { return s.checkValues(kind) },
			func() error { return s.checkCounts(kind) })
	}
	faults := make([]error, len(checks))
	parallel.Each(len(checks), func(i int) { faults[i] = checks[i]() })
	return cmp.Or(faults...)
}

func (s *Set) checkValues(kind Kind) error {
	if kind == Prices && s.loaded != nil && s.loaded.arePossible() { // the rows are needed only to name a fault
		return nil
	}
	return CheckValues(kind, s.Frame(kind))
}

// arePossible checks only each column's minimum and maximum. That is enough, because every bound is a range that
// excludes NaN, and one NaN makes both of them NaN.
func (l *loadedPrices) arePossible() bool {
	var ends []Price
	for _, bars := range l.bars {
		least := bars[0]
		most := bars[0]
		for _, bar := range bars {
			least.Date = min(least.Date, bar.Date)
			least.Open = min(least.Open, bar.Open)
			least.Close = min(least.Close, bar.Close)
			most.Date = max(most.Date, bar.Date)
			most.Open = max(most.Open, bar.Open)
			most.Close = max(most.Close, bar.Close)
		}
		ends = append(ends, Price{Bar: least}, Price{Bar: most})
	}
	return CheckValues(Prices, frame.Of(&ends, priceColumns)) == nil
}

// rowsByBatch counts the records of a kind.
func (s *Set) rowsByBatch(kind Kind) map[int]int {
	if kind == Prices && s.loaded != nil {
		return maps.Clone(s.loaded.counts)
	}
	f := s.Frame(kind)
	rows := map[int]int{}
	for row := range f.Len() {
		f.Seek(row)
		rows[*f.Columns[0].Whole]++
	}
	return rows
}

func (s *Set) checkCounts(kind Kind) error {
	rows := s.rowsByBatch(kind)
	for _, b := range s.Batches {
		if b.Kind == kind {
			rows[b.ID] -= b.Rows
		}
	}
	for _, id := range slices.Sorted(maps.Keys(rows)) {
		if rows[id] != 0 {
			return fmt.Errorf("the rows of %s in batch %d do not match the count in the list of inputs", kind, id)
		}
	}
	return nil
}
