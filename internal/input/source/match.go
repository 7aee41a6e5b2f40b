package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// match is the result of matching one shape's headings to the fields of a schema.
type match struct {
	schema         schema
	foundIn        string // the sheet
	shape          layout.Shape
	columns              // one for each field; index is −1 where it was not found
	ignored        []int // the columns that --ignore names
	found          int   // the number of fields that have a column
	problems       []string
	remedy         []advice.Setting // the options that would solve those problems
	headerWarnings []warning.Warning

	day fileDay // of a file that has no column of dates

	assumedOrder bool // the file has no header, and its columns were taken in the usual order
}

func (m match) fits() bool { return m.found > 0 && m.problems == nil }

func (m *match) addProblem(format string, args ...any) {
	m.problems = append(m.problems, fmt.Sprintf(format, args...))
}

// explain lists the problems, and then any options that would solve them.
func (m match) explain(o Options) string {
	text := strings.Join(m.problems, "; ")
	if m.remedy != nil {
		text += "; " + o.Advice.Lines(m.remedy...)
	}
	return text
}

// needColumn notes that the user could solve a problem by naming the column that holds a field.
func (m *match) needColumn(field string) {
	m.remedy = append(m.remedy, advice.Column(field, advice.AnyColumn))
}

// hasCodes reports whether there is a column of codes, and not one of prices that is headed ASX.
func (m match) hasCodes() bool {
	code := m.column("code")
	return code.present() &&
		(code.mapped || len(m.shape.Sample) == 0 || !table.IsNumber(m.shape.Sample[0].Cell(code.index)))
}

// hasCodesAndDates reports whether the first row gives its own code and date, whatever else it lacks.
func (m match) hasCodesAndDates() bool {
	if len(m.shape.Sample) == 0 {
		return false
	}
	code := m.shape.Sample[0].Cell(m.column("code").index)
	return m.column("date").present() && vocabulary.LooksLikeCode(code) && !table.IsNumber(code) &&
		!table.Missing(code) && !vocabulary.IsKnown(code)
}

// startsBefore reports whether the table has a dated row that another shape would take for part of its header.
func (m match) startsBefore(other layout.Shape) bool {
	if len(m.shape.Sample) == 0 || len(other.Sample) == 0 {
		return false
	}
	first := m.shape.Sample[0]
	return first.Line < other.Sample[0].Line && table.IsDate(first.Cell(m.column("date").index))
}

// isFree reports whether no field has taken a column, and --ignore does not name it.
func (m match) isFree(index int) bool {
	return !slices.Contains(m.ignored, index) &&
		!slices.ContainsFunc(m.columns, func(c *column) bool { return c.index == index })
}

// columnNamed returns the column of that heading or number, or −1.
func columnNamed(header table.Row, name string) int {
	index := slices.IndexFunc(header.Cells, func(h string) bool { return strings.EqualFold(h, name) })
	if index >= 0 {
		return index
	}
	number, err := strconv.Atoi(name)
	if err == nil && number >= 1 && number <= len(header.Cells) {
		return number - 1
	}
	// A heading may have been joined to the unit below it.
	return slices.IndexFunc(header.Cells, func(h string) bool {
		return strings.HasPrefix(strings.ToLower(h), strings.ToLower(name)+" ") &&
			vocabulary.Key(h) == vocabulary.Key(name)
	})
}

func (f finder) match(shape layout.Shape) match {
	m := match{schema: f.schema, shape: shape, problems: slices.Clone(shape.Problems), remedy: slices.Clone(shape.Remedy)}
	for _, name := range f.options.Ignore {
		index := columnNamed(shape.Header, name)
		if index < 0 {
			m.addProblem("there is no column %q, which %s names", name, f.options.Advice.Name(advice.Ignore))
		}
		m.ignored = append(m.ignored, index)
	}
	for _, own := range f.schema.fields {
		c := &column{field: own, index: -1}
		if name, ok := f.mapped[own.name]; ok {
			c.mapped = true
			c.index = columnNamed(shape.Header, name)
		}
		m.columns = append(m.columns, c)
	}
	if f.schema.canBeWide() {
		m.takeUnnamedDates()
	}
	keys := make([]string, len(shape.Header.Cells))
	for i, heading := range shape.Header.Cells {
		keys[i] = vocabulary.Key(heading)
	}
	for _, c := range m.columns {
		if !c.mapped && !c.present() {
			m.choose(c, keys, f.options)
		}
		c.header = shape.Header.Cell(c.index)
		switch {
		case c.present():
			m.found++
		case c.mapped:
			m.addProblem("there is no column %q, which %s gives for %s",
				f.mapped[c.name], f.options.Advice.Name(advice.Map), c.name)
		case c.name == "close" && slices.ContainsFunc(shape.Header.Cells, isAdjusted):
			m.addProblem("there is an adjusted price but no close; " +
				"adjusted prices hide the fall on the ex-date, so export unadjusted prices")
		case c.name == "close" && slices.ContainsFunc(shape.Header.Cells, layout.IsTotalReturn) && f.schema.needsCode:
			m.addProblem("%s", layout.TotalReturns)
		case c.name == "close" && slices.ContainsFunc(shape.Header.Cells, layout.IsTotalReturn):
			m.addProblem("there is a total return index but no close column; export the price index too")
			m.needColumn("close")
		case c.name == "date" && f.schema.mayBeOneDay:
		case c.required:
			m.addProblem("there is no %s column", c.name)
			m.needColumn(c.name)
		}
	}
	if f.schema.mayBeOneDay {
		f.findDay(&m)
	}
	isPresent := func(name string) bool { return m.column(name).present() }
	if f.schema.oneOf != nil && !slices.ContainsFunc(f.schema.oneOf, isPresent) {
		m.addMissingFranking(f.options)
	}
	return m
}

func isAdjusted(heading string) bool {
	key := vocabulary.Key(heading)
	hasAdjustedWord := strings.Contains(key, "adj") && !strings.Contains(key, "unadj")
	return hasAdjustedWord || vocabulary.Means(heading, vocabulary.Adjusted)
}

// takeUnnamedDates finds the dates that R and pandas put first, under no name or under "Index".
func (m *match) takeUnnamedDates() {
	date := m.column("date")
	header := m.shape.Header
	named := slices.ContainsFunc(header.Cells, func(h string) bool { return vocabulary.Means(h, vocabulary.Date) })
	if date.mapped || named || len(m.shape.Sample) == 0 || !table.IsDate(m.shape.Sample[0].Cell(0)) {
		return
	}
	if slices.Contains([]string{"", "index", "x", "rownames", "unnamed0", "time"}, vocabulary.Key(header.Cell(0))) {
		date.index = 0
	}
}

// candidate is a column whose heading is one of a field's names.
type candidate struct {
	vocabulary.Name
	index   int
	heading string
}

// choose assigns the field to the column with the best-ranked heading, and warns if there were several.
func (m *match) choose(c *column, keys []string, o Options) {
	const lastResort = 1000
	var named []candidate
	for i, heading := range m.shape.Header.Cells {
		name, known := c.lookup(heading, keys[i])
		if !known || !m.isFree(i) {
			continue
		}
		if foreignHeading(heading) != "" {
			name.Rank = lastResort
		}
		named = append(named, candidate{Name: name, index: i, heading: heading})
	}
	if len(named) == 0 {
		return
	}
	slices.SortStableFunc(named, func(a, b candidate) int { return cmp.Compare(a.Rank, b.Rank) })
	best := named[0]
	c.index = best.index
	c.vendorUnit = best.Unit
	if len(named) == 1 {
		return
	}
	next := named[1]
	both := fmt.Sprintf("columns %d (%q) and %d (%q) could each be %s",
		best.index+1, best.heading, next.index+1, next.heading, c.name)
	byNumber := func(one candidate) advice.Setting { return advice.Column(c.name, strconv.Itoa(one.index+1)) }
	if best.Rank == next.Rank {
		either := o.Advice.UseOneOf(byNumber(best), byNumber(next))
		m.addProblem("%s; %s", both, o.advise(either, "delete one"))
	} else if !next.Fallback {
		remedy := o.remedyOrChange(byNumber(next), "delete the first")
		m.headerWarnings = append(m.headerWarnings, warning.New(warning.ColumnChosen, warning.Text("cause", both), remedy))
	}
}
