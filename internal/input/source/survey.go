package source

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// column is a field's place in a file, and how its cells are read.
type column struct {
	field
	index      int
	header     string
	mapped     bool   // --map named the column
	vendorUnit string // the unit that the vendor always uses for this heading, but does not state

	numberSurvey table.NumberSurvey
	dateSurvey   table.DateSurvey
	distinct     map[string]int // the cells of a column of percents, counted

	decimalMark byte
	unit        string // of money: as declared, or ""
	power       int    // the power of ten that applies to a cell with no unit

	// The first cell of each of these forms, in a column of money.
	exampleWithNoUnit string
	exampleInCents    string
	exampleInDollars  string

	scaling scaling
	dates   table.Dates
	parsed  map[string]market.Date
	zone    *time.Location // nil until it is needed
}

func (c *column) present() bool { return c.index >= 0 }

// columns are those of a table, one for each field.
type columns []*column

// column returns a field's column. For a field that the schema lacks, it has no name and is not present.
func (all columns) column(name string) *column {
	for _, c := range all {
		if c.name == name {
			return c
		}
	}
	return &column{index: -1}
}

// surveyRows is enough rows to survey if the dates start with the year and the numbers have a decimal point. A later
// row in another form is refused, so stopping early cannot misread a value.
const surveyRows = 1000

// survey examines the cells of each column, and decides its date order, decimal mark and unit.
func (t *dataTable) survey() error {
	for _, c := range t.columns {
		c.dateSurvey.Epoch = t.book.Epoch
		c.distinct = map[string]int{}
	}
	rows := 0
	for row, err := range t.rows() {
		if err != nil {
			return err
		}
		for _, c := range t.columns {
			c.addToSurvey(row.Cell(c.index), row.Line)
		}
		t.unread.survey(row.Row)
		rows++
		if rows%surveyRows == 0 && t.isSurveyComplete() {
			break
		}
	}
	t.unread.assignRoles()
	for _, title := range t.shape.Titles {
		t.titleStatements = append(t.titleStatements, statementsIn(title, t.fixedCode)...)
	}
	for _, c := range t.columns {
		if !c.present() {
			continue
		}
		reading, err := t.decide(c)
		if err != nil {
			return t.refuseColumn(c, err)
		}
		t.report.Columns = append(t.report.Columns, Mapping{Field: c.name, Column: c.header, Reading: reading})
	}
	t.decideScaling()
	t.reportUnread()
	return nil
}

func (c *column) addToSurvey(cell string, line int) {
	if c.cellType == percents {
		cell, _ = splitTaxRate(cell)
	}
	switch {
	case cell == "" || c.cellType == words:
	case c.cellType == dates:
		c.dateSurvey.Add(cell, line)
	case c.cellType == percents && c.distinct[cell] > 0:
		c.distinct[cell]++
	case c.cellType == percents:
		c.numberSurvey.Add(cell)
		c.distinct[strings.Clone(cell)] = 1
	default:
		c.numberSurvey.Add(cell)
		if c.cellType.isMoney() && table.IsShownScaled(cell) {
			c.scaling.add(cell)
		}
	}
}

// isSurveyComplete reports whether further rows could not change how any column is read.
func (t *dataTable) isSurveyComplete() bool {
	for _, c := range t.columns {
		if c.cellType == percents || c.scaling.example != "" || !c.dateSurvey.Settled() {
			return false
		}
	}
	return t.fileDecimalMark() == '.'
}

// fileDecimalMark returns the decimal mark on which every column that shows one agrees, or zero.
func (t *dataTable) fileDecimalMark() byte {
	var mark byte
	for _, c := range t.columns {
		own := c.numberSurvey.Mark()
		if own != 0 && mark != 0 && own != mark {
			return 0
		}
		mark = cmp.Or(mark, own)
	}
	return mark
}

// decide determines how a column is read, and returns a description for the report.
func (t *dataTable) decide(c *column) (string, error) {
	switch c.cellType {
	case words:
		return "", nil
	case dates:
		return t.decideDates(c)
	}
	err := t.decideDecimalMark(c)
	if err != nil {
		return "", err
	}
	reading := ""
	if c.cellType == percents {
		reading, err = t.decidePercents(c)
	} else if c.cellType.isMoney() {
		reading, err = t.decideUnit(c)
	}
	if c.decimalMark == ',' {
		reading = strings.TrimPrefix(reading+", decimal comma", ", ")
	}
	return reading, err
}

func (t *dataTable) decideDecimalMark(c *column) error {
	c.decimalMark = cmp.Or(decimalMarks[t.options.Decimal], c.numberSurvey.Mark(), t.fileDecimalMark())
	if c.decimalMark != 0 {
		return nil
	}
	c.decimalMark = '.'
	// Commas cannot be taken for thousands, or points for decimals, in a file that may be European.
	ambiguous := c.numberSurvey.Ambiguous
	mayBeEuropean := t.book.Separator == ';' || (strings.Contains(ambiguous, ",") && c.cellType != numbers)
	if ambiguous != "" && mayBeEuropean {
		return fmt.Errorf("it is not clear whether %q has a decimal mark or a thousands mark; %s",
			ambiguous, t.options.advise(t.options.useOneOf(advice.Decimal, "point", "comma"),
				"write it with no thousands mark, or with a fourth decimal"))
	}
	return nil
}

// decideUnit takes a column's unit from --unit, or else its heading, or else a title.
func (t *dataTable) decideUnit(c *column) (string, error) {
	if currency := foreignHeading(c.header); currency != "" && t.needsAUD() {
		return "", fmt.Errorf("it is in %s, not in Australian dollars; convert it first", currency)
	}
	if err := t.checkStatedCurrency(c, t.titleStatements); err != nil && t.needsAUD() {
		return "", err
	}
	if c.cellType == money && t.options.Unit != "" {
		c.unit = t.options.Unit
		c.power = unitPowers[c.unit]
		return c.unit, nil
	}
	own := vocabulary.Unit(c.header) // the unit in the column's own heading
	title, err := t.statedUnit(c)
	if err != nil && own == "" {
		return "", err
	}
	if c.vendorUnit == "millions" && t.largestInSample(c) >= minLargestCap { // Bloomberg gives dollars too, under one name
		c.vendorUnit = ""
	}
	c.unit = cmp.Or(own, title.unit, c.vendorUnit)
	if own == "dollars" && title.unit == "cents" && strings.Contains(c.header, "$") {
		if title.subjects != nil || title.column >= 0 {
			return "", fmt.Errorf("its heading says dollars, but line %d (%.100q) says cents; %s",
				title.line, title.text, t.options.adviseUnit("cents", "dollars"))
		}
	} else if own == "dollars" { // which may only name the currency, as in "Market cap (AUD)" under "In millions"
		c.unit = cmp.Or(title.unit, c.vendorUnit, own)
	}
	c.power = unitPowers[c.unit]
	if c.unit != own && c.unit == title.unit {
		return fmt.Sprintf("%s, as line %d says", c.unit, title.line), nil
	}
	return cmp.Or(c.unit, "dollars"), nil
}

var dateOrderHeading = regexp.MustCompile(`(?i)\b(?:(dd.mm)|(mm.dd)).yy`)

func (t *dataTable) decideDates(c *column) (string, error) {
	c.dates = table.Dates{Order: table.DateOrder(t.options.DateOrder), Epoch: t.book.Epoch}
	c.parsed = map[string]market.Date{}
	if err := c.dateSurvey.CheckSwapped(); err != nil {
		return "", err
	}
	if c.dates.Order == "" {
		order, err := t.dateOrder(c)
		if err != nil && c.required {
			return "", t.options.withDateOrder(err)
		}
		c.dates.Order = order
		if c.dateSurvey.ShortYears && c.required {
			t.warn(warning.ShortYears, t.options.remedy(advice.DateOrder.To(string(table.YearFirst))))
		}
	}
	return strings.TrimSpace("dates " + string(c.dates.Order)), nil
}

// dateOrder takes the order of day and month from the column's cells, or else its heading. An optional column falls back
// on the order of the main dates.
func (t *dataTable) dateOrder(c *column) (table.DateOrder, error) {
	order, err := c.dateSurvey.Order()
	if err == nil {
		return order, nil
	}
	if m := dateOrderHeading.FindStringSubmatch(c.header); m != nil {
		if m[2] != "" {
			return table.MonthFirst, nil
		}
		return table.DayFirst, nil
	}
	if main := t.column("ex_date"); !c.required && main.dates.Order != "" {
		return main.dates.Order, nil
	}
	return "", err
}

// decidePercents tells percentages from fractions, by the numbers that have no % sign.
func (t *dataTable) decidePercents(c *column) (string, error) {
	var small, ones, large int
	for cell, count := range c.distinct {
		n, err := table.ParseNumber(cell, c.decimalMark)
		value := n.Times10(0)
		switch {
		case err != nil || n.Unit != table.Bare:
		case value > 1:
			large += count
		case value == 1:
			ones += count
		case value > 0:
			small += count
		}
	}
	unit := t.options.FrankingUnit
	isWorkbook := t.book.Epoch != 0 // which holds 100% as 1
	headedPercent := !isWorkbook && saysPercent(c.header)
	areMostlyLarge := 4*(small+ones) <= large // 80% or more
	switch {
	case unit != "":
	case areMostlyLarge && (ones == 0 || !isWorkbook):
		unit = "percent"
	case large == 0 && (ones > 0 || !headedPercent):
		unit = "fraction"
		if headedPercent {
			t.warn(warning.OneAsFull, warning.Column(c.header), t.options.remedy(advice.FrankingUnit.To("percent")))
		}
	default:
		return "", fmt.Errorf("its values could be percentages or fractions (%d at most 1, and %d above 1); %s",
			small+ones, large, t.options.useOneOf(advice.FrankingUnit, "percent", "fraction"))
	}
	c.power = rateUnits[unit]
	return unit, nil
}
