package docx

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/output/document"
)

// firstPage writes the title, the answer, the key figures, the chart and the findings.
func (b *body) firstPage() {
	d := b.source
	if d.Banner != "" {
		b.addText("Banner", d.Banner+".")
	}
	b.addText("Title", d.Title)
	b.addText("Subtitle", d.Byline())
	b.opening()
	if d.Figure != nil {
		b.addText("Heading2", d.Figure.Title)
		b.picture(*d.Figure)
	}
	if len(d.Findings) > 0 {
		b.addText("Heading2", document.FindingsHeading)
	}
	for _, f := range d.Findings {
		b.finding("ListNumber", f)
	}
	b.finding("Note", d.MoreLimits)
}

// opening sets the key figures beside the answer, in a table without borders, or below it if they need more room.
func (b *body) opening() {
	const sideWidth, padding = 5500, 130
	summary := b.source.Summary
	if summary.Empty() {
		b.answer()
		return
	}
	columns := keyColumns(summary, sideWidth-2*padding)
	if columns == nil {
		b.answer()
		b.table(summary)
		return
	}
	b.printf(`<w:tbl><w:tblPr><w:tblW w:w="%d" w:type="dxa"/><w:tblLayout w:type="fixed"/>`, textWidth)
	b.WriteString(`<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>`)
	b.printf(`<w:tblGrid><w:gridCol w:w="%d"/><w:gridCol w:w="%d"/></w:tblGrid><w:tr>`, textWidth-sideWidth, sideWidth)
	b.printf(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/></w:tcPr>`, textWidth-sideWidth)
	b.answer()
	b.WriteString(paragraph("Spacer", "") + "</w:tc>")
	b.printf(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/>`, sideWidth)
	b.printf(`<w:tcMar><w:left w:w="%d" w:type="dxa"/></w:tcMar></w:tcPr>`, 2*padding)
	b.WriteString(paragraph("Spacer", ""))
	b.grid(summary, columns, sideWidth-2*padding, "KeyFigure")
	for _, note := range summary.Notes {
		b.addText("Note", note)
	}
	b.WriteString(paragraph("Spacer", "") + "</w:tc></w:tr></w:tbl>" + paragraph("Spacer", ""))
}

// keyColumns fills a width with the columns of the key figures, in their larger type. It returns nil if they do not fit.
func keyColumns(t *document.Table, width int) (columns []column) {
	if len(t.Rows) == 0 {
		return nil
	}
	spare := width
	for i := range t.Columns {
		c := measure(t, i)
		c.least = c.least * 6 / 5
		spare -= c.least
		columns = append(columns, c)
	}
	if spare < 0 {
		return nil
	}
	share := spare / (4 * len(columns)) // most of it goes to the names
	for i := range columns {
		columns[i].least += share
		if i == 0 {
			columns[i].least += spare - share*len(columns)
		}
		columns[i].ideal = columns[i].least
	}
	return columns
}

func (b *body) answer() {
	d := b.source
	switch {
	case d.HasHeadline() && d.HeadlineIsShort():
		b.addText("Headline", d.Headline)
	case d.HasHeadline():
		b.addText("LongHeadline", d.Headline)
	}
	for _, text := range d.AnswerParagraphs() {
		b.addText("Normal", text)
	}
	reason, _ := d.SplitReason()
	for _, text := range reason {
		b.addText("Quote", text)
	}
}

// finding writes a claim, its detail and a link to its chapter.
func (b *body) finding(style string, f document.Finding) {
	if f.String() == "" {
		return
	}
	text := run(f.Detail)
	if f.Claim != "" {
		text = boldRun(f.Claim) + run(strings.TrimRight(" "+f.Detail, " "))
	}
	chapter, after := b.source.Link(f)
	if chapter != nil && after == "" { // the link is no part of the sentence
		text += run(" →")
	}
	if chapter != nil {
		text += run(" ") + fmt.Sprintf(
			`<w:hyperlink w:anchor="%s"><w:r><w:rPr><w:rStyle w:val="Hyperlink"/></w:rPr><w:t>%s</w:t></w:r></w:hyperlink>`,
			bookmark(slices.Index(b.source.Sections, chapter)), escape(chapter.Name()),
		)
	}
	b.WriteString(paragraph(style, text+run(after)))
}

// authorsText writes paragraphs of the author's own under a heading, if there are any.
func (b *body) authorsText(heading string, paragraphs []string) {
	if len(paragraphs) > 0 {
		b.heading("TOCHeading", run(heading))
	}
	for _, text := range paragraphs {
		b.addText("Normal", text)
	}
}
