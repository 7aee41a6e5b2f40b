package answer

import (
	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/report/words"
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

// withIntervals is what must stand beside a range wherever it is shown.
func (v view) withIntervals() string {
	switch {
	case v.OuterLow == nil:
		return "with no bound on its sampling error"
	case intervalMeanings(v.lines) == "":
		return "with no measure of its error"
	case words.Between(*v.OuterLow, *v.OuterHigh) == words.Span(v.Range):
		return "no wider with " + intervalMeanings(v.lines)
	}
	return words.Between(*v.OuterLow, *v.OuterHigh) + " with " + intervalMeanings(v.lines)
}

// added is a sentence, after a space, on what some mark of a chart adds to the range. It is "" for nothing.
func (v view) added(mark string) string {
	if v.OuterLow == nil || intervalMeanings(v.lines) == "" {
		return ""
	}
	return " " + mark + " adds " + intervalMeanings(v.lines) + "."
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
