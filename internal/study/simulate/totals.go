package simulate

import (
	"math"
	"math/rand/v2"

	"example.com/gamma/market"
)

// composite adds the firms up, day by day.
type composite struct{ days []compositeDay }

type compositeDay struct {
	overnight           float64 // the market's return from the last close to the open
	before, after, paid float64 // all caps at the last close and at this one, and the cash that went ex
}

// newComposite draws overnight moves from a stream of their own, so that the closes are the same without them.
func newComposite(s Settings, calendar market.Calendar) *composite {
	c := &composite{days: make([]compositeDay, len(calendar))}
	random := rand.New(rand.NewPCG(s.Seed, 1))
	for day := 1; day < len(calendar) && s.OwnIndex; day++ {
		c.days[day].overnight = 0.5*calendar.Return(day) + 0.004*random.NormFloat64()
	}
	return c
}

// levels returns the price index and the accumulation index, on the dates of another.
func (c *composite) levels(dates []market.Level) (index, accumulation []market.Level) {
	price := 5000.0
	total := 30000.0
	for day, level := range dates {
		if d := c.days[day]; day > 0 {
			price *= d.after / d.before
			total *= (d.after + d.paid) / d.before
		}
		index = append(index, market.Level{Date: level.Date, Close: math.Round(100*price) / 100})
		accumulation = append(accumulation, market.Level{Date: level.Date, Close: math.Round(100*total) / 100})
	}
	return index, accumulation
}
