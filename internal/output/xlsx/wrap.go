package xlsx

import (
	"math"
	"strings"
	"unicode/utf8"

	"example.com/gamma/internal/output/document"
)

// textWidth is how wide a paragraph runs before it wraps, in characters.
const textWidth = 104

// lineHeight is that of a row of ordinary text, in points.
const lineHeight = 15

// tallest is the greatest height of a row, in points.
const tallest = 409

// paragraphShape says how a row that is one piece of text is shown whole: the columns to merge, and the row's height,
// which no spreadsheet works out for merged cells. It returns no columns for any other row, or for text that fits a line.
func (l layout) paragraphShape(row []document.Cell) (columns int, height float64) {
	if len(row) != 1 || row[0].Number || row[0].Formula != "" || row[0].Role == document.Heading || l.listed != nil {
		return 0, 0
	}
	if l.filtered != nil && len(l.filtered.Columns) == 1 { // merged cells cannot be sorted
		return 0, 0
	}
	const defaultWidth, bodySize, slack = 9, 11, 1.05
	width := 0.0
	for ; width < textWidth-1; columns++ {
		if columns < len(l.Widths) {
			width += l.Widths[columns]
		} else {
			width += defaultWidth
		}
	}
	enlarged := max(1, fontOf(row[0].Role).Size/bodySize)
	lines := math.Ceil(float64(utf8.RuneCountInString(row[0].Text)) * enlarged * slack / width)
	if lines <= 1 && !l.isPage {
		return 0, 0
	}
	return columns, min(tallest, lines*lineHeight*enlarged+3)
}

// overflows reports whether the text in a table's cell is wider than its column.
func (l layout) overflows(row []document.Cell, column int) bool {
	if !l.wrapsCells || column >= len(l.Widths) || l.lastCellSpills && column == len(row)-1 {
		return false
	}
	return float64(utf8.RuneCountInString(row[column].Text)) > l.Widths[column]
}

// wrappedHeight is the height that shows all of a table's row, or zero if one line does. LibreOffice does not work it out.
func (l layout) wrappedHeight(row []document.Cell) float64 {
	const margin, boldness = 1, 1.1 // in characters, and as a factor
	lines := 1
	for column, c := range row[:min(len(row), len(l.Widths))] {
		switch room := l.Widths[column] - margin; {
		case c.Role == document.Heading:
			lines = max(lines, wrappedLines(c.Text, room/boldness))
		case len(row) > 1 && c.Value == nil && l.overflows(row, column):
			lines = max(lines, wrappedLines(c.String(), room))
		}
	}
	if lines == 1 {
		return 0
	}
	return min(tallest, float64(lines)*lineHeight)
}

// wrappedLines counts the lines of a text that breaks between words, or within a word that is longer than a line.
func wrappedLines(text string, width float64) int {
	lines := 1
	used := 0.0
	for word := range strings.FieldsSeq(text) {
		length := float64(utf8.RuneCountInString(word))
		if used > 0 && used+length > width {
			lines++
			used = 0
		}
		for used += length; used > width; used -= width {
			lines++
		}
		used++
	}
	return lines
}
