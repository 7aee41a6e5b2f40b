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

// fall is the typical fall on one day, as a share of the dividend, with its standard error.
type fall struct{ ratio, se float64 }

// profile is the falls on the day before the ex-date, on it, and on the day after.
type profile struct{ before, on, after fall }

// drop is one dividend's ΔP/D and D/P.
type drop struct{ ratio, yield float64 }

func dropOf(e *dropoff.Event) drop { return drop{ratio: e.Drop() / e.Dividend, yield: e.Yield()} }

// dropRatio is the LAD slope of ΔP/P on D/P, which is a weighted median, with its standard error.
func dropRatio(drops []drop) (ratio, se float64) {
	const fewest = 20
	if len(drops) < fewest {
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
	squares := 0.0
	for i, yield := range yields {
		ratios[i] = math.Abs(ratios[i]-ratio) * yield
		squares += yield * yield
	}
	return ratio, math.Sqrt(math.Pi/2) * lists.Median(ratios) / 0.6745 / math.Sqrt(squares)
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

func (c *checker) shiftedDrop(e dropoff.Event, days int) *drop {
	shifted := c.panel.Shift([]dropoff.Event{e}, days)
	if len(shifted) == 0 || shifted[0].Yield() < 0.005 || shifted[0].Yield() > 0.10 {
		return nil
	}
	return new(dropOf(&shifted[0]))
}

func profileOf(timings []timing) profile {
	typical := func(day func(timing) *drop) (f fall) {
		drops := make([]drop, 0, len(timings))
		for _, t := range timings {
			if d := day(t); d != nil {
				drops = append(drops, *d)
			}
		}
		f.ratio, f.se = dropRatio(drops)
		return f
	}
	return profile{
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

// verdict names the fault, or is empty. A sound market falls by about the dividend, on day 0 only.
func (p profile) verdict() (Kind, string) {
	const sure, aDrop = 3, 0.4 // standard errors; share of the dividend
	isTheDrop := func(f fall) bool {
		return f.ratio-sure*f.se > aDrop/2 && f.ratio > aDrop && !(p.on.ratio > f.ratio)
	}
	switch {
	case isTheDrop(p.before):
		return MisdatedPrices, "prices look dated a day early"
	case isTheDrop(p.after):
		return MisdatedPrices, "prices look dated a day late"
	case p.on.ratio < aDrop && p.on.ratio+sure*p.on.se < 0.6:
		return AdjustedPrices, "prices look already adjusted for dividends"
	}
	return "", ""
}

// dropTiming looks at the whole sample, then at daylight saving apart, then at each year.
func (c *checker) dropTiming() {
	timings := c.timings()
	report := func(where string, p profile) bool {
		kind, fault := p.verdict()
		if kind != "" {
			c.add(kind, "", 0, "%s%s: the typical fall is %.2f of the dividend on the day "+
				"before the ex-date, %.2f on it and %.2f on the day after",
				fault, where, p.before.ratio, p.on.ratio, p.after.ratio)
		}
		return kind != ""
	}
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
	sound := func(p profile) bool {
		kind, _ := p.verdict()
		return kind == "" && p.on.ratio > 0.6
	}
	if sound(winter) && report(" in daylight saving only", summer) {
		c.limitTo(exDatesOf(inSummer))
		return
	}
	if sound(summer) && report(" outside daylight saving only", winter) {
		c.limitTo(exDatesOf(inWinter))
		return
	}
	years := lists.GroupBy(timings, func(t timing) market.IncomeYear { return t.exDate.IncomeYear() })
	profiles := make([]profile, len(years))
	for i, year := range years {
		profiles[i] = profileOf(year)
	}
	if !slices.ContainsFunc(profiles, sound) && report("", profileOf(timings)) {
		return
	}
	for i, year := range years {
		if report(" in "+year[0].exDate.IncomeYear().String(), profiles[i]) {
			c.setPeriod(year[0].exDate, year[len(year)-1].exDate)
		}
	}
}
