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

// bounds are the limits on a column's numbers. An optional number may also be NaN, which means unknown.
type bounds struct {
	low, high float64
	optional  bool
}

const (
	minPositive  = 1e-12
	maxMagnitude = 1e18
)

var (
	positive        = bounds{low: minPositive, high: maxMagnitude}
	positiveIfKnown = bounds{low: minPositive, high: maxMagnitude, optional: true}
	anyIfKnown      = bounds{low: -maxMagnitude, high: maxMagnitude, optional: true}
)

const (
	firstYear = 1800
	lastYear  = 2300
)

var (
	earliestDate = market.IncomeYear(firstYear).Start()
	latestDate   = market.IncomeYear(lastYear).End()
)

// columnRule is what one column may hold.
type columnRule struct {
	frame.Column
	bounds
	isYear bool
}

// isSatisfied checks the column's current value.
func (r *columnRule) isSatisfied() bool {
	switch {
	case r.Number != nil && math.IsNaN(*r.Number):
		return r.optional
	case r.Number != nil:
		return *r.Number >= r.low && *r.Number <= r.high
	case r.Date != nil:
		return *r.Date >= earliestDate && *r.Date <= latestDate
	case r.isYear && *r.Whole == 0:
		return r.Name == "edition_starting" // the edition may be unknown
	case r.isYear:
		return *r.Whole >= firstYear && *r.Whole <= lastYear
	}
	return true
}

// CheckValues refuses rows with values that no file reader would accept. It is for records from a bundle, which may have
// been altered. If there are several faults, it names the first row of the first column that has one.
func CheckValues(kind Kind, f frame.Frame) error {
	defaultBounds := bounds{low: -maxMagnitude, high: maxMagnitude, optional: kind == EventTable}
	var rules []columnRule
	for _, c := range f.Columns {
		rules = append(rules, columnRule{
			Column: c,
			bounds: cmp.Or(kind.Definition().bounds[c.Name], defaultBounds),
			isYear: strings.HasSuffix(c.Name, "_starting"),
		})
	}
	var firstErr error
	for row := range f.Len() {
		f.Seek(row)
		for i := range rules {
			if r := &rules[i]; !r.isSatisfied() {
				firstErr = fmt.Errorf("row %d of its %s has the impossible %s %q", row+1, kind, r.Name, r.String())
				rules = rules[:i] // from here on, only an earlier column can replace this error
				break
			}
		}
	}
	return firstErr
}

// Validate checks, for each of the kinds, that the values are within bounds and that each batch has as many rows as it
// claims.
func (s *Set) Validate(kinds []Kind) error {
	var checks []func() error
	for _, kind := range kinds {
		checks = append(checks,
			func() error { return s.checkValues(kind) },
			func() error { return s.checkCounts(kind) })
	}
	errs := make([]error, len(checks))
	parallel.Each(len(checks), func(i int) { errs[i] = checks[i]() })
	return cmp.Or(errs...)
}

func (s *Set) checkValues(kind Kind) error {
	if kind == Prices && s.priceRows != nil && s.priceRows.areWithinBounds() { // the rows are needed only to name a fault
		return nil
	}
	return CheckValues(kind, s.Frame(kind))
}

// areWithinBounds checks only each column's minimum and maximum. That is enough, because every bound is a range that
// excludes NaN, and one NaN makes both of them NaN.
func (l *loadedPrices) areWithinBounds() bool {
	var extremes []Price
	for _, bars := range l.bars {
		lowest := bars[0]
		highest := bars[0]
		for _, bar := range bars {
			lowest.Date = min(lowest.Date, bar.Date)
			lowest.Open = min(lowest.Open, bar.Open)
			lowest.Close = min(lowest.Close, bar.Close)
			highest.Date = max(highest.Date, bar.Date)
			highest.Open = max(highest.Open, bar.Open)
			highest.Close = max(highest.Close, bar.Close)
		}
		extremes = append(extremes, Price{Bar: lowest}, Price{Bar: highest})
	}
	return CheckValues(Prices, frame.Of(&extremes, priceColumns)) == nil
}

// rowsByBatch counts the records of a kind.
func (s *Set) rowsByBatch(kind Kind) map[int]int {
	if kind == Prices && s.priceRows != nil {
		return maps.Clone(s.priceRows.counts)
	}
	f := s.Frame(kind)
	rows := map[int]int{}
	for row := range f.Len() {
		f.Seek(row)
		rows[originOf(f).Batch]++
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
