package chart

import (
	"cmp"
	"math"
	"slices"
)

// forestLayout is the room that a forest plot has. The chart grows wider if its figures need more.
type forestLayout struct {
	width      float64
	mostNames  float64 // longer names wrap
	leastPlot  float64
	gap        float64 // between columns
	mostFigure float64 // longer figures and headings wrap
}

var (
	pageLayout  = forestLayout{width: PageWidth, mostNames: 270, leastPlot: 220, gap: 20, mostFigure: 130}
	phoneLayout = forestLayout{width: 330, mostNames: 122, leastPlot: 110, gap: 9, mostFigure: 44}
)

const (
	lineHeight = 13.0
	rowPadding = 5.0
	rowIndent  = 13.0 // of a name under its group's, where a star may stand
	markRadius = 4.0
)

// forestDrawing is a forest plot while it is drawn, from the top down.
type forestDrawing struct {
	*Chart
	names   float64        // the width of their column
	indent  float64        // of a row's name
	columns []figureColumn // from left to right
	cursor  float64        // the top of what is drawn next
}

type figureColumn struct{ right, width float64 }

func (f Forest) layOut(l forestLayout) *Chart {
	d := f.measure(l)
	d.drawHeadings(f)
	d.top = d.cursor
	position := float64(len(f.rows()))
	for _, g := range f.Groups {
		if g.Name != "" && len(g.Rows) > 0 {
			lines := wrap(g.Name, d.names, true)
			d.writeLines(Mark{Colour: ink, Bold: true}, lines, 0, d.cursor+rowPadding)
			d.cursor += lineHeight*float64(len(lines)) + rowPadding + 2
		}
		for _, r := range g.Rows {
			d.Names[r.Series] = cmp.Or(d.Names[r.Series], g.Name)
			d.recordRow(r, position)
			d.drawRow(r)
			position--
		}
	}
	d.bottom = d.cursor + 3

	rows := d.plotted
	d.plotted = nil
	d.drawAxis(f)
	d.plotted = append(d.plotted, rows...)
	return d.Chart
}

// measure shares the width among the names, the plot and the figures.
func (f Forest) measure(l forestLayout) *forestDrawing {
	d := &forestDrawing{Chart: &Chart{Title: f.Title, X: f.axis(), Names: map[Series]string{}, legendX: math.Inf(1)}}
	for _, g := range f.Groups {
		d.names = max(d.names, textWidth(g.Name, true))
		if g.Name != "" || slices.ContainsFunc(g.Rows, func(r ForestRow) bool { return r.Starred }) {
			d.indent = rowIndent
		}
	}
	for _, r := range f.rows() {
		d.names = max(d.names, d.indent+textWidth(r.Label, r.Strong))
	}
	d.names = min(math.Ceil(d.names)+1, l.mostNames)

	figures := 0.0
	for i, heading := range f.Columns {
		width := columnWidth(heading, l.mostFigure)
		for _, r := range f.rows() {
			if i < len(r.Figures) {
				width = max(width, columnWidth(r.Figures[i], l.mostFigure))
			}
		}
		figures += l.gap + width
		d.columns = append(d.columns, figureColumn{right: figures, width: width})
	}
	const overhang = 8 // of a mark or a tick's label, at either end of the axis
	d.Left = d.names + l.gap + overhang
	d.width = math.Ceil(max(l.width, d.Left+l.leastPlot+overhang+figures))
	d.right = d.width - figures - overhang - 1
	for i := range d.columns {
		d.columns[i].right += d.right + overhang
	}
	return d
}

// columnWidth is the width that a figure needs, if it may wrap at spaces but never within a number.
func columnWidth(text string, most float64) float64 {
	return math.Ceil(max(min(textWidth(text, true), most), widestWord(text, true))) + 1
}

// writeLines writes lines of text downward from top.
func (d *forestDrawing) writeLines(style Mark, lines []string, x, top float64) {
	for i, line := range lines {
		style.Text = line
		d.write(style, x, top+lineHeight*float64(i)+10.5)
	}
}

// drawHeadings labels the references, the bands and the columns of figures. Labels that would touch are stacked.
func (d *forestDrawing) drawHeadings(f Forest) {
	type label struct {
		style    Mark
		from, to float64
		level    int // counted upward from the plot
	}
	var labels []label
	levels := 0
	place := func(style Mark, text string, centre float64) {
		if !finite(centre) {
			return
		}
		lines := wrap(text, d.right, style.Bold)
		for _, line := range slices.Backward(lines) {
			width := textWidth(line, style.Bold)
			l := label{style: style, from: max(0, min(centre-width/2, d.right+8-width))}
			l.style.Text = line
			l.to = l.from + width
			for slices.ContainsFunc(labels, func(o label) bool { return o.level == l.level && o.from < l.to+8 && l.from < o.to+8 }) {
				l.level++
			}
			labels = append(labels, l)
			levels = max(levels, l.level+1)
		}
	}
	for i, centre := range d.labelCentres(f.References) {
		place(Mark{Colour: referenceColour(i), Bold: i == 0, Anchor: 0.5}, f.References[i].Label, centre)
	}
	for _, b := range f.Bands {
		place(Mark{Colour: seriesStyles[b.Series].colour, Anchor: 0.5}, b.Label, d.x((b.Low+b.High)/2))
	}
	for i, heading := range f.Columns {
		levels = max(levels, len(wrap(heading, d.columns[i].width, true)))
	}

	height := lineHeight * float64(levels)
	for _, l := range labels {
		d.writeLines(l.style, []string{l.style.Text}, (l.from+l.to)/2, height-lineHeight*float64(l.level+1))
	}
	for i, heading := range f.Columns {
		lines := wrap(heading, d.columns[i].width, true)
		d.writeLines(Mark{Colour: soft, Bold: true, Anchor: 1}, lines, d.columns[i].right, height-lineHeight*float64(len(lines)))
	}
	d.cursor = height + 3
}

// labelCentres centres each label on its line, but moves a close pair apart, each to the far side of its own line.
func (d *forestDrawing) labelCentres(references []Reference) (centres []float64) {
	for _, r := range references {
		centres = append(centres, d.x(r.At))
	}
	if len(references) != 2 {
		return centres
	}
	const gap = 9
	needed := gap + (textWidth(references[0].Label, true)+textWidth(references[1].Label, false))/2
	apart := centres[1] - centres[0]
	if shortfall := needed - math.Abs(apart); shortfall > 0 {
		centres[0] -= math.Copysign(shortfall/2, apart)
		centres[1] += math.Copysign(shortfall/2, apart)
	}
	return centres
}

func referenceColour(i int) string {
	if i == 0 {
		return ink
	}
	return soft
}

// drawAxis draws what lies behind the rows, and the scale beneath them.
func (d *forestDrawing) drawAxis(f Forest) {
	upright := func(at float64) []Point { return []Point{{X: d.x(at), Y: d.top}, {X: d.x(at), Y: d.bottom}} }
	for _, b := range f.Bands {
		if finite(b.Low) && finite(b.High) {
			corners := upright(b.High)
			slices.Reverse(corners)
			d.draw(Mark{Shape: Fill, Points: append(corners, upright(b.Low)...), Colour: seriesStyles[b.Series].colour, Opacity: 0.12})
			d.record(b.Series, "from", Named(b.Label, b.Low, 0))
			d.record(b.Series, "to", Named(b.Label, b.High, 0))
		}
	}
	widest := 0.0
	for _, t := range d.X.Ticks {
		widest = max(widest, textWidth(t.Label, false))
	}
	every := int(math.Ceil((widest + 6) * float64(len(d.X.Ticks)-1) / d.Span()))
	zero := max(0, slices.IndexFunc(d.X.Ticks, func(t Tick) bool { return t.At == 0 }))
	for i, t := range d.X.Ticks {
		d.draw(Mark{Shape: Stroke, Points: upright(t.At), Colour: rule, Size: 1})
		if (i-zero)%every == 0 {
			d.write(Mark{Text: t.Label, Anchor: 0.5, Colour: soft}, min(d.x(t.At), d.width-widest/2), d.bottom+14)
		}
	}
	d.rule(faint, Point{X: d.Left, Y: d.bottom}, Point{X: d.right, Y: d.bottom})
	for i, r := range f.References {
		if !finite(r.At) {
			continue
		}
		line := Mark{Shape: Stroke, Points: upright(r.At), Colour: referenceColour(i), Size: 1.3}
		if i > 0 {
			line.Dash = seriesStyles[Neutral].dash
		}
		d.draw(line)
		d.record(Neutral, "line", Named(r.Label, r.At, 0))
	}
	centre := (d.Left + d.right) / 2
	lines := wrap(d.X.Label, 2*min(centre, d.width-centre), false)
	d.writeLines(Mark{Colour: soft, Anchor: 0.5}, lines, centre, d.bottom+18)
	d.height = d.bottom + 18 + lineHeight*float64(len(lines))
}

func (d *forestDrawing) recordRow(r ForestRow, position float64) {
	if finite(r.Low) {
		d.record(r.Series, "low", Named(r.Label, r.Low, position))
	}
	if finite(r.High) {
		d.record(r.Series, "high", Named(r.Label, r.High, position))
	}
	if finite(r.Value) {
		d.record(r.Series, "point", Named(r.Label, r.Value, position))
	}
}

func (d *forestDrawing) drawRow(r ForestRow) {
	name := wrap(r.Label, d.names-d.indent, r.Strong)
	figures := make([][]string, min(len(r.Figures), len(d.columns)))
	lines := max(1, len(name))
	for i := range figures {
		figures[i] = wrap(r.Figures[i], d.columns[i].width, r.Strong)
		lines = max(lines, len(figures[i]))
	}
	height := lineHeight*float64(lines) + rowPadding
	middle := d.cursor + height/2
	topOf := func(text []string) float64 { return middle - lineHeight*float64(len(text))/2 }

	d.writeLines(Mark{Colour: ink, Bold: r.Strong}, name, d.indent, topOf(name))
	if r.Starred {
		d.draw(Mark{Shape: Fill, Points: star(Point{X: 5.5, Y: topOf(name) + 6.5}, 5), Colour: ink})
	}
	for i, figure := range figures {
		d.writeLines(Mark{Colour: ink, Bold: r.Strong, Anchor: 1}, figure, d.columns[i].right, topOf(figure))
	}
	d.drawInterval(r, middle)
	d.drawEstimate(r, middle)
	d.cursor += height
}

// clamped is the position of a value, or of the end of the axis that it lies beyond.
func (d *forestDrawing) clamped(v float64) float64 { return d.x(max(d.X.Min, min(v, d.X.Max))) }

// drawInterval draws a bar. An end that is open, or beyond the axis, is an arrow.
func (d *forestDrawing) drawInterval(r ForestRow, y float64) {
	if !finite(r.Low) && !finite(r.High) {
		return
	}
	low := r.Low
	if !finite(low) {
		low = math.Inf(-1)
	}
	high := r.High
	if !finite(high) {
		high = math.Inf(1)
	}
	colour := seriesStyles[r.Series].colour
	d.draw(Mark{Shape: Stroke, Points: []Point{{X: d.clamped(low), Y: y}, {X: d.clamped(high), Y: y}}, Colour: colour, Size: 1.8})
	for _, end := range []float64{low, high} {
		x := d.clamped(end)
		switch {
		case d.offAxis(end):
			d.drawArrow(colour, end, y, 0)
		case !finite(r.Value):
			d.draw(Mark{Shape: Stroke, Points: []Point{{X: x, Y: y - 4}, {X: x, Y: y + 4}}, Colour: colour, Size: 1.8})
		}
	}
}

func (d *forestDrawing) offAxis(v float64) bool { return math.Abs(d.x(v)-d.clamped(v)) > 0.5 }

// drawArrow draws an arrowhead at the end of the axis that v lies beyond, set back from it by inset.
func (d *forestDrawing) drawArrow(colour string, v, y, inset float64) {
	direction := math.Copysign(1, v-d.X.Min)
	tip := d.clamped(v) + direction*(4-inset)
	base := tip - direction*7
	d.draw(Mark{Shape: Fill, Points: []Point{{X: tip, Y: y}, {X: base, Y: y - 4}, {X: base, Y: y + 4}}, Colour: colour})
}

// drawEstimate draws a disc, or a double arrow for a value beyond the axis.
func (d *forestDrawing) drawEstimate(r ForestRow, y float64) {
	if math.IsNaN(r.Value) {
		return
	}
	colour := seriesStyles[r.Series].colour
	if d.offAxis(r.Value) {
		d.drawArrow(colour, r.Value, y, 0)
		d.drawArrow(colour, r.Value, y, 7)
		return
	}
	at := []Point{{X: d.x(r.Value), Y: y}}
	d.draw(Mark{Shape: Disc, Points: at, Colour: colour, Size: markRadius + 0.4, Text: r.Label})
	if r.Hollow {
		d.draw(Mark{Shape: Disc, Points: at, Colour: "#ffffff", Size: markRadius - 1.1, Text: r.Label})
	}
}

// star returns the corners of a five-pointed star.
func star(centre Point, radius float64) (corners []Point) {
	for i, corner := range polygon(10, radius, 0) {
		scale := 1.0
		if i%2 == 1 {
			scale = 0.42
		}
		corners = append(corners, Point{X: centre.X + scale*corner.X, Y: centre.Y + scale*corner.Y})
	}
	return corners
}
