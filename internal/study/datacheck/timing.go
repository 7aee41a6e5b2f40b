package datacheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/market"
)

// typicalFall is the typical fall on one day, as a share of the dividend, with its standard error.
type typicalFall struct{ ratio, se float64 }

// dropProfile is the falls on the day before the ex-date, on it, and on the day after.
type dropProfile struct{ before, on, after typicalFall }

// drop is one dividend's ΔP/D and D/P.
type drop struct{ ratio, yield float64 }

func dropOf(e *dropoff.Event) drop { return drop{ratio: e.Drop() / e.Dividend, yield: e.Yield()} }

// dropRatio is the least absolute deviations slope of ΔP/P on D/P, which is the median of ΔP/D weighted by D/P. Its
// standard error is √(π/2)·σ/√Σ(D/P)², where σ is estimated from the median absolute residual.
func dropRatio(drops []drop) (ratio, se float64) {
	const minDrops = 20
	if len(drops) < minDrops {
		return math.NaN(), math.NaN()
	}
	ratios := make([]float64, len(drops))
	yields := make([]float64, len(drops))
	for i, d := range drops {
		ratios[i] = d.ratio
		yields[i] = d.yield
	}
	stat.SortWeighted(ratios, yields)
	ratio = stat.Quantile(0.5, stat.Empirical, ratios, yields)
	sumOfSquares := 0.0
	residuals := make([]float64, len(drops)) // absolute
	for i, yield := range yields {
		residuals[i] = math.Abs(ratios[i]-ratio) * yield
		sumOfSquares += yield * yield
	}
	const normalMAD = 0.6745 // the median absolute value of a standard normal variable
	return ratio, math.Sqrt(math.Pi/2) * lists.Median(residuals) / normalMAD / math.Sqrt(sumOfSquares)
}

// timing is a dividend's drops on the day before its ex-date, on it, and on the day after. Each is nil if unknown.
type timing struct {
	exDate            market.Date
	before, on, after *drop
}

// timings are those of the ordinary dividends, in order of ex-date.
func (c *checker) timings() (timings []timing) {
	for _, e := range c.events {
		if e.SecurityType != market.Ordinary {
			continue
		}
		timings = append(timings, timing{
			exDate: e.ExDate,
			before: c.shiftedDrop(e, -1),
			on:     c.shiftedDrop(e, 0),
			after:  c.shiftedDrop(e, 1),
		})
	}
	return timings
}

// shiftedDrop returns the drop that many trading days from the ex-date. It is nil if a price is missing or the yield is
// unusual.
func (c *checker) shiftedDrop(e dropoff.Event, days int) *drop {
	const (
		minYield = 0.005
		maxYield = 0.10
	)
	shifted := c.panel.Shift([]dropoff.Event{e}, days)
	if len(shifted) == 0 || shifted[0].Yield() < minYield || shifted[0].Yield() > maxYield {
		return nil
	}
	return new(dropOf(&shifted[0]))
}

func profileOf(timings []timing) dropProfile {
	typical := func(day func(timing) *drop) (f typicalFall) {
		drops := make([]drop, 0, len(timings))
		for _, t := range timings {
			if d := day(t); d != nil {
				drops = append(drops, *d)
			}
		}
		f.ratio, f.se = dropRatio(drops)
		return f
	}
	return dropProfile{
		before: typical(func(t timing) *drop { return t.before }),
		on:     typical(func(t timing) *drop { return t.on }),
		after:  typical(func(t timing) *drop { return t.after }),
	}
}

func exDatesOf(timings []timing) firmSpans {
	r := firmSpans{}
	for _, t := range timings {
		r.add(everyFirm, t.exDate, t.exDate)
	}
	return r
}

// soundDrop is the share of the dividend by which correct prices fall, at the least.
const soundDrop = 0.6

// diagnose names the fault that the profile shows, or returns "". With correct data, prices fall by about the dividend,
// and only on the ex-date.
func (p dropProfile) diagnose() (Kind, string) {
	const (
		sigmas  = 3   // standard errors
		minDrop = 0.4 // of the dividend, for a fall to count as the ex-dividend drop
	)
	isTheDrop := func(f typicalFall) bool {
		isSignificant := f.ratio-sigmas*f.se > minDrop/2
		exDateFallsMore := p.on.ratio > f.ratio // false if the ex-date's fall is unknown
		return f.ratio > minDrop && isSignificant && !exDateFallsMore
	}
	switch {
	case isTheDrop(p.before):
		return MisdatedPrices, "prices look dated a day early"
	case isTheDrop(p.after):
		return MisdatedPrices, "prices look dated a day late"
	case p.on.ratio < minDrop && p.on.ratio+sigmas*p.on.se < soundDrop:
		return AdjustedPrices, "prices look already adjusted for dividends"
	}
	return "", ""
}

// checkDropTiming checks that prices fall on the ex-date. It reports a fault that is confined to daylight saving or to
// the rest of the year; failing that, a fault in the whole sample; and failing that, a fault in each year.
func (c *checker) checkDropTiming() {
	timings := c.timings()
	var inSummer, inWinter []timing
	for _, t := range timings {
		if t.exDate.Time().In(evidence.SydneyTime()).IsDST() {
			inSummer = append(inSummer, t)
		} else {
			inWinter = append(inWinter, t)
		}
	}
	summer := profileOf(inSummer)
	winter := profileOf(inWinter)
	if winter.isSound() && summer.isFaulty() {
		c.addTimingFault(" in daylight saving only", summer)
		c.limitToDividends(exDatesOf(inSummer))
		return
	}
	if summer.isSound() && winter.isFaulty() {
		c.addTimingFault(" outside daylight saving only", winter)
		c.limitToDividends(exDatesOf(inWinter))
		return
	}
	years := lists.GroupBy(timings, func(t timing) market.IncomeYear { return t.exDate.IncomeYear() })
	profiles := make([]dropProfile, len(years))
	for i, year := range years {
		profiles[i] = profileOf(year)
	}
	if !slices.ContainsFunc(profiles, dropProfile.isSound) {
		if whole := profileOf(timings); whole.isFaulty() {
			c.addTimingFault("", whole)
			return
		}
	}
	for i, year := range years {
		if profiles[i].isFaulty() {
			c.addTimingFault(" in "+year[0].exDate.IncomeYear().String(), profiles[i])
			c.setPeriod(year[0].exDate, year[len(year)-1].exDate)
		}
	}
}

func (p dropProfile) isFaulty() bool {
	kind, _ := p.diagnose()
	return kind != ""
}

// isSound is stricter than having no fault: a profile from too few dividends is neither faulty nor sound.
func (p dropProfile) isSound() bool { return !p.isFaulty() && p.on.ratio > soundDrop }

func (c *checker) addTimingFault(when string, p dropProfile) {
	kind, fault := p.diagnose()
	c.add(kind, "", 0, "%s%s: the typical fall is %.2f of the dividend on the day "+
		"before the ex-date, %.2f on it and %.2f on the day after",
		fault, when, p.before.ratio, p.on.ratio, p.after.ratio)
}
