package evidence

import (
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// CapList holds market caps in the form that a study uses, with their batch and line numbers run-length encoded.
type CapList struct {
	caps []market.Cap
	rowOrder
}

// NewCapList packs the market caps of the chunks, in order.
func NewCapList(chunks ...*Records) *CapList {
	rows := 0
	for _, chunk := range chunks {
		rows += len(chunk.Caps)
	}
	l := &CapList{caps: make([]market.Cap, 0, rows)}
	var last Origin
	for _, chunk := range chunks {
		for _, v := range chunk.Caps {
			l.caps = append(l.caps, v.Cap)
			l.add(rowDelta{batches: v.Batch - last.Batch, lines: v.Line - last.Line})
			last = v.Origin
		}
	}
	return l
}

// Renumber sets the batch number of a list that was read before it had one.
func (l *CapList) Renumber(batch int) { l.first.Batch = batch }

// UseCaps stores the lists as the set's market caps. Each list must be of one batch.
func (s *Set) UseCaps(lists []*CapList) {
	if len(lists) == 1 && lists[0].rows > 0 { // so none is superseded
		s.packedCaps = lists[0]
		return
	}
	for _, l := range lists {
		s.Caps = append(s.Caps, l.all()...)
	}
	s.PackCaps()
}

// PackCaps moves the market caps from Records to a [CapList], so that a study does not hold them in memory twice. It
// does nothing if any cap is superseded.
func (s *Set) PackCaps() {
	if len(s.Caps) == 0 || len(s.Records.InForce(MarketCaps).Caps) < len(s.Caps) {
		return
	}
	s.packedCaps = NewCapList(&s.Records)
	s.Caps = nil
}

func (l *CapList) all() []MarketCap {
	rows := make([]MarketCap, 0, len(l.caps))
	at := l.first
	for remaining := l.rowOrder; remaining.rows > 0; {
		r := remaining.takeRun()
		for range r.rows {
			at.Batch += r.batches
			at.Line += r.lines
			rows = append(rows, MarketCap{Origin: at, Cap: l.caps[len(rows)]})
		}
	}
	return rows
}

// WithAllRows returns the set with all its rows in Records, each with its batch and line. That includes the rows that
// [Set.UsePrices] and [Set.PackCaps] hold compactly.
func (s *Set) WithAllRows() *Set { return s.unpacked(Prices).unpacked(MarketCaps) }

// unpacked returns the set with every row of one kind in its Records.
func (s *Set) unpacked(kind Kind) *Set {
	expanded := *s
	switch {
	case kind == Prices && s.priceRows != nil:
		expanded.Prices = s.priceRows.all()
		expanded.priceRows = nil
	case kind == MarketCaps && s.packedCaps != nil:
		expanded.Caps = s.packedCaps.all()
		expanded.packedCaps = nil
	default:
		return s
	}
	return &expanded
}

// InForce is [Records.InForce], but includes the rows that are held compactly.
func (s *Set) InForce(kind Kind) *Records { return s.unpacked(kind).Records.InForce(kind) }

// Frame is [Records.Frame], but includes the rows that are held compactly. Those rows are read-only.
func (s *Set) Frame(kind Kind) frame.Frame {
	if kind == Prices && s.priceRows != nil {
		return s.priceRows.frame()
	}
	return s.unpacked(kind).Records.Frame(kind)
}
