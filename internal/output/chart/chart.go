// Package chart lays small charts out as lists of marks, which any format can draw.
//
// Series differ in shape and dash as well as in colour, and the colours are Okabe and Ito's, so a
// chart can be read by the colour-blind and in black and white.
package chart

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"
)

// Width is narrow enough that the text can be read on a phone.
const Width = 420

// PageWidth is the width of a chart that spans a page. Such a chart has a [Chart.Narrow] layout too.
const PageWidth = 690

// Margin is the room for an axis with numbers and a label.
const Margin = 52

const right = Width - 16

// Point is a position in the data's own units, with what it stands for if that is not plain.
type Point struct {
	X, Y  float64
	Label string
}

// At returns a point that needs no label.
func At(x, y float64) Point { return Point{X: x, Y: y} }

// Named returns a point with its label.
func Named(label string, x, y float64) Point { return Point{X: x, Y: y, Label: label} }

// OrNaN returns a value, or where there is none NaN, which no chart draws.
func OrNaN(v *float64) float64 { return *cmp.Or(v, new(math.NaN())) }

// Datum is a point that was drawn.
type Datum struct {
	Point
	Series Series
	Mark   string // point or line; low or high, of a bar; from or to, of a block
}

// Chart is a drawing in progress.
type Chart struct {
	Title string
	X, Y  Axis
	Data  []Datum
	Names map[Series]string // as the legend has them

	// Choices names the ways in which Items differ, and Quantity what their values are.
	Choices  []string
	Quantity string
	Items    []Item

	// Narrow is the same chart laid out for a phone, or nil if this layout serves there.
	Narrow *Chart

	Left             float64 // of the plotting area
	right, width     float64
	top, bottom      float64
	height           float64
	plotted, labels  []Mark
	legendX, legendY float64
}

// New starts a chart whose plotting area has that height and left margin.
func New(title string, x, y Axis, left, height float64) *Chart {
	c := &Chart{Title: title, X: x, Y: y, Names: map[Series]string{}, Left: left, top: 8, bottom: 8 + height}
	c.width = Width
	c.right = right
	c.height = c.bottom + 38
	c.legendX = math.Inf(1)
	for _, t := range x.Ticks {
		c.write(Mark{Text: t.Label, Anchor: 0.5, Colour: soft}, c.x(t.At), c.bottom+15)
		c.rule(rule, Point{X: c.x(t.At), Y: c.top}, Point{X: c.x(t.At), Y: c.bottom})
	}
	for _, t := range y.Ticks {
		c.write(Mark{Text: t.Label, Anchor: 1, Colour: soft}, left-5, c.y(t.At)+4)
		c.rule(rule, Point{X: left, Y: c.y(t.At)}, Point{X: right, Y: c.y(t.At)})
	}
	c.rule(soft, Point{X: left, Y: c.bottom}, Point{X: right, Y: c.bottom})
	c.write(Mark{Text: x.Label, Anchor: 0.5, Colour: ink}, (left+right)/2, c.bottom+32)
	c.SideLabel(y.Label, (y.Min+y.Max)/2)
	return c
}

// Marks returns what to draw, from back to front.
func (c *Chart) Marks() []Mark { return slices.Concat(c.plotted, c.labels) }

// Width is that of the whole drawing.
func (c *Chart) Width() float64 { return c.width }

// Height is that of the whole drawing.
func (c *Chart) Height() float64 { return math.Round(c.height + 2) }

// Span is the width of the plotting area.
func (c *Chart) Span() float64 { return c.right - c.Left }

func (c *Chart) x(v float64) float64 { return c.Left + (v-c.X.Min)/(c.X.Max-c.X.Min)*c.Span() }

func (c *Chart) y(v float64) float64 {
	return c.bottom - (v-c.Y.Min)/(c.Y.Max-c.Y.Min)*(c.bottom-c.top)
}

func (c *Chart) place(points ...Point) (placed []Point) {
	for _, p := range points {
		placed = append(placed, Point{X: c.x(p.X), Y: c.y(p.Y)})
	}
	return placed
}

func (c *Chart) draw(m Mark) {
	m.Opacity = cmp.Or(m.Opacity, 1)
	c.plotted = append(c.plotted, m)
}

func (c *Chart) rule(colour string, from, to Point) {
	c.draw(Mark{Shape: Stroke, Points: []Point{from, to}, Colour: colour, Size: 1})
}

func (c *Chart) write(m Mark, x, y float64) {
	m.Shape = Words
	m.Opacity = 1
	m.Points = []Point{{X: x, Y: y}}
	if m.Text != "" {
		c.labels = append(c.labels, m)
	}
}

func (c *Chart) record(s Series, mark string, p Point) {
	c.Data = append(c.Data, Datum{Point: p, Series: s, Mark: mark})
}

func hasNaN(p Point) bool { return math.IsNaN(p.X + p.Y) }

// SideLabel labels the vertical axis around one of its values.
func (c *Chart) SideLabel(label string, around float64) {
	turned := utf8.RuneCountInString(label) > 1 // a lone symbol is not recognised on its side
	c.write(Mark{Text: label, Anchor: 0.5, Colour: ink, Turned: turned}, max(11, c.Left-48), c.y(around))
}

// Line joins points with the series' dash. A NaN breaks it.
func (c *Chart) Line(s Series, points ...Point) {
	for len(points) > 0 {
		end := slices.IndexFunc(points, hasNaN)
		if end < 0 {
			end = len(points)
		}
		for _, p := range points[:end] {
			c.record(s, "line", p)
		}
		if end > 1 {
			c.draw(Mark{
				Shape:  Stroke,
				Points: c.place(points[:end]...),
				Colour: seriesStyles[s].colour,
				Size:   1.7,
				Dash:   seriesStyles[s].dash,
			})
		}
		points = points[min(end+1, len(points)):]
	}
}

// Bar joins two points with a solid stroke, as an interval.
func (c *Chart) Bar(s Series, width float64, low, high Point) {
	if hasNaN(low) || hasNaN(high) {
		return
	}
	c.record(s, "low", low)
	c.record(s, "high", high)
	c.draw(Mark{Shape: Stroke, Points: c.place(low, high), Colour: seriesStyles[s].colour, Size: width, Opacity: 0.55})
}

// Tick marks a point with a short upright stroke.
func (c *Chart) Tick(s Series, width float64, p Point) {
	ends := c.place(p, p)
	ends[0].Y -= 4
	ends[1].Y += 4
	c.draw(Mark{Shape: Stroke, Points: ends, Colour: seriesStyles[s].colour, Size: width})
}

// Area shades a polygon.
func (c *Chart) Area(s Series, points ...Point) {
	c.draw(Mark{Shape: Fill, Points: c.place(points...), Colour: seriesStyles[s].colour, Opacity: 0.14})
}

// Band shades the whole height between two values of x.
func (c *Chart) Band(s Series, from, to float64) {
	c.Area(s, At(from, c.Y.Min), At(from, c.Y.Max), At(to, c.Y.Max), At(to, c.Y.Min))
}

func marker(s Series, at Point, size float64) Mark {
	m := Mark{Shape: Disc, Points: []Point{at}, Colour: seriesStyles[s].colour, Size: size, Opacity: 1}
	if corners := seriesStyles[s].marker; corners != nil {
		m.Shape = Fill
		m.Points = nil
		for _, corner := range corners {
			m.Points = append(m.Points, Point{X: at.X + size*corner.X, Y: at.Y + size*corner.Y})
		}
	}
	return m
}

// Dots marks points, leaving out any that are NaN or off the chart.
func (c *Chart) Dots(s Series, size, opacity float64, points ...Point) {
	for _, p := range points {
		if !hasNaN(p) {
			c.record(s, "point", p)
		}
		if p.X >= c.X.Min && p.X <= c.X.Max && p.Y >= c.Y.Min && p.Y <= c.Y.Max {
			m := marker(s, c.place(p)[0], size)
			m.Opacity = opacity
			m.Text = p.Label
			c.draw(m)
		}
	}
}

// Text writes a label that starts at a point.
func (c *Chart) Text(p Point, label string) {
	c.write(Mark{Text: shortened(label), Colour: ink}, c.x(p.X)+2, c.y(p.Y))
}

func shortened(label string) string {
	if runes := []rune(label); len(runes) > 68 {
		return string(runes[:67]) + "…"
	}
	return label
}

// Label writes a label that is centred on a point, or as nearly as the chart's edges allow.
func (c *Chart) Label(p Point, label string) {
	label = shortened(label)
	half := 3.3 * float64(utf8.RuneCountInString(label)) // at most
	x := c.x(p.X)
	switch {
	case x-half >= c.Left && x+half <= right:
		c.write(Mark{Text: label, Anchor: 0.5, Colour: ink}, x, c.y(p.Y))
	case x > (c.Left+right)/2:
		c.write(Mark{Text: label, Anchor: 1, Colour: ink}, right-2, c.y(p.Y))
	default:
		c.write(Mark{Text: label, Colour: ink}, c.Left+2, c.y(p.Y))
	}
}

// Divide parts two rows with a line that stands out from the grid.
func (c *Chart) Divide(y float64) {
	c.rule(faint, Point{X: c.Left, Y: c.y(y)}, Point{X: right, Y: c.y(y)})
}

// Key adds a series to the legend, as a marker, a line or both.
func (c *Chart) Key(s Series, label string, dot, line bool) {
	c.Names[s] = label
	width := 34 + 6.3*float64(utf8.RuneCountInString(label))
	if c.legendX+width > c.width {
		c.legendX = 8
		c.legendY = c.height + 8
		c.height += 17
	}
	if line {
		ends := []Point{{X: c.legendX, Y: c.legendY}, {X: c.legendX + 20, Y: c.legendY}}
		c.labels = append(c.labels, Mark{
			Shape:   Stroke,
			Points:  ends,
			Colour:  seriesStyles[s].colour,
			Size:    1.7,
			Dash:    seriesStyles[s].dash,
			Opacity: 1,
		})
	}
	if dot {
		c.labels = append(c.labels, marker(s, Point{X: c.legendX + 10, Y: c.legendY}, 3.5))
	}
	c.write(Mark{Text: label, Colour: soft}, c.legendX+24, c.legendY+4)
	c.legendX += width
}

// Stamped returns the chart with a warning beneath it, for where it may be seen apart from its document.
func (c *Chart) Stamped(warning string) *Chart {
	if warning == "" {
		return c
	}
	stamped := *c
	stamped.labels = slices.Clone(c.labels)
	stamped.height += 14
	if c.Narrow != nil {
		stamped.Narrow = c.Narrow.Stamped(warning)
	}
	stamped.write(Mark{Text: warning, Anchor: 1, Colour: "#a33b00"}, c.width-16, stamped.height-3)
	return &stamped
}

// Block fills a rectangle between two opposite corners.
func (c *Chart) Block(s Series, from, to Point) {
	c.record(s, "from", from)
	c.record(s, "to", to)
	corners := c.place(from, Point{X: from.X, Y: to.Y}, to, Point{X: to.X, Y: from.Y})
	c.draw(Mark{Shape: Fill, Points: corners, Colour: seriesStyles[s].colour, Opacity: 0.8, Text: from.Label})
}

// Item draws marks that a reader may leave out together. Items stand evenly along the x axis, in order.
func (c *Chart) Item(item Item, draw func()) {
	c.Items = append(c.Items, item)
	first := len(c.plotted)
	draw()
	for i := range c.plotted[first:] {
		c.plotted[first+i].Item = len(c.Items)
	}
}

// Across draws a labelled interval from left to right, at a height.
func (c *Chart) Across(s Series, width float64, label string, low, high, y float64) {
	c.Bar(s, width, Named(label, low, y), Named(label, high, y))
}

// Upright draws a labelled interval from bottom to top. An end may be nil.
func (c *Chart) Upright(s Series, width float64, label string, x float64, low, high *float64) {
	c.Bar(s, width, Named(label, x, OrNaN(low)), Named(label, x, OrNaN(high)))
}
