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

// checkRestatedPrices finds firms whose prices are not as they were traded. It reports the first of these signs that a
// firm has:
//   - its closes are not multiples of the ASX's tick size (its price step);
//   - its closes are all multiples of a much larger step;
//   - its price falls by a much smaller or larger share of its dividend than other firms' prices do.
func (c *checker) checkRestatedPrices() {
	byFirm := map[string][]*dropoff.Event{}
	for i, e := range c.events {
		if e.CumPrice > 0 && e.ExPrice > 0 {
			byFirm[e.Code] = append(byFirm[e.Code], &c.events[i])
		}
	}
	codes := slices.Sorted(maps.Keys(byFirm))
	offTick, ticksAreEvidence := c.offTickPeriods(codes)
	drops := measureDrops(c.events)
	for _, code := range codes {
		bars := c.traded(code)
		s := offTick[code]
		coarse, step := coarseTickPeriod(bars)
		typical := drops.forFirm(byFirm[code])
		ratio, sigmas := firmDropRatio(byFirm[code], typical)
		fallsTooLittle := ratio < 0.65*typical
		fallsTooMuch := ratio > max(1.8, 1.7*typical)
		switch {
		case ticksAreEvidence && s.closes > 0:
			c.add(RestatedPrices, code, 0, "%.0f%% of its closes from %s to %s are off the ASX's price steps, "+
				"so they look adjusted for dividends or a split", 100*float64(s.suspect)/float64(s.closes), s.from, s.to)
			c.setPeriod(s.from, c.tradingDay(s.to, 1))
		case ticksAreEvidence && coarse.closes > 0:
			c.add(RestatedPrices, code, 0, "its closes from %s to %s are all multiples of $%g, "+
				"so they look restated for a consolidation", coarse.from, coarse.to, step)
			c.setPeriod(coarse.from, c.tradingDay(coarse.to, 1))
		case sigmas > minSigmas && (fallsTooLittle || fallsTooMuch):
			c.add(RestatedPrices, code, 0,
				"its price typically falls by %.2f of its dividend, against %.2f for firms franked alike, "+
					"so its prices look adjusted, or on another basis than its dividends",
				ratio, typical)
		}
	}
}

// suspectPeriod is a period of closes, some of which are suspect.
type suspectPeriod struct {
	from, to market.Date
	closes   int // all the closes that were examined
	suspect  int // those that are suspect
}

func (s *suspectPeriod) add(bars []market.Bar, suspect int) {
	s.from = cmp.Or(s.from, bars[0].Date)
	s.to = bars[len(bars)-1].Date
	s.closes += len(bars)
	s.suspect += suspect
}

const (
	tenthsPerDollar = 1000 // tenths of a cent
	tenthsPerCent   = 10
)

// tickSize returns the ASX's price step in tenths of a cent: 0.1c under 10c, 0.5c under $2, then 1c.
func tickSize(price float64) int {
	switch {
	case price < 0.10:
		return 1
	case price < 2:
		return 5
	}
	return 10
}

// inTenthsOfCents returns a price in tenths of a cent, and whether it is a whole number of them. It allows for
// a price that has been through a 32-bit float.
func inTenthsOfCents(price float64) (int, bool) {
	const float32Error = 2e-7 // relative
	rounded := math.Round(tenthsPerDollar * price)
	return int(rounded), math.Abs(tenthsPerDollar*price-rounded) <= float32Error*rounded
}

// coarseTickPeriod returns the period of the half years in which many different closes are all multiples of one step
// above a cent, and that step in dollars.
func coarseTickPeriod(bars []market.Bar) (s suspectPeriod, step float64) {
	const (
		halfYear   = 120 // trading days
		manyPrices = 25
	)
	for block := range slices.Chunk(bars, halfYear) {
		factor := 0
		for _, bar := range block {
			tenths, _ := inTenthsOfCents(bar.Close)
			factor = greatestCommonDivisor(factor, tenths)
			if factor <= tenthsPerCent { // any source may have rounded to a cent
				break
			}
		}
		if factor <= tenthsPerCent {
			continue
		}
		prices := map[float64]bool{}
		for _, bar := range block {
			prices[bar.Close] = true
		}
		if len(prices) >= manyPrices {
			s.add(block, len(block))
			step = float64(factor) / tenthsPerDollar
		}
	}
	return s, step
}

func greatestCommonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// minSigmas is how many standard errors a firm's drop ratio must be from the typical one. It is high because hundreds
// of firms are tested, and returns have fat tails.
const minSigmas = 5

// isInformative reports whether a dividend can show how far its firm's price falls.
func isInformative(e *dropoff.Event) bool {
	hasUsualYield := e.Yield() >= 0.005 && e.Yield() <= 0.15
	hasMoved := e.ExPrice > 0 && e.ExPrice != e.CumPrice // an unchanged price may just be stale
	return e.SecurityType == market.Ordinary && hasUsualYield && hasMoved && e.Volatility > 0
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

// forFirm returns the usual fall for a firm with the same franking. It is NaN if the whole market falls by under half
// its dividends, since the market is then no standard.
func (d typicalDrops) forFirm(firm []*dropoff.Event) float64 {
	if d.all < 0.5 {
		return math.NaN()
	}
	typical := d.fullyFranked
	if slices.ContainsFunc(firm, func(e *dropoff.Event) bool { return e.Group() != dropoff.FullyFranked }) {
		typical = d.others
	}
	if math.IsNaN(typical) { // too few dividends have that franking
		return d.all
	}
	return typical
}

// firmDropRatio returns a firm's median fall as a share of its dividend, and how many standard errors it is
// from the typical one. The error is the larger of what its volatility and its own scatter imply.
func firmDropRatio(events []*dropoff.Event, typical float64) (ratio, sigmas float64) {
	const minEvents = 6
	var ratios []float64
	precision := 0.0
	for _, e := range events {
		if isInformative(e) {
			ratios = append(ratios, e.Drop()/e.Dividend)
			precision += math.Pow(e.Yield()/e.Volatility, 2)
		}
	}
	if len(ratios) < minEvents {
		return math.NaN(), 0
	}
	ratio = lists.Median(ratios)
	se := max(1/math.Sqrt(precision), stat.StdDev(ratios, nil)/math.Sqrt(float64(len(ratios))))
	// No adjustment makes prices rise, so a fall below zero is no more evidence of one than a fall of zero.
	return ratio, math.Abs(max(ratio, 0)-typical) / se
}
