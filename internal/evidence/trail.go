package evidence

import (
	"encoding/binary"
	"slices"

	"example.com/gamma/market"
)

// trail is what puts a list's bars back in their rows.
type trail struct {
	codes []string
	first Origin
	rows  int
	runs  []byte // as varints
	open  run    // the last, which is not yet among them
}

// step is how far a row's batch, its line and its code's place are from those of the row before.
type step struct{ batches, lines, places int }

// run is some rows that each take the same step, as most do.
type run struct {
	step
	rows int
}

func (t *trail) add(s step) {
	if s != t.open.step {
		t.startRun(s)
	}
	t.open.rows++
	t.rows++
}

func (t *trail) startRun(s step) {
	if cap(t.runs)-len(t.runs) < 4*binary.MaxVarintLen64 {
		t.runs = slices.Grow(t.runs, len(t.runs)) // append grows a long slice by only a quarter
	}
	for _, n := range []int{t.open.batches, t.open.lines, t.open.places, t.open.rows} {
		t.runs = binary.AppendVarint(t.runs, int64(n))
	}
	t.open = run{step: s}
}

// takeRun removes the first run, and returns it.
func (t *trail) takeRun() run {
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
	trails []trail
	rows   int
	counts map[int]int // of the rows, by batch
}

// replay follows the trails, and so gives the rows as they were added.
type replay struct {
	*loadedPrices
	current Price
	place   int // of its code
	given   int // rows
	started int // trails

	trail  trail           // what is left of the current one
	run    run             // likewise
	places []*[]market.Bar // the unread bars of each of the trail's codes
	unread map[string]*[]market.Bar
}

func (r *replay) seek(row int) {
	if row < r.given-1 || r.given == 0 {
		*r = replay{loadedPrices: r.loadedPrices, unread: map[string]*[]market.Bar{}}
	}
	for ; r.given <= row; r.given++ {
		for r.run.rows == 0 {
			if r.trail.rows == 0 {
				r.startTrail()
			}
			r.run = r.trail.takeRun()
		}
		r.run.rows--
		r.place += r.run.places
		r.current.Batch += r.run.batches
		r.current.Line += r.run.lines
		r.current.Code = r.trail.codes[r.place]
		bars := r.places[r.place]
		r.current.Bar = (*bars)[0]
		*bars = (*bars)[1:]
	}
}

func (r *replay) startTrail() {
	r.trail = r.trails[r.started]
	r.started++
	r.current.Origin = r.trail.first
	r.place = 0
	r.places = r.places[:0]
	for _, code := range r.trail.codes {
		if r.unread[code] == nil {
			r.unread[code] = new(r.bars[code])
		}
		r.places = append(r.places, r.unread[code])
	}
}
