package dropoff

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/gamma/market"
)

const datesPerPage = 64

// paging divides the calendar into pages of successive dates. Each starts on a trading day, so that there are
// never more pages than days.
type paging struct {
	starts []market.Date
	places []datePlace // by trading day
}

type datePlace struct {
	page int
	bit  uint64
}

func newPaging(calendar market.Calendar) (p paging) {
	for _, level := range calendar {
		if p.starts == nil || level.Date-p.starts[len(p.starts)-1] >= datesPerPage {
			p.starts = append(p.starts, level.Date)
		}
		page := len(p.starts) - 1
		p.places = append(p.places, datePlace{page: page, bit: 1 << (level.Date - p.starts[page])})
	}
	return p
}

// datedBars finds one firm's bar of any trading day at once. It copies no prices, and takes two bits a date.
type datedBars struct {
	bars  []market.Bar // in order of date
	pages []datePage
}

// datePage says which of a page's dates have a bar.
type datePage struct {
	has   uint64 // a bit for each date, the earliest lowest
	first int    // the position of its first bar
}

func newDatedBars(bars []market.Bar, p paging) datedBars {
	bars = inOrderOfDate(bars)
	pages := make([]datePage, len(p.starts))
	next := 0
	for i, start := range p.starts {
		for next < len(bars) && bars[next].Date < start {
			next++
		}
		pages[i].first = next
		for ; next < len(bars) && bars[next].Date-start < datesPerPage; next++ {
			pages[i].has |= 1 << (bars[next].Date - start)
		}
	}
	return datedBars{bars: bars, pages: pages}
}

// inOrderOfDate returns one bar a date: the last that is given with a trade. It may return its argument.
func inOrderOfDate(bars []market.Bar) []market.Bar {
	for i := 1; i < len(bars); i++ {
		if bars[i].Date > bars[i-1].Date {
			continue
		}
		traded := slices.DeleteFunc(slices.Clone(bars), func(b market.Bar) bool { return !hasTrade(&b) })
		slices.Reverse(traded)
		slices.SortStableFunc(traded, func(a, b market.Bar) int { return cmp.Compare(a.Date, b.Date) })
		return slices.CompactFunc(traded, func(a, b market.Bar) bool { return a.Date == b.Date })
	}
	return bars
}

func hasTrade(bar *market.Bar) bool { return bar.Traded && bar.Close > 0 }

// find returns a day's bar, or nil.
func (d *datedBars) find(place datePlace) *market.Bar {
	page := d.pages[place.page]
	if page.has&place.bit == 0 {
		return nil
	}
	earlier := bits.OnesCount64(page.has & (place.bit - 1))
	return &d.bars[page.first+earlier]
}

// pricesOf returns a bar's prices. Each is NaN if it is unknown, or there was no trade or no bar.
func pricesOf(bar *market.Bar) dayPrices {
	prices := dayPrices{open: math.NaN(), close: math.NaN()}
	if bar == nil || !hasTrade(bar) {
		return prices
	}
	prices.close = bar.Close
	if bar.Open > 0 {
		prices.open = bar.Open
	}
	return prices
}

type dayPrices struct{ open, close float64 }
