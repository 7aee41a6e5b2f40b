package datacheck

import (
	"slices"

	"example.com/gamma/market"
)

// checkWeekends finds prices and index levels that are dated on a Saturday or Sunday.
func (c *checker) checkWeekends() {
	var all []market.Date
	affected := firmSpans{}
	inDoubt := firmSpans{}
	for _, code := range c.codes {
		var dates []market.Date
		for _, bar := range c.data.Prices[code] {
			if bar.Date.IsWeekend() {
				dates = append(dates, bar.Date)
			}
		}
		c.addWeekends(affected, inDoubt, code, dates)
		all = append(all, dates...)
	}
	var ofIndex []market.Date
	for _, level := range c.calendar {
		if level.Date.IsWeekend() {
			ofIndex = append(ofIndex, level.Date)
		}
	}
	c.addWeekends(affected, inDoubt, everyFirm, ofIndex)
	all = append(all, ofIndex...)
	if len(all) == 0 {
		return
	}
	c.add(WeekendBars, "", 0, "%d prices or index levels are dated on a weekend, the first on %s",
		len(all), slices.Min(all))
	c.limitToDividends(affected)
	c.last().suspectDays = inDoubt
}

// addWeekends records what one series' weekend dates put in doubt: the ex-dates in affected, and the days of wrong or
// missing daily returns in inDoubt. Many weekend dates suggest that the dates around them are wrong too. An isolated
// one affects only a drop across that weekend, or a drop that lacks the price of the day before or after it.
func (c *checker) addWeekends(affected, inDoubt firmSpans, code string, dates []market.Date) {
	const (
		maxIsolated = 4
		week        = 6 // days on either side
	)
	for _, d := range dates {
		if len(dates) > maxIsolated {
			affected.add(code, d-week, d+week)
			inDoubt.add(code, d-week, d+week)
			continue
		}
		before := c.tradingDay(d, -1)
		after := c.tradingDay(d+1, 0)
		from := d
		if c.lacksBar(code, before) {
			from = before
		}
		to := after
		if c.lacksBar(code, after) {
			to = c.tradingDay(after, 1)
		}
		affected.add(code, from, to)
		if code == everyFirm || from != d || to != after { // otherwise no calculation reads the stray price
			inDoubt.add(code, from, to)
		}
	}
}

func (c *checker) lacksBar(code string, d market.Date) bool {
	isOnDay := func(b market.Bar) bool { return b.Date == d }
	return code != everyFirm && !slices.ContainsFunc(c.data.Prices[code], isOnDay)
}
