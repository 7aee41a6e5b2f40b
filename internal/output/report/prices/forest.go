package prices

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/prose"
)

// thetaForest starts a forest plot of θ, with other columns of figures before θ's own.
func thetaForest(title string, columns ...string) chart.Forest {
	return chart.Forest{Title: title, Axis: "θ", Columns: append(columns, "θ"), Include: []float64{0}}
}

// thetaRow takes a figure for each of the other columns. With no θ, it has a name and no mark.
func thetaRow(label string, theta *dropoff.Estimate, figures ...doc.Cell) chart.ForestRow {
	known := cmp.Or(theta, &dropoff.Estimate{Value: math.NaN()})
	row := chart.ForestRow{Label: label, Value: known.Value, Low: chart.OrNaN(known.Low), High: chart.OrNaN(known.High)}
	for _, c := range append(figures, doc.Short.Of(known.Value)) {
		row.Figures = append(row.Figures, c.String())
	}
	return row
}

// forestFigure captions a plot with what its marks mean, and then the notes. A plot of under two marks is not drawn.
func forestFigure(forest chart.Forest, notes ...string) []doc.Figure {
	forest.Groups = slices.DeleteFunc(forest.Groups, func(g chart.ForestGroup) bool { return len(g.Rows) == 0 })
	marks := 0
	var bars, hollow string
	for _, group := range forest.Groups {
		for _, row := range group.Rows {
			if math.IsNaN(row.Value) {
				continue
			}
			marks++
			if !math.IsNaN(row.Low) {
				bars = "Bars are 95% intervals."
			}
			if row.Hollow {
				hollow = "A hollow mark rests on too few firms to rely on."
			}
		}
	}
	if marks < 2 {
		return nil
	}
	return []doc.Figure{{Chart: forest.Chart(), Caption: prose.Joined(bars, hollow, prose.Joined(notes...))}}
}

// forestFigures is [forestFigure] for a plot that may be too tall for a page. It then has a figure for each group.
func forestFigures(forest chart.Forest) (figures []doc.Figure) {
	const mostLines = 44
	height := len(forest.Groups)
	for _, group := range forest.Groups {
		height += len(group.Rows)
	}
	if height <= mostLines {
		return forestFigure(forest)
	}
	for i, group := range forest.Groups {
		own := forest
		own.Title = forest.Title + ": " + strings.ToLower(group.Name)
		own.Groups = forest.Groups[i : i+1 : i+1]
		figures = append(figures, forestFigure(own)...)
	}
	return figures
}
