package worth

import (
	"fmt"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/study/valuation"
)

func valuationCharts(v valuation.ModelResult, g *gamma.Result) (figures []doc.Figure) {
	x := chart.Fit("γ", 0, 1)
	var values, rates []float64
	var value, vanilla, beforeTax []chart.Point
	for _, h := range v.Curve {
		values = append(values, h.Value)
		value = append(value, chart.At(h.Gamma, h.Value))
		if h.VanillaWACC != nil {
			rates = append(rates, *h.VanillaWACC, *h.BeforeTaxWACC)
			vanilla = append(vanilla, chart.At(h.Gamma, *h.VanillaWACC))
			beforeTax = append(beforeTax, chart.At(h.Gamma, *h.BeforeTaxWACC))
		}
	}
	scale := 1.0
	unit := "$"
	if top := slices.Max(values); top >= 1e7 {
		scale = 1e-6
		unit = "$ million"
	} else if top >= 1e4 {
		scale = 1e-3
		unit = "$ thousand"
	}
	caption := v.Name + ". The darker shading is the γ range." + answer.LighterShading(g)
	if v.Model.MovesWithTheta() {
		caption += fmt.Sprintf(" The curve is for a bare γ, with θ = γ/%g. "+
			"A line of evidence has its own θ, so it need not lie on the curve.", *v.Model.Equity.Distribution)
	}
	c := chart.New(MeasureHeading(v)+" against γ", x, chart.FitScaled(unit, scale, "", values...), chart.Margin+6, 160)
	answer.ShadeRange(c, g.Overall)
	c.Line(0, value...)
	figures = []doc.Figure{{Chart: c, Caption: caption}}
	if rates == nil {
		return figures
	}
	c = chart.New("WACC against γ", x, chart.FitScaled("WACC", 100, "%", rates...), chart.Margin+6, 160)
	answer.ShadeRange(c, g.Overall)
	c.Line(0, vanilla...)
	c.Key(0, "vanilla", false, true)
	c.Line(1, beforeTax...)
	c.Key(1, "before tax", false, true)
	return append(figures, doc.Figure{
		Chart:   c,
		Caption: caption + " The vanilla WACC moves only through gearing and the cost of equity: its γ is in the cash flow.",
	})
}
