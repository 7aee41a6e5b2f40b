// Package formulas writes a study as sheets of formulas, for a format that can calculate: from the data to F and θ,
// from those to γ, and from γ to each model's value. Each cell also carries the value that the program computed,
// which tests hold the formula to.
package formulas

import (
	"fmt"
	"strings"

	"example.com/gamma/internal/output/document"
)

type cell = document.Cell

const (
	ratio      = document.Ratio
	percent    = document.Percent
	dollars    = document.Dollars
	identifier = document.Identifier
	exact      = document.Exact
)

func text(s string) cell { return cell{Text: s} }

func whole(n int) cell { return document.Count.Of(float64(n)) }

// sheet is the rows that have been written.
type sheet struct{ rows [][]cell }

// row returns the number of the last.
func (s *sheet) row() int { return len(s.rows) }

// write adds a row, and returns its number.
func (s *sheet) write(cells ...cell) int {
	s.rows = append(s.rows, cells)
	return s.row()
}

// labelled adds a row with a label, and returns the address of the cell after the label.
func (s *sheet) labelled(label string, cells ...cell) string {
	return fmt.Sprint("$B$", s.write(append([]cell{text(label)}, cells...)...))
}

func (s *sheet) writeAs(role document.Role, labels ...string) int {
	var cells []cell
	for _, label := range labels {
		cells = append(cells, cell{Text: label, Role: role})
	}
	return s.write(cells...)
}

// head writes the headings of a table, and returns the number of the row beneath them.
func (s *sheet) head(headings ...string) int { return s.writeAs(document.Heading, headings...) + 1 }

func (s *sheet) title(title string) {
	s.write()
	s.writeAs(document.Title, title)
}

func (s *sheet) say(line string) { s.write(text(line)) }

// warn writes the banner, if there is one.
func (s *sheet) warn(banner string) {
	if banner != "" {
		s.writeAs(document.Warning, banner+".")
	}
}

func input(style document.Style, value float64) cell { return maybeInput(style, &value) }

func maybeInput(style document.Style, value *float64) cell {
	c := style.Maybe(value)
	c.Role = document.Input
	return c
}

func computed(style document.Style, formula string, value float64) cell {
	c := style.Of(value)
	c.Formula = formula
	return c
}

// absent is what a formula gives where it has no number.
const absent = "–"

// either is a formula that gives a number, or words. otherwise is stored where value is nil.
func either(style document.Style, formula string, value *float64, otherwise string) cell {
	c := style.Maybe(value)
	c.Formula = formula
	if value == nil {
		c.Text = otherwise
	}
	return c
}

// optional is a formula that gives a number, or a dash.
func optional(style document.Style, formula string, value *float64) cell {
	return either(style, formula, value, absent)
}

// onlyIf is a formula that gives a dash unless a condition holds.
func onlyIf(condition, formula string) string {
	return fmt.Sprintf(`IF(%s,%s,"%s")`, condition, formula, absent)
}

// ifNumber is a formula that gives a dash unless a cell holds a number.
func ifNumber(address, formula string) string { return onlyIf("ISNUMBER("+address+")", formula) }

// allNumbers is true if every one of some cells holds a number.
func allNumbers(addresses ...string) string {
	return fmt.Sprintf("COUNT(%s)=%d", strings.Join(addresses, ","), len(addresses))
}

// quotient is a formula that gives a dash unless both cells hold numbers, and the second is not zero.
func quotient(top, bottom string) string {
	return onlyIf(allNumbers(top, bottom), onlyIf(bottom+"<>0", top+"/"+bottom))
}

// inRow puts a row's number in place of each # of a formula.
func inRow(formula string, row int) string { return strings.ReplaceAll(formula, "#", fmt.Sprint(row)) }

// columnLetters names a column, counted from A = 0.
func columnLetters(index int) string {
	const letters = 26
	name := string(rune('A' + index%letters))
	if index >= letters {
		return columnLetters(index/letters-1) + name
	}
	return name
}

// onSheet is how another sheet refers to an address on the named one.
func onSheet(name, address string) string {
	return "'" + strings.ReplaceAll(name, "'", "''") + "'!" + address
}
