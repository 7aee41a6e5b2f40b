// Package chart draws small charts as inline SVG, with their text kept as text.
//
// Series differ in shape and dash as well as in colour, and the colours are Okabe and Ito's, so a
// chart can be read by the colour-blind and in black and white.
package chart

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"slices"
	"strings"
)

// Width is narrow enough that the text can be read on a phone.
const Width = 420

// Series picks a colour, a marker and a dash.
type Series int

// Neutral is grey, for what is only context.
const Neutral Series = 4

var (
	colours = [...]string{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#6b7280"}
	dashes  = [...]string{"none", "6 3", "2 2", "8 3 2 3", "4 3"}
	markers = [...]string{"m-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0", "m-.9-.9h1.8v1.8h-1.8z", "m0-1.2 1.1 2h-2.2z", "m0-1.25 1.25 1.25-1.25 1.25-1.25-1.25z", "m0-1.25 1.25 1.25-1.25 1.25-1.25-1.25z"}
)

// Point is a position in the data's own units.
type Point struct{ X, Y float64 }

// Tick is a labelled position on an axis.
type Tick struct {
	At    float64
	Label string
}

// Axis is a label, a span and its ticks.
type Axis struct {
	Label    string
	Min, Max float64
	Ticks    []Tick
}

// Fit returns an axis with round ticks that holds the values. Its labels are value × scale, then unit.
func Fit(label string, scale float64, unit string, values ...float64) Axis {
	if len(values) == 0 {
		values = []float64{0, 1 / scale}
	}
	low, high := slices.Min(values)*scale, slices.Max(values)*scale
	if high-low < 1e-9*max(1, math.Abs(high)) {
		low, high = low-0.5, high+0.5
	}
	power := math.Floor(math.Log10((high - low) / 6))
	step := math.Pow(10, power)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*multiple) <= 6 {
			if step *= multiple; multiple == 10 {
				power++
			}
			break
		}
	}
	first, last := math.Floor(low/step+1e-9), math.Ceil(high/step-1e-9)
	a := Axis{Label: label, Min: first * step / scale, Max: last * step / scale}
	for i := first; i <= last; i++ {
		a.Ticks = append(a.Ticks, Tick{i * step / scale, fmt.Sprintf("%.*f%s", int(max(0, -power)), i*step, unit)})
	}
	return a
}

// Chart is a drawing in progress.
type Chart struct {
	X, Y                Axis
	title               string
	left, top, bottom   float64 // of the plotting area
	height              float64
	body, over, legends strings.Builder
	legendX, legendY    float64
}

const right = Width - 16

// New starts a chart whose plotting area has that height and left margin.
func New(title string, x, y Axis, left, height float64) *Chart {
	c := &Chart{X: x, Y: y, title: title, left: left, top: 8, bottom: 8 + height}
	c.height, c.legendX = c.bottom+38, math.Inf(1)
	for _, t := range x.Ticks {
		fmt.Fprintf(&c.over, `<text x="%.1f" y="%.1f" text-anchor="middle">%s</text>`, c.x(t.At), c.bottom+15, html.EscapeString(t.Label))
		fmt.Fprintf(&c.body, `<path d="M%.1f %.1fV%.1f" class="grid"/>`, c.x(t.At), c.top, c.bottom)
	}
	for _, t := range y.Ticks {
		fmt.Fprintf(&c.over, `<text x="%.1f" y="%.1f" text-anchor="end">%s</text>`, left-5, c.y(t.At)+4, html.EscapeString(t.Label))
		fmt.Fprintf(&c.body, `<path d="M%.1f %.1fH%d" class="grid"/>`, left, c.y(t.At), right)
	}
	fmt.Fprintf(&c.over, `<path d="M%.1f %.1fH%d" class="axis"/><text x="%.1f" y="%.1f" text-anchor="middle" class="label">%s</text>`,
		left, c.bottom, right, (left+right)/2, c.bottom+32, html.EscapeString(x.Label))
	c.SideLabel(y.Label, (y.Min+y.Max)/2)
	return c
}

// SideLabel labels the vertical axis around one of its values.
func (c *Chart) SideLabel(label string, around float64) {
	turn := -90
	if len([]rune(label)) == 1 { // a lone symbol is not recognised on its side
		turn = 0
	}
	fmt.Fprintf(&c.over, `<text transform="translate(%.0f %.1f) rotate(%d)" text-anchor="middle" class="label">%s</text>`,
		max(11, c.left-48), c.y(around), turn, html.EscapeString(label))
}

func (c *Chart) x(v float64) float64 { return c.left + (v-c.X.Min)/(c.X.Max-c.X.Min)*(right-c.left) }
func (c *Chart) y(v float64) float64 {
	return c.bottom - (v-c.Y.Min)/(c.Y.Max-c.Y.Min)*(c.bottom-c.top)
}

func (c *Chart) path(points []Point) string {
	var d strings.Builder
	pen := "M"
	for _, p := range points {
		if math.IsNaN(p.X + p.Y) {
			pen = "M"
			continue
		}
		fmt.Fprintf(&d, "%s%.1f %.1f", pen, c.x(p.X), c.y(p.Y))
		pen = "L"
	}
	return d.String()
}

// Line joins points with the series' dash. A NaN breaks it.
func (c *Chart) Line(s Series, points ...Point) {
	fmt.Fprintf(&c.body, `<path d="%s" fill="none" stroke="%s" stroke-width="1.7" stroke-dasharray="%s"/>`, c.path(points), colours[s], dashes[s])
}

// Bar joins two points with a solid stroke, as an interval.
func (c *Chart) Bar(s Series, width float64, from, to Point) {
	fmt.Fprintf(&c.body, `<path d="%s" stroke="%s" stroke-width="%.2g" opacity=".55"/>`, c.path([]Point{from, to}), colours[s], width)
}

// Tick marks a point with a short upright stroke.
func (c *Chart) Tick(s Series, width float64, p Point) {
	fmt.Fprintf(&c.body, `<path d="M%.1f %.1fv8" stroke="%s" stroke-width="%.2g"/>`, c.x(p.X), c.y(p.Y)-4, colours[s], width)
}

// Area shades a polygon.
func (c *Chart) Area(s Series, points ...Point) {
	fmt.Fprintf(&c.body, `<path d="%sz" fill="%s" opacity=".14"/>`, c.path(points), colours[s])
}

// Band shades the whole height between two values of x.
func (c *Chart) Band(s Series, from, to float64) {
	c.Area(s, Point{from, c.Y.Min}, Point{from, c.Y.Max}, Point{to, c.Y.Max}, Point{to, c.Y.Min})
}

func marker(s Series, x, y, size float64) string {
	return fmt.Sprintf(`<path transform="translate(%.1f %.1f) scale(%.2g)" d="M0 0%s"/>`, x, y, size, markers[s])
}

// Dots marks points, leaving out any that are NaN or off the chart.
func (c *Chart) Dots(s Series, size, opacity float64, points ...Point) {
	fmt.Fprintf(&c.body, `<g fill="%s" fill-opacity="%.2g">`, colours[s], opacity)
	for _, p := range points {
		if p.X >= c.X.Min && p.X <= c.X.Max && p.Y >= c.Y.Min && p.Y <= c.Y.Max {
			c.body.WriteString(marker(s, c.x(p.X), c.y(p.Y), size))
		}
	}
	c.body.WriteString("</g>")
}

// Text writes a label that starts at a point.
func (c *Chart) Text(p Point, label string) {
	if runes := []rune(label); len(runes) > 68 {
		label = string(runes[:67]) + "…"
	}
	fmt.Fprintf(&c.over, `<text x="%.1f" y="%.1f" class="note">%s</text>`, c.x(p.X)+2, c.y(p.Y), html.EscapeString(label))
}

// Key adds a series to the legend, as a marker, a line or both.
func (c *Chart) Key(s Series, label string, dot, line bool) {
	width := 34 + 6.3*float64(len([]rune(label)))
	if c.legendX+width > Width {
		c.legendX, c.legendY, c.height = 8, c.height+8, c.height+17
	}
	if line {
		fmt.Fprintf(&c.legends, `<path d="M%.1f %.1fh20" stroke="%s" stroke-width="1.7" stroke-dasharray="%s"/>`, c.legendX, c.legendY, colours[s], dashes[s])
	}
	if dot {
		fmt.Fprintf(&c.legends, `<g fill="%s">%s</g>`, colours[s], marker(s, c.legendX+10, c.legendY, 3.5))
	}
	fmt.Fprintf(&c.legends, `<text x="%.1f" y="%.1f">%s</text>`, c.legendX+24, c.legendY+4, html.EscapeString(label))
	c.legendX += width
}

// Title returns the chart's title.
func (c *Chart) Title() string { return c.title }

// SVG returns the drawing. Every label in it has been escaped.
func (c *Chart) SVG() template.HTML {
	return template.HTML(fmt.Sprintf(`<svg viewBox="0 0 %d %.0f" role="img"><title>%s</title>%s%s%s</svg>`,
		Width, c.height+2, html.EscapeString(c.title), c.body.String(), c.over.String(), c.legends.String()))
}
