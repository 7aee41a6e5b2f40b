package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// Wide finds a sheet that gives each security columns of its own. Their codes and fields may be in
// one row of headings or in several, and each security may have its own dates.
func (h Head) Wide(series Series) (Shape, bool) {
	const maxTitles = 3 // that look like data, as "Start, 2012-08-20" does
	tried := 0
	for first := 1; first < len(h.Rows) && tried <= maxTitles; first++ {
		if !h.startsData(h.Rows[first]) {
			continue
		}
		tried++
		if shape, ok := h.wideFrom(first, series); ok {
			return shape, true
		}
	}
	return Shape{}, false
}

func (h Head) startsData(row table.Row) bool {
	return h.hasDate(row) && !isStatistic(row) && (h.countNumbers(row) > 0 || h.Epoch.IsDate(row.Filled()[0]))
}

// wideHeader is the header rows of a wide sheet, which give each column's security and field.
type wideHeader struct {
	dates                            []bool // by column
	codes, fields, currencies, units headerRow
	names                            headerRow // of the companies
	titles                           []table.Row
}

func (h Head) wideFrom(first int, series Series) (Shape, bool) {
	above := h.alignRowNames(first)
	header := wideHeader{dates: h.dateColumns(above, h.Rows[first:], series), titles: []table.Row{}}
	var rows []headerRow
	for _, row := range above {
		rows = append(rows, series.readRow(row, header.dates))
	}
	header.assignRows(rows)
	codesAreData := h.hasDate(header.codes.Row) && h.countNumbers(header.codes.Row) > 0 // as in a file with no header
	if header.codes.codes == 0 || codesAreData || !slices.Contains(header.dates, true) {
		return Shape{}, false
	}
	s := Shape{
		Description:   fmt.Sprintf("columns for each code, named on line %d", header.codes.Line),
		Header:        table.Row{Line: header.codes.Line, Cells: []string{"code", "date"}},
		Titles:        header.titles,
		DateHeading:   above[len(above)-1].Cell(slices.Index(header.dates, true)),
		Marked:        header.codes.withExchange > 0,
		sheetHeadings: h.Rows[first-1].Cells,
	}
	columns := header.columns(series)
	if !s.Marked && h.hasColumnOfCodes(h.Rows[first:]) {
		return Shape{}, false
	}
	s.placeColumns(header, columns, h.Rows[first:])
	if s.Blocks == nil {
		return Shape{}, false
	}
	s.checkListings(above, header.dates, columns)
	if !series.Indices {
		s.checkNames(header.codes, columns, h.Rows[first:])
	}
	width := 0
	for _, row := range above {
		width = max(width, len(row.Cells))
	}
	for _, block := range s.Blocks {
		width = max(width, slices.Max(block.columns)+1)
	}
	return h.finish(s, 0, first-1, width), true
}

// alignRowNames returns the rows above the data, with room for any row names that R left unheaded.
func (h Head) alignRowNames(first int) []table.Row {
	last := h.Rows[first-1]
	if first > 1 || !h.hasRowNames(last.Cells, h.Rows[first:]) {
		return h.Rows[:first]
	}
	return []table.Row{{Line: last.Line, Cells: append([]string{""}, last.Cells...)}}
}

// dateColumns finds the columns of dates by what they hold, or if that is nothing by their headings.
func (h Head) dateColumns(above, data []table.Row, series Series) []bool {
	width := 0
	for _, row := range h.Rows {
		width = max(width, len(row.Cells)+1)
	}
	dates := make([]bool, width)
	for i := range dates {
		named := slices.ContainsFunc(above, func(row table.Row) bool { return isDateHeading(row.Cell(i)) })
		cells := filledCells(data, i)
		switch {
		case len(cells) == 0:
			dates[i] = named
		case !h.Epoch.IsDate(cells[0]):
		case named || i == 0 || !table.IsNumber(cells[0]):
			dates[i] = true
		default:
			own := above[len(above)-1].Cell(i)
			dates[i] = !series.isField(own) && series.read(own).field == "" && h.looksLikeDates(cells)
		}
	}
	return dates
}

// filledCells returns the cells of a column that hold something.
func filledCells(rows []table.Row, column int) []string {
	var cells []string
	for _, row := range rows {
		if cell := row.Cell(column); !table.Missing(cell) && !vocabulary.IsVendorError(cell) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// looksLikeDates distinguishes dates written as numbers from volumes: dates rise or fall steadily, a few days at a time.
func (h Head) looksLikeDates(cells []string) bool {
	const longestStep = 40
	var steps []int
	dates := table.Dates{Epoch: h.Epoch}
	for i := 1; i < len(cells) && table.IsNumber(cells[i]); i++ {
		before, _ := dates.Parse(cells[i-1]) // it was checked as the one after
		after, err := dates.Parse(cells[i])
		if _, intErr := strconv.Atoi(cells[i]); err != nil || intErr != nil {
			return false
		}
		steps = append(steps, int(after-before))
	}
	if steps == nil {
		return false
	}
	least := slices.Min(steps)
	most := slices.Max(steps)
	risesSteadily := least > 0 && most <= longestStep
	fallsSteadily := most < 0 && least >= -longestStep
	return risesSteadily || fallsSteadily
}

// assignRows decides which header row holds the codes, the fields, the names and the currencies. In a tie, the lowest
// row wins.
func (w *wideHeader) assignRows(rows []headerRow) {
	for _, r := range rows {
		if r.isNames() {
			w.names = r
		}
		switch {
		case r.isCurrencies() && len(rows) > 1:
			w.currencies = r
		case r.isNames() && w.codes.codes > 0 && w.codes.withExchange >= r.withExchange:
		case r.codes > 0 && r.withExchange >= w.codes.withExchange && (r.withExchange > 0 || !r.isUnits()):
			w.codes = r
		}
	}
	for _, r := range rows {
		isTitle := len(r.Filled()) == 1 && r.Cell(0) != "" && r.Line < w.codes.Line
		switch {
		case r.Line == w.codes.Line || r.Line == w.currencies.Line:
		case !isTitle && r.fields > 0 && r.fields >= w.fields.fields:
			w.fields = r
		case r.isUnits():
			w.units = r
		case r.Line > w.codes.Line && w.fields.fields == 0 &&
			isDateHeading(r.Cell(slices.Index(w.dates, true))) && len(r.Filled()) > 1:
			w.fields = r // its names are unknown, but --map can give them
		case !r.isNames() && len(r.Filled()) <= 2:
			w.titles = append(w.titles, r.Row)
		}
	}
}

// wideColumn is a column of the sheet, with its security and field.
type wideColumn struct {
	heading
	index         int
	date          int    // the column of its dates, or −1
	sheetHeadings string // its headings, for messages
	currency      string
	hasOwnCode    bool // the code is over this column, not only over its block
}

// columns assigns each column to a security. A blank heading repeats the one to its left, as under merged cells.
func (w wideHeader) columns(series Series) []wideColumn {
	var columns []wideColumn
	var left wideColumn
	date := -1
	if first := slices.Index(w.dates, true); !slices.Contains(w.dates[first+1:], true) {
		date = first // a single column of dates applies to every column
	}
	for i, isDate := range w.dates {
		c := wideColumn{heading: w.codes.headings[i], index: i, currency: w.currencies.Cell(i)}
		c.hasOwnCode = c.code != ""
		c.sheetHeadings = strings.TrimSpace(w.codes.Cell(i) + " " + w.fields.Cell(i))
		if isDate {
			date = i
			left = wideColumn{heading: heading{code: cmp.Or(c.code, w.onlyCodeAfter(i))}, currency: c.currency}
			continue
		}
		c.date = date
		c.field = cmp.Or(c.field, w.fields.Cell(i), series.fieldAfterName(w.names.Cell(i)))
		followsDate := i > 0 && w.dates[i-1]
		if w.codes.Cell(i) == "" && (c.field != "" || followsDate) {
			c.code = left.code
			c.currency = cmp.Or(c.currency, left.currency)
		}
		if c.hasOwnCode && c.field == "" && w.fields.fields > 0 {
			c.field = left.field
		}
		left = c
		c.field = strings.TrimSpace(cmp.Or(c.field, series.Name) + " " + w.units.Cell(i))
		columns = append(columns, c)
	}
	return columns
}

// onlyCodeAfter returns the code that stands alone over the block that these dates start, or "".
func (w wideHeader) onlyCodeAfter(date int) string {
	if w.fields.fields == 0 {
		return ""
	}
	var codes []string
	for i := date + 1; i < len(w.dates) && !w.dates[i]; i++ {
		if w.codes.Cell(i) != "" {
			codes = append(codes, w.codes.headings[i].code)
		}
	}
	if len(codes) != 1 {
		return ""
	}
	return codes[0]
}

// placeColumns gathers the columns into blocks, and names a long column for each field.
func (s *Shape) placeColumns(header wideHeader, columns []wideColumn, data []table.Row) {
	latest := map[blockKey]int{}
	for _, c := range columns {
		if c.code == "" {
			s.skipColumn(c, data)
			continue
		}
		if c.date < 0 {
			s.Problems = append(s.Problems,
				fmt.Sprintf("column %d (%q) has no dates to its left", c.index+1, c.sheetHeadings))
		}
		long := slices.IndexFunc(s.Header.Cells[firstValue:], func(name string) bool {
			return strings.EqualFold(name, c.field)
		}) + firstValue
		if long < firstValue {
			long = len(s.Header.Cells)
			s.Header.Cells = append(s.Header.Cells, c.field)
		}
		key := blockKey{code: c.code, date: c.date}
		block, started := latest[key]
		repeats := started && s.Blocks[block].Has(long)
		if repeats && !c.hasOwnCode {
			s.Problems = append(s.Problems, fmt.Sprintf("column %d (%q) has no code above it", c.index+1, c.sheetHeadings))
		}
		if !started || repeats {
			block = len(s.Blocks)
			latest[key] = block
			s.Blocks = append(s.Blocks, Block{
				Code:          c.code,
				columns:       []int{-1, c.date},
				sheetHeadings: []string{c.code, s.DateHeading},
			})
		}
		s.Blocks[block].place(long, c)
	}
	if header.currencies.Cells != nil {
		s.Header.Cells = append(s.Header.Cells, currencyName)
	}
}

type blockKey struct {
	code string
	date int
}

// skipColumn records a column that belongs to no security, with a warning if any data is lost.
func (s *Shape) skipColumn(c wideColumn, data []table.Row) {
	cells := filledCells(data, c.index)
	failed := slices.IndexFunc(data, func(row table.Row) bool { return vocabulary.IsVendorError(row.Cell(c.index)) })
	number := warning.Count("number", c.index+1)
	switch {
	case failed >= 0 && cells == nil:
		s.warn(warning.ColumnOfErrors, number, warning.Column(c.sheetHeadings),
			warning.Excerpt(data[failed].Cell(c.index), 60))
	case cells == nil && c.sheetHeadings == "":
		return
	case cells != nil && table.IsNumber(cells[0]) && c.index > 0 &&
		!vocabulary.Means(c.sheetHeadings, vocabulary.Aside, vocabulary.Date):
		s.warn(warning.ColumnUnheaded, number, warning.Column(c.sheetHeadings))
	}
	s.Unread = append(s.Unread, cmp.Or(c.sheetHeadings, strconv.Itoa(c.index+1)))
}
