package formulas

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
)

// derivation is the sheet that derives each F and θ, with the sheets of data that it reads.
type derivation struct {
	sheet
	banner string
	data   []*dataSheet
	cells  map[string]string // how another sheet refers to each figure, by id
}

func derive(u sections.Utilisation, given settings.UtilisationSettings, banner string) *derivation {
	d := &derivation{banner: banner, cells: map[string]string{}}
	d.writeAs(document.Title, "How F and θ follow from the data")
	d.say("Change only the shaded cells, here or on the sheets of data. The Decision sheet follows them. " +
		"A dash means that the data do not give the figure.")
	d.warn(banner)
	if a := u.Accounts; a != nil && a.Sample != nil && len(a.Sample.All) < document.SheetRows-mostHeadingRows {
		d.accounts(a)
	}
	if o := u.Ownership; o != nil && len(o.Used) > 0 {
		d.ownership(o)
	}
	if t := u.Tax; t != nil && t.Statistics != nil {
		d.tax(t)
	}
	if u.Investors != nil {
		d.investors(*u.Investors, given)
	}
	return d
}

// provide makes a cell the source of the F or θ with that id.
func (d *derivation) provide(id, address string) { d.cells[id] = onSheet(derivationName, address) }

// textCount writes how many inputs hold text, which a sum would take for zero, and a window for an open end.
// It returns the condition that there are none.
func (d *derivation) textCount(inputs ...string) string {
	count := computed(document.Count, fmt.Sprintf("COUNTA(%[1]s)-COUNT(%[1]s)", strings.Join(inputs, ",")), 0)
	return d.labelled("Check: inputs that are not numbers (there must be none)", count) + "=0"
}

func (d *derivation) calculations() []document.Calculation {
	if d.data == nil {
		return nil
	}
	all := []document.Calculation{{Name: derivationName, Opens: true, Widths: []float64{62, 22, 12, 12, 12}, Rows: d.rows}}
	for _, s := range d.data {
		all = append(all, s.calculation())
	}
	return all
}

// dataSheet is one table, under a title and headings that stay in view.
type dataSheet struct {
	sheet
	name   string
	widths []float64
	first  int // the row under the headings
}

// mostHeadingRows is a title, a banner and the headings.
const mostHeadingRows = 3

// column is a heading, with the width of its column in characters.
type column struct {
	heading string
	width   float64
}

func narrow(heading string) column { return column{heading: heading, width: 12} }

// wide is a column with room for trillions of dollars.
func wide(heading string) column { return column{heading: heading, width: 20} }

func (d *derivation) newDataSheet(name, title string, columns ...column) *dataSheet {
	s := &dataSheet{name: name}
	s.writeAs(document.Title, title)
	s.warn(d.banner)
	var headings []string
	for _, c := range columns {
		headings = append(headings, c.heading)
		s.widths = append(s.widths, c.width)
	}
	s.first = s.head(headings...)
	d.data = append(d.data, s)
	return s
}

// columns is how another sheet refers to the table's rows, from one column to another.
func (s *dataSheet) columns(from, to string) string {
	return onSheet(s.name, fmt.Sprintf("$%s$%d:$%s$%d", from, s.first, to, s.row()))
}

func (s *dataSheet) column(letters string) string { return s.columns(letters, letters) }

// add writes the next row, whose formulas have a # for its number.
func (s *dataSheet) add(cells ...cell) int {
	cells = slices.Clone(cells)
	for i := range cells {
		cells[i].Formula = inRow(cells[i].Formula, s.row()+1)
	}
	return s.write(cells...)
}

func (s *dataSheet) calculation() document.Calculation {
	return document.Calculation{Name: s.name, Opens: true, Widths: s.widths, Rows: s.rows, HeadingRows: s.first - 1}
}

// yearToJune is how a sheet numbers an income year: 2014-15 is 2015.
func yearToJune(y market.IncomeYear) float64 { return float64(y) + 1 }

// yearWindow writes the first and last income years as inputs, and returns their cells.
func (d *derivation) yearWindow(from, to market.IncomeYear) (first, last string) {
	first = d.labelled("First year, to 30 June", input(identifier, yearToJune(from)))
	last = d.labelled("Last year, to 30 June", input(identifier, yearToJune(to)))
	return first, last
}

// known is nil for NaN, which is how the data mark a figure that was not given.
func known(v float64) *float64 {
	if math.IsNaN(v) {
		return nil
	}
	return &v
}
