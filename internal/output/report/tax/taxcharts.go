package tax

import (
	"fmt"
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

func taxCharts(tax *sections.TaxResult) []doc.Figure {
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

func ownershipChart(o *sections.OwnershipResult) []doc.Figure {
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
		caption += fmt.Sprintf(" %d of the %d quarters have blank cells; the workbook marks them.",
			blank, len(o.Quarters))
	}
	return timeChart("Domestic ownership over time", "Year", "Domestic share of equity", caption, curves)
}
