package tax

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/support/prose"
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
	cumulative := curve{name: "balance measure, since 1987"}
	for _, y := range tax.Annual {
		byBalance.add(float64(y.To+1), y.Balance.DistributionRate)
		byDividend.add(float64(y.To+1), y.Dividend.DistributionRate)
	}
	for _, c := range tax.Cumulative {
		cumulative.add(float64(c.To+1), c.Balance)
	}
	const caption = "A single year can mislead, because tax may be paid in one year and distributed in another."
	curves := []curve{byBalance, byDividend, cumulative}
	return timeChart("Distribution rate over time", incomeYears, "Distribution rate, F", caption, curves)
}

func redemptionChart(tax *sections.TaxResult) []doc.Figure {
	byBalance := curve{name: "balance measure"}
	byDividend := curve{name: "dividend measure"}
	ofTax := curve{name: "share of company tax (γ)"}
	for _, y := range tax.Annual {
		byBalance.add(float64(y.To+1), y.Balance.RedemptionRate)
		byDividend.add(float64(y.To+1), y.Dividend.RedemptionRate)
		ofTax.add(float64(y.To+1), y.Gamma)
	}
	const caption = "Credits redeemed each year, as a share of credits distributed on each measure, and of net company tax."
	return timeChart("Redemption rate over time", incomeYears, "Share redeemed", caption, []curve{byBalance, byDividend, ofTax})
}

// ownershipForest draws θ on each measure of ownership, with its range over the quarters that θ is taken from.
func ownershipForest(r *study.Result) []doc.Figure {
	forest := chart.Forest{Title: "θ on each measure of ownership", Axis: "Domestic share of equity", Columns: []string{"θ"}}
	d := r.Decision()
	if d != nil && d.Distribution != nil {
		forest.Columns = append(forest.Columns, "γ")
	}
	groups := []chart.ForestGroup{{Name: "Listed equity"}, {Name: "Listed and unlisted equity"}}
	var hasStars, hasBars bool
	for _, share := range r.Utilisation.Ownership.Used {
		kind, isListed := strings.CutSuffix(share.Measure, "-listed")
		row := chart.ForestRow{
			Label:   prose.Capitalised(strings.ReplaceAll(strings.TrimSuffix(kind, "-all"), "-", " ")),
			Value:   share.Mean,
			Low:     math.NaN(),
			High:    math.NaN(),
			Series:  utilisationSeries,
			Starred: hasWeight(d, lines.OwnershipID(share.Measure)),
			Figures: []string{words.TwoPlaces(share.Mean)},
		}
		if share.Quarters > 1 {
			row.Low = share.Min
			row.High = share.Max
			hasBars = true
		}
		if len(forest.Columns) > 1 {
			row.Figures = append(row.Figures, words.TwoPlaces(words.GammaAt(*d.Distribution, share.Mean, d.Retained)))
		}
		hasStars = hasStars || row.Starred
		group := &groups[1]
		if isListed {
			group = &groups[0]
		}
		group.Rows = append(group.Rows, row)
	}
	forest.Groups = slices.DeleteFunc(groups, func(g chart.ForestGroup) bool { return g.Rows == nil })
	if len(forest.Groups) == 0 {
		return nil
	}
	for _, g := range forest.Groups {
		slices.SortStableFunc(g.Rows, func(a, b chart.ForestRow) int { return cmp.Compare(b.Value, a.Value) })
	}
	caption := []string{"Each dot is the share of equity that Australian investors hold."}
	if hasBars {
		caption = append(caption, "Bars run from the lowest quarter to the highest.")
	}
	if hasStars {
		caption = append(caption, "A star marks a measure that the decision uses.")
	}
	if len(forest.Columns) > 1 {
		caption = append(caption, "γ is at the decision's F.")
	}
	return []doc.Figure{{Chart: forest.Chart(), Caption: prose.Joined(caption...)}}
}

// utilisationSeries is the colour of the utilisation view on the first page.
const utilisationSeries chart.Series = 1

func hasWeight(d *gamma.Decision, id string) bool {
	return d != nil && slices.ContainsFunc(d.ThetaWeights, func(w gamma.Weighting) bool { return w.ID == id && w.Share > 0 })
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
