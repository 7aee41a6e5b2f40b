// Package html renders a document as one page that needs no network.
package html

import (
	_ "embed"
	"html/template"
	"io"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/svg"
)

//go:embed page.html
var source string

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	"svg":    func(c *chart.Chart) template.HTML { return template.HTML(svg.Of(c)) },
	"tables": tablesOf,
}).Parse(source))

type page struct {
	*document.Document
	Stamp           string // for the foot of each printed page
	Gravest, Lesser []string
}

// Write writes the page.
func Write(w io.Writer, d *document.Document) error {
	const firstScreen = 3
	split := min(firstScreen, len(d.Cautions))
	return pageTemplate.Execute(w, page{Document: d, Stamp: d.Stamp(), Gravest: d.Cautions[:split], Lesser: d.Cautions[split:]})
}

type table struct {
	Title    string
	Headings []cell
	Rows     [][]cell
	Notes    []string
}

type cell struct{ Text, Class string }

// mostRows bounds the size of the page.
const mostRows = 400

func tablesOf(p document.Part) (tables []table) {
	if p.Depth == document.Data {
		return nil
	}
	for _, t := range p.Tables {
		tables = append(tables, tableOf(t.First(mostRows, "results.json has them all").Brief()))
	}
	return tables
}

func tableOf(t *document.Table) table {
	out := table{Title: t.Title, Notes: t.Notes}
	for i, heading := range t.Columns {
		out.Headings = append(out.Headings, cell{Text: heading, Class: classOf(t, i)})
	}
	for _, row := range t.Rows {
		cells := make([]cell, len(row))
		for i, c := range row {
			cells[i] = cell{Text: c.String(), Class: out.Headings[i].Class}
		}
		out.Rows = append(out.Rows, cells)
	}
	return out
}

func classOf(t *document.Table, column int) string {
	switch {
	case t.Numeric(column):
		return "number"
	case t.Columns[column] == "SHA-256":
		return "hash"
	case t.Longest(column) > 28:
		return "prose"
	}
	return ""
}
