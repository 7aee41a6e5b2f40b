package datacheck

import (
	"cmp"
	"math"
	"slices"

	"example.com/gamma/market"
)

// padding finds closes that were carried forward over days with no trade. A share that trades every
// day seldom closes at one price for long, and one that does not has gaps.
func (c *checker) padding() {
	const manyFirms = 20 // beyond which it is the source's fault, and not a firm's
	payers := map[string]bool{}
	for _, e := range c.events {
		payers[e.Code] = true
	}
	before := len(c.findings)
	for _, code := range c.codes {
		bars := c.traded(code)
		if !payers[code] || !c.hasEveryDay(bars) {
			continue
		}
		if s, longest := repeatedStretch(bars); s.closes > 0 {
			c.add(PaddedPrices, code, 0,
				"it has a trade on every day, yet from %s to %s its close often does not move, "+
					"once for %d days, so its prices look padded",
				s.from, s.to, longest)
			c.setPeriod(s.from, c.tradingDay(s.to, 1))
		}
	}
	if firms := len(c.findings) - before; firms > manyFirms {
		padded := firmSpans{}
		for _, f := range c.findings[before:] {
			padded.add(f.Code, f.From, f.To)
		}
		c.findings = c.findings[:before]
		c.add(PaddedPrices, "", 0, "%d securities have a trade on every day, yet long runs of one close, "+
			"so the prices look padded over days with no trade", firms)
		c.limitTo(padded)
	}
}

func (c *checker) hasEveryDay(bars []market.Bar) bool {
	if len(bars) == 0 {
		return false
	}
	first, _ := c.calendar.Day(bars[0].Date)
	last, _ := c.calendar.Day(bars[len(bars)-1].Date)
	return len(bars) >= last-first-2 // a source may lack a day or two for everyone
}

// repeatedStretch joins the quarters in which the close stands still far more than trading explains.
// The fewer price steps a share moves by, the more often it does so by chance.
func repeatedStretch(bars []market.Bar) (s stretch, longest int) {
	const quarter, longRun, wideSteps = 60, 20, 4
	for block := range slices.Chunk(bars, quarter) {
		still := 0
		run := 1
		longestRun := 1
		steps := 0.0
		for i := 1; i < len(block); i++ {
			before := block[i-1]
			bar := block[i]
			run++
			if bar.Close != before.Close || bar.Open != before.Open && bar.Open != bar.Close && bar.Open != 0 {
				run = 1
				steps += 1000 * math.Abs(bar.Close-before.Close) / float64(stepOf(bar.Close))
				continue
			}
			still++
			longestRun = max(longestRun, run)
		}
		moves := float64(len(block) - 1 - still)
		jumps := 5*still > 2*quarter && steps > wideSteps*moves
		if jumps || longestRun >= longRun && block[0].Close >= 0.5 {
			s.add(block, still)
			longest = max(longest, longestRun)
		}
	}
	return s, longest
}

// spacing finds financial years whose dates are further apart than holidays explain. Days that only
// the index lacks are an index_gap.
func (c *checker) spacing() {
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
	var sparse stretch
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
		if holidays := 6 + weekdays/25; missing > holidays {
			sparseYears.add(everyFirm, from, to)
			sparse = stretch{
				from:   cmp.Or(sparse.from, from),
				to:     to,
				closes: sparse.closes + weekdays,
				odd:    sparse.odd + missing,
			}
		}
	}
	if sparse.closes > 0 {
		c.add(NotDaily, "", 0, "from %s to %s the index and prices lack %d of %d weekdays, so the data are not daily, "+
			"and a drop can span several days", sparse.from, sparse.to, sparse.odd, sparse.closes)
		c.setPeriod(sparse.from, sparse.to)
		c.limitTo(sparseYears)
	}
}
