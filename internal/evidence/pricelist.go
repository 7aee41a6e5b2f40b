package evidence

import (
	"cmp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// PriceList groups prices by firm, in half the memory of the same number of [Price] rows. It collects the prices of one
// file, or of part of a file or table, for [Set.UsePrices] or [BarsInForce].
type PriceList struct {
	rowOrder
	bars      [][]market.Bar // indexed like rowOrder.codes
	arena     []market.Bar   // the array that long price histories are currently packed into
	codeIndex map[string]int // the index of each code
	lastIndex int            // of the last row's code
	last      Origin
	counts    []batchCount // one for each sequence of rows from the same batch
}

type batchCount struct{ batch, rows int }

// Add puts a row at the end of the list.
func (l *PriceList) Add(p *Price) { l.AddBar(p.Origin, p.Code, p.Bar) }

// AddBar is like Add, but takes the row's fields separately. It keeps no reference to code.
func (l *PriceList) AddBar(at Origin, code string, bar market.Bar) {
	if l.rows == 0 {
		l.codeIndex = map[string]int{}
		l.first = at
		l.last = at
	}
	index := l.indexOfCode(code)
	l.bars[index] = append(l.bars[index], bar)
	l.add(rowDelta{batches: at.Batch - l.last.Batch, lines: at.Line - l.last.Line, codeIndexes: index - l.lastIndex})
	if l.counts == nil || at.Batch != l.last.Batch {
		l.counts = append(l.counts, batchCount{batch: at.Batch})
	}
	l.counts[len(l.counts)-1].rows++
	l.last = at
	l.lastIndex = index
}

// Len returns the number of rows.
func (l *PriceList) Len() int { return l.rows }

// indexOfCode returns a code's index in the list, adding the code if it is new. Files are sorted by code or by date, so
// it first tries the previous row's code and the code after that.
func (l *PriceList) indexOfCode(code string) int {
	for index := l.lastIndex; index < min(l.lastIndex+2, len(l.codes)); index++ {
		if l.codes[index] == code {
			return index
		}
	}
	index, isKnown := l.codeIndex[code]
	if isKnown {
		return index
	}
	var buffer []market.Bar
	if l.rows > 0 && l.lastIndex == len(l.codes)-1 { // in a file by code, the last code is complete: reuse its buffer
		buffer = l.bars[l.lastIndex][:0]
		l.bars[l.lastIndex] = l.moveToArena(l.bars[l.lastIndex])
	}
	owned := strings.Clone(code)
	l.codeIndex[owned] = len(l.codes)
	l.codes = append(l.codes, owned)
	l.bars = append(l.bars, buffer)
	return len(l.codes) - 1
}

// moveToArena returns a copy of one code's bars, with no spare capacity. Long histories share an array, because
// separate arrays would each be rounded up to whole pages of memory.
func (l *PriceList) moveToArena(bars []market.Bar) []market.Bar {
	const (
		longHistory   = 1024 // bars
		codesPerArena = 32
	)
	if len(bars) < longHistory {
		return slices.Clone(bars)
	}
	if len(bars) > cap(l.arena)-len(l.arena) {
		l.arena = make([]market.Bar, 0, min(codesPerArena, len(l.codes))*len(bars))
	}
	start := len(l.arena)
	l.arena = append(l.arena, bars...)
	return slices.Clip(l.arena[start:])
}

// Frame returns a cursor that can only append to the list.
func (l *PriceList) Frame() frame.Frame {
	current := new(Price)
	f := frame.Frame{Columns: priceColumns(current), Append: func() { l.Add(current) }}
	for i := range f.Columns {
		f.Columns[i].IsCopied = true // by indexOfCode
	}
	return f
}

// Renumber changes the batch number of a list whose rows are all from one batch.
func (l *PriceList) Renumber(batch int) {
	l.first.Batch = batch
	l.last.Batch = batch
	for i := range l.counts {
		l.counts[i].batch = batch
	}
}

// UsePrices joins the lists, in order, and makes them the set's prices. The lists cannot be used afterwards.
func (s *Set) UsePrices(lists []*PriceList) {
	lists = slices.DeleteFunc(slices.Clone(lists), func(l *PriceList) bool { return l.rows == 0 })
	s.priceRows = &loadedPrices{bars: joinBars(lists), counts: map[int]int{}}
	var counts []batchCount
	for _, l := range lists {
		s.priceRows.orders = append(s.priceRows.orders, l.rowOrder)
		s.priceRows.rows += l.rows
		counts = append(counts, l.counts...)
	}
	for _, c := range counts {
		s.priceRows.counts[c.batch] += c.rows
	}
	isInOrder := slices.IsSortedFunc(counts, func(a, b batchCount) int { return cmp.Compare(a.batch, b.batch) })
	if !isInOrder { // keep full rows, whose batch numbers decide which are in force
		s.Prices = s.priceRows.all()
		s.priceRows = nil
		return
	}
	s.Bars = make(map[string][]market.Bar, len(s.priceRows.bars))
	for code, bars := range s.priceRows.bars {
		if !hasIncreasingDates(bars) {
			bars = latestBars(slices.Clone(bars))
		}
		s.Bars[code] = slices.Clip(bars)
	}
}

// BarsInForce returns each code's bars in force, in order of date, from lists that are in order of batch.
// The lists cannot be used afterwards.
func BarsInForce(lists ...*PriceList) map[string][]market.Bar {
	prices := joinBars(lists)
	for code, bars := range prices {
		if !hasIncreasingDates(bars) {
			prices[code] = latestBars(bars)
		}
	}
	return prices
}

// joinBars concatenates each code's bars from all the lists. To keep memory low, it releases a code's parts once they
// are joined. Where there are several lists it copies even a code with one part, so that the arenas can be freed.
func joinBars(lists []*PriceList) map[string][]market.Bar {
	var codes []string
	parts := map[string][][]market.Bar{}
	for _, l := range lists {
		for index, code := range l.codes {
			if parts[code] == nil {
				codes = append(codes, code)
			}
			parts[code] = append(parts[code], l.bars[index])
		}
		l.bars = nil
		l.arena = nil
	}
	joined := make(map[string][]market.Bar, len(parts))
	for _, code := range codes {
		joined[code] = parts[code][0]
		if len(lists) > 1 {
			joined[code] = slices.Concat(parts[code]...)
		}
		delete(parts, code)
	}
	return joined
}

func hasIncreasingDates(bars []market.Bar) bool {
	for i := 1; i < len(bars); i++ {
		if bars[i].Date <= bars[i-1].Date {
			return false
		}
	}
	return true
}

func (l *loadedPrices) all() []Price {
	prices := make([]Price, l.rows)
	r := priceCursor{loadedPrices: l}
	for row := range prices {
		r.seek(row)
		prices[row] = r.current
	}
	return prices
}

// frame returns a read-only cursor, which is fast only when the rows are read in order.
func (l *loadedPrices) frame() frame.Frame {
	r := &priceCursor{loadedPrices: l}
	return frame.Frame{
		Columns: priceColumns(&r.current),
		Len:     func() int { return l.rows },
		Seek:    r.seek,
	}
}

// hasSupersededPrices reports whether two of the set's price rows may be for the same firm and day.
func (s *Set) hasSupersededPrices() bool {
	if s.priceRows == nil {
		return true
	}
	inForce := 0
	for _, bars := range s.Bars {
		inForce += len(bars)
	}
	return inForce < s.priceRows.rows
}
