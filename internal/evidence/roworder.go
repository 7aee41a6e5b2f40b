package evidence

import (
	"encoding/binary"
	"slices"

	"example.com/gamma/market"
)

// rowOrder records the batch, line and code of each row of a list, run-length encoded, so that values which are
// held by firm can be turned back into rows.
type rowOrder struct {
	codes []string
	first Origin
	rows  int
	runs  []byte // as varints
	open  run    // the last, which is not yet among them
}

// step is the difference between one row's batch, line and code index and those of the row before.
type step struct{ batches, lines, places int }

// run is a sequence of consecutive rows with the same step.
type run struct {
	step
	rows int
}

func (t *rowOrder) add(s step) {
	if s != t.open.step {
		t.startRun(s)
	}
	t.open.rows++
	t.rows++
}

func (t *rowOrder) startRun(s step) {
	if cap(t.runs)-len(t.runs) < 4*binary.MaxVarintLen64 {
		t.runs = slices.Grow(t.runs, len(t.runs)) // append grows a long slice by only a quarter
	}
	for _, n := range []int{t.open.batches, t.open.lines, t.open.places, t.open.rows} {
		t.runs = binary.AppendVarint(t.runs, int64(n))
	}
	t.open = run{step: s}
}

// takeRun removes the first run, and returns it.
func (t *rowOrder) takeRun() run {
	next := func() int {
		n, size := binary.Varint(t.runs)
		t.runs = t.runs[size:]
		return int(n)
	}
	r := t.open
	if len(t.runs) > 0 {
		r.batches = next()
		r.lines = next()
		r.places = next()
		r.rows = next()
	}
	t.rows -= r.rows
	return r
}

// loadedPrices is every row of some lists, in force or not.
type loadedPrices struct {
	bars   map[string][]market.Bar // in the order of their rows
	orders []rowOrder
	rows   int
	counts map[int]int // of the rows, by batch
}

// priceCursor decodes the row orders, and so gives the rows as they were added.
type priceCursor struct {
	*loadedPrices
	current Price
	place   int // of its code
	given   int // rows
	started int // orders

	rowOrder rowOrder        // what is left of the current one
	run      run             // likewise
	places   []*[]market.Bar // the unread bars of each of the rowOrder's codes
	unread   map[string]*[]market.Bar
}

func (r *priceCursor) seek(row int) {
	if row < r.given-1 || r.given == 0 {
		*r = priceCursor{loadedPrices: r.loadedPrices, unread: map[string]*[]market.Bar{}}
	}
	for ; r.given <= row; r.given++ {
		for r.run.rows == 0 {
			if r.rowOrder.rows == 0 {
				r.startList()
			}
			r.run = r.rowOrder.takeRun()
		}
		r.run.rows--
		r.place += r.run.places
		r.current.Batch += r.run.batches
		r.current.Line += r.run.lines
		r.current.Code = r.rowOrder.codes[r.place]
		bars := r.places[r.place]
		r.current.Bar = (*bars)[0]
		*bars = (*bars)[1:]
	}
}

func (r *priceCursor) startList() {
	r.rowOrder = r.orders[r.started]
	r.started++
	r.current.Origin = r.rowOrder.first
	r.place = 0
	r.places = r.places[:0]
	for _, code := range r.rowOrder.codes {
		if r.unread[code] == nil {
			r.unread[code] = new(r.bars[code])
		}
		r.places = append(r.places, r.unread[code])
	}
}
