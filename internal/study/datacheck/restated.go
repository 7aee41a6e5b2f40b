package datacheck

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// restatements finds firms whose prices are not as they were traded. One is named for the first of
// these that it fails: its closes are off the ASX's price steps; they are all on far coarser steps; or
// its prices fall by far less, or more, of their dividends than other firms' do.
func (c *checker) restatements() {
	byFirm := map[string][]*dropoff.Event{}
	for i, e := range c.events {
		if e.CumPrice > 0 && e.ExPrice > 0 {
			byFirm[e.Code] = append(byFirm[e.Code], &c.events[i])
		}
	}
	codes := slices.Sorted(maps.Keys(byFirm))
	offSteps, stepsAreEvidence := c.offSteps(codes)
	drops := measureDrops(c.events)
	for _, code := range codes {
		bars := c.traded(code)
		s := offSteps[code]
		coarse, step := coarseStretch(bars)
		typical := drops.of(byFirm[code])
		ratio, sigmas := ownDrop(byFirm[code], typical)
		switch {
		case stepsAreEvidence && s.closes > 0:
			c.add(RestatedPrices, code, 0, "%.0f%% of its closes from %s to %s are off the ASX's price steps, "+
				"so they look adjusted for dividends or a split", 100*float64(s.odd)/float64(s.closes), s.from, s.to)
			c.setPeriod(s.from, c.tradingDay(s.to, 1))
		case stepsAreEvidence && coarse.closes > 0:
			c.add(RestatedPrices, code, 0, "its closes from %s to %s are all multiples of $%g, "+
				"so they look restated for a consolidation", coarse.from, coarse.to, step)
			c.setPeriod(coarse.from, c.tradingDay(coarse.to, 1))
		case sigmas > firmThreshold && (ratio < 0.65*typical || ratio > max(1.8, 1.7*typical)):
			c.add(RestatedPrices, code, 0,
				"its price typically falls by %.2f of its dividend, against %.2f for firms franked alike, "+
					"so its prices look adjusted, or on another basis than its dividends",
				ratio, typical)
		}
	}
}

// stretch is a run of one firm's closes, of which some are odd.
type stretch struct {
	from, to    market.Date
	closes, odd int
}

func (s *stretch) add(bars []market.Bar, odd int) {
	s.from = cmp.Or(s.from, bars[0].Date)
	s.to = bars[len(bars)-1].Date
	s.closes += len(bars)
	s.odd += odd
}

// stepOf returns the ASX's price step in tenths of a cent: 0.1c under 10c, 0.5c under $2, then 1c.
func stepOf(price float64) int {
	switch {
	case price < 0.10:
		return 1
	case price < 2:
		return 5
	}
	return 10
}

// tenths returns a price in tenths of a cent, and whether it is a whole number of them. It allows for
// a price that has been through a 32-bit float.
func tenths(price float64) (int, bool) {
	rounded := math.Round(1000 * price)
	return int(rounded), math.Abs(1000*price-rounded) <= 2e-7*rounded
}

// coarseStretch joins the half years in which many prices share a factor that the steps do not explain.
func coarseStretch(bars []market.Bar) (s stretch, step float64) {
	const halfYear, manyPrices = 120, 25
	for block := range slices.Chunk(bars, halfYear) {
		factor := 0
		for _, bar := range block {
			n, _ := tenths(bar.Close)
			for n != 0 { // Euclid's algorithm
				factor, n = n, factor%n
			}
			if factor <= 10 { // a cent, to which any source may have rounded
				break
			}
		}
		if factor <= 10 {
			continue
		}
		prices := map[float64]bool{}
		for _, bar := range block {
			prices[bar.Close] = true
		}
		if len(prices) >= manyPrices {
			s.add(block, len(block))
			step = float64(factor) / 1000
		}
	}
	return s, step
}

// firmThreshold is in standard errors. It is high because hundreds of firms are tested, with fat tails.
const firmThreshold = 5

func isInformative(e *dropoff.Event) bool {
	return e.SecurityType == market.Ordinary && e.Yield() >= 0.005 && e.Yield() <= 0.15 && e.Volatility > 0 &&
		e.ExPrice > 0 &&
		e.ExPrice != e.CumPrice // a price that has not moved may only be stale
}

// typicalDrops are the usual falls, as shares of the dividend: of all dividends, and by their franking.
type typicalDrops struct{ all, fullyFranked, others float64 }

func measureDrops(events []dropoff.Event) typicalDrops {
	var full, others []drop
	for _, e := range events {
		switch {
		case !isInformative(&e):
		case e.Group() == dropoff.FullyFranked:
			full = append(full, dropOf(&e))
		default:
			others = append(others, dropOf(&e))
		}
	}
	var drops typicalDrops
	drops.all, _ = dropRatio(slices.Concat(full, others))
	drops.fullyFranked, _ = dropRatio(full)
	drops.others, _ = dropRatio(others)
	return drops
}

// of returns the fall that is usual for a firm with such franking, or NaN where the whole market's looks wrong.
func (d typicalDrops) of(firm []*dropoff.Event) float64 {
	if d.all < 0.5 {
		return math.NaN()
	}
	typical := d.fullyFranked
	if slices.ContainsFunc(firm, func(e *dropoff.Event) bool { return e.Group() != dropoff.FullyFranked }) {
		typical = d.others
	}
	if math.IsNaN(typical) { // too few to tell apart
		return d.all
	}
	return typical
}

// ownDrop returns a firm's median fall as a share of its dividend, and how many standard errors it is
// from the typical one. The error is the larger of what its volatility and its own scatter imply.
func ownDrop(events []*dropoff.Event, typical float64) (ratio, sigmas float64) {
	const fewest = 6
	var ratios []float64
	precision := 0.0
	for _, e := range events {
		if isInformative(e) {
			ratios = append(ratios, e.Drop()/e.Dividend)
			precision += math.Pow(e.Yield()/e.Volatility, 2)
		}
	}
	if len(ratios) < fewest {
		return math.NaN(), 0
	}
	ratio = lists.Median(ratios)
	se := max(1/math.Sqrt(precision), stat.StdDev(ratios, nil)/math.Sqrt(float64(len(ratios))))
	// No adjustment makes prices rise, so a fall below zero is no more evidence of one than a fall of zero.
	return ratio, math.Abs(max(ratio, 0)-typical) / se
}
