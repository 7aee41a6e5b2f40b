package source

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/market"
)

// column is a field's place in a file, and how its cells are read.
type column struct {
	field
	index  int
	header string
	mapped bool

	numberSurvey table.NumberSurvey
	dateSurvey   table.DateSurvey
	cells        []string // of a column of percents

	mark        byte
	unit        string // of money: as declared, or ""
	power       int    // of ten, for a cell that names no unit
	bare, cents string // the first cell of each sort, in a column of money
	dates       table.Dates
	parsed      map[string]market.Date
}

func (c *column) present() bool { return c.index >= 0 }

// plainRows is how many rows settle a file whose dates start with the year and whose numbers have a
// decimal point. A later row that differs is refused, not guessed at, so nothing rests on them alone.
const plainRows = 1000

// survey decides how each column is read, from the whole of it.
func (s *scan) survey() error {
	rows := 0
	for row, err := range s.rows() {
		if err != nil {
			return err
		}
		for _, c := range s.columns {
			switch cell := row.Cell(c.index); {
			case cell == "" || c.sort == words:
			case c.sort == dates:
				c.dateSurvey.Add(cell, row.Line)
			default:
				if c.numberSurvey.Add(cell); c.sort == percents {
					c.cells = append(c.cells, cell)
				}
			}
		}
		if rows++; rows == plainRows && s.plain() {
			break
		}
	}
	for _, c := range s.columns {
		if !c.present() {
			continue
		}
		reading, err := s.decide(c)
		if err != nil {
			return fmt.Errorf("%s, column %q: %w", s.where(), c.header, err)
		}
		s.report.Columns = append(s.report.Columns, Mapping{c.name, c.header, reading})
	}
	return nil
}

func (s *scan) plain() bool {
	for _, c := range s.columns {
		if c.sort == percents || c.dateSurvey != (table.DateSurvey{}) {
			return false
		}
	}
	return s.fileMark() == '.'
}

// fileMark returns the decimal mark on which every column that shows one agrees, or zero.
func (s *scan) fileMark() (mark byte) {
	for _, c := range s.columns {
		if own := c.numberSurvey.Mark(); own != 0 && mark != 0 && own != mark {
			return 0
		}
		mark = cmp.Or(mark, c.numberSurvey.Mark())
	}
	return mark
}

func (s *scan) decide(c *column) (reading string, err error) {
	switch c.sort {
	case words:
		return "", nil
	case dates:
		return s.decideDates(c)
	}
	c.mark = cmp.Or(decimalMarks[s.options.Decimal], c.numberSurvey.Mark(), s.fileMark())
	// Commas cannot be taken for thousands, or points for decimals, in a file that may be European.
	if doubtful := c.numberSurvey.Doubtful; c.mark == 0 && doubtful != "" &&
		(s.book.Separator == ';' || strings.Contains(doubtful, ",") && c.sort != numbers) {
		return "", fmt.Errorf("nothing shows whether %q has a decimal mark or a thousands mark; give --decimal point or comma", doubtful)
	}
	if c.mark = cmp.Or(c.mark, '.'); c.sort == percents {
		reading, err = s.decidePercents(c)
	} else if c.sort != numbers {
		if headerIsForeign(c.header) {
			return "", errors.New("it is not in Australian dollars; convert it first")
		}
		if len(c.header) > 1 { // a lone C is the close, not cents
			c.unit = headerUnit(c.header)
		}
		if c.sort == money {
			c.unit = cmp.Or(s.options.Unit, c.unit)
		}
		reading, c.power = cmp.Or(c.unit, "dollars"), unitPowers[c.unit]
	}
	if c.mark == ',' {
		reading = strings.TrimPrefix(reading+", decimal comma", ", ")
	}
	return reading, err
}

var headerOrder = regexp.MustCompile(`(?i)\b(?:(dd.mm)|(mm.dd)).yy`)

func (s *scan) decideDates(c *column) (string, error) {
	c.dates, c.parsed = table.Dates{Order: table.DateOrder(s.options.DateOrder), Epoch: s.book.Epoch}, map[string]market.Date{}
	if c.dates.Order == "" {
		var err error
		c.dates.Order, err = c.dateSurvey.Order()
		if m := headerOrder.FindStringSubmatch(c.header); err != nil && m != nil {
			if c.dates.Order, err = table.DayFirst, nil; m[2] != "" {
				c.dates.Order = table.MonthFirst
			}
		}
		if err != nil {
			return "", err
		}
		if c.dateSurvey.ShortYears {
			s.warn("the dates have two-digit years, which were taken to come last (--date-order ymd if they come first)")
		}
	}
	return strings.TrimSpace("dates " + string(c.dates.Order)), nil
}

// decidePercents tells percentages from fractions, by the numbers that have no % sign.
func (s *scan) decidePercents(c *column) (string, error) {
	var small, ones, large int
	for _, cell := range c.cells {
		if n, err := table.ParseNumber(cell, c.mark); err == nil && n.Unit == table.Bare {
			switch v := n.Times10(0); {
			case v > 1:
				large++
			case v == 1:
				ones++
			case v > 0:
				small++
			}
		}
	}
	unit := s.options.FrankingUnit
	saysPercent := s.book.Epoch == 0 && (strings.Contains(c.header, "%") || strings.Contains(lowerWords(c.header), "pct") || strings.Contains(lowerWords(c.header), "percent"))
	switch {
	case unit != "":
	case 4*(small+ones) <= large:
		unit = "percent"
	case large == 0 && (ones > 0 || !saysPercent):
		if unit = "fraction"; saysPercent {
			s.warn("column %q holds nothing above 1, so 1 was read as 100%% (--franking-unit percent changes that)", c.header)
		}
	default:
		return "", fmt.Errorf("%d values are 1 or less and %d are above, so they could be percentages or fractions; give --franking-unit percent or fraction", small+ones, large)
	}
	c.power = rateUnits[unit]
	return unit, nil
}
