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
func (f firmSpans) add(code string, from, to market.Date) {
	spans := f[code]
	if last := len(spans) - 1; last >= 0 && from >= spans[last].from && from <= spans[last].to+1 {
		spans[last].to = max(spans[last].to, to)
		return
	}
	f[code] = append(spans, span{from: from, to: to})
}

// overlaps reports whether any of a firm's periods has a date between from and to.
func (f firmSpans) overlaps(code string, from, to market.Date) bool {
	overlapsPeriod := func(s span) bool { return s.from <= to && s.to >= from }
	return slices.ContainsFunc(f[code], overlapsPeriod) || slices.ContainsFunc(f[everyFirm], overlapsPeriod)
}
