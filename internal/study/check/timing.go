package check

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/middle"
	"example.com/gamma/internal/support/sydney"
	"example.com/gamma/market"
)

// fall is the typical fall on one day, as a share of the dividend, with its standard error.
type fall struct{ ratio, se float64 }

// profile is the falls on the day before the ex-date, on it, and on the day after.
type profile struct{ before, on, after fall }

// dropRatio is the LAD slope of ΔP/P on D/P, which is a weighted median, with its standard error.
func dropRatio(events []dropoff.Event) (ratio, se float64) {
	const fewest = 20
	if len(events) < fewest {
		return math.NaN(), math.NaN()
	}
	ratios := make([]float64, len(events))
	yields := make([]float64, len(events))
	for i, e := range events {
		ratios[i] = e.Drop() / e.Dividend
		yields[i] = e.Yield()
	}
	stat.SortWeighted(ratios, yields)
	ratio = stat.Quantile(0.5, stat.Empirical, ratios, yields)
	squares := 0.0
	for i, yield := range yields {
		ratios[i] = math.Abs(ratios[i]-ratio) * yield
		squares += yield * yield
	}
	return ratio, math.Sqrt(math.Pi/2) * middle.Median(ratios) / 0.6745 / math.Sqrt(squares)
}

func (c *checker) profile(events []dropoff.Event) profile {
	after := func(days int) (f fall) {
		shifted := slices.DeleteFunc(c.panel.Shift(events, days), func(e dropoff.Event) bool {
			return e.Yield() < 0.005 || e.Yield() > 0.10
		})
		f.ratio, f.se = dropRatio(shifted)
		return f
	}
	return profile{before: after(-1), on: after(0), after: after(1)}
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
	events := slices.DeleteFunc(slices.Clone(c.events), func(e dropoff.Event) bool {
		return e.SecurityType != market.Ordinary
	})
	report := func(where string, p profile) bool {
		kind, fault := p.verdict()
		if kind != "" {
			c.add(kind, "", 0, "%s%s: the typical fall is %.2f of the dividend on the day "+
				"before the ex-date, %.2f on it and %.2f on the day after",
				fault, where, p.before.ratio, p.on.ratio, p.after.ratio)
		}
		return kind != ""
	}
	var inSummer, inWinter []dropoff.Event
	for _, e := range events {
		if e.ExDate.Time().In(sydney.Zone()).IsDST() {
			inSummer = append(inSummer, e)
		} else {
			inWinter = append(inWinter, e)
		}
	}
	summer := c.profile(inSummer)
	winter := c.profile(inWinter)
	sound := func(p profile) bool {
		kind, _ := p.verdict()
		return kind == "" && p.on.ratio > 0.6
	}
	if sound(winter) && report(" in daylight saving only", summer) {
		c.confining(exDatesOf(inSummer))
		return
	}
	if sound(summer) && report(" outside daylight saving only", winter) {
		c.confining(exDatesOf(inWinter))
		return
	}
	years := dropoff.ByYear(events).Parts
	profiles := make([]profile, len(years))
	for i, year := range years {
		profiles[i] = c.profile(year.Events)
	}
	if !slices.ContainsFunc(profiles, sound) && report("", c.profile(events)) {
		return
	}
	for i, year := range years {
		if report(" in "+year.Label, profiles[i]) {
			c.spanning(year.Events[0].ExDate, year.Events[len(year.Events)-1].ExDate)
		}
	}
}
