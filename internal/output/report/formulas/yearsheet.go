package formulas

import (
	"fmt"
	"regexp"
	"slices"

	"example.com/gamma/internal/output/document"
)

// yearSheet is a sheet of formulas with the years across: labels in column A, year 0 and single figures
// in B, and year 1 in C. A formula names another row by its symbol:
//
//	{x}   that row in this year, or its one figure
//	{x-}  in the year before
//	{x:}  in every earlier year, from year 0
//	{x*}  in every year from 1
type yearSheet struct {
	years  int
	rows   [][]cell
	rowOf  map[string]int
	single map[string]bool
}

func newYearSheet(years int) *yearSheet {
	return &yearSheet{years: years, rowOf: map[string]int{}, single: map[string]bool{}}
}

func (s *yearSheet) title(title string) { s.rows = append(s.rows, nil, styled(document.Title, title)) }

func (s *yearSheet) say(line string) { s.rows = append(s.rows, []cell{text(line)}) }

func computed(style document.Style, formula string, value float64) cell {
	c := style.Of(value)
	c.Formula = formula
	return c
}

// one adds a row with a single figure.
func (s *yearSheet) one(symbol, label string, c cell) {
	s.rows = append(s.rows, []cell{text(label), c})
	s.rowOf[symbol] = len(s.rows)
	s.single[symbol] = true
}

// each adds a row with a cell for year 0, and then one for each year, counted from 0.
func (s *yearSheet) each(symbol, label string, start cell, of func(t int) cell) {
	row := []cell{text(label), start}
	for t := range s.years {
		row = append(row, of(t))
	}
	s.rows = append(s.rows, row)
	s.rowOf[symbol] = len(s.rows)
}

// given adds a row of inputs, which are zero where there is no list.
func (s *yearSheet) given(symbol, label string, style document.Style, values []float64) {
	s.each(symbol, label, cell{}, func(t int) cell {
		if values == nil {
			return input(style, 0)
		}
		return input(style, values[t])
	})
}

func columnName(year int) string {
	const letters = 26
	index := year + 1 // from A = 0
	name := string(rune('A' + index%letters))
	if index >= letters {
		name = string(rune('A'+index/letters-1)) + name
	}
	return name
}

func (s *yearSheet) address(symbol string, year int) string {
	if s.single[symbol] {
		return fmt.Sprint("$B$", s.rowOf[symbol])
	}
	return fmt.Sprint(columnName(year), s.rowOf[symbol])
}

var reference = regexp.MustCompile(`\{(\w+)([-:*]?)\}`)

// calculation turns the symbols into addresses.
func (s *yearSheet) calculation(name string) document.Calculation {
	for _, row := range s.rows {
		for column := range row {
			year := column - 1
			row[column].Formula = reference.ReplaceAllStringFunc(row[column].Formula, func(written string) string {
				m := reference.FindStringSubmatch(written)
				symbol := m[1]
				switch m[2] {
				case "-":
					return s.address(symbol, year-1)
				case ":":
					return s.address(symbol, 0) + ":" + s.address(symbol, year-1)
				case "*":
					return s.address(symbol, 1) + ":" + s.address(symbol, s.years)
				}
				return s.address(symbol, year)
			})
		}
	}
	return document.Calculation{
		Name:   name,
		Widths: append([]float64{58}, slices.Repeat([]float64{18}, s.years+1)...),
		Rows:   s.rows,
	}
}
