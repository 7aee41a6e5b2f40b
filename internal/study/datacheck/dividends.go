package datacheck

import (
	"math"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// Few real dividends lie outside these shares of the price; a hundredfold error nearly always does.
const (
	lowestYield  = 0.001
	highestYield = 0.30
)

func (c *checker) yields() (yields []float64) {
	for _, e := range c.events {
		if e.CumPrice > 0 {
			yields = append(yields, e.Yield())
		}
	}
	return yields
}

// checkUnitOfWholeMarket adds a finding, and returns true, if all dividends or all prices appear to be in cents.
func (c *checker) checkUnitOfWholeMarket() bool {
	typical := lists.Median(c.yields())
	switch {
	case typical > highestYield:
		c.add(CentsForDollars, "", 0, "the median dividend is %.0f%% of the price: dividends look to be in cents",
			100*typical)
	case typical > 0 && typical < lowestYield:
		c.add(CentsForDollars, "", 0, "the median dividend is %.3f%% of the price: prices look to be in cents",
			100*typical)
	default:
		return false
	}
	return true
}

// checkDividendUnits finds single dividends, and whole firms, that are out by a factor of 100.
func (c *checker) checkDividendUnits() {
	byCode := map[string][]float64{}
	for _, e := range c.events {
		if e.CumPrice > 0 && e.SecurityType == market.Ordinary {
			byCode[e.Code] = append(byCode[e.Code], e.Yield())
		}
		priceBarelyFell := e.Drop() < e.Dividend/4
		if e.Yield() > highestYield && priceBarelyFell {
			c.add(CentsForDollars, e.Code, e.ExDate,
				"the price only went from $%.4g to $%.4g, so a dividend of $%.4g may be in cents, or misdated",
				e.CumPrice, e.ExPrice, e.Dividend)
			c.last().scope = inDividends
		}
	}
	for _, code := range c.codes {
		if typical := lists.Median(byCode[code]); len(byCode[code]) > 1 && typical < lowestYield {
			c.add(CentsForDollars, code, 0, "its median dividend is %.3f%% of its price: the prices may be in cents",
				100*typical)
		}
	}
}

// checkLargeFalls finds a fall that neither the dividend, its credit nor ordinary noise can explain.
func (c *checker) checkLargeFalls() {
	const (
		minMultiple = 3    // of the dividend and its credit
		minExcess   = 0.15 // the rest of the fall, as a share of the price
		minSigmas   = 10   // that excess, in daily standard deviations
	)
	for _, e := range c.events {
		excess := (e.Drop() - e.Dividend - e.Credit) / e.CumPrice
		isLarge := e.Drop() > minMultiple*(e.Dividend+e.Credit) && excess > minExcess
		isNoise := excess < minSigmas*e.Volatility // false if the volatility is unknown
		if isLarge && !isNoise && !e.NearCapitalChange {
			c.add(LargeFall, e.Code, e.ExDate, "the price fell from $%.4g to $%.4g, %.0f times the dividend of $%.4g",
				e.CumPrice, e.ExPrice, e.Drop()/e.Dividend, e.Dividend)
			nextDay := c.tradingDay(e.ExDate, 1) // a wrong close enters two daily returns
			c.last().suspectDays = firmSpans{e.Code: {{from: e.ExDate, to: nextDay}}}
		}
	}
}

// checkRepeatedListings finds two dividends of one firm that are close in both date and amount.
func (c *checker) checkRepeatedListings() {
	const (
		maxDaysApart  = 10
		maxDifference = 0.02 // as a share of the earlier amount
	)
	previous := map[string]dropoff.Event{}
	for _, e := range c.events {
		p, hasPrevious := previous[e.Code]
		if hasPrevious && e.ExDate-p.ExDate <= maxDaysApart && math.Abs(e.Dividend/p.Dividend-1) < maxDifference {
			c.add(RepeatedListing, e.Code, p.ExDate, "a dividend of $%.4g is listed again under %s",
				p.Dividend, e.ExDate)
			c.last().Other = e.ExDate
		}
		previous[e.Code] = e
	}
}
