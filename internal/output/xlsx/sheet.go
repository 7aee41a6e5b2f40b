package xlsx

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/market"
)

var numberFormats = map[document.Style]string{
	document.Ratio:       "0.000",
	document.Percent:     "0.000%",
	document.Share:       "0%",
	document.Dollars:     `"$"#,##0`,
	document.Cents:       `"$"#,##0.00`,
	document.Billions:    `"$"#,##0`,
	document.Count:       "#,##0",
	document.Identifier:  "0",
	document.Exact:       "0.0#####",
	document.Probability: "0.000",
	document.Fine:        "0.00000",
	document.PerShare:    `"$"#,##0.00####`,
	document.Day:         "yyyy-mm-dd",
}

// workbook writes sheets in order, and keeps the first error.
type workbook struct {
	file   *excelize.File
	styles map[cellStyle]int
	err    error
}

func (w *workbook) check(err error) { w.err = cmp.Or(w.err, err) }

// numberFormat shows a number as the report does, where that depends on its size.
func numberFormat(c document.Cell) string {
	if c.Value == nil {
		return numberFormats[c.Style]
	}
	size := math.Abs(*c.Value)
	switch c.Style {
	case document.Short:
		return "0." + strings.Repeat("0", document.ShortPlaces(size))
	case document.Millions:
		return millionsFormat(size)
	case document.MillionsChange:
		return fmt.Sprintf(`+%s;-%[1]s;"$"0`, millionsFormat(size))
	case document.Dollars:
		if size < 1000 && size >= 0.00001 && c.Formula == "" {
			return `"$"0.000###`
		}
	case document.Written:
		literal := `"` + strings.ReplaceAll(c.Text, `"`, `'`) + `"`
		return literal + ";" + literal
	}
	return numberFormats[c.Style]
}

func millionsFormat(size float64) string {
	switch {
	case size >= document.LeastWholeMillions:
		return `"$"#,##0,,"m"`
	case size >= document.LeastMillions:
		return `"$"#,##0.0,,"m"`
	case size >= 1000:
		return `"$"#,##0`
	}
	return `"$"0.000`
}

// The roles that only the summary sheet has.
const (
	pageTitle document.Role = 100 + iota
	headline
	quotation
	smallPrint
)

func fontOf(role document.Role) *excelize.Font {
	font := &excelize.Font{Family: "Calibri", Size: 11}
	switch role {
	case document.Input:
		font.Color = "0000FF"
	case document.Title:
		font.Bold = true
		font.Size = 12
	case document.Heading, document.Strong:
		font.Bold = true
	case document.Warning:
		font.Bold = true
		font.Color = "A33B00"
	case pageTitle:
		font.Bold = true
		font.Size = 16
	case headline:
		font.Bold = true
		font.Size = 24
		font.Color = "0B5C8C"
	case quotation:
		font.Italic = true
	case smallPrint:
		font.Size = 10
		font.Color = "55606E"
	}
	return font
}

// cellStyle is all that decides a cell's style.
type cellStyle struct {
	format      string
	role        document.Role
	indented    bool // clear of a number to its left
	wrapped     bool
	overNumbers bool // it heads a column of numbers
}

func (w *workbook) style(l cellStyle) int {
	if id, made := w.styles[l]; made {
		return id
	}
	s := excelize.Style{Font: fontOf(l.role), Alignment: &excelize.Alignment{Vertical: "top", WrapText: l.wrapped}}
	if l.format != "" {
		s.CustomNumFmt = new(l.format)
	}
	if l.overNumbers {
		s.Alignment.Horizontal = "right"
	} else if l.indented {
		s.Alignment.Horizontal = "left"
		s.Alignment.Indent = 1
	}
	switch l.role {
	case document.Input:
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFF8DC"}}
	case document.Heading:
		s.Border = []excelize.Border{{Type: "bottom", Style: 1, Color: "000000"}}
		s.Alignment.WrapText = true
		s.Alignment.Vertical = "bottom"
	}
	id, err := w.file.NewStyle(&s)
	w.check(err)
	w.styles[l] = id
	return id
}

var dayZero = float64(market.NewDate(1899, 12, 30))

// cell always stores text as text, never as a formula. A formula also carries its value, for viewers
// that do not recalculate. text is the style to use if the cell holds text.
func (w *workbook) cell(c document.Cell, text cellStyle) excelize.Cell {
	switch {
	case c.Value != nil:
		value := *c.Value
		if c.Style == document.Day {
			value -= dayZero
		}
		style := w.style(cellStyle{format: numberFormat(c), role: c.Role})
		return excelize.Cell{Value: value, Formula: c.Formula, StyleID: style}
	case c.Formula != "": // it gives words for now, and may come to give a number
		style := w.style(cellStyle{format: numberFormat(c), role: c.Role})
		return excelize.Cell{Value: c.Text, Formula: c.Formula, StyleID: style}
	case c.Role == document.Input:
		return excelize.Cell{StyleID: w.style(cellStyle{format: numberFormat(c), role: c.Role})}
	case c.Text != "":
		return excelize.Cell{Value: c.String(), StyleID: w.style(text)}
	case c.Role == document.Heading:
		return excelize.Cell{StyleID: w.style(text)}
	}
	return excelize.Cell{}
}

// layout is a sheet, with the rows that stay in view and the table that can be filtered.
type layout struct {
	document.Calculation
	frozen   int             // rows at the top
	filtered *document.Table // whose headings are the last frozen row, or nil
	listed   *document.Table // whose rows follow Rows, and are read only as they are written; or nil

	wrapsCells     bool // whose text is wider than their column
	lastCellSpills bool // a row's last text runs on over the empty cells beside it, and is not wrapped
	isPage         bool // it is text to read, and has no grid
	picture        *picture
}

func (l layout) height() int {
	if l.listed == nil {
		return len(l.Rows)
	}
	return len(l.Rows) + l.listed.Len()
}

func (w *workbook) sheet(sheet layout) {
	w.dimension(sheet) // before the stream, which writes it at once
	if sheet.isPage {
		w.page(sheet)
	}
	stream, err := w.file.NewStreamWriter(sheet.Name)
	if err != nil {
		w.check(err)
		return
	}
	for i, width := range slices.Backward(sheet.Widths) { // the library lists each before those that it has
		w.check(stream.SetColWidth(i+1, i+1, width))
	}
	if sheet.frozen > 0 {
		w.check(stream.SetPanes(&excelize.Panes{
			Freeze:      true,
			YSplit:      sheet.frozen,
			TopLeftCell: fmt.Sprint("A", sheet.frozen+1),
			ActivePane:  "bottomLeft",
		}))
	}
	if t := sheet.filtered; t != nil { // the stream writes this when it is flushed, and no later
		corner, err := excelize.CoordinatesToCellName(len(t.Columns), sheet.frozen+t.Len())
		w.check(err)
		w.check(w.file.AutoFilter(sheet.Name, fmt.Sprintf("A%d:%s", sheet.frozen, corner), nil))
	}
	for i, row := range sheet.Rows {
		w.row(stream, sheet, i+1, row)
	}
	if sheet.listed != nil {
		number := len(sheet.Rows)
		for row := range sheet.listed.All() {
			number++
			w.row(stream, sheet, number, row)
		}
	}
	w.check(stream.Flush())
}

// row writes the row of that number, counted from 1.
func (w *workbook) row(stream *excelize.StreamWriter, sheet layout, number int, row []document.Cell) {
	merged, height := sheet.paragraphShape(row)
	if merged == 0 {
		height = sheet.wrappedHeight(row)
	}
	if sheet.isPage && len(row) == 0 {
		height = lineHeight // which the chart's rows were counted at
	}
	values := make([]any, len(row))
	for column, c := range row {
		values[column] = w.cell(c, cellStyle{
			role:        c.Role,
			indented:    column > 0,
			wrapped:     merged > 0 || len(row) > 1 && sheet.overflows(row, column),
			overNumbers: c.Role == document.Heading && sheet.hasNumberUnder(number, column),
		})
	}
	first := fmt.Sprint("A", number)
	w.check(stream.SetRow(first, values, excelize.RowOpts{Height: height}))
	if merged > 1 {
		last, err := excelize.CoordinatesToCellName(merged, number)
		w.check(err)
		w.check(stream.MergeCell(first, last))
	}
}

// hasNumberUnder reports whether the cell under a heading, in the row of that number, is a number.
func (l layout) hasNumberUnder(number, column int) bool {
	if l.listed != nil {
		return l.listed.Numeric(column)
	}
	return number < len(l.Rows) && column < len(l.Rows[number]) && l.Rows[number][column].Number
}
