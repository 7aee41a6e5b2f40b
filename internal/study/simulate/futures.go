package simulate

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gamma/futures"
	"example.com/gamma/market"
)

// Futures returns trades in one-cent calls on the market's first firms, and the interest rates that
// price them. A call is worth the share carried to expiry, less a × its dividends and θ × its credits.
// Each contract has an error of its own, and each trade another.
func Futures(m market.Data, s Settings) (trades []futures.Trade, rates []futures.Rate) {
	const (
		mostFirms   = 60
		strike      = 0.01 // dollars
		tradeChance = 0.04 // on any one day
	)
	random := rand.New(rand.NewPCG(s.Seed, futuresStream))
	rateOn := map[market.Date]float64{}
	for day, level := range m.Index {
		rate := math.Round(1e4*(0.04+0.01*math.Sin(float64(day)/300))) / 1e4 // a slow wave from 3% to 5%
		rateOn[level.Date] = rate
		rates = append(rates, futures.Rate{Date: level.Date, Value: rate})
	}
	paid := map[string][]market.Dividend{}
	for _, d := range m.Dividends {
		paid[d.Code] = append(paid[d.Code], d)
	}
	codes := slices.Sorted(maps.Keys(m.Prices))
	for _, code := range codes[:min(mostFirms, len(codes))] {
		var expiry market.Date
		var contractError float64
		for _, bar := range m.Prices[code] {
			if bar.Date >= expiry {
				expiry = (bar.Date + 1).Quarter().End()
				contractError = 0.001 * random.NormFloat64()
			}
			if random.Float64() >= tradeChance {
				continue
			}
			carry := func(from market.Date) float64 { return 1 + rateOn[bar.Date]*float64(expiry-from)/365 }
			price := bar.Close*(carry(bar.Date)+contractError+0.002*fatTailed(random)) - strike
			for _, d := range paid[code] {
				if d.ExDate > bar.Date && d.ExDate <= expiry {
					price -= s.A*d.Cash*carry(d.ExDate) + s.Theta*d.Credit()
				}
			}
			if price > 10*strike {
				trade := futures.Trade{
					Code:       code,
					Underlying: futures.Share,
					Date:       bar.Date,
					Expiry:     expiry,
					Strike:     strike,
					Spot:       bar.Close,
				}
				trade.Price = math.Round(1e4*price) / 1e4
				trades = append(trades, trade)
			}
		}
	}
	return trades, rates
}
