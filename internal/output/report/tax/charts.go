package tax

import (
	"math"
	"slices"

	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/sections"
)

// curve is one named line over time.
type curve struct {
	name   string
	points []chart.Point
}

func (c *curve) add(x float64, y *float64) { c.points = append(c.points, chart.At(x, chart.OrNaN(y))) }

// timeChart returns no figure where no curve has a value.
func timeChart(title, xLabel, yLabel, caption string, curves []curve) []doc.Figure {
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
	c := chart.New(title, chart.Years(xLabel, xs), chart.Fit(yLabel, ys...), chart.Margin, 180)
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
	return []doc.Figure{{Chart: c, Caption: caption}}
}

const incomeYears = "Income year ending June"

func distributionChart(tax *sections.TaxResult) []doc.Figure {
	byBalance := curve{name: "balance measure"}
	byDividend := curve{name: "dividend measure"}
	cumulative := curve{name: "cumulative, balance"}
	for _, y := range tax.Annual {
		byBalance.add(float64(y.To+1), y.Balance.DistributionRate)
		byDividend.add(float64(y.To+1), y.Dividend.DistributionRate)
	}
	for _, c := range tax.Cumulative {
		cumulative.add(float64(c.To+1), c.Balance)
	}
	const caption = "Single years are noisy, because tax is paid and credits are distributed at different times."
	curves := []curve{byBalance, byDividend, cumulative}
	return timeChart("Distribution rate over time", incomeYears, "Credits distributed/net tax", caption, curves)
}

func redemptionChart(tax *sections.TaxResult) []doc.Figure {
	byBalance := curve{name: "balance measure"}
	byDividend := curve{name: "dividend measure"}
	ofTax := curve{name: "γ = redeemed/net tax"}
	for _, y := range tax.Annual {
		byBalance.add(float64(y.To+1), y.Balance.RedemptionRate)
		byDividend.add(float64(y.To+1), y.Dividend.RedemptionRate)
		ofTax.add(float64(y.To+1), y.Gamma)
	}
	const caption = "Credits redeemed each year, as a share of credits distributed on each measure, and of net company tax."
	return timeChart("Redemption rate over time", incomeYears, "Share redeemed", caption, []curve{byBalance, byDividend, ofTax})
}

func ownershipChart(o *sections.OwnershipResult) []doc.Figure {
	simpleAll := curve{name: "simple, all"}
	refinedAll := curve{name: "refined, all"}
	simpleListed := curve{name: "simple, listed"}
	refinedListed := curve{name: "refined, listed"}
	for _, q := range o.Quarters {
		year := float64(q.Quarter+1) / 4
		simpleAll.add(year, q.All.Simple)
		refinedAll.add(year, q.All.Refined)
		simpleListed.add(year, q.Listed.Simple)
		refinedListed.add(year, q.Listed.Refined)
	}
	curves := []curve{simpleAll, refinedAll, simpleListed, refinedListed}
	const caption = "The share held by Australian investors at the end of each quarter, of all equity and of listed equity alone."
	return timeChart("Domestic ownership over time", "Year", "Domestic share of equity", caption, curves)
}
