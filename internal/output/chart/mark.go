package chart

import "math"

// Series picks a colour, a marker and a dash.
type Series int

// Neutral is grey, for what is only context.
const Neutral Series = 4

type seriesStyle struct {
	colour string
	dash   []float64
	marker []Point // its corners, at a size of 1; nil for a circle
}

var seriesStyles = [...]seriesStyle{
	{colour: "#0072B2"},
	{colour: "#D55E00", dash: []float64{6, 3}, marker: polygon(4, 1.27, 0.5)},
	{colour: "#009E73", dash: []float64{2, 2}, marker: polygon(3, 1.3, 0)},
	{colour: "#CC79A7", dash: []float64{8, 3, 2, 3}, marker: polygon(4, 1.25, 0)},
	Neutral: {colour: "#6b7280", dash: []float64{4, 3}, marker: polygon(3, 1.3, 0.5)},
}

// polygon has its first corner at the top, or that share of a side further round.
func polygon(corners int, radius, turn float64) (points []Point) {
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + turn) / float64(corners))
		points = append(points, Point{X: radius * sin, Y: -radius * cos})
	}
	return points
}

// The colours of text and rules.
const (
	ink   = "#1c2430"
	soft  = "#55606e"
	faint = "#9aa3ae"
	rule  = "#e6e9ee"
)

// TextSize is the height of all text, in the units of [Width].
const TextSize = 11.5

// Shape is a kind of mark.
type Shape int

// The shapes.
const (
	Stroke Shape = iota // a line through Points
	Fill                // a polygon
	Disc                // a circle at Points[0], of radius Size
	Words               // Text, with its baseline at Points[0]
)

// Mark is one thing to draw. Its points are on the page, from the top left corner.
type Mark struct {
	Shape   Shape
	Points  []Point
	Colour  string // as #rrggbb
	Opacity float64
	Size    float64 // the width of a stroke
	Dash    []float64

	Text   string  // the words; or, of a marker, what it stands for
	Anchor float64 // the share of the words' width that lies before the point
	Bold   bool
	Turned bool // the words run upward

	Item int // the [Item] that it belongs to, counted from 1
}

// Item is one of the things along a chart's x axis that a reader may leave out.
type Item struct {
	Value     float64
	Low, High *float64 // its interval, if it has one
	Choices   []string // one for each of [Chart.Choices]
}
