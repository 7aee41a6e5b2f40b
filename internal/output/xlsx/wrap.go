package xlsx

import (
	"math"
	"unicode/utf8"

	"example.com/gamma/internal/output/document"
)

// textWidth is how wide a paragraph runs before it wraps, in characters.
const textWidth = 104

// lineHeight is that of a row of ordinary text, in points.
const lineHeight = 15

// paragraphShape says how a row that is one piece of text is shown whole: the columns to merge, and the row's height,
// which no spreadsheet works out for merged cells. It returns no columns for any other row, or for text that fits a line.
func (l layout) paragraphShape(row []document.Cell) (columns int, height float64) {
	if len(row) != 1 || row[0].Number || row[0].Formula != "" || row[0].Role == document.Heading || l.listed != nil {
		return 0, 0
	}
	if l.filtered != nil && len(l.filtered.Columns) == 1 { // merged cells cannot be sorted
		return 0, 0
	}
	const defaultWidth, bodySize, slack, tallest = 9, 11, 1.05, 409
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
