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

// profile is the typical fall, as a share of the dividend, on days −1, 0 and +1.
type profile struct{ ratio, se [3]float64 }

// dropRatio is the LAD slope of ΔP/P on D/P, which is a weighted median, with its standard error.
func dropRatio(events []dropoff.Event) (ratio, se float64) {
	const fewest = 20
	if len(events) < fewest {
		return math.NaN(), math.NaN()
	}
	ratios, yields := make([]float64, len(events)), make([]float64, len(events))
	for i, e := range events {
		ratios[i], yields[i] = e.Drop()/e.Dividend, e.Yield()
	}
	stat.SortWeighted(ratios, yields)
	ratio = stat.Quantile(0.5, stat.Empirical, ratios, yields)
	squares := 0.0
	for i, yield := range yields {
		ratios[i], squares = math.Abs(ratios[i]-ratio)*yield, squares+yield*yield
	}
	return ratio, math.Sqrt(math.Pi/2) * middle.Median(ratios) / 0.6745 / math.Sqrt(squares)
}

func (c *checker) profile(events []dropoff.Event) (p profile) {
	for i := range p.ratio {
		p.ratio[i], p.se[i] = dropRatio(slices.DeleteFunc(c.panel.Shift(events, i-1), func(e dropoff.Event) bool {
			return e.Yield() < 0.005 || e.Yield() > 0.10
		}))
	}
	return p
}

// verdict names the fault, or is empty. A sound market falls by about the dividend, on day 0 only.
func (p profile) verdict() (Kind, string) {
	const sure, aDrop = 3, 0.4 // standard errors; share of the dividend
	for i, when := range []string{0: "early", 2: "late"} {
		if i != 1 && p.ratio[i]-sure*p.se[i] > aDrop/2 && p.ratio[i] > aDrop && !(p.ratio[1] > p.ratio[i]) {
			return MisdatedPrices, "prices look dated a day " + when
		}
	}
	if p.ratio[1] < aDrop && p.ratio[1]+sure*p.se[1] < 0.6 {
		return AdjustedPrices, "prices look already adjusted for dividends"
	}
	return "", ""
}

// dropTiming looks at the whole sample, then at daylight saving apart, then at each year.
func (c *checker) dropTiming() {
	events := slices.DeleteFunc(slices.Clone(c.events), func(e dropoff.Event) bool { return e.SecurityType != market.Ordinary })
	report := func(where string, p profile) bool {
		kind, fault := p.verdict()
		if kind != "" {
			c.add(kind, "", 0, "%s%s: the typical fall is %.2f of the dividend on the day before the ex-date, %.2f on it and %.2f on the day after",
				fault, where, p.ratio[0], p.ratio[1], p.ratio[2])
		}
		return kind != ""
	}
	var seasons [2][]dropoff.Event
	for _, e := range events {
		if e.ExDate.Time().In(sydney.Zone()).IsDST() {
			seasons[0] = append(seasons[0], e)
		} else {
			seasons[1] = append(seasons[1], e)
		}
	}
	summer, winter := c.profile(seasons[0]), c.profile(seasons[1])
	sound := func(p profile) bool { kind, _ := p.verdict(); return kind == "" && p.ratio[1] > 0.6 }
	if sound(winter) && report(" in daylight saving only", summer) || sound(summer) && report(" outside daylight saving only", winter) {
		return
	}
	years := dropoff.ByYear(events).Parts
	if !slices.ContainsFunc(years, func(year dropoff.Part) bool { return sound(c.profile(year.Events)) }) && report("", c.profile(events)) {
		return
	}
	for _, year := range years {
		report(" in "+year.Label, c.profile(year.Events))
	}
}
