package simulate

import (
	"math"
	"math/rand/v2"

	"example.com/gamma/market"
)

// marketTotals adds up all the firms on each day, to build an index from them.
type marketTotals struct{ days []dayTotals }

type dayTotals struct {
	overnight float64 // the market's return from the last close to the open
	capBefore float64 // the total market cap at the previous close
	capAfter  float64 // the total market cap at this close
	cashPaid  float64 // the dividends that went ex on this day
}

// newMarketTotals starts the totals, and draws the market's overnight returns if the settings ask for them.
func newMarketTotals(s Settings, calendar market.Calendar) *marketTotals {
	c := &marketTotals{days: make([]dayTotals, len(calendar))}
	random := rand.New(rand.NewPCG(s.Seed, overnightStream))
	for day := 1; day < len(calendar) && s.OwnIndex; day++ {
		c.days[day].overnight = 0.5*calendar.Return(day) + 0.004*random.NormFloat64()
	}
	return c
}

// levels returns the price index and the accumulation index, on the same dates as the given levels.
func (c *marketTotals) levels(dates []market.Level) (index, accumulation []market.Level) {
	price := 5000.0
	total := 30000.0
	for day, level := range dates {
		if d := c.days[day]; day > 0 {
			price *= d.capAfter / d.capBefore
			total *= (d.capAfter + d.cashPaid) / d.capBefore
		}
		index = append(index, market.Level{Date: level.Date, Close: math.Round(100*price) / 100})
		accumulation = append(accumulation, market.Level{Date: level.Date, Close: math.Round(100*total) / 100})
	}
	return index, accumulation
}
