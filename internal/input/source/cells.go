package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// cursor is the current row of a table. Each method reads one cell, and marks the row as bad if the cell is invalid.
type cursor struct {
	*dataTable

	row     layout.Row
	problem string // the first thing wrong with the row

	codes    map[string]*knownCode // by cell
	lastCode *knownCode            // or nil before the first
	seen     fingerprints
	remarks  remarks
}

func (r *cursor) origin() evidence.Origin { return evidence.Origin{Batch: r.batch, Line: r.row.Line} }

// fail marks the row as bad.
func (r *cursor) fail(c *column, format string, args ...any) {
	heading := c.header
	if r.row.Block != nil {
		heading = cmp.Or(r.row.Block.Heading(c.index), r.row.Block.Code)
	}
	r.failAt(heading, fmt.Sprintf(format, args...))
}

func (r *cursor) failAt(heading, why string) {
	if r.problem == "" {
		r.problem = fmt.Sprintf("column %q: %.600s", heading, why)
	}
}

func (r *cursor) ok() bool { return r.problem == "" }

// remark counts the row towards one warning for the whole file. The example may be "".
func (r *cursor) remark(code warning.Code, example string, figures ...warning.Figure) {
	r.remarks.add(r.row.Line, code, example, figures...)
}

// remarkOnCell gives the row's security and one of its cells as the example.
func (r *cursor) remarkOnCell(code warning.Code, cell string) {
	r.remark(code, r.text(r.column("code"))+r.fixedCode+" "+cell)
}

// skipEmpty counts, for a warning, a valid row that is skipped because it lacks a value.
func (r *cursor) skipEmpty(lack, example string) {
	if r.ok() {
		r.remark(warning.EmptyRows, example, warning.Text("lack", lack))
	}
}

func (r *cursor) text(c *column) string { return r.row.Cell(c.index) }

// knownCode caches a cell that has been parsed as a code, with what the code's next row is likely to need.
type knownCode struct {
	cell, code string
	next       *knownCode // the code that followed it last time, which in a sorted file will follow it again
	page       page       // of its last row
}

func (r *cursor) code(c *column) string {
	if !c.present() {
		return r.fixedCode
	}
	cell := r.text(c)
	last := r.lastCode
	if last != nil && last.next != nil && last.next.cell == cell {
		r.lastCode = last.next
		return r.lastCode.code
	}
	known := r.codes[cell]
	if known == nil {
		code, err := evidence.ParseCode(cell)
		if err == nil && totalLabel.MatchString(code) {
			err = fmt.Errorf("%q is a total, not a security's code; delete the row, or it would be counted twice", cell)
		}
		if err != nil {
			r.fail(c, "%v", err)
			return ""
		}
		known = &knownCode{cell: strings.Clone(cell), code: strings.Clone(code)}
		r.codes[known.cell] = known
	}
	if last != nil {
		last.next = known
	}
	r.lastCode = known
	return known.code
}

const maxCachedDates = 1 << 16

func (r *cursor) date(c *column) market.Date {
	cell := r.text(c)
	date, ok := c.parsed[cell]
	if !ok {
		var err error
		date, err = c.dates.Parse(cell)
		if err != nil {
			r.fail(c, "%v", r.options.withDateOrder(err))
		} else if len(c.parsed) < maxCachedDates {
			c.parsed[strings.Clone(cell)] = date
		}
	}
	return date
}

// parse returns false for a blank or bad cell.
func (r *cursor) parse(c *column) (table.Number, bool) {
	cell := r.text(c)
	if table.Missing(cell) {
		return table.Number{}, false
	}
	n, err := table.ParseNumber(cell, c.decimalMark)
	if err == nil {
		return n, true
	}
	foreign, isForeign := errors.AsType[*table.ForeignError](err)
	switch {
	case isForeign && !r.needsAUD():
		return foreign.Amount, true
	case isForeign:
		r.fail(c, "%v, or %s", err, r.options.adviseCurrency())
	case errors.Is(err, table.ErrOtherMark):
		setMark := r.options.useOneOf(advice.Decimal, "point", "comma")
		r.fail(c, "%v; %s", err, r.options.advise(setMark, "write every number with the same decimal mark"))
	case vocabulary.IsVendorError(cell) && r.column("close").present() && !c.required:
		r.remarkOnCell(warning.ErrorBesideClose, cell)
	default:
		r.fail(c, "%v", err)
	}
	return table.Number{}, false
}

// number returns NaN for a blank cell or a dash, and a fraction for a percentage.
func (r *cursor) number(c *column) float64 {
	if v, ok := table.Short(r.text(c), 0); ok && c.decimalMark == '.' {
		return v
	}
	if table.Dash(r.text(c)) {
		return math.NaN()
	}
	n, ok := r.parse(c)
	switch {
	case !ok:
		return math.NaN()
	case n.Unit == table.Percent:
		return n.Times10(-2)
	}
	return n.Times10(0)
}

// dollars returns NaN for a blank cell, and zero for a dash.
func (r *cursor) dollars(c *column) float64 {
	if !c.present() {
		return math.NaN()
	}
	if v, ok := table.Short(r.text(c), c.power); ok && c.decimalMark == '.' && c.exampleWithNoUnit != "" {
		return v // the slower path would do nothing more for such a cell
	}
	return r.amount(c).dollars
}

// amount returns the cell in dollars, with its precision.
func (r *cursor) amount(c *column) roundedAmount {
	n, power, known := r.money(c)
	if !known {
		return roundedAmount{dollars: math.NaN()}
	}
	return roundedAmount{dollars: n.Times10(power), rounding: n.Step(power) / 2}
}

// money returns a cell's number, with the power of ten that makes it dollars.
func (r *cursor) money(c *column) (n table.Number, power int, known bool) {
	cell := r.text(c)
	if table.Dash(cell) || strings.EqualFold(cell, "nil") {
		return table.Number{}, 0, true
	}
	n, known = r.parse(c)
	switch {
	case !known:
	case n.ShownIn > 0:
		power = c.powerOfScaled(n)
		if !n.Scaled {
			c.exampleWithNoUnit = cmp.Or(c.exampleWithNoUnit, cell)
		}
	case n.Scaled:
	case n.Unit == table.Percent:
		r.fail(c, "%q is a percentage, not an amount", cell)
	case n.Unit == table.Cents:
		power = -2
		c.exampleInCents = cmp.Or(c.exampleInCents, cell)
	case n.Unit == table.Dollars:
		power = max(0, c.power)
		c.exampleInDollars = cmp.Or(c.exampleInDollars, cell)
	default:
		power = c.power
		if c.exampleWithNoUnit == "" && n.Times10(0) != 0 {
			c.exampleWithNoUnit = cell
		}
	}
	return n, power, known
}

// required marks the row as bad if the value v, which was read from column c, is missing. It returns v.
func (r *cursor) required(c *column, v float64) float64 {
	if math.IsNaN(v) {
		r.fail(c, "%s is blank", c.name)
	}
	return v
}

// notNegative marks the row bad if v, read from c, is below zero.
func (r *cursor) notNegative(c *column, v float64) float64 {
	if v < 0 {
		r.fail(c, "%s is %s; it cannot be below zero", c.name, r.text(c))
	}
	return v
}

var (
	frankedWord  = regexp.MustCompile(`(?i) ?franked$`)
	fullyFranked = []string{"fully franked", "fully", "full", "ff"}
	unfranked    = []string{"unfranked", "un franked", "not franked", "nil"}
)

func plainWords(cell string) string { return strings.ToLower(strings.ReplaceAll(cell, "-", " ")) }

// percent returns 0 to 100, or NaN for a blank cell.
func (r *cursor) percent(c *column) float64 {
	cell, _ := splitTaxRate(r.text(c))
	switch {
	case slices.Contains(fullyFranked, plainWords(cell)):
		return 100
	case slices.Contains(unfranked, plainWords(cell)) || table.Dash(cell):
		return 0
	case table.Missing(cell):
		return math.NaN()
	}
	n, err := table.ParseNumber(frankedWord.ReplaceAllString(cell, ""), c.decimalMark)
	hasOtherUnit := n.Unit != table.Bare && n.Unit != table.Percent
	if err != nil || hasOtherUnit || n.Scaled {
		r.fail(c, "%q is not a percentage; write the franked share as 100%% or Fully franked, "+
			"and give any tax rate a column of its own, headed tax_rate", cell)
		return math.NaN()
	}
	v := n.Times10(c.power)
	if n.Unit == table.Percent {
		v = n.Times10(0)
	}
	if v > 100 && v < 100+1e-9 { // a spreadsheet's own rounding
		v = 100
	} else if v < 0 || v > 100 {
		r.fail(c, "franking is %g%%; it must be 0 to 100", v)
	}
	return v
}

var (
	yesWords = []string{"true", "t", "yes", "y", "1", "*", "$", "x"}
	noWords  = []string{"false", "f", "no", "n", "0", "-", ""}
)

// flag reads yes or no. A blank is no.
func (r *cursor) flag(c *column) bool {
	cell := strings.ToLower(r.text(c))
	if !slices.Contains(yesWords, cell) && !slices.Contains(noWords, cell) {
		r.fail(c, "%q is neither yes nor no", r.text(c))
	}
	return slices.Contains(yesWords, cell)
}

var (
	yearSpan   = regexp.MustCompile(`^(?i:fy ?)?((?:19|20)\d\d) ?[-–—/] ?(\d+)[\d, ]*$`)
	yearEnding = regexp.MustCompile(`^(?i)fy ?(\d\d|\d{4})$`)
)

// incomeYear reads 2003-04, 2003–2004 or FY04. With footnotes, digits may follow, as in 1987-882.
func incomeYear(cell string, footnotes bool) (market.IncomeYear, bool) {
	if m := yearEnding.FindStringSubmatch(cell); m != nil {
		year, _ := strconv.Atoi(m[1])
		if year < 100 {
			year = table.FullYear(year)
		}
		return market.IncomeYear(year - 1), year > 1950 && year <= 2100
	}
	m := yearSpan.FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	year, _ := strconv.Atoi(m[1])
	next := strconv.Itoa(year + 1)
	for _, ending := range []string{next, next[2:]} {
		if strings.HasPrefix(m[2], ending) && (footnotes || strings.HasSuffix(cell, m[2]) && m[2] == ending) {
			return market.IncomeYear(year), true
		}
	}
	return 0, false
}

func (r *cursor) year(c *column) market.IncomeYear {
	year, ok := incomeYear(r.text(c), false)
	if !ok {
		r.fail(c, "%q is not an income year; write it as 2003-04 or FY2004", r.text(c))
	}
	return year
}

// price reads a field of money that cannot be below zero.
func (r *cursor) price(name string) float64 {
	c := r.column(name)
	return r.notNegative(c, r.dollars(c))
}

func (r *cursor) fraction(name string, lowest, highest float64) float64 {
	c := r.column(name)
	v := r.number(c)
	if v < lowest || v > highest {
		r.fail(c, "%s is %g; it must be a fraction from %g to 1, or have a %% sign", name, v, lowest)
	}
	return v
}

// hasVendorError reports whether the row should be skipped, because a data service gave an error or no quote in place
// of its value or date.
func (r *cursor) hasVendorError(value *column) bool {
	cell := r.text(value)
	if vocabulary.IsNoQuote(cell) && r.ok() {
		r.remarkOnCell(warning.NotTrading, cell)
		return true
	}
	if r.row.Block != nil && !vocabulary.IsVendorError(cell) && table.Missing(cell) {
		cell = r.text(r.column("date"))
	}
	if !vocabulary.IsVendorError(cell) || !r.ok() {
		return false
	}
	r.remarkOnCell(warning.VendorErrors, cell)
	return true
}

// hasValue reports whether a good row has a price, level or cap. Vendors write none as a blank or 0.
func (r *cursor) hasValue(v float64) bool {
	if !(v > 0) {
		r.skipEmpty("a blank or zero value", "")
	}
	return r.ok() && v > 0
}
