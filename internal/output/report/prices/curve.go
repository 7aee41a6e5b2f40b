package prices

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
)

// gridChoice is one way in which a grid's cells differ.
type gridChoice struct {
	name  string
	level func(dropoff.Cell) string
}

var gridChoices = []gridChoice{
	{name: "Window", level: func(c dropoff.Cell) string { return words.Window(c.Spec) }},
	{name: "Model", level: func(c dropoff.Cell) string {
		if c.Model == 0 {
			return "unscaled"
		}
		return fmt.Sprint("model ", c.Model)
	}},
	{name: "Estimator", level: func(c dropoff.Cell) string { return words.For(c.Estimator) }},
	{
		name: "Constant",
		level: func(c dropoff.Cell) string {
			return strings.Replace(string(c.Constant), "none", "no", 1) + " constant"
		},
	},
	{name: "Yield limit", level: func(c dropoff.Cell) string { return fmt.Sprint("yield ", c.Sample.MaxYield) }},
	{name: "Size limit", level: func(c dropoff.Cell) string { return fmt.Sprint("size ", c.Sample.MinCapShare) }},
	{name: "Security types", level: func(c dropoff.Cell) string { return c.Sample.SecurityTypes }},
}

// curveRow is one level of one choice, marked beneath the curve.
type curveRow struct {
	choice int // among those that vary
	level  string
}

// varying returns the choices in which the cells differ, and a row for each of their levels.
func varying(cells []dropoff.Cell) (choices []gridChoice, rows []curveRow) {
	for _, choice := range gridChoices {
		var own []curveRow
		for _, c := range cells {
			if row := (curveRow{choice: len(choices), level: choice.level(c)}); !slices.Contains(own, row) {
				own = append(own, row)
			}
		}
		if len(own) > 1 {
			choices = append(choices, choice)
			rows = append(rows, own...)
		}
	}
	return choices, rows
}

// curveCaption mentions intervals only if the specifications have them.
func curveCaption(cells []dropoff.Cell) string {
	bounded := 0
	for _, c := range cells {
		if c.Theta.Low != nil && c.Theta.High != nil {
			bounded++
		}
	}
	intervals := ", with its 95% interval where it has one"
	switch bounded {
	case 0:
		intervals = ", and none has an interval"
	case len(cells):
		intervals = ", with its own 95% interval"
	}
	return "Each dot is one specification's θ" + intervals + "; its choices are marked beneath it."
}

// shortLevel abbreviates a long list of security types, which would leave no room for the curve.
func shortLevel(level string) string {
	const longest = 26
	if letters := []rune(level); len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return level
}

// mostCells bounds the size of the page.
const mostCells = 600

// specificationCurve ranks the cells by θ, and marks each one's choices in rows beneath.
func specificationCurve(r *study.Result) []doc.Figure {
	cells := slices.DeleteFunc(slices.Clone(r.Grid.Cells), func(c dropoff.Cell) bool {
		return c.Theta == nil || !c.Converged
	})
	if len(cells) == 0 {
		return nil
	}
	choices, rows := varying(cells)
	slices.SortStableFunc(cells, func(a, b dropoff.Cell) int { return cmp.Compare(a.Theta.Value, b.Theta.Value) })
	caption := curveCaption(cells)
	isWhole := len(cells) <= mostCells
	if !isWhole {
		cells = thin(cells, mostCells)
		caption += fmt.Sprintf(" %d evenly spaced ones are shown.", mostCells)
	}
	var values []float64
	for _, c := range cells {
		values = append(values, c.Theta.Value, chart.OrNaN(c.Theta.Low), chart.OrNaN(c.Theta.High))
	}

	const plotHeight, rowHeight = 170, 13
	y := chart.Fit("", values...)
	rowSize := (y.Max - y.Min) / plotHeight * rowHeight
	floor := y.Min
	rowY := func(row int) float64 { return floor - rowSize*(float64(row)+1.5) }
	for i, row := range rows {
		y.Ticks = append(y.Ticks, chart.Tick{At: rowY(i), Label: shortLevel(row.level)})
	}
	y.Min = rowY(len(rows))
	n := float64(len(cells))
	x := chart.Axis{Label: "Specifications, from lowest θ to highest", Min: -0.5, Max: n - 0.5}
	c := chart.New("Specification curve", x, y, chart.MarginFor(y), plotHeight+rowHeight*(float64(len(rows))+1.5))
	c.SideLabel("θ", (floor+y.Max)/2)
	c.Quantity = "θ"
	for _, choice := range choices {
		c.Choices = append(c.Choices, choice.name)
	}
	for i, cell := range cells {
		item := chart.Item{Value: cell.Theta.Value, Low: cell.Theta.Low, High: cell.Theta.High, Choices: []string{}}
		for _, choice := range choices {
			item.Choices = append(item.Choices, choice.level(cell))
		}
		label := strings.Join(item.Choices, "; ")
		c.Item(item, func() {
			rank := float64(i)
			c.Upright(chart.Neutral, min(1.5, 150/n), label, rank, item.Low, item.High)
			c.Dots(0, 1.7, 1, chart.Named(label+": "+doc.Ratio.Format(item.Value), rank, item.Value))
			if r.Settings.IsMain(cell.Spec) && cell.Events == r.Summary.Events {
				c.Dots(1, 3.6, 1, chart.Named("The main specification: "+doc.Ratio.Format(item.Value), rank, item.Value))
			}
			for line, row := range rows {
				if item.Choices[row.choice] == row.level {
					c.Tick(chart.Series(row.choice%4), min(2.4, 240/n), chart.At(rank, rowY(line)))
				}
			}
		})
	}
	if !isWhole { // the range of a subset would be mistaken for the range of the whole grid
		c.Choices = nil
	}
	c.Key(1, "the main specification", true, false)
	return []doc.Figure{{Chart: c, Caption: caption}}
}
