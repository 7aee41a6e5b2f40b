package xlsx

import (
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/png"
)

// picture is a chart that floats over empty rows.
type picture struct {
	document.Figure
	row int // the first, counted from 1
}

// pictureScale is pixels on the screen to a unit of the chart.
const pictureScale = 1.05

// summary lays out the document's first page. The chart comes last, so that the findings are in view on opening.
func summary(d *document.Document) layout {
	sheet := layout{
		Calculation: document.Calculation{Name: document.SummarySheet, Widths: summaryWidths(d.Summary)},
		isPage:      true,
		wrapsCells:  true,
	}
	addText := func(role document.Role, paragraphs ...string) {
		for _, text := range paragraphs {
			for _, piece := range rowSizedPieces(text) {
				sheet.Rows = append(sheet.Rows, textRow(piece, role))
			}
		}
	}
	gap := func() { sheet.Rows = append(sheet.Rows, nil) }
	under := func(heading string, paragraphs []string) {
		if len(paragraphs) > 0 {
			gap()
			addText(document.Title, heading)
			addText(document.Plain, paragraphs...)
		}
	}

	if d.Banner != "" {
		addText(document.Warning, d.Banner+".")
	}
	addText(pageTitle, d.Title)
	addText(smallPrint, d.Byline())
	if d.HasHeadline() {
		addText(headline, d.Headline)
	}
	addText(document.Plain, d.AnswerParagraphs()...)
	shortReason, longReason := d.SplitReason()
	addText(quotation, shortReason...)
	if t := d.Summary; !t.Empty() {
		gap()
		if len(t.Rows) > 0 {
			sheet.Rows = append(sheet.Rows, headingsOf(t))
			sheet.Rows = append(sheet.Rows, t.Rows...)
		}
		addText(smallPrint, t.Notes...)
	}
	under(document.FindingsHeading, findingTexts(d, d.Findings...))
	addText(smallPrint, findingTexts(d, d.MoreLimits)...)
	if f := d.Figure; f != nil {
		gap()
		addText(document.Title, f.Title)
		sheet.picture = &picture{Figure: *f, row: len(sheet.Rows) + 1}
		const rowPixels = 20
		for range int(math.Ceil(f.Height() * pictureScale / rowPixels)) {
			gap()
		}
		addText(smallPrint, f.Caption)
	}
	under(document.ReasonHeading, longReason)
	under(document.PrefaceHeading, d.Preface)
	gap()
	addText(smallPrint, d.Identity)
	return sheet
}

// summaryWidths fits the key figures, and adds a last column that brings the sheet to the width of its text.
func summaryWidths(t *document.Table) (all []float64) {
	if !t.Empty() {
		all = widths([]*document.Table{t})
	}
	rest := float64(textWidth)
	for _, width := range all {
		rest -= width
	}
	if rest > 1 {
		all = append(all, rest)
	}
	return all
}

// findingTexts names each finding's chapter, since the workbook has no chapter to link to.
func findingTexts(d *document.Document, findings ...document.Finding) (texts []string) {
	for _, f := range findings {
		chapter, after := d.Link(f)
		switch {
		case f.String() == "":
		case chapter == nil:
			texts = append(texts, f.String()+after)
		case after == "":
			texts = append(texts, f.String()+" See “"+chapter.Name()+"” in the report.")
		default:
			texts = append(texts, f.String()+" “"+chapter.Name()+"” in the report.")
		}
	}
	return texts
}

// rowSizedPieces splits a paragraph that is too long for the tallest row that a sheet allows.
func rowSizedPieces(text string) (pieces []string) {
	const longest = 2000 // bytes
	piece := ""
	for word := range strings.FieldsSeq(text) {
		if piece != "" && len(piece)+len(word) > longest {
			pieces = append(pieces, piece)
			piece = ""
		}
		piece = strings.TrimPrefix(piece+" "+word, " ")
	}
	if piece != "" {
		pieces = append(pieces, piece)
	}
	return pieces
}

// page makes a sheet look and print like a page, and adds its chart. It must precede the sheet's stream.
func (w *workbook) page(sheet layout) {
	const a4 = 9
	w.check(w.file.SetSheetView(sheet.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	w.check(w.file.SetSheetProps(sheet.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	w.check(w.file.SetPageLayout(sheet.Name, &excelize.PageLayoutOptions{Size: new(a4), FitToWidth: new(1), FitToHeight: new(0)}))
	if p := sheet.picture; p != nil {
		cell, err := excelize.CoordinatesToCellName(1, p.row)
		w.check(err)
		w.check(w.file.AddPictureFromBytes(sheet.Name, cell, &excelize.Picture{
			Extension: ".png",
			File:      png.Of(p.Chart),
			Format: &excelize.GraphicOptions{
				AltText:     p.Title,
				ScaleX:      pictureScale / png.Scale,
				ScaleY:      pictureScale / png.Scale,
				Positioning: "oneCell",
			},
		}))
	}
}
