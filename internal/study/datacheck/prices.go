package datacheck

import (
	"maps"
	"math"
	"slices"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// days compares the dates of the prices with the trading calendar.
func (c *checker) days() {
	traded := c.tradesByDate()
	dates := slices.Sorted(maps.Keys(traded))
	if len(dates) == 0 || len(c.calendar) == 0 {
		return
	}
	// usual is the median count of the 21 nearest days that have any prices.
	usual := func(d market.Date) float64 {
		at, _ := slices.BinarySearch(dates, d)
		var counts []float64
		for _, near := range dates[max(0, at-10):min(len(dates), at+11)] {
			counts = append(counts, traded[near])
		}
		return lists.Median(counts)
	}
	const enough = 10 // securities, for a count to mean anything
	thin := func(day int) bool {
		d := c.calendar[day].Date
		return d >= dates[0] && d <= dates[len(dates)-1] && usual(d) >= enough && traded[d] < 0.4*usual(d)
	}
	for day := 0; day < len(c.calendar); day++ {
		if !thin(day) {
			continue
		}
		first := c.calendar[day].Date
		for day+1 < len(c.calendar) && thin(day+1) {
			day++
		}
		if last := c.calendar[day].Date; last == first {
			c.add(ThinDay, "", first, "%.0f securities have a price, against the usual %.0f",
				traded[first], usual(first))
		} else {
			c.add(ThinDay, "", first, "few or no securities have a price from then until %s", last)
		}
		c.setPeriod(first, c.tradingDay(c.calendar[day].Date, 1))
		c.last().onlyIfLost = c.method.Rules().ConfineFindings
	}
	for _, d := range dates {
		day, ok := c.calendar.Day(d)
		if !ok && day > 0 && day < len(c.calendar) && !d.IsWeekend() && traded[d] >= usual(d)/2 {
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

// volatilityReach is how many trading days later an ex-date can be, and still have a return in its σ.
const volatilityReach = 255

// splitReach returns the last ex-date that a split between two trades can affect. Where a day with no trade
// lies between them, the move is in no σ, and the split concerns only the dividends that listing it would take out.
func (c *checker) splitReach(before, after market.Date) market.Date {
	const nearCapitalChange = 5 // trading days
	if c.method.Rules().ConfineFindings && c.tradingDay(after, -1) > before {
		return c.tradingDay(after, nearCapitalChange)
	}
	return c.tradingDay(after, volatilityReach)
}

// jumps finds a dividend payer's price moving by a round multiple, and staying there.
func (c *checker) jumps() {
	const settle, longestGap = 5, 21 // trades either side; days
	paid := map[market.Notice]float64{}
	changes := map[string][]market.Date{}
	payers := map[string]bool{}
	for _, e := range c.events {
		paid[market.Notice{Code: e.Code, Date: e.ExDate}] = e.Dividend
		payers[e.Code] = true
	}
	for _, n := range c.data.CapitalChanges {
		changes[n.Code] = append(changes[n.Code], n.Date)
	}
	level := func(bars []market.Bar) float64 {
		closes := make([]float64, len(bars))
		for i, bar := range bars {
			closes[i] = bar.Close
		}
		return lists.Median(closes)
	}
	for _, code := range c.codes {
		if !payers[code] && len(payers) > 0 {
			continue
		}
		bars := c.traded(code)
		for i := 1; i < len(bars); i++ {
			before := bars[i-1]
			after := bars[i]
			ratio := after.Close / before.Close
			factor := max(ratio, 1/ratio)
			if factor < 1.8 || after.Date-before.Date > longestGap ||
				slices.ContainsFunc(changes[code], func(d market.Date) bool {
					return d >= before.Date-7 && d <= after.Date+7
				}) {
				continue
			}
			lasting := level(bars[i:min(len(bars), i+settle)]) / level(bars[max(0, i-settle):i])
			jump := firmSpans{code: {{from: before.Date + 1, to: after.Date}}}
			switch cash := paid[market.Notice{Code: code, Date: after.Date}]; {
			case factor > 75 && factor < 133:
				c.add(CentsForDollars, code, after.Date,
					"the price went from $%.4g to $%.4g: a change of unit, or a 100-for-1 split",
					before.Close, after.Close)
				c.setPeriod(after.Date, c.tradingDay(after.Date, volatilityReach))
				c.last().damage = toPrices | toWindows | toPeers
				c.last().days = jump
			case math.Abs(factor/math.Round(factor)-1) < 0.08 && math.Abs(math.Log(lasting/ratio)) < 0.2 &&
				max(before.Close, after.Close) >= 0.20 && cash < before.Close/4:
				c.add(LikelySplit, code, after.Date,
					"the price went from $%.4g to $%.4g and stayed there, a factor of about %.0f",
					before.Close, after.Close, factor)
				c.setPeriod(after.Date, c.splitReach(before.Date, after.Date))
				c.last().days = jump
			}
		}
	}
}

// traded returns a firm's bars on the days that it traded. They must not be changed.
func (c *checker) traded(code string) []market.Bar {
	bars := c.data.Prices[code]
	isIdle := func(b market.Bar) bool { return !b.Traded }
	if !slices.ContainsFunc(bars, isIdle) {
		return bars
	}
	return slices.DeleteFunc(slices.Clone(bars), isIdle)
}
