package source

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

// The methods here read one cell of the current row, and mark the row bad if they cannot.

func (s *scan) text(c *column) string { return s.row.Cell(c.index) }

func (s *scan) code(c *column) string {
	if !c.present() {
		return s.fixedCode
	}
	code, ok := s.codes[s.text(c)]
	if !ok {
		var err error
		code, err = evidence.ParseCode(s.text(c))
		if err != nil {
			s.fail(c, "%v", err)
			return ""
		}
		code = strings.Clone(code)
		s.codes[strings.Clone(s.text(c))] = code
	}
	return code
}

func (s *scan) date(c *column) market.Date {
	date, ok := c.parsed[s.text(c)]
	if !ok {
		var err error
		date, err = c.dates.Parse(s.text(c))
		if err != nil {
			s.fail(c, "%v", err)
		} else if len(c.parsed) < 1<<16 {
			c.parsed[strings.Clone(s.text(c))] = date
		}
	}
	return date
}

// parse returns false for a blank or bad cell.
func (s *scan) parse(c *column) (table.Number, bool) {
	cell := s.text(c)
	if table.Missing(cell) {
		return table.Number{}, false
	}
	n, err := table.ParseNumber(cell, c.mark)
	if err == nil {
		return n, true
	}
	foreign, isForeign := errors.AsType[*table.ForeignError](err)
	switch {
	case isForeign && s.options.Currency != "":
		return foreign.Amount, true
	case isForeign:
		s.fail(c, "%v, or %s", err, s.options.adviseCurrency())
	case errors.Is(err, table.ErrOtherMark):
		s.fail(c, "%v (%s)", err, s.options.advise("--decimal sets the mark", "write every number with one mark"))
	case vocabulary.IsVendorError(cell) && s.column("close").present() && !c.required:
		s.remark(
			"with a vendor's error beside the close: that cell is taken as blank",
			s.text(s.column("code"))+s.fixedCode+" "+cell,
		)
	default:
		s.fail(c, "%v", err)
	}
	return table.Number{}, false
}

// number returns NaN for a blank cell or a dash, and a fraction for a percentage.
func (s *scan) number(c *column) float64 {
	if table.Dash(s.text(c)) {
		return math.NaN()
	}
	n, ok := s.parse(c)
	switch {
	case !ok:
		return math.NaN()
	case n.Unit == table.Percent:
		return n.Times10(-2)
	}
	return n.Times10(0)
}

// dollars returns NaN for a blank cell, and zero for a dash.
func (s *scan) dollars(c *column) float64 {
	n, power, known := s.money(c)
	if !known {
		return math.NaN()
	}
	return n.Times10(power)
}

// amount is dollars with how finely the cell is written.
func (s *scan) amount(c *column) written {
	n, power, known := s.money(c)
	if !known {
		return written{dollars: math.NaN()}
	}
	return written{dollars: n.Times10(power), rounding: n.Step(power) / 2}
}

// money returns a cell's number, with the power of ten that makes it dollars.
func (s *scan) money(c *column) (n table.Number, power int, known bool) {
	cell := s.text(c)
	if table.Dash(cell) || strings.EqualFold(cell, "nil") {
		return table.Number{}, 0, true
	}
	n, known = s.parse(c)
	switch {
	case !known:
	case n.ShownIn > 0:
		power = c.powerOfScaled(n)
		if !n.Scaled {
			c.bare = cmp.Or(c.bare, cell)
		}
	case n.Scaled:
	case n.Unit == table.Percent:
		s.fail(c, "%q is a percentage, not an amount", cell)
	case n.Unit == table.Cents:
		power = -2
		c.cents = cmp.Or(c.cents, cell)
	case n.Unit == table.Dollars:
		power = max(0, c.power)
		c.dollars = cmp.Or(c.dollars, cell)
	default:
		power = c.power
		if c.bare == "" && n.Times10(0) != 0 {
			c.bare = cell
		}
	}
	return n, power, known
}

// given marks the row bad if v, read from c, is unknown.
func (s *scan) given(c *column, v float64) float64 {
	if math.IsNaN(v) {
		s.fail(c, "%s is blank", c.name)
	}
	return v
}

// notNegative marks the row bad if v, read from c, is below zero.
func (s *scan) notNegative(c *column, v float64) float64 {
	if v < 0 {
		s.fail(c, "%s is %s; it cannot be below zero", c.name, s.text(c))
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
func (s *scan) percent(c *column) float64 {
	cell := s.text(c)
	switch {
	case slices.Contains(fullyFranked, plainWords(cell)):
		return 100
	case slices.Contains(unfranked, plainWords(cell)) || table.Dash(cell):
		return 0
	case table.Missing(cell):
		return math.NaN()
	}
	n, err := table.ParseNumber(frankedWord.ReplaceAllString(cell, ""), c.mark)
	if err != nil || n.Unit != table.Bare && n.Unit != table.Percent || n.Scaled {
		s.fail(c, "%q is not a percentage", cell)
		return math.NaN()
	}
	v := n.Times10(c.power)
	if n.Unit == table.Percent {
		v = n.Times10(0)
	}
	if v > 100 && v < 100+1e-9 { // a spreadsheet's own rounding
		v = 100
	} else if v < 0 || v > 100 {
		s.fail(c, "franking is %g%%; it must be 0 to 100", v)
	}
	return v
}

var (
	yeses = []string{"true", "t", "yes", "y", "1", "*", "$", "x"}
	noes  = []string{"false", "f", "no", "n", "0", "-", ""}
)

// flag reads yes or no. A blank is no.
func (s *scan) flag(c *column) bool {
	cell := strings.ToLower(s.text(c))
	if !slices.Contains(yeses, cell) && !slices.Contains(noes, cell) {
		s.fail(c, "%q is neither yes nor no", s.text(c))
	}
	return slices.Contains(yeses, cell)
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

func (s *scan) year(c *column) market.IncomeYear {
	year, ok := incomeYear(s.text(c), false)
	if !ok {
		s.fail(c, "%q is not an income year; write it as 2003-04 or FY2004", s.text(c))
	}
	return year
}
