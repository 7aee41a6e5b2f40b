package datacheck

import (
	"math"
	"slices"

	"example.com/gamma/market"
)

// checkPaddedPrices finds closes that were carried forward over days with no trade. A share that really trades every
// day seldom closes at one price for long, and a share that trades less often should have gaps.
func (c *checker) checkPaddedPrices() {
	const manyFirms = 20 // above this, one finding blames the source of the prices and not each firm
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
		if s, longest := unchangedClosePeriod(bars); s.closes > 0 {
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
		c.limitToDividends(padded)
	}
}

func (c *checker) hasEveryDay(bars []market.Bar) bool {
	if len(bars) == 0 {
		return false
	}
	first, _ := c.calendar.Day(bars[0].Date)
	last, _ := c.calendar.Day(bars[len(bars)-1].Date)
	const allowedGaps = 2 // a source may lack a day or two for all firms
	return len(bars) >= last-first-allowedGaps
}

// unchangedClosePeriod returns the period of the quarters in which the close is unchanged far more often than
// trading explains, and the longest run of one close in them. A share that moves by few ticks is often unchanged by
// chance, so frequent repeats count only where the other days' moves are large.
func unchangedClosePeriod(bars []market.Bar) (period suspectPeriod, longest int) {
	const (
		manyUnchanged = 24  // days: 40% of a quarter
		largeMove     = 4   // ticks, on average
		longRun       = 20  // days
		minPrice      = 0.5 // dollars; a cheaper share can really keep one price for long
	)
	for block := range slices.Chunk(bars, quarterDays) {
		unchanged := 0
		run := 1
		longestRun := 1
		ticksMoved := 0.0
		for i := 1; i < len(block); i++ {
			before := block[i-1]
			bar := block[i]
			hasNewOpen := bar.Open != 0 && bar.Open != before.Open && bar.Open != bar.Close
			if bar.Close != before.Close || hasNewOpen {
				run = 1
				ticksMoved += tenthsPerDollar * math.Abs(bar.Close-before.Close) / float64(tickSize(bar.Close))
				continue
			}
			run++
			unchanged++
			longestRun = max(longestRun, run)
		}
		moves := float64(len(block) - 1 - unchanged)
		repeatsThenJumps := unchanged > manyUnchanged && ticksMoved > largeMove*moves
		hasLongRun := longestRun >= longRun && block[0].Close >= minPrice
		if repeatsThenJumps || hasLongRun {
			period.add(block, unchanged)
			longest = max(longest, longestRun)
		}
	}
	return period, longest
}
