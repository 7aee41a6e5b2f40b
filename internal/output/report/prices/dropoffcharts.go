package prices

import (
	"fmt"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/market"
)

// thin keeps at most n evenly spaced items, the first and last among them, to bound the page's size.
func thin[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	kept := make([]T, n)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/(n-1)]
	}
	return kept
}

// region is an estimate of a and θ, with the edge of its joint 95% region.
type region struct {
	name     string
	a, theta float64
	edge     []dropoff.Point
}

// drawRegions gives each region a series. The axes hold a = 1, θ = 0, and any other values of a.
func drawRegions(title string, regions []region, as ...float64) *chart.Chart {
	as = append(as, 1)
	thetas := []float64{0}
	edges := make([][]chart.Point, len(regions))
	for i, own := range regions {
		for _, p := range append(slices.Clone(own.edge), own.edge[0]) {
			edges[i] = append(edges[i], chart.At(p.A, p.Theta))
			as = append(as, p.A)
			thetas = append(thetas, p.Theta)
		}
	}
	x := chart.Fit("a, the value of a dollar of cash", as...)
	y := chart.Fit("θ, the value of a dollar of credit", thetas...)
	c := chart.New(title, x, y, chart.Margin, 220)
	for i, own := range regions {
		c.Area(chart.Series(i), edges[i]...)
		c.Line(chart.Series(i), edges[i]...)
		c.Dots(chart.Series(i), 3.5, 1, chart.Named(own.name, own.a, own.theta))
	}
	return c
}

func regionChart(d *sections.Dropoff) []doc.Figure {
	if len(d.Region) == 0 || whyUntested(d) != "" {
		return nil
	}
	own := region{a: d.A.Value, theta: d.Theta.Value, edge: d.Region}
	k := market.CreditPerDollar(d.TaxRate)
	c := drawRegions("The values of a and θ that fit the data", []region{own}, 1-k*d.Theta.Value)
	if k > 0 { // a + kθ = 1, cut to the chart
		low := max(c.Y.Min, (1-c.X.Max)/k)
		high := min(c.Y.Max, (1-c.X.Min)/k)
		c.Line(1, chart.At(1-k*low, low), chart.At(1-k*high, high))
	}
	c.Key(0, "estimate and joint 95% region", true, true)
	c.Key(1, "a fully franked dollar is worth one dollar", false, true)
	return []doc.Figure{{
		Chart: c,
		Caption: "The data are consistent with any pair of values in the shaded region. Fully franked dividends reveal " +
			"the combined value of cash and credit, but not how it divides between them.",
	}}
}

func scatterChart(r *study.Result) doc.Figure {
	events := dropoff.Kept(r.Ledger)
	spec := r.Settings.Spec()
	if spec.DaysBefore > 0 {
		events, _ = r.Events().At(spec, events) // as for the main fit
	}
	events = slices.DeleteFunc(events, func(e dropoff.Event) bool { return math.IsNaN(spec.Drop(e)) })
	events = thin(events, 4000)
	fall := func(e dropoff.Event) float64 { return spec.Drop(e) / e.CumPrice }
	var yields, falls []float64
	groups := map[dropoff.FrankingGroup][]chart.Point{}
	for _, e := range events {
		yields = append(yields, e.Yield())
		falls = append(falls, fall(e))
		groups[e.Group()] = append(groups[e.Group()], chart.Named(e.Code+" "+e.ExDate.String(), e.Yield(), fall(e)))
	}
	slices.Sort(yields)
	slices.Sort(falls)
	tail := len(events) / 200
	measure := "Fall in price: " + words.Window(spec)
	if spec.DaysBefore > 0 {
		measure += ", from " + words.Counted(spec.DaysBefore, "day") + " before"
	}
	c := chart.New(
		"The fall in price against the size of the dividend",
		chart.FitScaled("Dividend, as a share of the price", 100, "%", 0, yields[len(yields)-1-tail]),
		chart.FitScaled(measure, 100, "%", 0, falls[tail], falls[len(falls)-1-tail]),
		chart.Margin,
		220,
	)
	for i, group := range []dropoff.FrankingGroup{dropoff.FullyFranked, dropoff.Unfranked, dropoff.PartlyFranked} {
		c.Dots(chart.Series(i), 1.6, 0.45, groups[group]...)
		c.Key(chart.Series(i), string(group), true, i < 2 && !spec.Controls.Firm)
	}
	for i, slope := range []*dropoff.Estimate{r.Dropoff.Package, r.Dropoff.A} {
		if slope != nil && slope.Value > 0 && !spec.Controls.Firm {
			end := min(c.X.Max, c.Y.Max/slope.Value)
			c.Line(chart.Series(i), chart.At(0, 0), chart.At(end, end*slope.Value))
		}
	}
	outside := 0
	for _, e := range events {
		if e.Yield() > c.X.Max || fall(e) < c.Y.Min || fall(e) > c.Y.Max {
			outside++
		}
	}
	caption := "The lines are the fitted slopes for fully franked and unfranked dividends. θ comes from the gap between them."
	switch d := r.Dropoff; {
	case d.Theta == nil:
		caption = "Every dividend is franked alike, so there is one slope, and no θ."
	case d.Controls.Firm:
		caption = "Each firm has a slope of its own, so no line is drawn."
	case d.Package.Value <= 0 || d.A.Value <= 0:
		caption = "θ comes from the gap between the slopes for fully franked and unfranked dividends. A slope below zero is not drawn."
	}
	if outside > 0 {
		caption += fmt.Sprintf(" The chart's range leaves out %d of %s.", outside, words.Counted(len(events), "dividend"))
	}
	return doc.Figure{Chart: c, Caption: caption}
}
