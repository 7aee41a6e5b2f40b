// Package simulate makes a share market in which a and θ are known.
package simulate

import (
	"errors"
	"math"
	"math/rand/v2"
	"time"

	"example.com/gamma/market"
)

// Settings describe a market.
type Settings struct {
	A     float64 `json:"a"`
	Theta float64 `json:"theta"`
	Firms int     `json:"firms"`
	Years int     `json:"years"` // of dividends; one more year of prices comes first, for volatility
	Seed  uint64  `json:"seed"`
	// OwnIndex makes the index the firms' own cap-weighted price index, with an accumulation index
	// beside it, and puts part of each day's market move overnight.
	OwnIndex bool `json:"own_index,omitempty"`
}

// Default is a market about the size of the ASX 300.
func Default() Settings { return Settings{A: 0.9, Theta: 0.4, Firms: 300, Years: 6, Seed: 1} }

// Validate reports a setting that is out of range.
func (s Settings) Validate() error {
	switch {
	case !(s.A >= 0 && s.A <= 2) || !(s.Theta >= 0 && s.Theta <= 2):
		return errors.New("a and theta must be 0 to 2")
	case s.Firms < 1 || s.Firms > 10000:
		return errors.New("firms must be 1 to 10,000")
	case s.Years < 1 || s.Years > 50:
		return errors.New("years must be 1 to 50")
	}
	return nil
}

const firstYear market.IncomeYear = 2008

// Each part of a simulation has its own stream of random numbers, so that adding one part does not change another.
const (
	pricesStream    = 0
	overnightStream = 1
	futuresStream   = 2
	accountsStream  = 0x616363
)

// Market returns the market that the settings describe. On an ex-day the price becomes
// (Pcum − a·D − θ·FC)·(1 + market return), plus that day's noise.
func Market(s Settings) market.Data {
	const (
		dailyDrift      = 0.0002
		dailyVolatility = 0.009
	)
	random := rand.New(rand.NewPCG(s.Seed, pricesStream))
	data := market.Data{Prices: map[string][]market.Bar{}}
	level := 5000.0
	for d := firstYear.Start(); d <= (firstYear + market.IncomeYear(s.Years)).End(); d++ {
		if !d.IsWeekend() {
			level *= 1 + dailyDrift + dailyVolatility*fatTailed(random)
			data.Index = append(data.Index, market.Level{Date: d, Close: math.Round(level*10) / 10})
		}
	}
	totals := newMarketTotals(s, market.Calendar(data.Index))
	for i := range s.Firms {
		f := newFirm(i, random)
		f.trade(&data, s, f.exDates(s.Years), totals)
	}
	if s.OwnIndex {
		data.Index, data.Accumulation = totals.levels(data.Index)
	}
	return data
}

// fatTailed is Student's t on 4 degrees of freedom with unit variance, cut off at 8 deviations.
func fatTailed(random *rand.Rand) float64 {
	for {
		t := random.NormFloat64() / math.Sqrt(random.ExpFloat64()+random.ExpFloat64())
		if math.Abs(t) < 8 {
			return t
		}
	}
}

type firm struct {
	random        *rand.Rand
	code          string
	price         float64 // at the start
	shares        float64
	volatility    float64 // daily
	beta          float64
	yield         float64 // of each half-yearly dividend
	noTradeChance float64 // on any one day
	frankingPct   float64
}

// newFirm draws a firm. Larger firms have higher prices, lower volatility and fewer days with no trade. About 70% of
// firms frank fully, 12% partly, and the rest not at all.
func newFirm(i int, random *rand.Rand) *firm {
	size := random.NormFloat64()
	f := &firm{
		random: random,
		// Four letters starting with Z, so that no code is mistaken for a real company's three.
		code:          string([]byte{'Z', byte('A' + i/676), byte('A' + i/26%26), byte('A' + i%26)}),
		price:         5 * math.Exp(0.5*size+0.6*random.NormFloat64()),
		volatility:    min(0.03, 0.016*math.Exp(-0.15*size+0.25*random.NormFloat64())),
		beta:          1 + 0.25*random.NormFloat64(),
		yield:         0.02 * math.Exp(0.4*random.NormFloat64()),
		noTradeChance: 0.25 / (1 + math.Exp(2*size+3)),
	}
	f.shares = 1.5e9 * math.Exp(1.3*size) / f.price
	// Multiples of the golden ratio fill 0 to 1 evenly, so the mix is right at any number of firms.
	_, u := math.Modf(float64(i) * math.Phi)
	switch {
	case u < 0.70:
		f.frankingPct = 100
	case u < 0.82:
		f.frankingPct = float64(10 * (2 + random.IntN(7))) // 20% to 80%
	}
	return f
}

// exDates cluster in the two reporting seasons, and on Mondays.
func (f *firm) exDates(years int) map[market.Date]bool {
	dates := map[market.Date]bool{}
	offset := f.random.IntN(35)
	if f.random.Float64() < 0.15 { // a firm whose financial year does not end in June
		offset += 70
	}
	for half := range 2 * years {
		d := market.NewDate(int(firstYear)+1, time.August+time.Month(6*half), 15+offset+f.random.IntN(5))
		mustBeMonday := f.random.Float64() < 0.4
		for d.IsWeekend() || (mustBeMonday && d.Time().Weekday() != time.Monday) {
			d++
		}
		dates[d] = true
	}
	return dates
}

// trade simulates the firm day by day, and adds its dividends, prices and market caps to data.
func (f *firm) trade(data *market.Data, s Settings, exDates map[market.Date]bool, totals *marketTotals) {
	calendar := market.Calendar(data.Index)
	bars := make([]market.Bar, 0, len(calendar))
	price := f.price
	for day := 1; day < len(calendar); day++ {
		date := calendar[day].Date
		indexReturn := calendar.Return(day)
		noise := price * ((f.beta-1)*indexReturn + f.volatility*fatTailed(f.random))
		totals.days[day].capBefore += price * f.shares
		if exDates[date] {
			unrounded := price * f.yield * math.Exp(0.15*f.random.NormFloat64())
			cash := max(0.0025, math.Round(unrounded*400)/400) // in quarters of a cent
			d := market.Dividend{
				Code:         f.code,
				ExDate:       date,
				Cash:         cash,
				FrankingPct:  f.frankingPct,
				SecurityType: market.Ordinary,
			}
			data.Dividends = append(data.Dividends, d)
			totals.days[day].cashPaid += cash * f.shares
			price -= s.A*d.Cash + s.Theta*d.Credit()
		} else {
			price *= 1 + 0.0003*math.Log(f.price/price) // a slight pull that keeps prices in range over decades
		}
		open := price*(1+totals.days[day].overnight) + 0.3*noise
		price = max(0.01, price*(1+indexReturn)+noise)
		totals.days[day].capAfter += price * f.shares
		if f.random.Float64() >= f.noTradeChance {
			bars = append(bars, market.Bar{Date: date, Traded: true, Open: toTick(open), Close: toTick(price)})
		}
		if day%5 == 3 { // weekly
			data.Caps = append(data.Caps, market.Cap{Code: f.code, Date: date, Value: math.Round(price * f.shares)})
		}
	}
	data.Prices[f.code] = bars
}

// toTick rounds to the ASX's price steps: 0.1c under 10c, 0.5c under $2, then 1c.
func toTick(price float64) float64 {
	perDollar := 100.0
	if price < 0.10 {
		perDollar = 1000
	} else if price < 2 {
		perDollar = 200
	}
	return max(1, math.Round(price*perDollar)) / perDollar
}
