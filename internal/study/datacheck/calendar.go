package datacheck

import (
	"cmp"
	"maps"
	"slices"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// checkDailySpacing finds financial years that lack more weekdays than holidays explain. A day that only the index
// lacks does not count, since it is reported as an index_gap.
func (c *checker) checkDailySpacing() {
	if len(c.calendar) == 0 {
		return
	}
	first := c.calendar[0].Date
	last := c.calendar[len(c.calendar)-1].Date
	known := make([]bool, last-first+1)
	for _, level := range c.calendar {
		known[level.Date-first] = true
	}
	for _, f := range c.findings {
		if f.Check == IndexGap {
			known[f.Date-first] = true
		}
	}
	var sparse suspectPeriod
	sparseYears := firmSpans{}
	for year := first.IncomeYear(); year <= last.IncomeYear(); year++ {
		from := max(first, year.Start())
		to := min(last, year.End())
		weekdays := 0
		missing := 0
		for d := from; d <= to; d++ {
			if d.IsWeekend() {
				continue
			}
			weekdays++
			if !known[d-first] {
				missing++
			}
		}
		maxHolidays := 6 + weekdays/25 // 16 in a full year
		if missing > maxHolidays {
			sparseYears.add(everyFirm, from, to)
			sparse = suspectPeriod{
				from:    cmp.Or(sparse.from, from),
				to:      to,
				closes:  sparse.closes + weekdays,
				suspect: sparse.suspect + missing,
			}
		}
	}
	if sparse.closes > 0 {
		c.add(NotDaily, "", 0, "from %s to %s the index and prices lack %d of %d weekdays, so the data are not daily, "+
			"and a drop can span several days", sparse.from, sparse.to, sparse.suspect, sparse.closes)
		c.setPeriod(sparse.from, sparse.to)
		c.limitToDividends(sparseYears)
	}
}

// checkTradingDays compares the dates of the prices with the trading calendar. It finds trading days on which few
// securities have a price, and days of normal trading that the index lacks.
func (c *checker) checkTradingDays() {
	const (
		nearbyDays    = 10  // on either side
		minSecurities = 10  // for a count to mean anything
		thinShare     = 0.4 // of the usual count
	)
	traded := c.tradesByDate()
	dates := slices.Sorted(maps.Keys(traded))
	if len(dates) == 0 || len(c.calendar) == 0 {
		return
	}
	// usual is the median count of the nearby days that have any prices.
	usual := func(d market.Date) float64 {
		at, _ := slices.BinarySearch(dates, d)
		var counts []float64
		for _, near := range dates[max(0, at-nearbyDays):min(len(dates), at+nearbyDays+1)] {
			counts = append(counts, traded[near])
		}
		return lists.Median(counts)
	}
	isThin := func(day int) bool {
		d := c.calendar[day].Date
		isWithinPrices := d >= dates[0] && d <= dates[len(dates)-1]
		return isWithinPrices && usual(d) >= minSecurities && traded[d] < thinShare*usual(d)
	}
	for day := 0; day < len(c.calendar); day++ {
		if !isThin(day) {
			continue
		}
		first := c.calendar[day].Date
		for day+1 < len(c.calendar) && isThin(day+1) {
			day++
		}
		last := c.calendar[day].Date
		if last == first {
			c.add(ThinDay, "", first, "%.0f securities have a price, against the usual %.0f",
				traded[first], usual(first))
		} else {
			c.add(ThinDay, "", first, "few or no securities have a price from then until %s", last)
		}
		c.setPeriod(first, c.tradingDay(last, 1))
		c.last().onlyIfPriceMissing = c.method.Rules().ConfineFindings
	}
	for _, d := range dates {
		day, isInCalendar := c.calendar.Day(d)
		isGap := !isInCalendar && day > 0 && day < len(c.calendar) && !d.IsWeekend()
		if isGap && traded[d] >= usual(d)/2 {
			c.add(IndexGap, "", d, "%.0f securities traded, but the index has no level", traded[d])
			c.setPeriod(d, c.calendar[day].Date)
		}
	}
}

// tradesByDate counts the securities that traded on each date. It counts in a slice first, since a
// million updates of a map are slow.
func (c *checker) tradesByDate() map[market.Date]float64 {
	var ends []market.Date
	for _, bars := range c.data.Prices {
		if len(bars) > 0 {
			ends = append(ends, bars[0].Date, bars[len(bars)-1].Date)
		}
	}
	if ends == nil {
		return nil
	}
	first := slices.Min(ends)
	counts := make([]float64, slices.Max(ends)-first+1)
	for _, bars := range c.data.Prices {
		for _, bar := range bars {
			if bar.Traded {
				counts[bar.Date-first]++
			}
		}
	}
	byDate := map[market.Date]float64{}
	for days, count := range counts {
		if count > 0 {
			byDate[first+market.Date(days)] = count
		}
	}
	return byDate
}
