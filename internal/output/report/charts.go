package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

const margin = 52 // for an axis with numbers and a label

func at(x, y float64) chart.Point { return chart.Point{X: x, Y: y} }

func orNaN(v *float64) float64 { return *cmp.Or(v, new(math.NaN())) }

// forestRow is a value with an interval. NaN leaves either out.
type forestRow struct {
	label            string
	series           chart.Series
	value, low, high float64
}

var viewSeries = map[gamma.View]chart.Series{gamma.MarketValue: 0, gamma.Utilisation: 1}

// evidenceChart shows each line's γ or θ above the published estimates of the same thing.
func evidenceChart(r *study.Result, quantity string) figure {
	var rows []forestRow
	for _, l := range r.Gamma.Lines {
		row := forestRow{l.Name, viewSeries[l.Theta.View], l.Gamma, orNaN(l.Low), orNaN(l.High)}
		if quantity == "θ" {
			row.value, row.low, row.high = l.Theta.Value, orNaN(l.Theta.Low), orNaN(l.Theta.High)
		}
		row.label += ": " + ratio.Format(row.value)
		rows = append(rows, row)
	}
	for _, p := range r.Published {
		row := forestRow{p.Study, chart.Neutral, p.Low, p.Low, p.High}
		if p.Period != "" {
			row.label += ", " + p.Period
		}
		if p.Low != p.High {
			row.value = math.NaN()
		}
		if p.Quantity == quantity {
			rows = append(rows, row)
		}
	}
	values := []float64{0, 1}
	for _, row := range rows {
		values = append(values, row.value, row.low, row.high)
	}
	n := float64(len(rows))
	rules := chart.Axis{Max: n}
	for i := range rows {
		rules.Ticks = append(rules.Ticks, chart.Tick{At: float64(i + 1)})
	}
	name := map[string]string{"γ": "γ, the value of a credit created", "θ": "θ, the value of a credit distributed"}[quantity]
	c := chart.New(quantity+" by line of evidence", chart.Fit(name, 1, "", slices.DeleteFunc(values, math.IsNaN)...), rules, 14, 31*n)
	caption := "Bars are each line's own interval: sampling error for a drop-off, the range over quarters for ownership."
	if quantity == "γ" {
		c.Band(chart.Neutral, r.Gamma.Overall.Low, r.Gamma.Overall.High)
		caption += " The shading is the overall range."
	}
	for i, row := range rows {
		y := n - float64(i) - 0.74
		c.Text(at(c.X.Min, y+0.3), row.label)
		c.Bar(row.series, 4, at(row.low, y), at(row.high, y))
		c.Dots(row.series, 4, 1, at(row.value, y))
	}
	c.Key(0, "market value", true, false)
	c.Key(1, "utilisation", true, false)
	c.Key(chart.Neutral, "published", true, false)
	return figure{c, caption}
}

// curve is one named line over time.
type curve struct {
	name   string
	points []chart.Point
}

func (c *curve) add(x float64, y *float64) { c.points = append(c.points, at(x, orNaN(y))) }

func yearAxis(label string, years []float64) chart.Axis {
	first, last := math.Floor(slices.Min(years)), math.Ceil(slices.Max(years))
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
				xs, ys = append(xs, p.X), append(ys, p.Y)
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
		if c.Line(chart.Series(i), line.points...); dots {
			c.Dots(chart.Series(i), 2.6, 1, line.points...)
		}
		c.Key(chart.Series(i), line.name, dots, true)
	}
	return []figure{{c, caption}}
}

func taxCharts(tax *study.TaxResult) []figure {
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
	return append(timeChart("Distribution rate over time", years, "Credits distributed/net tax", "Single years are noisy, since tax is paid and credits are distributed at different times.", distribution),
		timeChart("Redemption rate over time", years, "Share redeemed", "The two measures count the credits distributed differently, but give the same γ.", redemption)...)
}

func ownershipChart(o *study.OwnershipResult) []figure {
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
	caption := "Simple is all domestic holders; refined counts only households, pension funds and life insurers against foreigners."
	if blank > 0 {
		caption += fmt.Sprintf(" %d of the %d quarters have blank cells; the workbook marks them.", blank, len(o.Quarters))
	}
	return timeChart("Domestic ownership over time", "Year", "Domestic share of equity", caption, curves)
}

func valuationCharts(v valuation.Result, r *gamma.Range) (figures []figure) {
	x := chart.Fit("γ", 1, "", 0, 1)
	var values, rates []float64
	var value, vanilla, beforeTax curve
	for _, h := range v.Curve {
		values = append(values, h.Value)
		value.add(h.Gamma, &h.Value)
		vanilla.add(h.Gamma, h.VanillaWACC)
		if beforeTax.add(h.Gamma, h.BeforeTaxWACC); h.VanillaWACC != nil {
			rates = append(rates, *h.VanillaWACC, *h.BeforeTaxWACC)
		}
	}
	scale, unit := 1.0, "$"
	if top := slices.Max(values); top >= 1e7 {
		scale, unit = 1e-6, "$ million"
	} else if top >= 1e4 {
		scale, unit = 1e-3, "$ thousand"
	}
	caption := v.Name + ". The shading is the γ range."
	c := chart.New(measureHeading(v)+" against γ", x, chart.Fit(unit, scale, "", values...), margin+6, 160)
	c.Band(chart.Neutral, max(0, r.Low), min(1, r.High))
	c.Line(0, value.points...)
	if figures = []figure{{c, caption}}; rates == nil {
		return figures
	}
	c = chart.New("WACC against γ", x, chart.Fit("WACC", 100, "%", rates...), margin+6, 160)
	c.Band(chart.Neutral, max(0, r.Low), min(1, r.High))
	c.Line(0, vanilla.points...)
	c.Key(0, "vanilla", false, true)
	c.Line(1, beforeTax.points...)
	c.Key(1, "before tax", false, true)
	return append(figures, figure{c, caption + " The vanilla WACC moves only through gearing: its γ is in the cash flow."})
}
