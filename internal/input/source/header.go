package source

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/support/suggest"
)

// headRows is how far down a sheet the header may be.
const headRows = 60

// match is one row tried as the header of a layout.
type match struct {
	sheet    string
	header   table.Row // made up where the file has none
	columns  []*column // one for each field; index is −1 where it was not found
	found    int
	problems []string
	notes    []string
	wide     []int // in a wide sheet: the date column, then those that hold a code each

	unitsLine int  // of a row of units under the header
	unnamed   bool // the file has no header
}

func (m match) column(name string) *column {
	if i := slices.IndexFunc(m.columns, func(c *column) bool { return c.name == name }); i >= 0 {
		return m.columns[i]
	}
	return &column{index: -1}
}

// locate finds the one sheet and header that fit the layout.
func (s *scan) locate(l layout) error {
	l.fields = append(slices.Clone(l.fields), simulatedField)
	mapped, err := s.mappedFields(l)
	if err != nil {
		return err
	}
	var fits []string
	var best match
	for _, sheet := range s.sheets {
		head, err := s.book.Head(sheet, headRows)
		if err != nil {
			return err
		}
		m := s.bestMatch(l, mapped, head)
		if m.sheet = sheet; m.found > 0 && m.problems == nil {
			fits, s.match = append(fits, sheet), m
		} else if m.found > best.found || best.header.Cells == nil {
			best = m
		}
	}
	switch {
	case len(fits) > 1:
		return fmt.Errorf("%s: the sheets %s could each be the table; choose one with --sheet", s.book.Name, quoteAll(fits))
	case len(fits) == 1:
		s.report.Sheet, s.report.Warnings = s.sheet, append(s.report.Warnings, s.notes...)
		return nil
	case best.header.Cells == nil:
		return fmt.Errorf("%s: it has no rows", s.book.Name)
	}
	return fmt.Errorf("%s line %d: %s. The columns are %s", s.book.Where(best.sheet), max(1, best.header.Line), strings.Join(best.problems, "; "),
		quoteAll(slices.DeleteFunc(best.header.Cells[:min(30, len(best.header.Cells))], func(h string) bool { return h == "" })))
}

// mappedFields returns --map with each key made the name of a field.
func (s *scan) mappedFields(l layout) (map[string]string, error) {
	mapped := map[string]string{}
	var names []string
	for _, f := range l.fields {
		names = append(names, f.name)
	}
	for _, key := range slices.Sorted(maps.Keys(s.options.Map)) {
		i := slices.IndexFunc(l.fields, func(f field) bool { return f.rank(key) >= 0 })
		if i < 0 {
			return nil, fmt.Errorf("--map names the field %q, which this kind of data lacks; did you mean %q? The fields are %s",
				key, suggest.Nearest(key, names, 1)[0], strings.Join(names, ", "))
		}
		mapped[names[i]] = strings.TrimSpace(s.options.Map[key])
	}
	return mapped, nil
}

func (s *scan) bestMatch(l layout, mapped map[string]string, head []table.Row) (best match) {
	const mostTitles = 2 // that look like data, as "Printed, 2012-08-20, page, 1" does
	var data []table.Row
	for i, row := range head {
		if s.hasDate(row) && (s.countNumbers(row) > 0 || slices.ContainsFunc(row.Cells, looksLikeCode)) {
			if data = append(data, row); len(data) > mostTitles || len(mapped) > 0 {
				break
			}
			continue
		}
		m := matchHeader(l, mapped, row)
		if m.problems != nil && l.series != "" {
			m = s.tryWide(l, m, head[i+1:])
		}
		if m.problems == nil && m.found > 0 {
			if i+1 < len(head) && !s.hasDate(head[i+1]) {
				m.takeUnits(head[i+1])
			}
			for _, title := range data {
				m.notes = append(m.notes, fmt.Sprintf("line %d looks like data, but is above the header: skipped", title.Line))
			}
			return m
		}
		if m.found > best.found || m.found == best.found && len(row.Cells) > len(best.header.Cells) {
			best = m
		}
	}
	if data == nil {
		return best
	}
	if best.found == 0 || len(mapped) > 0 && best.found <= len(mapped) {
		if m := s.headerless(l, mapped, data[0]); m.problems == nil || best.header.Cells == nil {
			return m
		}
	}
	for _, c := range best.columns {
		if _, err := (table.Dates{Order: table.DayFirst}).Parse(data[0].Cell(c.index)); c.sort == dates && errors.Is(err, table.ErrNoYear) {
			best.problems = append([]string{fmt.Sprintf("in column %q, %v", c.header, err)}, best.problems...)
		}
	}
	return best
}

// takeUnits joins the row under the header to it, if that row gives units, such as "cents" or "$m".
func (m *match) takeUnits(row table.Row) {
	isUnit := func(c *column) bool {
		cell := row.Cell(c.index)
		return c.sort > dates && !looksLikeNumber(cell) && (headerUnit(cell) != "" || headerIsForeign(cell) || strings.Trim(cell, "()") == "%")
	}
	isData := func(c *column) bool {
		return looksLikeNumber(row.Cell(c.index)) || c.name == "code" && looksLikeCode(row.Cell(c.index))
	}
	if m.wide != nil || !slices.ContainsFunc(m.columns, isUnit) || slices.ContainsFunc(m.columns, isData) {
		return
	}
	m.unitsLine = row.Line
	for _, c := range m.columns {
		if isUnit(c) {
			c.header += " " + row.Cell(c.index)
		}
	}
}

func (s *scan) hasDate(row table.Row) bool { return slices.ContainsFunc(row.Cells, s.looksLikeDate) }

func (s *scan) looksLikeDate(cell string) bool {
	_, dayFirst := table.Dates{Order: table.DayFirst, Epoch: s.book.Epoch}.Parse(cell)
	_, monthFirst := table.Dates{Order: table.MonthFirst}.Parse(cell)
	return dayFirst == nil || monthFirst == nil || errors.Is(dayFirst, table.ErrNoYear) && !looksLikeNumber(cell)
}

func looksLikeNumber(cell string) bool {
	_, point := table.ParseNumber(cell, '.')
	_, comma := table.ParseNumber(cell, ',')
	return point == nil || comma == nil
}

// countNumbers counts the numbers in a row other than its first date.
func (s *scan) countNumbers(row table.Row) (n int) {
	date := slices.IndexFunc(row.Cells, s.looksLikeDate)
	for i, cell := range row.Cells {
		if i != date && looksLikeNumber(cell) {
			n++
		}
	}
	return n
}

func matchHeader(l layout, mapped map[string]string, row table.Row) match {
	m := match{header: row}
	taken := map[int]bool{}
	for _, f := range l.fields {
		c := &column{field: f, index: -1}
		if name, ok := mapped[f.name]; ok {
			c.mapped = true
			c.index = slices.IndexFunc(row.Cells, func(h string) bool { return strings.EqualFold(h, name) })
			if number, err := strconv.Atoi(name); c.index < 0 && err == nil && number >= 1 && number <= len(row.Cells) {
				c.index = number - 1
			}
			taken[c.index] = true
		}
		m.columns = append(m.columns, c)
	}
	for _, c := range m.columns {
		if !c.mapped {
			m.choose(c, taken)
		}
		switch c.header = row.Cell(c.index); {
		case c.index >= 0:
			m.found, taken[c.index] = m.found+1, true
		case c.mapped:
			m.problems = append(m.problems, fmt.Sprintf("there is no column %q, which --map gives for %s", mapped[c.name], c.name))
		case c.name == "close" && slices.ContainsFunc(row.Cells, func(h string) bool { return strings.Contains(headerKey(h), "adj") }):
			m.problems = append(m.problems, "there is an adjusted price but no close; adjusting erases the drop, so get unadjusted prices")
		case c.required:
			m.problems = append(m.problems, fmt.Sprintf("there is no %s column (name it with --map %s=COLUMN)", c.name, c.name))
		}
	}
	if l.oneOf != nil && !slices.ContainsFunc(l.oneOf, func(name string) bool { return m.column(name).present() }) {
		m.problems = append(m.problems, fmt.Sprintf("there is no %s column, and missing franking is never taken as unfranked (name it with --map %s=COLUMN)",
			strings.Join(l.oneOf, " or "), l.oneOf[0]))
	}
	return m
}

// choose gives the column its best-named header, and says so where there was a choice.
func (m *match) choose(c *column, taken map[int]bool) {
	var named []int
	for i, h := range m.header.Cells {
		if !taken[i] && c.rank(h) >= 0 {
			named = append(named, i)
		}
	}
	if len(named) == 0 {
		return
	}
	rank := func(i int) int {
		if headerIsForeign(m.header.Cells[i]) {
			return 1000
		}
		return c.rank(m.header.Cells[i])
	}
	slices.SortStableFunc(named, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	if c.index = named[0]; len(named) == 1 {
		return
	}
	both := fmt.Sprintf("columns %d (%q) and %d (%q) could each be %s", named[0]+1, m.header.Cells[named[0]], named[1]+1, m.header.Cells[named[1]], c.name)
	if rank(named[0]) == rank(named[1]) {
		m.problems = append(m.problems, fmt.Sprintf("%s; choose with --map %s=NUMBER", both, c.name))
	} else {
		m.notes = append(m.notes, both+"; the first was used (--map changes that)")
	}
}

// headerless numbers the columns from a row of data: by --map, or as an end-of-day file.
func (s *scan) headerless(l layout, mapped map[string]string, first table.Row) match {
	names := make([]string, len(first.Cells))
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	date := slices.IndexFunc(first.Cells, s.looksLikeDate)
	if filled := len(slices.DeleteFunc(slices.Clone(first.Cells), table.Missing)); len(mapped) == 0 && l.bars && date <= 1 && s.countNumbers(first) >= 5 && filled == date+6 {
		copy(names, []string{"code", "date", "open", "high", "low", "close", "volume"}[1-date:])
	}
	m := matchHeader(l, mapped, table.Row{Line: first.Line - 1, Cells: names})
	if m.problems != nil {
		m.header = first
		m.problems = []string{"there is no header row; add one, or give the columns by number, as --map code=1 --map date=2"}
	}
	m.unnamed = true
	return m
}

// tryWide takes a header of a date and some codes as a sheet with a code a column.
func (s *scan) tryWide(l layout, m match, below []table.Row) match {
	date := m.column("date").index
	if date < 0 && m.header.Cell(0) == "" && len(below) > 0 && s.looksLikeDate(below[0].Cell(0)) {
		date = 0
	}
	var codes []int
	for i, h := range m.header.Cells {
		if i == date || h == "" {
			continue
		}
		if !looksLikeCode(h) || slices.ContainsFunc(m.columns, func(c *column) bool { return c.index == i && len(h) > 3 }) {
			return m
		}
		codes = append(codes, i)
	}
	if date < 0 || codes == nil {
		return m
	}
	wide := matchHeader(l, nil, table.Row{Line: m.header.Line, Cells: []string{"date", "code", l.series}})
	wide.header, wide.wide = m.header, append([]int{date}, codes...)
	return wide
}
