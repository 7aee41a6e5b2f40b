package dropoff

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/gamma/market"
)

// datedBars finds one firm's bar of any date at once. It copies no prices, and takes two bits a date.
type datedBars struct {
	bars  []market.Bar // in order of date
	first market.Date  // of the first page
	pages []datePage
}

const datesPerPage = 64

// datePage says which of 64 successive dates have a bar.
type datePage struct {
	has   uint64 // a bit for each date, the earliest lowest
	start int    // the position of its first bar
}

// newDatedBars indexes the bars from the calendar's first day to its last.
func newDatedBars(bars []market.Bar, calendar market.Calendar) datedBars {
	if len(calendar) == 0 {
		return datedBars{}
	}
	first := calendar[0].Date
	last := calendar[len(calendar)-1].Date
	d := datedBars{bars: inOrderOfDate(bars), first: first, pages: make([]datePage, (last-first)/datesPerPage+1)}
	for i, bar := range d.bars {
		if bar.Date < first || bar.Date > last {
			continue
		}
		page, bit := d.place(bar.Date)
		if page.has == 0 {
			page.start = i
		}
		page.has |= bit
	}
	return d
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

func (d *datedBars) place(date market.Date) (page *datePage, bit uint64) {
	days := uint(date - d.first)
	return &d.pages[days/datesPerPage], 1 << (days % datesPerPage)
}

// on returns the prices of a date within the calendar. Each is NaN if it is unknown, or there was no trade.
func (d *datedBars) on(date market.Date) dayPrices {
	prices := dayPrices{open: math.NaN(), close: math.NaN()}
	page, bit := d.place(date)
	if page.has&bit == 0 {
		return prices
	}
	earlier := bits.OnesCount64(page.has & (bit - 1))
	bar := &d.bars[page.start+earlier]
	if !hasTrade(bar) {
		return prices
	}
	prices.close = bar.Close
	if bar.Open > 0 {
		prices.open = bar.Open
	}
	return prices
}

type dayPrices struct{ open, close float64 }

func (d dayPrices) at(price ExPrice) float64 {
	if price == Open {
		return d.open
	}
	return d.close
}
