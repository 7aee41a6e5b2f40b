// Package png draws a chart as a picture that is sharp in print.
package png

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"slices"
	"strconv"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"example.com/gamma/internal/output/chart"
)

// Scale is pixels to a unit of the chart: over 300 to the inch, at a width of 13 cm.
const Scale = 4

var (
	regularFont = embeddedFont(goregular.TTF)
	boldFont    = embeddedFont(gobold.TTF)
)

func embeddedFont(file []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, _ := opentype.Parse(file) // the embedded fonts are valid
		return parsed
	})
}

func faceOf(f *opentype.Font) font.Face {
	const asNarrowAsArial = 0.95
	face, _ := opentype.NewFace(f, &opentype.FaceOptions{
		Size: asNarrowAsArial * chart.TextSize * Scale,
		DPI:  72,
	}) // the options are valid
	return face
}

type canvas struct {
	*image.RGBA
	regular, bold font.Face
	raster        vector.Rasterizer
}

// canvases are reused, since clearing one costs less than asking the system for its memory.
var canvases = sync.Pool{New: func() any { return &canvas{RGBA: &image.RGBA{}} }}

// Of returns the chart as a PNG file.
func Of(c *chart.Chart) []byte {
	page := canvases.Get().(*canvas)
	defer canvases.Put(page)
	page.regular = faceOf(regularFont())
	page.bold = faceOf(boldFont())
	page.Rect = image.Rect(0, 0, int(c.Width())*Scale, int(c.Height())*Scale)
	page.Stride = 4 * page.Rect.Dx()
	size := page.Stride * page.Rect.Dy()
	page.Pix = slices.Grow(page.Pix[:0], size)[:size]
	draw.Draw(page.RGBA, page.Bounds(), image.White, image.Point{}, draw.Src)
	for _, m := range c.Marks() {
		switch m.Shape {
		case chart.Words:
			page.write(m)
		case chart.Disc:
			page.fill(m, disc(m.Points[0], m.Size))
		case chart.Fill:
			page.fill(m, m.Points)
		case chart.Stroke:
			page.stroke(m)
		}
	}
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	_ = encoder.Encode(&out, paletted(page.RGBA)) // a buffer takes every write
	return out.Bytes()
}

func ink(m chart.Mark) image.Image {
	rgb, _ := strconv.ParseUint(m.Colour[1:], 16, 32) // package chart has only such colours
	return image.NewUniform(color.NRGBA{
		R: uint8(rgb >> 16),
		G: uint8(rgb >> 8),
		B: uint8(rgb),
		A: uint8(255 * m.Opacity),
	})
}

// stroke paints an opaque line a piece at a time, which covers far fewer pixels than its whole bounds.
func (c *canvas) stroke(m chart.Mark) {
	pieces := outline(m)
	if m.Opacity < 1 { // where pieces overlap, they must not darken
		c.fill(m, pieces...)
		return
	}
	for _, piece := range pieces {
		c.fill(m, piece)
	}
}

// fill paints polygons as one shape. It works within their bounds, since most are tiny.
func (c *canvas) fill(m chart.Mark, polygons ...[]chart.Point) {
	var bounds image.Rectangle
	for _, p := range slices.Concat(polygons...) {
		x := int(math.Floor(p.X * Scale))
		y := int(math.Floor(p.Y * Scale))
		bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
	}
	bounds = bounds.Intersect(c.Bounds())
	if bounds.Empty() {
		return
	}
	c.raster.Reset(bounds.Dx(), bounds.Dy())
	for _, polygon := range polygons {
		pen := c.raster.MoveTo
		for _, p := range polygon {
			pen(float32(p.X*Scale)-float32(bounds.Min.X), float32(p.Y*Scale)-float32(bounds.Min.Y))
			pen = c.raster.LineTo
		}
		c.raster.ClosePath()
	}
	c.raster.Draw(c.RGBA, bounds, ink(m), image.Point{})
}

func disc(centre chart.Point, radius float64) (corners []chart.Point) {
	const sides = 20
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		corners = append(corners, chart.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin})
	}
	return corners
}

// outline returns a rectangle for each dash of a stroke, on each of its segments.
func outline(m chart.Mark) (rectangles [][]chart.Point) {
	pattern := m.Dash
	if pattern == nil {
		pattern = []float64{math.Inf(1)}
	}
	part := 0 // of the pattern; the even ones are drawn
	left := pattern[0]
	for i, to := range m.Points[1:] {
		from := m.Points[i]
		length := math.Hypot(to.X-from.X, to.Y-from.Y)
		corner := func(along, across float64) chart.Point {
			dx := (to.X - from.X) / length
			dy := (to.Y - from.Y) / length
			return chart.Point{X: from.X + along*dx - across*dy, Y: from.Y + along*dy + across*dx}
		}
		for done := 0.0; done < length; {
			end := min(length, done+left)
			if half := m.Size / 2; part%2 == 0 {
				rectangles = append(rectangles, []chart.Point{
					corner(done, half),
					corner(end, half),
					corner(end, -half),
					corner(done, -half),
				})
			}
			left -= end - done
			done = end
			if left < 1e-9 {
				part++
				left = pattern[part%len(pattern)]
			}
		}
	}
	return rectangles
}

func (c *canvas) write(m chart.Mark) {
	const ascent, height = 12 * Scale, 16 * Scale
	face := c.regular
	if m.Bold {
		face = c.bold
	}
	width := font.MeasureString(face, m.Text).Ceil()
	mask := image.NewAlpha(image.Rect(0, 0, width, height))
	pen := font.Drawer{Dst: mask, Src: image.Opaque, Face: face, Dot: fixed.P(0, ascent)}
	pen.DrawString(m.Text)

	before := int(m.Anchor * float64(width))
	at := image.Pt(int(m.Points[0].X*Scale), int(m.Points[0].Y*Scale))
	corner := at.Sub(image.Pt(before, ascent))
	if m.Turned {
		mask = turned(mask)
		corner = at.Sub(image.Pt(ascent, width-before))
	}
	draw.DrawMask(c.RGBA, mask.Bounds().Add(corner), ink(m), image.Point{}, mask, image.Point{}, draw.Over)
}

// turned returns a mask turned a quarter to the left.
func turned(mask *image.Alpha) *image.Alpha {
	size := mask.Bounds().Size()
	out := image.NewAlpha(image.Rect(0, 0, size.Y, size.X))
	for y := range size.Y {
		for x := range size.X {
			out.SetAlpha(y, size.X-1-x, mask.AlphaAt(x, y))
		}
	}
	return out
}
