package datacheck

import (
	"slices"

	"example.com/gamma/market"
)

// firmSpans are periods of dates, by firm.
type firmSpans map[string][]span

// everyFirm is the code of the periods that apply to all firms.
const everyFirm = ""

// span is a period that includes both its ends.
type span struct{ from, to market.Date }

// add appends a period to a firm's list, or extends the last one if the new period starts within it.
func (r firmSpans) add(code string, from, to market.Date) {
	spans := r[code]
	if last := len(spans) - 1; last >= 0 && from >= spans[last].from && from <= spans[last].to+1 {
		spans[last].to = max(spans[last].to, to)
		return
	}
	r[code] = append(spans, span{from: from, to: to})
}

// overlaps reports whether any of a firm's periods has a date between from and to.
func (r firmSpans) overlaps(code string, from, to market.Date) bool {
	has := func(s span) bool { return s.from <= to && s.to >= from }
	return slices.ContainsFunc(r[code], has) || slices.ContainsFunc(r[everyFirm], has)
}
