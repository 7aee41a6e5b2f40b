package source

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/warning"
)

// finder looks for the table of one kind in a sheet.
type finder struct {
	schema  schema
	mapped  map[string]string // field → the column that --map gives
	options Options
	file    string
}

// locate finds the one sheet and shape that fit the schema.
func (f *sourceFile) locate(kind schema) (match, error) {
	kind.fields = append(slices.Clone(kind.fields), simulatedField)
	mapped, err := mappedFields(kind, f.options)
	if err != nil {
		return match{}, err
	}
	search := finder{schema: kind, mapped: mapped, options: f.options, file: f.book.Name}
	var fits []match
	var nearest match
	for _, sheet := range f.sheets {
		rows, err := f.book.Head(sheet, layout.HeadRows)
		if err != nil {
			return match{}, err
		}
		m := search.find(layout.Head{Rows: rows, Epoch: f.book.Epoch, Text: f.book.Separator != 0})
		m.foundIn = sheet
		if m.fits() {
			fits = append(fits, m)
		} else if m.found > nearest.found || nearest.shape.Header.Cells == nil {
			nearest = m
		}
	}
	switch len(fits) {
	case 0:
		return match{}, f.noTable(nearest)
	case 1:
		return fits[0], nil
	}
	var names []string
	for _, m := range fits {
		names = append(names, m.foundIn)
	}
	return match{}, fmt.Errorf("%s: the sheets %s could each be the table; %s",
		f.book.Name, quoteAll(names),
		f.options.advise("to choose one, "+f.options.use(advice.Sheet.To(names[0])),
			"hide the others, or save that sheet as a file of its own"))
}

// noTable explains why the header that came nearest to fitting does not fit.
func (f *sourceFile) noTable(nearest match) error {
	hidden := ""
	if f.options.Sheet == "" && f.book.Hidden != nil {
		hidden = fmt.Sprintf(". The hidden sheets (%s) are read only if %s",
			quoteAll(f.book.Hidden), f.options.advise(f.options.Advice.Name(advice.Sheet)+" names one", "you unhide them"))
	}
	header := nearest.shape.Header
	if header.Cells == nil {
		return fmt.Errorf("%s: it has no rows%s", f.book.Name, hidden)
	}
	problems := strings.Join(nearest.problems, "; ")
	if nearest.shape.Problems == nil { // a shape's own problems already name the sheet's columns
		const listed = 30
		names := header.Filled()
		problems += ". The columns are " + quoteAll(names[:min(listed, len(names))])
	}
	remedy := ""
	if nearest.remedy != nil {
		remedy = ". " + f.options.advise("To say which column is which, "+f.options.Advice.Lines(nearest.remedy...),
			"Add or rename a column")
	}
	return fmt.Errorf("%s line %d: %s%s%s", f.book.Where(nearest.foundIn), header.Line, problems, hidden, remedy)
}

// mappedFields returns --map with each key made the name of a field.
func mappedFields(kind schema, o Options) (map[string]string, error) {
	names := kind.names()
	mapped := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(o.Map)) {
		i := slices.IndexFunc(kind.fields, func(f field) bool {
			_, known := f.lookup(key, vocabulary.Key(key))
			return known
		})
		if i < 0 {
			return nil, fmt.Errorf("%s names the field %q, which this kind of data does not have; did you mean %q? "+
				"The fields are %s", o.Advice.Name(advice.Map), key, suggest.Nearest(key, names, 1)[0], strings.Join(names, ", "))
		}
		mapped[names[i]] = strings.TrimSpace(o.Map[key])
	}
	return mapped, nil
}

// find tries a long table with a header, then a wide one, then one with no header.
func (f finder) find(head layout.Head) match {
	long, firstData := f.findLong(head)
	if wide, ok := f.findWide(head, long); ok {
		return wide
	}
	if long.fits() || firstData < 0 {
		return long
	}
	if f.schema.canBeWide() && len(f.mapped) == 0 && !long.column(f.schema.series.Name).present() {
		if header, why := head.WhyNotWide(f.schema.series); why != "" {
			return match{shape: layout.Shape{Header: header}, problems: []string{why}}
		}
	}
	if long.found <= len(f.mapped) {
		if m := f.headerless(head, firstData); m.fits() || long.shape.Header.Cells == nil {
			return m
		}
	}
	for _, c := range long.columns {
		_, err := table.Dates{Order: table.DayFirst}.Parse(head.Rows[firstData].Cell(c.index))
		if c.cellType == dates && c.required && errors.Is(err, table.ErrNoYear) {
			long.problems = slices.Insert(long.problems, 0, fmt.Sprintf("in column %q, %v", c.header, err))
		}
	}
	return long
}

// findLong returns the first header that fits, or else the one that comes nearest. firstData is the index of the first
// row of data, or −1.
func (f finder) findLong(head layout.Head) (nearest match, firstData int) {
	const maxTitles = 2 // that look like data, as "Printed, 2012-08-20, page, 1" does
	firstData = -1
	var skipped []warning.Warning
	for i, row := range head.Rows {
		if head.IsData(row) {
			if firstData < 0 {
				firstData = i
			}
			skipped = append(skipped, warning.New(warning.DataAboveHeader, warning.Line(row.Line)))
			if len(skipped) > maxTitles || len(f.mapped) > 0 {
				break
			}
			continue
		}
		m := f.bestFrom(head, i)
		if m.fits() {
			m.headerWarnings = append(m.headerWarnings, skipped...)
			return m, firstData
		}
		width := len(nearest.shape.Header.Cells)
		// A row of numbers under a row of words as wide is data, even if a cell such as ASX could be a heading.
		isData := len(nearest.shape.Header.Filled()) >= len(row.Filled()) &&
			slices.ContainsFunc(row.Cells, table.IsNumber)
		isNearer := m.found > nearest.found || (m.found == nearest.found && len(row.Cells) > width)
		if isNearer && !isData {
			nearest = m
		}
	}
	return nearest, firstData
}

// bestFrom returns the best header that starts on a row. It chooses a header of several rows only if that fits the
// schema, matches more fields than its first row alone, and no fewer than its last row alone.
func (f finder) bestFrom(head layout.Head, first int) match {
	shapes := head.Long(first)
	best := f.match(shapes[0])
	for below := 1; below < len(shapes); below++ {
		m := f.match(shapes[below])
		lastAlone := f.match(head.Long(first + below)[0])
		if lastAlone.fits() && lastAlone.found > m.found {
			continue // the rows above it only group its columns
		}
		if m.fits() && (!best.fits() || m.found > best.found) {
			best = m
		}
	}
	return best
}

// findWide takes the sheet as wide, unless it fits as a long table whose codes are known.
func (f finder) findWide(head layout.Head, long match) (match, bool) {
	isLongWithCodes := long.fits() && (f.options.Code != "" || long.hasCodes())
	if !f.schema.canBeWide() || long.hasCodesAndDates() || isLongWithCodes {
		return match{}, false
	}
	shape, ok := head.Wide(f.schema.series)
	named, _ := vocabulary.CodeInName(f.file)
	isOneSecurityFile := long.fits() && len(shape.Blocks) == 1 && named != "" && !shape.Marked
	if !ok || isOneSecurityFile {
		return match{}, false
	}
	if long.fits() && long.startsBefore(shape) { // its first value is a word such as NaN, which could be a code
		return match{}, false
	}
	f.mapped = maps.Clone(f.mapped)
	if strings.EqualFold(f.mapped["date"], shape.DateHeading) || f.mapped["date"] == "1" {
		delete(f.mapped, "date")
	}
	m := f.match(shape)
	series := m.column(f.schema.series.Name)
	for _, block := range shape.Blocks {
		if series.present() && !block.Has(series.index) {
			m.headerWarnings = append(m.headerWarnings,
				warning.New(warning.ColumnLacking, warning.Text("code", block.Code), warning.Column(series.header)))
		}
	}
	isNearerThanLong := !long.fits() && m.found >= long.found
	return m, m.fits() || isNearerThanLong || shape.Problems != nil
}

// headerless takes the columns by their numbers in --map, or else as those of an end-of-day file.
func (f finder) headerless(head layout.Head, first int) match {
	if f.schema.mayLackHeader && len(f.mapped) == 0 {
		if shape, ok := head.Bars(first); ok {
			m := f.match(shape)
			m.assumedOrder = true
			return m
		}
	}
	m := f.match(head.Headerless(first))
	if !m.fits() {
		m.shape.Header = head.Rows[first]
		example := f.options.use(advice.Column("code", "1"), advice.Column("date", "2"))
		byNumber := f.options.advise(", or give the columns by number (for example, "+example+")", "")
		m.remedy = nil
		m.problems = []string{"there is no header row; add one" + byNumber}
	}
	return m
}
