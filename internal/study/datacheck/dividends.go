package datacheck

import (
	"math"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// Few real dividends lie outside these shares of the price; a hundredfold error nearly always does.
const lowestYield, highestYield = 0.001, 0.30

func (c *checker) yields(keep func(dropoff.Event) bool) (yields []float64) {
	for _, e := range c.events {
		if e.CumPrice > 0 && keep(e) {
			yields = append(yields, e.Yield())
		}
	}
	return yields
}

func (c *checker) wrongUnitThroughout() bool {
	switch typical := lists.Median(c.yields(func(dropoff.Event) bool { return true })); {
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

// dividendUnits finds single dividends, and whole firms, that are out by a factor of 100.
func (c *checker) dividendUnits() {
	byCode := map[string][]float64{}
	for _, e := range c.events {
		if e.CumPrice > 0 && e.SecurityType == market.Ordinary {
			byCode[e.Code] = append(byCode[e.Code], e.Yield())
		}
		if e.Yield() > highestYield && e.Drop() < e.Dividend/4 {
			c.add(CentsForDollars, e.Code, e.ExDate,
				"the price only went from $%.4g to $%.4g, so a dividend of $%.4g may be in cents, or misdated",
				e.CumPrice, e.ExPrice, e.Dividend)
			c.last().damage = toDividends
		}
	}
	for _, code := range c.codes {
		if typical := lists.Median(byCode[code]); len(byCode[code]) > 1 && typical < lowestYield {
			c.add(CentsForDollars, code, 0, "its median dividend is %.3f%% of its price: the prices may be in cents",
				100*typical)
		}
	}
}

// largeFalls finds a fall that neither the dividend, its credit nor ordinary noise can explain.
func (c *checker) largeFalls() {
	for _, e := range c.events {
		excess := (e.Drop() - e.Dividend - e.Credit) / e.CumPrice
		if e.Drop() > 3*(e.Dividend+e.Credit) && excess > 0.15 && !(excess < 10*e.Volatility) && !e.NearCapitalChange {
			c.add(LargeFall, e.Code, e.ExDate, "the price fell from $%.4g to $%.4g, %.0f times the dividend of $%.4g",
				e.CumPrice, e.ExPrice, e.Drop()/e.Dividend, e.Dividend)
			c.last().days = firmSpans{e.Code: {{from: e.ExDate, to: c.tradingDay(e.ExDate, 1)}}} // a wrong close enters two returns
		}
	}
}

func (c *checker) repeatedListings() {
	const days = 10
	previous := map[string]dropoff.Event{}
	for _, e := range c.events {
		if p, ok := previous[e.Code]; ok && e.ExDate-p.ExDate <= days && math.Abs(e.Dividend/p.Dividend-1) < 0.02 {
			c.add(RepeatedListing, e.Code, p.ExDate, "a dividend of $%.4g is listed again under %s",
				p.Dividend, e.ExDate)
			c.last().Other = e.ExDate
		}
		previous[e.Code] = e
	}
}
