package evidence

import (
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// CapList is market caps as a study needs them, with their origins encoded compactly.
type CapList struct {
	caps []market.Cap
	rowOrder
}

// NewCapList packs the caps of some records, one after another.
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
			l.add(step{batches: v.Batch - last.Batch, lines: v.Line - last.Line})
			last = v.Origin
		}
	}
	return l
}

// Renumber gives a number to the batch of a list whose rows have none.
func (l *CapList) Renumber(batch int) { l.first.Batch = batch }

// UseCaps makes the lists, each of one batch, the set's caps.
func (s *Set) UseCaps(lists []*CapList) {
	if len(lists) == 1 && lists[0].rows > 0 { // so none is superseded
		s.packed = lists[0]
		return
	}
	for _, l := range lists {
		s.Caps = append(s.Caps, l.all()...)
	}
	s.PackCaps()
}

// PackCaps takes the caps out of Records, so that a study of the set does not hold them twice. It does
// nothing if some are superseded.
func (s *Set) PackCaps() {
	if len(s.Caps) == 0 || len(s.Records.InForce(MarketCaps).Caps) < len(s.Caps) {
		return
	}
	s.packed = NewCapList(&s.Records)
	s.Caps = nil
}

func (l *CapList) all() []Value {
	rows := make([]Value, 0, len(l.caps))
	at := l.first
	for t := l.rowOrder; t.rows > 0; {
		r := t.takeRun()
		for range r.rows {
			at.Batch += r.batches
			at.Line += r.lines
			rows = append(rows, Value{Origin: at, Cap: l.caps[len(rows)]})
		}
	}
	return rows
}

// Traced returns the set with all its rows in Records, each with its batch and line. That includes the rows that
// [Set.UsePrices] and [Set.PackCaps] hold compactly.
func (s *Set) Traced() *Set { return s.unpacked(Prices).unpacked(MarketCaps) }

// unpacked returns the set with every row of one kind in its Records.
func (s *Set) unpacked(kind Kind) *Set {
	whole := *s
	switch {
	case kind == Prices && s.loaded != nil:
		whole.Prices = s.loaded.all()
		whole.loaded = nil
	case kind == MarketCaps && s.packed != nil:
		whole.Caps = s.packed.all()
		whole.packed = nil
	default:
		return s
	}
	return &whole
}

// InForce is [Records.InForce], with any rows that are held outside Records.
func (s *Set) InForce(kind Kind) *Records { return s.unpacked(kind).Records.InForce(kind) }

// Frame is [Records.Frame], with any rows that are held outside Records. Those can only be read.
func (s *Set) Frame(kind Kind) frame.Frame {
	if kind == Prices && s.loaded != nil {
		return s.loaded.frame()
	}
	return s.unpacked(kind).Records.Frame(kind)
}
