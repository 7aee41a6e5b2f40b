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
	"example.com/gamma/regress"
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
	if len(d.Region) == 0 || WhyUntested(d) != "" {
		return nil
	}
	own := region{a: d.A.Value, theta: d.Theta.Value, edge: d.Region}
	k := market.CreditPerDollar(d.TaxRate)
	c := drawRegions("a and θ together", []region{own}, 1-k*d.Theta.Value)
	if k > 0 { // a + kθ = 1, cut to the chart
		low := max(c.Y.Min, (1-c.X.Max)/k)
		high := min(c.Y.Max, (1-c.X.Min)/k)
		c.Line(1, chart.At(1-k*low, low), chart.At(1-k*high, high))
	}
	c.Key(0, "estimate and joint 95% region", true, true)
	c.Key(1, "package = 1", false, true)
	return []doc.Figure{{
		Chart: c,
		Caption: "The data are consistent with any pair in the region. The more dividends are fully franked, " +
			"the better they fix the package, and the worse its split between cash and credit.",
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
		"Drop against yield",
		chart.FitScaled("Dividend, as a share of the cum price", 100, "%", 0, yields[len(yields)-1-tail]),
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
	lines := "The lines have the slopes of the package and of a; θ comes from the gap between them."
	switch d := r.Dropoff; {
	case d.Theta == nil:
		lines = "Every dividend is franked alike, so there is one slope, and no θ."
	case d.Controls.Firm:
		lines = "Within firms each firm has a slope of its own, so no line is drawn."
	case d.Package.Value <= 0 || d.A.Value <= 0:
		lines = "θ comes from the gap between the slopes of the package and of a; only a slope above zero is drawn."
	}
	drawn := fmt.Sprintf(" Of %s drawn, %d lie off the chart.", words.Counted(len(events), "event"), outside)
	return doc.Figure{Chart: c, Caption: lines + drawn}
}

func yearChart(d *sections.Dropoff) []doc.Figure {
	i := slices.IndexFunc(d.Periods, func(c dropoff.Comparison) bool { return c.Name == dropoff.ByYear(nil).Name })
	if i < 0 || d.Theta == nil || WhyUntested(d) != "" {
		return nil
	}
	var years, values []float64
	var parts []*dropoff.Estimate
	for _, p := range d.Periods[i].Parts {
		if year, err := market.ParseIncomeYear(p.Label); err == nil && p.Theta != nil && p.Converged {
			years = append(years, float64(year+1))
			parts = append(parts, p.Theta)
			values = append(values, p.Theta.Value, chart.OrNaN(p.Theta.Low), chart.OrNaN(p.Theta.High))
		}
	}
	if len(years) < 2 {
		return nil
	}
	c := chart.New(
		"θ over time",
		chart.Years("Financial year ending June", years),
		chart.Fit("θ", append(values, d.Theta.Value)...),
		chart.Margin,
		180,
	)
	c.Line(chart.Neutral, chart.At(c.X.Min, d.Theta.Value), chart.At(c.X.Max, d.Theta.Value))
	for i, e := range parts {
		c.Upright(0, 3, "", years[i], e.Low, e.High)
		c.Dots(0, 3.5, 1, chart.At(years[i], e.Value))
	}
	c.Key(0, "one year, with its 95% interval", true, false)
	c.Key(chart.Neutral, "whole sample", false, true)
	caption := "A single year has fewer events that separate θ from a than the whole sample has."
	if test := d.Periods[i].Equal; test != nil {
		caption += " The test that θ is the same in every year gives p = " + doc.Probability.Format(test.P) + "."
	}
	return []doc.Figure{{Chart: c, Caption: caption}}
}

func removalChart(in *dropoff.InfluenceResult) doc.Figure {
	values := []float64{in.Theta - 0.05, in.Theta + 0.05}
	for _, removal := range slices.Concat(in.Removals, in.Pairs) {
		values = append(values, removal.Theta)
	}
	steps := chart.Fit("Steps", 0, float64(max(5, len(in.Removals), len(in.Pairs))))
	c := chart.New("θ as influential events are removed", steps, chart.Fit("θ", values...), chart.Margin, 180)
	draw := func(s chart.Series, name string, path []dropoff.Removal) {
		points := []chart.Point{chart.At(0, in.Theta)}
		for step, removal := range path {
			points = append(points, chart.At(float64(step+1), removal.Theta))
		}
		c.Line(s, points...)
		c.Key(s, name, false, true)
	}
	draw(0, "one event a step", in.Removals)
	draw(1, "one from each side a step", in.Pairs)
	return doc.Figure{
		Chart:   c,
		Caption: "The model is refitted after each step. A path that drifts means that θ rests on few events.",
	}
}

func mainPlacebos(r *study.Result) []dropoff.PlaceboResult {
	return nearest(r.Placebo, func(p dropoff.PlaceboResult) dropoff.Spec { return p.Spec }, r.Settings.Spec())
}

func placeboChart(r *study.Result) []doc.Figure {
	var estimators []regress.Estimator
	var byModel [5][]chart.Point
	errors := []float64{0}
	results := mainPlacebos(r)
	for _, p := range results {
		if !slices.Contains(estimators, p.Estimator) {
			estimators = append(estimators, p.Estimator)
		}
		if p.Theta != nil {
			x := float64(slices.Index(estimators, p.Estimator)) + 0.14*(float64(p.Model)-2.5)
			byModel[p.Model] = append(
				byModel[p.Model],
				chart.Named(fmt.Sprintf("%s, model %d", words.For(p.Estimator), p.Model), x, p.Theta.RMSE),
			)
			errors = append(errors, p.Theta.RMSE)
		}
	}
	if len(errors) == 1 {
		return nil
	}
	x := chart.Axis{Label: "Estimator", Min: -0.5, Max: float64(len(estimators)) - 0.5}
	for i, e := range estimators {
		x.Ticks = append(x.Ticks, chart.Tick{At: float64(i), Label: words.For(e)})
	}
	c := chart.New(
		"Placebo error by estimator",
		x,
		chart.Fit("Root mean square error of θ", errors...),
		chart.Margin,
		180,
	)
	for model, points := range byModel {
		if points != nil {
			c.Dots(chart.Series(model-1), 4, 1, points...)
			c.Key(chart.Series(model-1), fmt.Sprint("model ", model), true, false)
		}
	}
	return []doc.Figure{
		{
			Chart: c,
			Caption: "How far θ strays from its true value of zero on days when nothing went ex, with " +
				otherChoices(results[0].Spec) + ". Lower is better.",
		},
	}
}
