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
	sheet
	years  int
	rowOf  map[string]int
	single map[string]bool
}

func newYearSheet(years int) *yearSheet {
	return &yearSheet{years: years, rowOf: map[string]int{}, single: map[string]bool{}}
}

// one adds a row with a single figure.
func (s *yearSheet) one(symbol, label string, c cell) {
	s.rowOf[symbol] = s.write(text(label), c)
	s.single[symbol] = true
}

// put adds the next year's cell to a row, which its first year starts.
func (s *yearSheet) put(symbol, label string, c cell) {
	if s.rowOf[symbol] == 0 {
		s.rowOf[symbol] = s.write(text(label), cell{})
	}
	row := &s.rows[s.rowOf[symbol]-1]
	*row = append(*row, c)
}

// amount is put for a formula in dollars, with the value that the core has for it.
func (s *yearSheet) amount(symbol, label, formula string, value float64) {
	s.put(symbol, label, computed(dollars, formula, value))
}

// start gives a row its cell for year 0.
func (s *yearSheet) start(symbol string, c cell) { s.rows[s.rowOf[symbol]-1][1] = c }

// given adds a row of inputs, which are zero where there is no list.
func (s *yearSheet) given(symbol, label string, style document.Style, values []float64) {
	if values == nil {
		values = make([]float64, s.years)
	}
	for _, value := range values {
		s.put(symbol, label, input(style, value))
	}
}

func (s *yearSheet) address(symbol string, year int) string {
	if s.single[symbol] {
		return fmt.Sprint("$B$", s.rowOf[symbol])
	}
	return fmt.Sprint(columnLetters(year+1), s.rowOf[symbol])
}

// sumByLabel is the formula that adds up, in its own column, the rows from {first} to {last} that have a label.
// Its length does not grow with their number.
func (s *yearSheet) sumByLabel(first, last, label string) string {
	return fmt.Sprintf(`SUMIF($A$%d:$A$%d,"%s",{%s}:{%s})`, s.rowOf[first], s.rowOf[last], label, first, last)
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
