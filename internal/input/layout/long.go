package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// maxHeaderRows is the most rows that the names of a long table's columns may run over.
const maxHeaderRows = 3

// Long returns the shapes of a table whose header starts on row i of the head: that row alone, and
// then joined with the rows of words below it, as "Ex" over "Date".
func (h Head) Long(i int) []Shape {
	names := slices.Clone(h.Rows[i].Cells)
	shapes := []Shape{h.long(names, i, i)}
	if len(h.Rows[i].Filled()) <= 1 { // a title, which is never joined to the rows below
		return shapes
	}
	end := min(i+maxHeaderRows, len(h.Rows))
	for last := i + 1; last < end && h.isWords(h.Rows[last]); last++ {
		names = joinCells(names, h.Rows[last].Cells)
		shapes = append(shapes, h.long(names, i, last))
	}
	return shapes
}

func (h Head) long(names []string, first, last int) Shape {
	s := Shape{
		Description:   fmt.Sprintf("header on line %d", h.Rows[first].Line),
		sheetHeadings: h.Rows[last].Cells,
	}
	if last > first {
		s.Description = fmt.Sprintf("header on lines %d to %d", h.Rows[first].Line, h.Rows[last].Line)
	}
	if last+1 < len(h.Rows) && h.isUnits(h.Rows[last+1]) {
		last++
		names = joinCells(names, unitCells(h.Rows[last]))
	}
	if h.hasRowNames(names, h.Rows[last+1:]) {
		names = append([]string{""}, names...)
		s.Description += ", with R's row names"
	}
	s.Header = table.Row{Line: h.Rows[first].Line, Cells: names}
	return h.finish(s, first, last, len(names))
}

func joinCells(above, below []string) []string {
	joined := make([]string, max(len(above), len(below)))
	for i := range joined {
		joined[i] = strings.TrimSpace(table.Row{Cells: above}.Cell(i) + " " + table.Row{Cells: below}.Cell(i))
	}
	return joined
}

func (h Head) isWords(row table.Row) bool {
	return !h.hasDate(row) && h.countNumbers(row) == 0
}

func isUnit(cell string) bool {
	if table.IsNumber(cell) && cell != "000" && cell != "$000" {
		return false
	}
	return vocabulary.Unit(cell) != "" || strings.EqualFold(cell, "c") ||
		table.CurrencyOf(strings.Trim(cell, "()")) != "" ||
		strings.Trim(cell, "()") == "%"
}

// isUnits reports whether a row under a header gives units, such as "cents" or "$m", and no data.
func (h Head) isUnits(row table.Row) bool {
	for _, cell := range row.Cells {
		isCode := vocabulary.LooksLikeCode(cell) && cell == strings.ToUpper(cell)
		isData := isCode || h.Epoch.IsDate(cell) || table.IsNumber(cell)
		if isData && !isUnit(cell) {
			return false
		}
	}
	return slices.ContainsFunc(row.Cells, isUnit)
}

func unitCells(row table.Row) []string {
	units := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		if isUnit(cell) {
			units[i] = cell
		}
	}
	return units
}

// hasRowNames reports whether every row has one cell more than the header, at its start. That is so
// only if the dates are then under the heading for them, or are the row names themselves.
func (h Head) hasRowNames(names []string, rows []table.Row) bool {
	if !h.Text || len(rows) == 0 {
		return false
	}
	date := slices.IndexFunc(names, func(name string) bool {
		return vocabulary.Means(name, vocabulary.Date, vocabulary.ChangeDate, vocabulary.ExDate)
	})
	for _, row := range rows {
		if len(row.Cells) != len(names)+1 || row.Cells[len(names)] == "" {
			return false
		}
		_, err := strconv.Atoi(row.Cells[0])
		numbered := err == nil && date < 0 && len(row.Cells[0]) < len("20060102")
		shifted := table.IsDate(row.Cell(date+1)) && !table.IsDate(row.Cell(date))
		if !numbered && !shifted {
			return false
		}
	}
	return true
}

// Headerless numbers the columns of a sheet whose data starts on row i of the head.
func (h Head) Headerless(i int) Shape {
	names := make([]string, len(h.Rows[i].Cells))
	for column := range names {
		names[column] = strconv.Itoa(column + 1)
	}
	s := Shape{Description: "no header", Header: table.Row{Line: h.Rows[i].Line, Cells: names}}
	return h.finish(s, i, i-1, len(names))
}

// Bars names the columns of an end-of-day file with no header: a code, if any, then date, open,
// high, low, close and volume. It reports whether row i of the head has that form.
func (h Head) Bars(i int) (Shape, bool) {
	first := h.Rows[i]
	date := slices.IndexFunc(first.Cells, h.Epoch.IsDate)
	filled := slices.DeleteFunc(slices.Clone(first.Cells[date:]), table.Missing)
	const figures = 5 // open, high, low, close and volume
	if date > 1 || len(filled) != 1+figures || h.countNumbers(first) < figures {
		return Shape{}, false
	}
	s := h.Headerless(i)
	names := []string{"code", "date", "open", "high", "low", "close", "volume"}
	copy(s.Header.Cells, names[1-date:])
	return s, true
}
