// Package svg draws a chart as SVG, with its text kept as text.
package svg

import (
	"encoding/xml"
	"fmt"
	"strings"

	"example.com/gamma/internal/output/chart"
)

// Of returns a drawing that can stand alone or inside a page. Every label in it has been escaped.
func Of(c *chart.Chart) string {
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" role="img" `,
		c.Width(), c.Height())
	fmt.Fprintf(&out, `font-size="%g" font-family="Helvetica, Arial, sans-serif">`, chart.TextSize)
	fmt.Fprintf(&out, `<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`, escape(c.Title))
	item := 0
	for _, m := range c.Marks() {
		if m.Item != item && item != 0 {
			out.WriteString("</g>")
		}
		if m.Item != item && m.Item != 0 {
			out.WriteString(`<g class="item">`)
		}
		item = m.Item
		out.WriteString(element(m))
	}
	if item != 0 {
		out.WriteString("</g>")
	}
	return out.String() + "</svg>"
}

func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder takes every write
	return out.String()
}

func element(m chart.Mark) string {
	at := m.Points[0]
	opacity := ""
	if m.Opacity != 1 {
		opacity = fmt.Sprintf(` opacity="%.2g"`, m.Opacity)
	}
	tip := ""
	if m.Text != "" {
		tip = "<title>" + escape(m.Text) + "</title>"
	}
	switch m.Shape {
	case chart.Words:
		return words(m)
	case chart.Disc:
		return fmt.Sprintf(`<circle cx="%.1f" cy="%.1f" r="%.2g" fill="%s"%s>%s</circle>`,
			at.X, at.Y, m.Size, m.Colour, opacity, tip)
	case chart.Fill:
		return fmt.Sprintf(`<path d="%sz" fill="%s"%s>%s</path>`, path(m.Points), m.Colour, opacity, tip)
	}
	dash := ""
	if m.Dash != nil {
		dash = fmt.Sprintf(` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(m.Dash), "[]"))
	}
	return fmt.Sprintf(`<path d="%s" fill="none" stroke="%s" stroke-width="%.2g"%s%s/>`,
		path(m.Points), m.Colour, m.Size, dash, opacity)
}

func path(points []chart.Point) string {
	var pairs []string
	for _, p := range points {
		pairs = append(pairs, fmt.Sprintf("%.1f %.1f", p.X, p.Y))
	}
	return "M" + strings.Join(pairs, "L")
}

func words(m chart.Mark) string {
	place := fmt.Sprintf(`x="%.1f" y="%.1f"`, m.Points[0].X, m.Points[0].Y)
	if m.Turned {
		place = fmt.Sprintf(`transform="translate(%.1f %.1f) rotate(-90)"`, m.Points[0].X, m.Points[0].Y)
	}
	if m.Bold {
		place += ` font-weight="bold"`
	}
	switch m.Anchor {
	case 0.5:
		place += ` text-anchor="middle"`
	case 1:
		place += ` text-anchor="end"`
	}
	return fmt.Sprintf(`<text %s fill="%s">%s</text>`, place, m.Colour, escape(m.Text))
}
