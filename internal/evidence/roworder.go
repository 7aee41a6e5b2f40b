package evidence

import (
	"encoding/binary"
	"slices"

	"example.com/gamma/market"
)

// rowOrder records the batch, line and code of each row of a list, run-length encoded, so that values which are
// held by firm can be turned back into rows.
type rowOrder struct {
	codes       []string
	first       Origin
	rows        int
	encodedRuns []byte // every run but the last, as four varints each
	lastRun     run    // which can still grow
}

// rowDelta is the difference between one row's batch, line and code index and those of the row before.
type rowDelta struct{ batches, lines, codeIndexes int }

// run is a sequence of consecutive rows with the same rowDelta.
type run struct {
	rowDelta
	rows int
}

func (order *rowOrder) add(delta rowDelta) {
	if delta != order.lastRun.rowDelta {
		order.startRun(delta)
	}
	order.lastRun.rows++
	order.rows++
}

func (order *rowOrder) startRun(delta rowDelta) {
	const maxBytesPerRun = 4 * binary.MaxVarintLen64
	if cap(order.encodedRuns)-len(order.encodedRuns) < maxBytesPerRun {
		order.encodedRuns = slices.Grow(order.encodedRuns, len(order.encodedRuns)) // doubles it; append would add only a quarter
	}
	for _, n := range []int{order.lastRun.batches, order.lastRun.lines, order.lastRun.codeIndexes, order.lastRun.rows} {
		order.encodedRuns = binary.AppendVarint(order.encodedRuns, int64(n))
	}
	order.lastRun = run{rowDelta: delta}
}

// takeRun removes the first run, and returns it.
func (order *rowOrder) takeRun() run {
	next := func() int {
		n, size := binary.Varint(order.encodedRuns)
		order.encodedRuns = order.encodedRuns[size:]
		return int(n)
	}
	r := order.lastRun
	if len(order.encodedRuns) > 0 {
		r.batches = next()
		r.lines = next()
		r.codeIndexes = next()
		r.rows = next()
	}
	order.rows -= r.rows
	return r
}

// loadedPrices holds every row of some price lists, including the superseded rows.
type loadedPrices struct {
	bars   map[string][]market.Bar // in the order of their rows
	orders []rowOrder
	rows   int
	counts map[int]int // of the rows, by batch
}

// priceCursor rebuilds the rows of loadedPrices, in the order in which they were added.
type priceCursor struct {
	*loadedPrices
	current      Price
	codeIndex    int // of the current row
	rowsRead     int
	listsStarted int

	rowOrder      rowOrder        // the unread runs of the current list
	run           run             // the unread rows of the current run
	unreadByIndex []*[]market.Bar // the unread bars of each of the rowOrder's codes
	unread        map[string]*[]market.Bar
}

// seek makes a row the current one. Moving backwards starts again from the first row.
func (r *priceCursor) seek(row int) {
	if row < r.rowsRead-1 || r.rowsRead == 0 {
		*r = priceCursor{loadedPrices: r.loadedPrices, unread: map[string]*[]market.Bar{}}
	}
	for ; r.rowsRead <= row; r.rowsRead++ {
		for r.run.rows == 0 {
			if r.rowOrder.rows == 0 {
				r.startList()
			}
			r.run = r.rowOrder.takeRun()
		}
		r.run.rows--
		r.codeIndex += r.run.codeIndexes
		r.current.Batch += r.run.batches
		r.current.Line += r.run.lines
		r.current.Code = r.rowOrder.codes[r.codeIndex]
		bars := r.unreadByIndex[r.codeIndex]
		r.current.Bar = (*bars)[0]
		*bars = (*bars)[1:]
	}
}

func (r *priceCursor) startList() {
	r.rowOrder = r.orders[r.listsStarted]
	r.listsStarted++
	r.current.Origin = r.rowOrder.first
	r.codeIndex = 0
	r.unreadByIndex = r.unreadByIndex[:0]
	for _, code := range r.rowOrder.codes {
		if r.unread[code] == nil {
			r.unread[code] = new(r.bars[code])
		}
		r.unreadByIndex = append(r.unreadByIndex, r.unread[code])
	}
}
