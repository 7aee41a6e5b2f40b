package evidence

import (
	"slices"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// packedCaps is market caps that are all in force, as a study needs them, with the trail of their origins.
type packedCaps struct {
	caps []market.Cap
	trail
}

// PackCaps takes the caps out of Records, so that a study of the set does not hold them twice. It does
// nothing if some are superseded.
func (s *Set) PackCaps() {
	if len(s.Caps) == 0 || len(s.Records.InForce(MarketCaps).Caps) < len(s.Caps) {
		return
	}
	packed := &packedCaps{caps: values(s.Caps, func(v Value) market.Cap { return v.Cap })}
	var last Origin
	for _, v := range s.Caps {
		packed.add(step{batches: v.Batch - last.Batch, lines: v.Line - last.Line})
		last = v.Origin
	}
	packed.caps = slices.Clip(packed.caps)
	s.packed = packed
	s.Caps = nil
}

func (p *packedCaps) all() []Value {
	rows := make([]Value, 0, len(p.caps))
	var at Origin
	for t := p.trail; t.rows > 0; {
		r := t.takeRun()
		for range r.rows {
			at.Batch += r.batches
			at.Line += r.lines
			rows = append(rows, Value{Origin: at, Cap: p.caps[len(rows)]})
		}
	}
	return rows
}

// Traced returns the set with every row in its Records, those of [Set.UsePrices] and [Set.PackCaps] too.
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
