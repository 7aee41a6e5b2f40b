package layout

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// The long rows of a wide sheet are a code, a date, the fields, and a currency if the sheet gives one.
const (
	longCode = iota
	longDate
	firstValue

	currencyName = "currency"
)

// Block is one security's columns in a wide sheet.
type Block struct {
	Code string

	// By long column:
	columns       []int    // the sheet's column, or −1
	sheetHeadings []string // its headings

	currency string
}

// Has reports whether the security has a column for that long one.
func (b *Block) Has(long int) bool { return long >= 0 && long < len(b.columns) && b.columns[long] >= 0 }

// Heading returns what the sheet calls a long column for this security, or "".
func (b *Block) Heading(long int) string { return table.Row{Cells: b.sheetHeadings}.Cell(long) }

func (b *Block) place(long int, c wideColumn) {
	for len(b.columns) <= long {
		b.columns = append(b.columns, -1)
		b.sheetHeadings = append(b.sheetHeadings, "")
	}
	b.columns[long] = c.index
	b.sheetHeadings[long] = c.sheetHeadings
	if !c.hasOwnCode {
		b.sheetHeadings[long] = strings.TrimSpace(b.Code + " " + c.sheetHeadings)
	}
	if b.currency == "" || table.ForeignCurrency(c.currency) != "" {
		b.currency = c.currency
	}
}

// splitter gives a long row for each security that has something on a line of a wide sheet.
type splitter struct {
	Shape
	where string
	cells []string
}

// split yields the long rows of one line of the sheet. It returns false if reading should stop.
func (w *splitter) split(row table.Row, yield func(Row, error) bool) bool {
	if code, isHeading := w.laterCodeHeading(row); isHeading {
		if len(w.Blocks) > 1 {
			yield(Row{}, fmt.Errorf("%s: line %d names %s, below a table of several securities; "+
				"give each table a file of its own", w.where, row.Line, code))
			return false
		}
		w.Blocks[0].Code = code // one security's table stands under another's
		return true
	}
	hasAnyValues := false
	for i := range w.Blocks {
		block := &w.Blocks[i]
		hasValues := w.fill(block, row)
		if !hasValues {
			continue
		}
		hasAnyValues = true
		if !yield(Row{Row: table.Row{Line: row.Line, Cells: w.cells}, Block: block}, nil) {
			return false
		}
	}
	first := row.Cell(0)
	if !hasAnyValues && strings.ContainsAny(first, " :") && !table.Missing(first) && !w.epoch.IsDate(first) {
		return yield(Row{Row: table.Row{Line: row.Line, Cells: []string{"", first}}}, nil) // a note
	}
	return true
}

// laterCodeHeading finds a line that holds codes and nothing else.
func (w *splitter) laterCodeHeading(row table.Row) (code string, found bool) {
	for _, cell := range row.Cells {
		if cell == "" {
			continue
		}
		own, isCode := codeIn(cell)
		if !isCode || table.IsNumber(cell) || table.Missing(cell) && cell != "NAN" {
			return "", false
		}
		code = cmp.Or(code, own)
	}
	return code, code != ""
}

// fill sets the long row, and reports whether the security has anything on this line.
func (w *splitter) fill(block *Block, row table.Row) bool {
	clear(w.cells)
	filled := false
	for long := longDate; long < len(block.columns); long++ {
		cell := row.Cell(block.columns[long])
		w.cells[long] = cell
		if long == longDate {
			filled = vocabulary.IsVendorError(cell)
		} else if !table.Missing(cell) {
			filled = true
		}
	}
	w.cells[longCode] = block.Code
	if last := len(w.cells) - 1; w.Header.Cells[last] == currencyName {
		w.cells[last] = cmp.Or(block.currency, table.AUD)
	}
	return filled
}
