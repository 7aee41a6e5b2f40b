package evidence

import (
	"cmp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// PriceList groups prices by firm, as a study needs them, in half the memory of as many [Price] rows. It gathers
// those of one file, or of one part of a file or a table, for [Set.UsePrices] or [BarsInForce].
type PriceList struct {
	rowOrder
	bars   [][]market.Bar // of each of the rowOrder's codes
	arena  []market.Bar   // the latest array that long histories share
	places map[string]int // the index of each code
	place  int            // of the last row's code
	last   Origin
	counts []batchCount // of each stretch of rows that share a batch
}

type batchCount struct{ batch, rows int }

// Add puts a row at the end of the list.
func (l *PriceList) Add(p *Price) { l.AddBar(p.Origin, p.Code, p.Bar) }

// AddBar is Add for the parts of a row. It keeps no reference to code.
func (l *PriceList) AddBar(at Origin, code string, bar market.Bar) {
	if l.rows == 0 {
		l.places = map[string]int{}
		l.first = at
		l.last = at
	}
	place := l.indexOfCode(code)
	l.bars[place] = append(l.bars[place], bar)
	l.add(step{batches: at.Batch - l.last.Batch, lines: at.Line - l.last.Line, places: place - l.place})
	if l.counts == nil || at.Batch != l.last.Batch {
		l.counts = append(l.counts, batchCount{batch: at.Batch})
	}
	l.counts[len(l.counts)-1].rows++
	l.last = at
	l.place = place
}

// Len returns the number of rows.
func (l *PriceList) Len() int { return l.rows }

// indexOfCode returns a code's index in the list. It first tries the last row's code and the one after it, since files are
// in order of code or of date.
func (l *PriceList) indexOfCode(code string) int {
	for place := l.place; place < min(l.place+2, len(l.codes)); place++ {
		if l.codes[place] == code {
			return place
		}
	}
	place, isKnown := l.places[code]
	if isKnown {
		return place
	}
	var room []market.Bar
	if l.rows > 0 && l.place == len(l.codes)-1 { // in a file by code, the last code is complete: reuse its buffer
		room = l.bars[l.place][:0]
		l.bars[l.place] = l.moveToArena(l.bars[l.place])
	}
	owned := strings.Clone(code)
	l.places[owned] = len(l.codes)
	l.codes = append(l.codes, owned)
	l.bars = append(l.bars, room)
	return len(l.codes) - 1
}

// moveToArena copies a code's bars, with no room to spare. Long histories share an array, since one of their own
// would be rounded up to whole pages of memory.
func (l *PriceList) moveToArena(bars []market.Bar) []market.Bar {
	const longHistory, codesPerArena = 1024, 32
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

// Renumber gives another number to the batch of a list that has only one.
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
	s.loaded = &loadedPrices{bars: joinBars(lists), counts: map[int]int{}}
	var counts []batchCount
	for _, l := range lists {
		s.loaded.orders = append(s.loaded.orders, l.rowOrder)
		s.loaded.rows += l.rows
		counts = append(counts, l.counts...)
	}
	for _, c := range counts {
		s.loaded.counts[c.batch] += c.rows
	}
	isInOrder := slices.IsSortedFunc(counts, func(a, b batchCount) int { return cmp.Compare(a.batch, b.batch) })
	if !isInOrder { // so only the rows' own batches can say which are in force
		s.Prices = s.loaded.all()
		s.loaded = nil
		return
	}
	s.Bars = make(map[string][]market.Bar, len(s.loaded.bars))
	for code, bars := range s.loaded.bars {
		if !isSettled(bars) {
			bars = latestBars(slices.Clone(bars))
		}
		s.Bars[code] = slices.Clip(bars)
	}
}

// BarsInForce returns each code's bars in force, in order of date, from lists that are in order of batch.
// It uses the lists up.
func BarsInForce(lists ...*PriceList) map[string][]market.Bar {
	prices := joinBars(lists)
	for code, bars := range prices {
		if !isSettled(bars) {
			prices[code] = latestBars(bars)
		}
	}
	return prices
}

// joinBars releases each code's parts as it joins them, so that the prices are never in memory twice. It takes the codes
// in the lists' order, and copies even a code with one part, so that each arena can soon be freed.
func joinBars(lists []*PriceList) map[string][]market.Bar {
	var codes []string
	parts := map[string][][]market.Bar{}
	for _, l := range lists {
		for place, code := range l.codes {
			if parts[code] == nil {
				codes = append(codes, code)
			}
			parts[code] = append(parts[code], l.bars[place])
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

func isSettled(bars []market.Bar) bool {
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

// frame can only be read, and quickly only in order.
func (l *loadedPrices) frame() frame.Frame {
	r := &priceCursor{loadedPrices: l}
	return frame.Frame{
		Columns: priceColumns(&r.current),
		Len:     func() int { return l.rows },
		Seek:    r.seek,
	}
}

// hasSupersededPrices reports whether two of the rows behind Bars may be of one firm and day.
func (s *Set) hasSupersededPrices() bool {
	if s.loaded == nil {
		return true
	}
	inForce := 0
	for _, bars := range s.Bars {
		inForce += len(bars)
	}
	return inForce < s.loaded.rows
}
