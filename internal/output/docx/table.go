package docx

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/gamma/internal/output/document"
)

// column is a table's column, with the widths at which its words and its whole cells would fit.
type column struct {
	index        int
	least, ideal int
}

// widthOf allows for Arial at 8 points, and the cell's margins.
func widthOf(characters int) int { return 92*characters + 120 }

func measure(t *document.Table, index int) column {
	const longestWord, longestLine = 18, 60 // beyond which even a word, such as a hash, is broken
	word := 1
	var texts []string
	for _, row := range t.Rows {
		texts = append(texts, row[index].String())
	}
	for _, text := range texts {
		for w := range strings.FieldsSeq(text) {
			word = max(word, min(longestWord, utf8.RuneCountInString(w)))
		}
	}
	line := max(word, min(longestLine, t.Longest(index)))
	if t.Numeric(index) {
		word = line
	}
	c := column{index: index, least: widthOf(max(word, line/3))}
	for w := range strings.FieldsSeq(t.Columns[index]) {
		c.least = max(c.least, headingWidth(w))
	}
	c.ideal = max(c.least, widthOf(max(line, min(12, utf8.RuneCountInString(t.Columns[index])))))
	if t.Longest(index) > 2*longestLine { // prose takes what room there is
		c.ideal = widthOf(2 * longestLine)
	}
	return c
}

// headingWidth allows for bold capitals, which are wider.
func headingWidth(word string) int {
	width := widthOf(utf8.RuneCountInString(word))
	for _, letter := range word {
		if unicode.IsUpper(letter) {
			width += 35
		}
	}
	return width
}

// splitColumns cuts a table that is too wide for the page into several, each starting with the first column.
func splitColumns(t *document.Table) (all [][]column) {
	first := measure(t, 0)
	piece := []column{first}
	used := first.least
	for i := 1; i < len(t.Columns); i++ {
		c := measure(t, i)
		if used+c.least > textWidth {
			all = append(all, piece)
			piece = []column{first}
			used = first.least
		}
		piece = append(piece, c)
		used += c.least
	}
	return append(all, piece)
}

// fit shares out the room that is left once every word fits.
func fit(columns []column, width int) (widths []int) {
	const mostPadding = 400
	var least, wanted int
	for _, c := range columns {
		least += c.least
		wanted += c.ideal - c.least
	}
	spare := min(wanted, width-least)
	padding := min(mostPadding, (width-least-spare)/len(columns))
	for _, c := range columns {
		widths = append(widths, c.least+(c.ideal-c.least)*spare/max(1, wanted)+padding)
	}
	return widths
}

func (b *body) table(whole *document.Table) {
	t := whole.First(400, "the workbook has them all").Brief()
	switch {
	case len(t.Rows) == 0:
		b.addText("Heading2", t.Title)
	case t.Title == "": // the heading above names it
		for _, columns := range splitColumns(t) {
			b.grid(t, columns, textWidth, "Cell")
			b.WriteString(paragraph("Spacer", ""))
		}
	default:
		b.tables++
		b.caption("Table", b.tables, t.Title)
		for i, columns := range splitColumns(t) {
			if i > 0 {
				b.addText("Caption", fmt.Sprintf("Table %d, continued", b.tables))
			}
			b.grid(t, columns, textWidth, "Cell")
		}
	}
	for _, note := range t.Notes {
		b.addText("Note", note)
	}
}

func (b *body) grid(t *document.Table, columns []column, width int, style string) {
	widths := fit(columns, width)
	total := 0
	gridColumns := ""
	alignments := make([]string, len(columns))
	for i, c := range columns {
		total += widths[i]
		gridColumns += fmt.Sprintf(`<w:gridCol w:w="%d"/>`, widths[i])
		if t.Numeric(c.index) {
			alignments[i] = `<w:jc w:val="right"/>`
		}
	}
	b.printf(`<w:tbl><w:tblPr><w:tblStyle w:val="Ruled"/><w:tblW w:w="%d" w:type="dxa"/>`, total)
	b.WriteString(`<w:tblLayout w:type="fixed"/></w:tblPr>`)
	b.WriteString("<w:tblGrid>" + gridColumns + "</w:tblGrid>")

	b.WriteString("<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>")
	for i, c := range columns {
		b.printf(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/>`, widths[i])
		b.WriteString(`<w:shd w:val="clear" w:fill="EEF1F4"/><w:vAlign w:val="bottom"/></w:tcPr>`)
		b.printf(`<w:p><w:pPr><w:pStyle w:val="%s"/><w:keepNext/>%s</w:pPr>`, style, alignments[i])
		b.printf("<w:r><w:rPr><w:b/></w:rPr><w:t>%s</w:t></w:r></w:p></w:tc>", escape(t.Columns[c.index]))
	}
	b.WriteString("</w:tr>")

	const short = 12 // rows, which are kept on one page
	for r, row := range t.Rows {
		keep := ""
		isLast := r == len(t.Rows)-1
		if isLast && len(t.Notes) > 0 || !isLast && len(t.Rows) <= short {
			keep = "<w:keepNext/>"
		}
		b.WriteString("<w:tr><w:trPr><w:cantSplit/></w:trPr>")
		for i, c := range columns {
			b.printf(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/></w:tcPr>`, widths[i])
			text := run(row[c.index].String())
			if row[c.index].Role == document.Strong {
				text = boldRun(row[c.index].String())
			}
			b.printf(`<w:p><w:pPr><w:pStyle w:val="%s"/>%s%s</w:pPr>%s</w:p></w:tc>`, style, keep, alignments[i], text)
		}
		b.WriteString("</w:tr>")
	}
	b.WriteString("</w:tbl>")
}
