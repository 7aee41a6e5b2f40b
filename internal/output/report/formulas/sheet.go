// Package formulas writes valuations as sheets of formulas, for a format that can calculate. Each cell also
// carries the value that package wacc gives, which tests hold the formula to.
package formulas

import "example.com/gamma/internal/output/document"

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
