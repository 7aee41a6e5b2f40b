package report

import (
	"cmp"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/study"
	"example.com/gamma/market"
)

var numberFormats = map[style]string{ratio: "0.000", percent: "0.000%", share: "0%", dollars: `"$"#,##0`, billions: `"$"#,##0`,
	count: "#,##0", identifier: "0", exact: "0.0#####", probability: "0.000", day: "yyyy-mm-dd"}

// workbook writes sheets in order, and keeps the first error.
type workbook struct {
	file                           *excelize.File
	numbers, inputs                map[style]int
	title, heading, warn, indented int
	err                            error
}

func (w *workbook) check(err error) { w.err = cmp.Or(w.err, err) }

func (w *workbook) style(s excelize.Style) int {
	if s.Font != nil {
		s.Font.Family, s.Font.Size = "Calibri", cmp.Or(s.Font.Size, 11)
	}
	id, err := w.file.NewStyle(&s)
	w.check(err)
	return id
}

func newWorkbook() *workbook {
	w := &workbook{file: excelize.NewFile(), numbers: map[style]int{}, inputs: map[style]int{}}
	for s := ratio; s <= day; s++ {
		w.numbers[s] = w.style(excelize.Style{CustomNumFmt: new(numberFormats[s])})
		w.inputs[s] = w.style(excelize.Style{CustomNumFmt: new(numberFormats[s]), Font: &excelize.Font{Color: "0000FF"},
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFF8DC"}}})
	}
	w.title = w.style(excelize.Style{Font: &excelize.Font{Bold: true, Size: 12}})
	w.heading = w.style(excelize.Style{Font: &excelize.Font{Bold: true}, Border: []excelize.Border{{Type: "bottom", Style: 1, Color: "000000"}},
		Alignment: &excelize.Alignment{WrapText: true, Horizontal: "center"}})
	w.indented = w.style(excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1}})
	w.warn = w.style(excelize.Style{Font: &excelize.Font{Bold: true, Color: "A33B00"}})
	return w
}

// sheet is a worksheet being written from the top down.
type sheet struct {
	*workbook
	stream *excelize.StreamWriter
	row    int // the last one written
}

func (w *workbook) sheet(name string, widths []float64, frozenRows int, fill func(*sheet)) {
	_, err := w.file.NewSheet(name)
	w.check(err)
	stream, err := w.file.NewStreamWriter(name)
	if w.check(err); err != nil {
		return
	}
	for i, width := range widths {
		w.check(stream.SetColWidth(i+1, i+1, width))
	}
	if frozenRows > 0 {
		w.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: frozenRows, TopLeftCell: fmt.Sprint("A", frozenRows+1), ActivePane: "bottomLeft"}))
	}
	fill(&sheet{workbook: w, stream: stream})
	w.check(stream.Flush())
}

// write adds a row, and returns its number. A string is always stored as text, never as a formula.
func (s *sheet) write(cells ...excelize.Cell) int {
	values := make([]any, len(cells))
	for i, c := range cells {
		values[i] = c
	}
	s.row++
	s.check(s.stream.SetRow(fmt.Sprint("A", s.row), values))
	return s.row
}

func styled(id int, labels ...string) (cells []excelize.Cell) {
	for _, label := range labels {
		cells = append(cells, excelize.Cell{Value: label, StyleID: id})
	}
	return cells
}

func (s *sheet) lines(lines ...string) {
	for _, line := range lines {
		s.write(styled(0, line)...)
	}
}

func (s *sheet) table(t *Table) {
	s.write(styled(s.heading, t.Columns...)...)
	for _, row := range t.rows {
		cells := make([]excelize.Cell, len(row))
		for i, c := range row {
			switch {
			case c.value != nil && c.style == day:
				cells[i] = excelize.Cell{Value: *c.value - float64(market.NewDate(1899, 12, 30)), StyleID: s.numbers[day]}
			case c.value != nil:
				cells[i] = excelize.Cell{Value: *c.value, StyleID: s.numbers[c.style]}
			case c.text != "" && i > 0: // clear of a number to its left
				cells[i] = excelize.Cell{Value: c.String(), StyleID: s.indented}
			case c.text != "":
				cells[i].Value = c.String()
			}
		}
		s.write(cells...)
	}
}

func columnWidths(tables []*Table) (widths []float64) {
	for _, t := range tables {
		for i, heading := range t.Columns {
			if i == len(widths) {
				widths = append(widths, 11)
			}
			longest := t.longest(i)
			if len(t.rows) > 0 && t.rows[0][i].style == billions {
				longest = len("$100,000,000,000")
			}
			widths[i] = max(widths[i], float64(min(longest, 66)+4), float64(min(len([]rune(heading)), 16)+2))
		}
	}
	return widths
}

// tables writes a sheet of titled tables under some lines of text.
func (w *workbook) tables(name, simulation string, lines []string, tables ...*Table) {
	w.sheet(name, columnWidths(tables), 0, func(s *sheet) {
		if simulation != "" {
			s.write(styled(s.warn, simulationNotice(simulation)+".")...)
		}
		s.lines(lines...)
		for _, t := range tables {
			if len(t.rows)+len(t.Notes) == 0 {
				continue
			}
			s.row += min(1, s.row) // a blank row between tables
			if s.write(styled(s.title, t.Title)...); len(t.rows) > 0 {
				s.table(t)
			}
			s.lines(t.Notes...)
		}
	})
}

// list writes a sheet that is one table from its first row, ready to filter or to load.
func (w *workbook) list(name string, t *Table, gap string) {
	if t == nil {
		w.tables(name, "", []string{gap})
		return
	}
	w.sheet(name, columnWidths([]*Table{t}), 1, func(s *sheet) { s.table(t) })
}

// WriteWorkbook writes report.xlsx. The result must have a γ range.
func WriteWorkbook(out io.Writer, r *study.Result, run Run) error {
	w := newWorkbook()
	defer w.file.Close()
	w.check(w.file.SetSheetName("Sheet1", "Summary"))
	sentences, warnings := newTable("In words"), newTable("Warnings")
	sentences.Notes, warnings.Notes = answer(r), cautions(r)
	w.tables("Summary", r.Simulation, []string{fmt.Sprintf("The value of imputation credits: study %q, by Gamma %s. To recompute it: %s", r.Study, r.Version, run.Reproduce)},
		summaryTable(r.Summary), sentences, warnings)
	w.tables("Evidence", r.Simulation, nil, lineRows(r.Gamma), rangeTable(r.Gamma), publishedTable(r.Published))
	var grid, ledger *Table
	if r.Grid != nil {
		if grid = gridRows(r.Grid); r.Simulated {
			grid.Columns = append(grid.Columns, "Simulated")
			for i := range grid.rows {
				grid.rows[i] = append(grid.rows[i], text(r.Simulation))
			}
		}
	}
	if r.Ledger != nil {
		ledger = tableOf("Ledger", study.LedgerFrame(&r.Ledger, r.Simulation))
	}
	w.list("Grid", grid, r.Why(study.Grid))
	w.list("Ledger", ledger, r.Why(study.Sample))
	if tax := r.Utilisation.Tax; tax != nil {
		w.tables("Tax", "", nil, taxTable(tax.Rates), annualTable(tax), classTable(tax), revisionTable(tax))
	} else {
		w.list("Tax", nil, r.Why(study.Tax))
	}
	if o := r.Utilisation.Ownership; o != nil {
		w.list("Ownership", quarterTable(o), "")
	}
	w.waccSheet(r)
	w.tables("Inputs", r.Simulation, nil, inputTable(r.Inputs))
	w.check(w.file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	if w.err != nil {
		return w.err
	}
	return w.file.Write(out)
}
