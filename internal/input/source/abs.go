package source

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

var absTitle = regexp.MustCompile(`(?i)\b(un)?listed shares and other equity`)

const absMeasure = "Amounts outstanding at end of period"

// readOwnership reads an ABS 5232.0 workbook as published, or else a tidy file.
func readOwnership(s *scan) error {
	titles, err := s.titles()
	if err != nil {
		return err
	}
	title := absTitle.FindStringSubmatch(strings.Join(titles, " "))
	if title == nil || !slices.ContainsFunc(s.book.Sheets, isABSData) {
		if err := refuseLoneABSSheet(s.sourceFile); err != nil {
			return err
		}
		const published = `an ABS workbook titled "Listed" or "Unlisted Shares and Other Equity"`
		return explainLayout(s, inTable(ownerSchema, readTidyOwnership)(s), published, titles)
	}
	s.report.Layout = "ABS Finance and Wealth, " + strings.ToLower(title[0])
	abs := absReader{
		sourceFile: s.sourceFile,
		holdings:   map[market.Notice]*evidence.Holding{},
		series:     map[absSeries]bool{},
	}
	for _, sheet := range s.book.Sheets {
		s.sheet = sheet
		if isABSData(s.sheet) {
			if err := abs.readSheet(); err != nil {
				return err
			}
		}
	}
	keys := slices.SortedFunc(maps.Keys(abs.holdings), func(a, b market.Notice) int {
		return cmp.Or(int(a.Date-b.Date), cmp.Compare(a.Code, b.Code))
	})
	if !slices.ContainsFunc(keys, func(k market.Notice) bool { return k.Code == utilisation.RestOfWorld }) {
		const wanted = absMeasure + " ; (issuer) ; Rest of world ;"
		return s.refuse("there is no series %q; the nearest labels are:\n%s",
			wanted, strings.Join(suggest.Nearest(wanted, abs.labels, 3), "\n"))
	}
	for _, key := range keys {
		h := *abs.holdings[key]
		h.Listed = title[1] == "" // the title has no "un" before "listed"
		h.Edition = keys[len(keys)-1].Date
		s.out.Ownership = append(s.out.Ownership, h)
	}
	s.report.Rows = len(keys)
	return nil
}

// refuseLoneABSSheet explains a sheet of ABS series that has been saved without the rest of its workbook.
func refuseLoneABSSheet(f *sourceFile) error {
	const describingRows = 12
	for _, sheet := range f.sheets {
		rows, err := f.book.Head(sheet, describingRows)
		if err != nil {
			return err
		}
		hasRow := func(label string) bool {
			return slices.ContainsFunc(rows, func(row table.Row) bool { return strings.EqualFold(row.Cell(0), label) })
		}
		if hasRow("Series ID") && hasRow("Unit") && !slices.Contains(f.book.Sheets, "Index") {
			return f.refuse("this is one sheet of an ABS workbook; load the whole workbook as published, because only " +
				"its Index sheet says whether the equity is listed or unlisted, and its series may continue on other sheets")
		}
	}
	return nil
}

func isABSData(sheet string) bool { return strings.HasPrefix(strings.ToLower(sheet), "data") }

// absSeries identifies one sector's holdings of another sector's equity.
type absSeries struct{ issuer, holder string }

// absColumn is a column of a sheet that is to be read.
type absColumn struct {
	index  int
	holder string
	power  int // of ten, which converts its unit to dollars
}

// absReader sums the series of a workbook over issuers.
type absReader struct {
	*sourceFile
	holdings map[market.Notice]*evidence.Holding // by holder and quarter
	series   map[absSeries]bool                  // those already read, so that none counts twice
	labels   []string
}

func (abs *absReader) readSheet() error {
	rows, err := abs.wholeSheet()
	if err != nil || len(rows) == 0 {
		return err
	}
	units := slices.IndexFunc(rows, func(row table.Row) bool { return strings.EqualFold(row.Cell(0), "unit") })
	if units < 0 {
		return abs.refuse(`there is no "Unit" row under the series' names`)
	}
	var columns []absColumn
	for i, label := range rows[0].Cells {
		abs.labels = append(abs.labels, label)
		parts := strings.Split(label, ";")
		if len(parts) < 3 || labelKey(parts[0]) != labelKey(absMeasure) {
			continue
		}
		series := absSeries{issuer: sectorName(parts[1]), holder: sectorName(parts[2])}
		isTotal := strings.HasPrefix(series.issuer, "total") || strings.HasPrefix(series.holder, "total")
		isForeignEquity := series.issuer == utilisation.RestOfWorld
		if isTotal || isForeignEquity || abs.series[series] {
			continue
		}
		power, isKnownUnit := unitPowers[vocabulary.Unit(rows[units].Cell(i))]
		if !isKnownUnit {
			return abs.refuse("the unit of %q is %q, not dollars", label, rows[units].Cell(i))
		}
		columns = append(columns, absColumn{index: i, holder: series.holder, power: power})
		abs.series[series] = true
	}
	hasDataStarted := false
	for _, row := range rows[units+1:] {
		day, err := table.Dates{Order: table.DayFirst, Epoch: abs.book.Epoch}.ParseMonth(row.Cell(0))
		if err != nil {
			if hasDataStarted && len(row.Cells) > 1 {
				return abs.refuse("line %d: %v", row.Line, err)
			}
			continue
		}
		hasDataStarted = true
		for _, c := range columns {
			key := market.Notice{Code: c.holder, Date: day.Quarter().End()}
			if abs.holdings[key] == nil {
				abs.holdings[key] = &evidence.Holding{
					Origin:     evidence.Origin{Batch: abs.batch, Line: row.Line},
					QuarterEnd: key.Date,
					Holder:     c.holder,
				}
			}
			if table.Missing(row.Cell(c.index)) {
				abs.holdings[key].Blanks++
				continue
			}
			n, err := table.ParseNumber(row.Cell(c.index), '.')
			if err != nil {
				return abs.refuse("line %d, column %q: %v", row.Line, rows[0].Cell(c.index), err)
			}
			abs.holdings[key].Amount += n.Times10(c.power)
		}
	}
	return nil
}
