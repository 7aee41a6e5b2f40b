package text

import (
	"slices"
	"strings"

	"example.com/gamma/internal/output/document"
)

// gutter stands before each column, and before each note.
const gutter = "  "

// tableLines returns a table's title, rows and notes. Columns that do not fit follow in further panels.
func (page Page) tableLines(t *document.Table) (lines []string) {
	if t.Title != "" {
		lines = Wrap(t.Title, page.Width)
	}
	if len(t.Rows) > 0 {
		lines = append(lines, page.rowLines(columnsOf(t))...)
	}
	for _, note := range t.Notes {
		lines = append(lines, page.noteLines(note)...)
	}
	return lines
}

func (page Page) noteLines(note string) []string {
	return Hang(gutter, gutter+gutter, note, page.Width)
}

func (page Page) rowLines(columns []column) (lines []string) {
	var omitted []string
	panels, keyColumns := layOut(columns, page.Width)
	if len(panels) > 1 && page.MostPanels > 0 { // empty columns are not worth folding
		var filled []column
		for i, c := range columns {
			if i > 0 && c.isEmpty() {
				omitted = append(omitted, "“"+c.heading+"”")
			} else {
				filled = append(filled, c)
			}
		}
		panels, keyColumns = layOut(filled, page.Width)
	}
	for i, p := range panels {
		if page.MostPanels > 0 && i >= page.MostPanels {
			for _, c := range p[keyColumns:] {
				omitted = append(omitted, "“"+c.heading+"”")
			}
			continue
		}
		if i > 0 {
			lines = append(lines, "")
			lines = append(lines, page.noteLines("More columns of the same rows:")...)
		}
		lines = append(lines, p.lines()...)
	}
	if omitted != nil {
		lines = append(lines, page.noteLines("Columns that do not fit (--full shows them): "+strings.Join(omitted, ", ")+".")...)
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

// isEmpty reports whether every cell is blank, or the dash of a missing number.
func (c column) isEmpty() bool {
	return !slices.ContainsFunc(c.cells, func(cell string) bool { return cell != "" && cell != "–" })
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
