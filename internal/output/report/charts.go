package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/valuation"
)

const margin = 52 // for an axis with numbers and a label

func at(x, y float64) chart.Point { return chart.Point{X: x, Y: y} }

func named(label string, x, y float64) chart.Point { return chart.Point{X: x, Y: y, Label: label} }

// fitKnown returns an axis for those of the values that are not NaN.
func fitKnown(label string, values ...float64) chart.Axis {
	return chart.Fit(label, 1, "", slices.DeleteFunc(slices.Clone(values), math.IsNaN)...)
}

func orNaN(v *float64) float64 { return *cmp.Or(v, new(math.NaN())) }

// curve is one named line over time.
type curve struct {
	name   string
	points []chart.Point
}

func (c *curve) add(x float64, y *float64) { c.points = append(c.points, at(x, orNaN(y))) }

func yearAxis(label string, years []float64) chart.Axis {
	first := math.Floor(slices.Min(years))
	last := math.Ceil(slices.Max(years))
	a := chart.Axis{Label: label, Min: first - 0.5, Max: last + 0.5}
	step := 1.0
	for _, step = range []float64{1, 2, 5, 10, 20} {
		if (last-first)/step < 9 {
			break
		}
	}
	for year := math.Ceil(first/step) * step; year <= last; year += step {
		a.Ticks = append(a.Ticks, chart.Tick{At: year, Label: fmt.Sprint(year)})
	}
	return a
}

// timeChart returns no figure where no curve has a value.
func timeChart(title, xLabel, yLabel, caption string, curves []curve) []figure {
	var xs, ys []float64
	for _, c := range curves {
		for _, p := range c.points {
			if !math.IsNaN(p.Y) {
				xs = append(xs, p.X)
				ys = append(ys, p.Y)
			}
		}
	}
	if xs == nil {
		return nil
	}
	c := chart.New(title, yearAxis(xLabel, xs), chart.Fit(yLabel, 1, "", ys...), margin, 180)
	for i, line := range curves {
		if !slices.ContainsFunc(line.points, func(p chart.Point) bool { return !math.IsNaN(p.Y) }) {
			continue
		}
		dots := len(line.points) <= 60
		c.Line(chart.Series(i), line.points...)
		if dots {
			c.Dots(chart.Series(i), 2.6, 1, line.points...)
		}
		c.Key(chart.Series(i), line.name, dots, true)
	}
	return []figure{{Chart: c, Caption: caption}}
}

func taxCharts(tax *sections.TaxResult) []figure {
	distributedByBalance := curve{name: "balance measure"}
	distributedByDividend := curve{name: "dividend measure"}
	cumulative := curve{name: "cumulative, balance"}
	redeemedByBalance := curve{name: "balance measure"}
	redeemedByDividend := curve{name: "dividend measure"}
	redeemedOfTax := curve{name: "γ = redeemed/net tax"}
	for _, y := range tax.Annual {
		ending := float64(y.To + 1)
		distributedByBalance.add(ending, y.Balance.DistributionRate)
		distributedByDividend.add(ending, y.Dividend.DistributionRate)
		redeemedByBalance.add(ending, y.Balance.RedemptionRate)
		redeemedByDividend.add(ending, y.Dividend.RedemptionRate)
		redeemedOfTax.add(ending, y.Gamma)
	}
	for _, c := range tax.Cumulative {
		cumulative.add(float64(c.To+1), c.Balance)
	}
	distribution := []curve{distributedByBalance, distributedByDividend, cumulative}
	redemption := []curve{redeemedByBalance, redeemedByDividend, redeemedOfTax}
	const years = "Income year ending June"
	return append(
		timeChart(
			"Distribution rate over time",
			years,
			"Credits distributed/net tax",
			"Single years are noisy, since tax is paid and credits are distributed at different times.",
			distribution,
		),
		timeChart(
			"Redemption rate over time",
			years,
			"Share redeemed",
			"The two measures count the credits distributed differently, but give the same γ.",
			redemption,
		)...)
}

func ownershipChart(o *sections.OwnershipResult) []figure {
	simpleAll := curve{name: "simple, all"}
	refinedAll := curve{name: "refined, all"}
	simpleListed := curve{name: "simple, listed"}
	refinedListed := curve{name: "refined, listed"}
	blank := 0
	for _, q := range o.Quarters {
		year := float64(q.Quarter+1) / 4
		simpleAll.add(year, q.All.Simple)
		refinedAll.add(year, q.All.Refined)
		simpleListed.add(year, q.Listed.Simple)
		refinedListed.add(year, q.Listed.Refined)
		blank += min(1, q.All.Blanks+q.Listed.Blanks)
	}
	curves := []curve{simpleAll, refinedAll, simpleListed, refinedListed}
	caption := "Simple is all domestic holders; refined counts only households, " +
		"pension funds and life insurers against foreigners."
	if blank > 0 {
		caption += fmt.Sprintf(
			" %d of the %d quarters have blank cells; the workbook marks them.",
			blank,
			len(o.Quarters),
		)
	}
	return timeChart("Domestic ownership over time", "Year", "Domestic share of equity", caption, curves)
}

func valuationCharts(v valuation.Result, all view) (figures []figure) {
	x := chart.Fit("γ", 1, "", 0, 1)
	var values, rates []float64
	var value, vanilla, beforeTax curve
	for _, h := range v.Curve {
		values = append(values, h.Value)
		value.add(h.Gamma, &h.Value)
		vanilla.add(h.Gamma, h.VanillaWACC)
		beforeTax.add(h.Gamma, h.BeforeTaxWACC)
		if h.VanillaWACC != nil {
			rates = append(rates, *h.VanillaWACC, *h.BeforeTaxWACC)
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
	caption := v.Name + ". The darker shading is the γ range." + all.added("The lighter")
	if v.Model.MovesWithTheta() {
		caption += fmt.Sprintf(" The curve is for a bare γ, with θ = γ/%g. "+
			"A line of evidence has its own θ, so it need not lie on the curve.", *v.Model.Equity.Distribution)
	}
	c := chart.New(measureHeading(v)+" against γ", x, chart.Fit(unit, scale, "", values...), margin+6, 160)
	shadeRange(c, all.Range)
	c.Line(0, value.points...)
	figures = []figure{{Chart: c, Caption: caption}}
	if rates == nil {
		return figures
	}
	c = chart.New("WACC against γ", x, chart.Fit("WACC", 100, "%", rates...), margin+6, 160)
	shadeRange(c, all.Range)
	c.Line(0, vanilla.points...)
	c.Key(0, "vanilla", false, true)
	c.Line(1, beforeTax.points...)
	c.Key(1, "before tax", false, true)
	return append(figures, figure{
		Chart:   c,
		Caption: caption + " The vanilla WACC moves only through gearing and the cost of equity: its γ is in the cash flow.",
	})
}
