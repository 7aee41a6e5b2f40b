package html

import (
	"strings"
	"unicode/utf8"

	"example.com/gamma/internal/output/document"
)

type table struct {
	Title    string
	Headings []cell
	Rows     [][]cell
	Notes    []string
	Wide     bool // for a phone, which shows each row as a card
	Broad    bool // too wide to stand beside the answer
}

type cell struct{ Text, Class, Label string }

// mostRows bounds the size of the page.
const mostRows = 400

func tablesOf(p document.Part) (tables []table) {
	if p.Depth == document.Data {
		return nil
	}
	for _, t := range p.Tables {
		tables = append(tables, tableOf(t.First(mostRows, "the workbook has them all").Brief()))
	}
	return tables
}

func tableOf(t *document.Table) table {
	out := table{Title: t.Title, Notes: t.Notes, Wide: widthNeeded(t) > phoneWidth, Broad: widthNeeded(t) > sideWidth}
	for i, heading := range t.Columns {
		out.Headings = append(out.Headings, cell{Text: heading, Class: classOf(t, i)})
	}
	for _, row := range t.Rows {
		cells := make([]cell, len(row))
		for i, c := range row {
			cells[i] = cell{Text: c.String(), Class: out.Headings[i].Class}
			if c.Role == document.Strong {
				cells[i].Class = strings.TrimSpace(cells[i].Class + " strong")
			}
			if out.Wide && cells[i].Text != "" {
				cells[i].Label = t.Columns[i]
			}
		}
		out.Rows = append(out.Rows, cells)
	}
	return out
}

// The room for a table, in characters: on a phone, and beside the first page's answer.
const phoneWidth, sideWidth = 50, 60

// widthNeeded is a table's width in characters, with its prose and headings wrapped.
func widthNeeded(t *document.Table) int {
	const gap, prose = 1, 14
	needed := 0
	for i, heading := range t.Columns {
		width := t.Longest(i)
		if !t.Numeric(i) {
			width = min(width, prose)
		}
		for word := range strings.FieldsSeq(heading) {
			width = max(width, utf8.RuneCountInString(word))
		}
		needed += width + gap
	}
	return needed
}

func classOf(t *document.Table, column int) string {
	switch {
	case t.Numeric(column):
		return "number"
	case t.Columns[column] == "SHA-256":
		return "hash"
	case t.Longest(column) > 22:
		return "prose"
	case t.Longest(column) <= len("2000-01-01"):
		return "word"
	}
	return ""
}
