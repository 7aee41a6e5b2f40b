package datacheck

import (
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/market"
)

// reach is the ex-dates that a fault can affect, by firm.
type reach map[string][]span

// everyFirm is the code under which a reach has the ex-dates of all firms.
const everyFirm = ""

// span is inclusive.
type span struct{ from, to market.Date }

// add joins a span to the firm's last one, if it starts within that.
func (r reach) add(code string, from, to market.Date) {
	spans := r[code]
	if last := len(spans) - 1; last >= 0 && from >= spans[last].from && from <= spans[last].to+1 {
		spans[last].to = max(spans[last].to, to)
		return
	}
	r[code] = append(spans, span{from: from, to: to})
}

func (r reach) covers(e dropoff.Event) bool {
	has := func(s span) bool { return e.ExDate >= s.from && e.ExDate <= s.to }
	return slices.ContainsFunc(r[e.Code], has) || slices.ContainsFunc(r[everyFirm], has)
}
