package worth

import (
	"cmp"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
)

const chartHeight = 160

// valueChart draws a value against γ from 0 to 1, with a dot for each choice of γ. valueAt is nil where it has none.
func valueChart(
	measure, subject string,
	valueAt func(valuation.Point) *float64,
	choices []valuation.Choice,
	main *gamma.Range,
	movesWithTheta bool,
) doc.Figure {
	var values []float64
	var curve, dots []chart.Point
	const steps = 20
	for step := range steps + 1 {
		p := valuation.Point{Gamma: float64(step) / steps}
		value := chart.OrNaN(valueAt(p))
		values = append(values, value)
		curve = append(curve, chart.At(p.Gamma, value))
	}
	for _, c := range choices {
		if value := valueAt(c.Point); value != nil {
			values = append(values, *value)
			dots = append(dots, chart.Named(c.Name, c.Gamma, *value))
		}
	}
	c := chart.New(measure+" against γ", chart.Fit("γ", 0, 1), dollarAxis(values), chart.Margin+6, chartHeight)
	shade(c, main)
	c.Line(0, curve...)
	c.Dots(1, 4, 1, dots...)
	caption := "How γ affects " + subject + ". " +
		"The marks are the rows of the table, and the shading is the range of the main evidence."
	if movesWithTheta {
		caption += " The line assumes the model's own F, so a γ that comes with another F may lie off it."
	}
	return doc.Figure{Chart: c, Caption: caption}
}

func dollarAxis(values []float64) chart.Axis {
	reaches := func(amount float64) bool {
		return slices.ContainsFunc(values, func(v float64) bool { return v >= amount })
	}
	switch {
	case reaches(1e7):
		return chart.FitScaled("$ million", 1e-6, "", values...)
	case reaches(1e4):
		return chart.FitScaled("$ thousand", 1e-3, "", values...)
	}
	return chart.Fit("$", values...)
}

func shade(c *chart.Chart, r *gamma.Range) {
	within := func(v float64) float64 { return max(c.X.Min, min(c.X.Max, v)) }
	c.Band(chart.Neutral, within(r.Low), within(r.High))
}

// waccCharts has the chart of a model's WACCs against γ, unless the model has no WACC.
func waccCharts(v valuation.ModelResult, main *gamma.Range) []doc.Figure {
	var rates []float64
	var vanilla, beforeTax []chart.Point
	for _, h := range v.Curve {
		if h.VanillaWACC == nil {
			return nil
		}
		rates = append(rates, *h.VanillaWACC, *h.BeforeTaxWACC)
		vanilla = append(vanilla, chart.At(h.Gamma, *h.VanillaWACC))
		beforeTax = append(beforeTax, chart.At(h.Gamma, *h.BeforeTaxWACC))
	}
	c := chart.New("WACC against γ", chart.Fit("γ", 0, 1), chart.FitScaled("WACC", 100, "%", rates...), chart.Margin+6, chartHeight)
	shade(c, main)
	c.Line(0, vanilla...)
	c.Key(0, "vanilla", false, true)
	c.Line(1, beforeTax...)
	c.Key(1, "before tax", false, true)
	const caption = "With a vanilla WACC, γ is counted in the cash flow, so the rate changes only through gearing and the cost of equity."
	return []doc.Figure{{Chart: c, Caption: caption}}
}

// namedCell is a cell with its column's heading.
type namedCell struct {
	heading string
	cell    doc.Cell
}

// slider has a row at each 0.01 of γ, and stops at each choice. It opens at the first choice, which is the decision
// if there is one. cellsAt is nil at a point that cannot be valued.
func slider(title string, choices []valuation.Choice, cellsAt func(valuation.Point) []namedCell) doc.Explorer {
	var points []valuation.Choice
	const steps = 100
	for step := range steps + 1 {
		g := float64(step) / steps
		if !slices.ContainsFunc(choices, func(c valuation.Choice) bool { return c.Gamma == g }) {
			points = append(points, valuation.Choice{Point: valuation.Point{Gamma: g}})
		}
	}
	points = append(points, choices...)
	slices.SortStableFunc(points, func(a, b valuation.Choice) int { return cmp.Compare(a.Gamma, b.Gamma) })
	e := doc.Explorer{Table: doc.NewTable("slider", title), Slider: true}
	for _, p := range points {
		cells := cellsAt(p.Point)
		if cells == nil {
			continue
		}
		if p.Name != "" {
			e.Stops = append(e.Stops, doc.Stop{Name: p.Name, Row: len(e.Rows)})
		}
		if len(choices) > 0 && p.Name == choices[0].Name && p.Kind == choices[0].Kind {
			e.Start = len(e.Rows)
		}
		row := e.NewRow()
		row.Put("γ", doc.Ratio.Of(p.Gamma))
		for _, c := range cells {
			row.Put(c.heading, c.cell)
		}
	}
	return e
}
