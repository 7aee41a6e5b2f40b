package xlsx

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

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
	document.Day:         "yyyy-mm-dd",
}

// workbook writes sheets in order, and keeps the first error.
type workbook struct {
	file   *excelize.File
	styles map[look]int
	err    error
}

func (w *workbook) check(err error) { w.err = cmp.Or(w.err, err) }

// look is all that decides a cell's style.
type look struct {
	format   string
	role     document.Role
	indented bool // clear of a number to its left
}

func (w *workbook) style(l look) int {
	if id, made := w.styles[l]; made {
		return id
	}
	s := excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11}}
	if l.format != "" {
		s.CustomNumFmt = new(l.format)
	}
	if l.indented {
		s.Alignment = &excelize.Alignment{Horizontal: "left", Indent: 1}
	}
	switch l.role {
	case document.Input:
		s.Font.Color = "0000FF"
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFF8DC"}}
	case document.Title:
		s.Font.Bold = true
		s.Font.Size = 12
	case document.Heading:
		s.Font.Bold = true
		s.Border = []excelize.Border{{Type: "bottom", Style: 1, Color: "000000"}}
		s.Alignment = &excelize.Alignment{WrapText: true, Horizontal: "center"}
	case document.Warning:
		s.Font.Bold = true
		s.Font.Color = "A33B00"
	}
	id, err := w.file.NewStyle(&s)
	w.check(err)
	w.styles[l] = id
	return id
}

var dayZero = float64(market.NewDate(1899, 12, 30))

// cell always stores text as text, never as a formula. A formula also carries its value, for viewers
// that do not recalculate.
func (w *workbook) cell(c document.Cell, column int) excelize.Cell {
	switch {
	case c.Value != nil:
		value := *c.Value
		if c.Style == document.Day {
			value -= dayZero
		}
		style := w.style(look{format: numberFormats[c.Style], role: c.Role})
		return excelize.Cell{Value: value, Formula: c.Formula, StyleID: style}
	case c.Formula != "": // it gives words for now, and may come to give a number
		style := w.style(look{format: numberFormats[c.Style], role: c.Role})
		return excelize.Cell{Value: c.Text, Formula: c.Formula, StyleID: style}
	case c.Role == document.Input:
		return excelize.Cell{StyleID: w.style(look{format: numberFormats[c.Style], role: c.Role})}
	case c.Text != "":
		return excelize.Cell{Value: c.String(), StyleID: w.style(look{role: c.Role, indented: column > 0})}
	}
	return excelize.Cell{}
}

// layout is a sheet, with the rows that stay in view and the table that can be filtered.
type layout struct {
	document.Calculation
	frozen   int             // rows at the top
	filtered *document.Table // whose headings are the last frozen row, or nil
	listed   *document.Table // whose rows follow Rows, and are read only as they are written; or nil
}

func (l layout) height() int {
	if l.listed == nil {
		return len(l.Rows)
	}
	return len(l.Rows) + l.listed.Len()
}

func (w *workbook) sheet(sheet layout) {
	w.dimension(sheet) // before the stream, which writes it at once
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
	written := 0
	write := func(rows iter.Seq[[]document.Cell]) {
		for row := range rows {
			values := make([]any, len(row))
			for column, c := range row {
				values[column] = w.cell(c, column)
			}
			written++
			w.check(stream.SetRow(fmt.Sprint("A", written), values))
		}
	}
	write(slices.Values(sheet.Rows))
	if sheet.listed != nil {
		write(sheet.listed.All())
	}
	w.check(stream.Flush())
}
