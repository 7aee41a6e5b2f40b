package evidence

import (
	"cmp"
	"math"
	"slices"

	"example.com/gamma/market"
)

// InForce returns the records of one kind that later batches have not superseded.
func (r *Records) InForce(kind Kind) *Records { return kind.Definition().records.inForce(r) }

// fromLatestBatch keeps, for each key, the rows of the last batch that has that key. The result may be the slice that
// was passed in.
func fromLatestBatch[T record](rows []T, keyOf func(T) key) (kept []T) {
	hasSeveralBatches := slices.ContainsFunc(rows, func(row T) bool { return row.origin().Batch != rows[0].origin().Batch })
	if !hasSeveralBatches {
		return rows
	}
	lastBatch := map[key]int{}
	for _, row := range rows {
		lastBatch[keyOf(row)] = max(lastBatch[keyOf(row)], row.origin().Batch)
	}
	for _, row := range rows {
		if row.origin().Batch == lastBatch[keyOf(row)] {
			kept = append(kept, row)
		}
	}
	return kept
}

// figuresInForce keeps every tax figure, in the order of loading, because utilisation.NewStatistics chooses between
// editions.
func figuresInForce(rows []Figure, _ func(Figure) key) []Figure {
	return slices.SortedFunc(slices.Values(rows), func(a, b Figure) int {
		return cmp.Or(a.Batch-b.Batch, a.Line-b.Line)
	})
}

// levelsInForce keeps a day's accumulation index where a later batch has only its close.
func levelsInForce(rows []Level, keyOf func(Level) key) []Level {
	withAccumulation := slices.DeleteFunc(slices.Clone(rows), func(l Level) bool { return !(l.Accumulation > 0) })
	accumulation := map[market.Date]float64{}
	for _, l := range fromLatestBatch(withAccumulation, keyOf) {
		accumulation[l.Date] = l.Accumulation
	}
	levels := slices.Clone(fromLatestBatch(rows, keyOf))
	for i, l := range levels {
		levels[i].Accumulation = cmp.Or(accumulation[l.Date], math.NaN())
	}
	return levels
}

// holdingsInForce takes all of one market's quarter from a single batch, because sectors are renamed between editions.
// It chooses the latest edition, and then the batch that was loaded last.
func holdingsInForce(rows []Holding, quarter func(Holding) key) []Holding {
	newest := map[key]market.Date{}
	for _, h := range rows {
		newest[quarter(h)] = max(newest[quarter(h)], h.Edition)
	}
	current := slices.DeleteFunc(slices.Clone(rows), func(h Holding) bool { return h.Edition < newest[quarter(h)] })
	return fromLatestBatch(current, quarter)
}

// latestBars takes one code's bars in order of batch, and returns the last bar for each date, in order of date. It
// reuses the slice.
func latestBars(bars []market.Bar) []market.Bar {
	byDate := func(a, b market.Bar) int { return int(a.Date - b.Date) }
	if !slices.IsSortedFunc(bars, byDate) {
		slices.SortStableFunc(bars, byDate)
	}
	kept := bars[:0]
	for i, bar := range bars {
		if i+1 == len(bars) || bars[i+1].Date != bar.Date {
			kept = append(kept, bar)
		}
	}
	return kept
}
