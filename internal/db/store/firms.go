package store

import (
	"maps"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/market"
)

// firmBars sorts bars by firm as they arrive, and keeps each firm's in their order.
type firmBars struct {
	count   int
	firms   []firm
	numbers map[string]int // positions in firms
	latest  int            // the firm of the last bar
	pending []pendingBar
}

type firm struct {
	code     string
	follower int // the firm whose bar came next, last time
	pending  int
	pieces   [][]market.Bar
}

type pendingBar struct {
	firm int
	bar  market.Bar
}

// barsPerSort is few enough for a sort to stay in the processor's cache.
const barsPerSort = 1 << 15

func (f *firmBars) add(code []byte, bar market.Bar) {
	number := f.number(code)
	if len(f.pending) >= barsPerSort && number != f.latest { // a firm's run stays one piece, and needs no joining
		f.sortPending()
	}
	f.latest = number
	f.count++
	f.firms[number].pending++
	f.pending = append(f.pending, pendingBar{firm: number, bar: bar})
}

// number returns a code's position. Whether a file runs by firm or by day, the same firm usually
// follows as last time, which saves a million searches.
func (f *firmBars) number(code []byte) int {
	if len(f.firms) > 0 {
		guess := f.firms[f.latest].follower
		if f.firms[guess].code == string(code) {
			return guess
		}
	}
	number, isKnown := f.numbers[string(code)]
	if !isKnown {
		number = len(f.firms)
		f.numbers[string(code)] = number
		f.firms = append(f.firms, firm{code: string(code)})
	}
	f.firms[f.latest].follower = number
	return number
}

// sortPending is a counting sort of the pending bars into one array, of which each firm gets a piece.
func (f *firmBars) sortPending() {
	sorted := make([]market.Bar, len(f.pending))
	next := make([]int, len(f.firms)) // where each firm's next bar belongs
	start := 0
	for number := range f.firms {
		own := &f.firms[number]
		end := start + own.pending
		if end > start {
			own.pieces = append(own.pieces, sorted[start:end:end])
		}
		next[number] = start
		own.pending = 0
		start = end
	}
	for _, p := range f.pending {
		sorted[next[p.firm]] = p.bar
		next[p.firm]++
	}
	f.pending = f.pending[:0]
}

// settle joins each firm's pieces, and returns its bars in force. The parts are in order of batch.
func settle(parts ...*firmBars) map[string][]market.Bar {
	pieces := map[string][][]market.Bar{}
	for _, part := range parts {
		for _, own := range part.firms {
			pieces[own.code] = append(pieces[own.code], own.pieces...)
		}
	}
	codes := slices.Collect(maps.Keys(pieces))
	settled := make([][]market.Bar, len(codes))
	parallel.Each(len(codes), func(i int) {
		own := pieces[codes[i]]
		joined := own[0]
		if len(own) > 1 {
			joined = slices.Concat(own...)
		}
		settled[i] = evidence.SettleBars(joined)
	})
	bars := make(map[string][]market.Bar, len(codes))
	for i, code := range codes {
		bars[code] = settled[i]
	}
	return bars
}
