package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func awkwardForest() Forest {
	none := math.NaN()
	rows := []ForestRow{
		{Label: "Estimate", Value: 0.41, Low: 0.23, High: 0.6, Starred: true, Figures: []string{"0.41", "0.23 to 0.60"}},
		{Label: "Interval only", Value: none, Low: 0.3, High: 0.5, Figures: []string{"", "0.30 to 0.50"}},
		{Label: "Bound", Value: none, Low: 0.5, High: none, Figures: []string{"", "at least 0.50"}},
		{Label: "Outlier", Value: 250, Low: -900, High: 1400, Hollow: true, Figures: []string{"250.00", "-900.00 to 1,400.00"}},
		{Label: "Nothing", Value: none, Low: none, High: none},
		{Label: strings.Repeat("A very long name, ", 9) + strings.Repeat("W", 60), Value: 0.7, Low: none, High: none, Strong: true},
	}
	for i := range 40 {
		rows = append(rows, ForestRow{Label: fmt.Sprint("Study ", i), Value: float64(i) / 50, Low: none, High: none})
	}
	return Forest{
		Axis:       "The value of a dollar of credits, with its 95% interval, in each of the studies",
		Columns:    []string{"θ", "95% interval"},
		Groups:     []ForestGroup{{Name: strings.Repeat("A long heading ", 5), Rows: rows}, {Name: "Empty"}},
		References: []Reference{{Label: "Decision", At: 0.55}, {Label: "In force", At: 0.56}, {Label: strings.Repeat("Party ", 30), At: 0}},
		Bands:      []ForestBand{{Label: "Main range", Low: 0.5, High: 0.6}},
	}
}

type box struct{ left, right, top, bottom float64 }

func boxOf(m Mark) box {
	at := m.Points[0]
	if m.Shape == Words {
		width := textWidth(m.Text, m.Bold)
		return box{left: at.X - m.Anchor*width, right: at.X + (1-m.Anchor)*width, top: at.Y - 9, bottom: at.Y + 2.5}
	}
	b := box{left: at.X, right: at.X, top: at.Y, bottom: at.Y}
	for _, p := range m.Points {
		b = box{left: min(b.left, p.X), right: max(b.right, p.X), top: min(b.top, p.Y), bottom: max(b.bottom, p.Y)}
	}
	if m.Shape == Disc {
		b = box{left: at.X - m.Size, right: at.X + m.Size, top: at.Y - m.Size, bottom: at.Y + m.Size}
	}
	return b
}

func TestNoTextInAForestPlotIsCutOrTouchesAnything(t *testing.T) {
	f := awkwardForest()
	for _, c := range []*Chart{f.Chart(), f.Chart().Narrow} {
		marks := c.Marks()
		var written strings.Builder
		for i, m := range marks {
			a := boxOf(m)
			if !(a.left >= -0.01 && a.right <= c.Width() && a.top >= 0 && a.bottom <= c.Height()) {
				t.Errorf("at a width of %g, %+v is off the chart", c.Width(), m)
			}
			if m.Shape != Words {
				continue
			}
			written.WriteString(strings.ReplaceAll(m.Text, " ", ""))
			for _, other := range marks[:i] {
				if b := boxOf(other); a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom {
					t.Errorf("at a width of %g, %q touches %+v", c.Width(), m.Text, other)
				}
			}
		}
		for _, r := range f.rows() {
			Contains(t, written.String(), strings.ReplaceAll(r.Label+strings.Join(r.Figures, ""), " ", ""))
		}
	}
}

func TestAnOutlierIsAnArrowAndKeepsItsValue(t *testing.T) {
	c := awkwardForest().Chart()
	if c.X.Min < -0.5 || c.X.Max > 1 {
		t.Errorf("the axis runs from %g to %g", c.X.Min, c.X.Max)
	}
	if slices.ContainsFunc(c.Marks(), func(m Mark) bool { return m.Shape == Disc && m.Text == "Outlier" }) {
		t.Error("the outlier is drawn as if it were on the axis")
	}
	if !slices.ContainsFunc(c.Data, func(d Datum) bool { return d.Label == "Outlier" && d.X == 250 }) {
		t.Error("the chart's data lack the outlier")
	}
}

func TestABoundIsAnArrowThatPointsAwayFromIt(t *testing.T) {
	none := math.NaN()
	for name, test := range map[string]struct{ low, high, direction float64 }{
		"at least": {low: 0.5, high: none, direction: 1},
		"up to":    {low: none, high: 0.5, direction: -1},
	} {
		row := ForestRow{Label: name, Value: none, Low: test.low, High: test.high}
		c := Forest{Groups: []ForestGroup{{Rows: []ForestRow{row}}}, Include: []float64{0.4, 0.5}}.Chart()
		arrows := slices.DeleteFunc(c.Marks(), func(m Mark) bool { return m.Shape != Fill })
		if len(arrows) != 1 || (arrows[0].Points[0].X-c.x(0.5))*test.direction < 20 {
			t.Errorf("%s: the arrows are %+v, and the bound is at %g", name, arrows, c.x(0.5))
		}
	}
}
