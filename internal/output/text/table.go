package text

import (
	"fmt"
	"strings"

	"example.com/gamma/internal/output/document"
)

// gutter stands before each column, and before each note.
const gutter = "  "

// tableLines returns a table's title, rows and notes. Columns that do not fit follow in further panels.
func tableLines(t *document.Table, width int) (lines []string) {
	if t.Title != "" {
		lines = Wrap(t.Title, width)
	}
	if len(t.Rows) > 0 {
		panels := layOut(columnsOf(t), width)
		for i, p := range panels {
			if i > 0 {
				continued := fmt.Sprintf("More columns of the same rows (part %d of %d):", i+1, len(panels))
				lines = append(lines, "")
				lines = append(lines, Hang(gutter, gutter, continued, width)...)
			}
			lines = append(lines, p.lines()...)
		}
	}
	for _, note := range t.Notes {
		lines = append(lines, Hang(gutter, gutter+gutter, note, width)...)
	}
	return lines
}

func columnsOf(t *document.Table) []column {
	columns := make([]column, len(t.Columns))
	for i, heading := range t.Columns {
		c := column{heading: printable(heading), isNumeric: t.Numeric(i)}
		for _, row := range t.Rows {
			c.cells = append(c.cells, printable(row[i].String()))
		}
		columns[i] = c
	}
	return columns
}

// lines returns the panel's headings and rows.
func (p panel) lines() []string {
	headings := make([][]string, len(p))
	for i, c := range p {
		headings[i] = Wrap(c.heading, c.width)
	}
	height := tallest(headings)
	for i, heading := range headings { // so that each heading ends just above its column
		headings[i] = append(make([]string, height-len(heading)), heading...)
	}
	lines := p.sideBySide(headings)
	if strings.Join(lines, "") == "" {
		lines = nil
	}
	for row := range p[0].cells {
		cells := make([][]string, len(p))
		for i, c := range p {
			cells[i] = Hang("", c.hangingIndent(), c.cells[row], c.width)
		}
		lines = append(lines, p.sideBySide(cells)...)
	}
	return lines
}

// sideBySide sets the lines of each column's cell beside one another.
func (p panel) sideBySide(cells [][]string) (lines []string) {
	for n := range tallest(cells) {
		var line strings.Builder
		for i, c := range p {
			text := ""
			if n < len(cells[i]) {
				text = cells[i][n]
			}
			line.WriteString(gutter + c.pad(text))
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	return lines
}

func tallest(cells [][]string) (height int) {
	for _, lines := range cells {
		height = max(height, len(lines))
	}
	return height
}

// pad aligns numbers on the right, and text on the left.
func (c column) pad(text string) string {
	padding := strings.Repeat(" ", max(0, c.width-Width(text)))
	if c.isNumeric {
		return padding + text
	}
	return text + padding
}

// hangingIndent sets off the later lines of a wrapped cell from the next row's first.
func (c column) hangingIndent() string {
	if c.isNumeric || c.width <= 2*len(cellIndent) {
		return ""
	}
	return cellIndent
}
