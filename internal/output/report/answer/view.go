package answer

import (
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
)

// view is a range of γ with the lines behind it. Its Range is nil where it has none.
type view struct {
	*gamma.Range
	lines []gamma.Estimate
}

// viewOf returns one view of θ, or with no name all the lines.
func viewOf(g *gamma.Result, name gamma.View) view {
	v := view{Range: g.Overall}
	switch name {
	case gamma.MarketValue:
		v.Range = g.MarketValue
	case gamma.Utilisation:
		v.Range = g.Utilisation
	}
	for _, l := range g.Lines {
		if name == "" || l.Theta.View == name {
			v.lines = append(v.lines, l)
		}
	}
	return v
}

// setsFToOne is false for an F that was measured, even as 1.
func setsFToOne(l gamma.Estimate) bool { return l.Distribution.ID == gamma.FullDistribution().ID }

func (v view) takesFullDistribution() bool {
	return !slices.ContainsFunc(v.lines, func(l gamma.Estimate) bool { return !setsFToOne(l) })
}

// restsOnFewFirms reports whether the θ of any line is from a thin fit of r.
func (v view) restsOnFewFirms(r *study.Result) bool {
	figures := r.Figures()
	return slices.ContainsFunc(v.lines, func(l gamma.Estimate) bool {
		id := figures[l.Theta.ID].Identification
		return id != nil && prices.HasFewFirms(*id)
	})
}

// hasThetasBelow reports whether each of its values of θ is below each of another view's.
func (v view) hasThetasBelow(other view) bool {
	for _, own := range v.lines {
		if slices.ContainsFunc(other.lines, func(l gamma.Estimate) bool { return l.Theta.Value <= own.Theta.Value }) {
			return false
		}
	}
	return true
}

func (v view) hasImpossibleTheta() bool {
	return slices.ContainsFunc(v.lines, func(l gamma.Estimate) bool { return !isPossible(l.Theta.Value) })
}

func (v view) hasEveryInterval() bool {
	return !slices.ContainsFunc(v.lines, func(l gamma.Estimate) bool { return l.Low == nil })
}

// intervalMeanings says what each kind of interval measures. Only the first is sampling error.
var intervalMeanings = []struct{ interval, meaning string }{
	{interval: "95% interval", meaning: "sampling error"},
	{interval: "range over quarters", meaning: "the range of ownership over quarters"},
	{interval: "quoted range", meaning: "the quoted ranges"},
}

// intervals names the kinds of interval that the lines have, or is "".
func (v view) intervals() string {
	var meanings []string
	for _, kind := range intervalMeanings {
		hasKind := func(l gamma.Estimate) bool {
			return l.Theta.Interval == kind.interval || l.Distribution.Interval == kind.interval
		}
		if slices.ContainsFunc(v.lines, hasKind) {
			meanings = append(meanings, kind.meaning)
		}
	}
	return words.Listed(meanings)
}

// withIntervals is what must stand beside a range wherever it is shown.
func (v view) withIntervals() string {
	switch {
	case v.OuterLow == nil:
		return "with no bound on its sampling error"
	case v.intervals() == "":
		return "with no measure of its error"
	case words.Between(*v.OuterLow, *v.OuterHigh) == words.Span(v.Range):
		return "no wider with " + v.intervals()
	}
	return words.Between(*v.OuterLow, *v.OuterHigh) + " with " + v.intervals()
}

// added is a sentence, after a space, on what some mark of a chart adds to the range. It is "" for nothing.
func (v view) added(mark string) string {
	if v.OuterLow == nil || v.intervals() == "" {
		return ""
	}
	return " " + mark + " adds " + v.intervals() + "."
}

// ShadeRange shades a range of γ, and more lightly what its intervals add.
func ShadeRange(c *chart.Chart, r *gamma.Range) {
	within := func(v float64) float64 { return max(c.X.Min, min(c.X.Max, v)) }
	c.Band(chart.Neutral, within(r.Low), within(r.High))
	if r.OuterLow != nil {
		c.Band(chart.Neutral, within(*r.OuterLow), within(*r.OuterHigh))
	}
}

// LighterShading is a sentence, after a space, on what the lighter shading adds, if anything.
func LighterShading(g *gamma.Result) string { return viewOf(g, "").added("The lighter") }
