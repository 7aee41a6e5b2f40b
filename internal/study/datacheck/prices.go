package datacheck

import (
	"math"
	"slices"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// volatilityWindowDays is the most trading days by which an ex-date can follow a return, and still use it in its
// volatility.
const volatilityWindowDays = 255

// lastExDateAffected returns the last ex-date that a split between two trades can affect. If a day with no trade lies
// between them, the jump enters no estimate of volatility. The split then affects only the dividends that would be
// excluded as near a capital change.
func (c *checker) lastExDateAffected(before, after market.Date) market.Date {
	const nearCapitalChange = 5 // trading days
	if c.method.Rules().ConfineFindings && c.tradingDay(after, -1) > before {
		return c.tradingDay(after, nearCapitalChange)
	}
	return c.tradingDay(after, volatilityWindowDays)
}

// checkPriceJumps finds a dividend payer's price moving by a round multiple, with no capital change to explain it.
func (c *checker) checkPriceJumps() {
	const (
		minFactor  = 1.8
		longestGap = 21 // days between the two trades
		nearChange = 7  // days between a trade and a recorded capital change
	)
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
	for _, code := range c.codes {
		if !payers[code] && len(payers) > 0 {
			continue
		}
		bars := c.traded(code)
		for i := 1; i < len(bars); i++ {
			before := bars[i-1]
			after := bars[i]
			factor := jumpFactor(before, after)
			if factor < minFactor || after.Date-before.Date > longestGap {
				continue
			}
			isNear := func(d market.Date) bool { return d >= before.Date-nearChange && d <= after.Date+nearChange }
			if slices.ContainsFunc(changes[code], isNear) {
				continue
			}
			jump := firmSpans{code: {{from: before.Date + 1, to: after.Date}}}
			dividend := paid[market.Notice{Code: code, Date: after.Date}]
			isAboutHundredfold := factor > 75 && factor < 133
			switch {
			case isAboutHundredfold:
				c.add(CentsForDollars, code, after.Date,
					"the price went from $%.4g to $%.4g: a change of unit, or a 100-for-1 split",
					before.Close, after.Close)
				c.setPeriod(after.Date, c.tradingDay(after.Date, volatilityWindowDays))
				c.last().scope = inPrices | inWindows | inPeers
				c.last().suspectDays = jump
			case looksLikeSplit(bars, i, dividend):
				c.add(LikelySplit, code, after.Date,
					"the price went from $%.4g to $%.4g and stayed there, a factor of about %.0f",
					before.Close, after.Close, factor)
				c.setPeriod(after.Date, c.lastExDateAffected(before.Date, after.Date))
				c.last().suspectDays = jump
			}
		}
	}
}

// jumpFactor is the ratio of the higher of two closes to the lower.
func jumpFactor(before, after market.Bar) float64 {
	ratio := after.Close / before.Close
	return max(ratio, 1/ratio)
}

// looksLikeSplit reports whether the move into bars[i] is by about a whole factor, lasts, and is not due to a dividend.
func looksLikeSplit(bars []market.Bar, i int, dividend float64) bool {
	const (
		factorTolerance = 0.08 // relative to the nearest whole number
		levelTolerance  = 0.2  // in logs, between the jump and the lasting change of level
		levelTrades     = 5    // on either side
		minPrice        = 0.20 // dollars; a cheaper share can double in a few ticks
	)
	before := bars[i-1]
	after := bars[i]
	factor := jumpFactor(before, after)
	levelRatio := medianClose(bars[i:min(len(bars), i+levelTrades)]) / medianClose(bars[max(0, i-levelTrades):i])

	isWholeFactor := math.Abs(factor/math.Round(factor)-1) < factorTolerance
	lasts := math.Abs(math.Log(levelRatio/(after.Close/before.Close))) < levelTolerance
	isDividendSmall := dividend < before.Close/4
	return isWholeFactor && lasts && isDividendSmall && max(before.Close, after.Close) >= minPrice
}

func medianClose(bars []market.Bar) float64 {
	closes := make([]float64, len(bars))
	for i, bar := range bars {
		closes[i] = bar.Close
	}
	return lists.Median(closes)
}

// traded returns a firm's bars on the days that it traded. They must not be changed.
func (c *checker) traded(code string) []market.Bar {
	bars := c.data.Prices[code]
	hasNoTrade := func(b market.Bar) bool { return !b.Traded }
	if !slices.ContainsFunc(bars, hasNoTrade) {
		return bars
	}
	return slices.DeleteFunc(slices.Clone(bars), hasNoTrade)
}
