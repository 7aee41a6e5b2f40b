package layout

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// This file distinguishes a sheet with a column for each ASX code from sheets that only look like one.

// TotalReturns is why a sheet of total return indices is refused.
const TotalReturns = "these are total return indices, not prices: they add each dividend back, " +
	"which hides the fall on the ex-date, so export unadjusted prices"

const headWithCodes = "head each column with its code, such as CBA.AX (from Datastream, ask for the Code row too)"

// IsTotalReturn reports whether a heading is that of a total return index, after a name or alone.
func IsTotalReturn(heading string) bool {
	return vocabulary.Means(heading, vocabulary.Accumulation) ||
		vocabulary.Means(Series{}.fieldAfterName(heading), vocabulary.Accumulation)
}

func (r headerRow) isNames() bool {
	return slices.Contains([]string{"name", "companyname", "company", "securityname"}, r.label)
}

var calendarWords = strings.Fields("MON TUE WED THU FRI SAT SUN JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC")

// hasColumnOfCodes reports whether each row gives its own security's code, which is never so in a wide sheet.
func (h Head) hasColumnOfCodes(data []table.Row) bool {
	isOther := func(cell string) bool {
		return !vocabulary.LooksLikeCode(cell) || cell != strings.ToUpper(cell) || table.IsNumber(cell) ||
			h.Epoch.IsDate(cell) || table.CurrencyOf(cell) != "" || vocabulary.IsNoQuote(cell) ||
			slices.Contains(calendarWords, cell[:3]) || cell == "TRUE" || cell == "FALSE"
	}
	for column := range data[0].Cells {
		cells := filledCells(data, column)
		if len(cells) > 0 && !slices.ContainsFunc(cells, isOther) {
			return true
		}
	}
	return false
}

// checkListings refuses a bare code that another row of the header places on another exchange.
func (s *Shape) checkListings(above []table.Row, dates []bool, columns []wideColumn) {
	for _, c := range columns {
		if c.code == "" || c.hasExchange {
			continue
		}
		for _, row := range above {
			listing := vocabulary.OtherListing(row.Cell(c.index))
			isExchanges := dates[0] && vocabulary.Means(row.Cell(0), vocabulary.Exchange)
			if isExchanges && vocabulary.IsOtherExchange(row.Cell(c.index)) {
				listing = c.code + " on " + row.Cell(c.index)
			}
			if listing != "" {
				s.Problems = append(s.Problems, otherListing(c.index, listing))
				return
			}
		}
	}
}

func otherListing(column int, listing string) string {
	return fmt.Sprintf("column %d is %s, which is listed on another exchange; get the ASX's figures, such as CBA AU Equity",
		column+1, listing)
}

// checkNames refuses words in capitals that are not codes. A few among real codes are only warned of.
func (s *Shape) checkNames(header headerRow, columns []wideColumn, data []table.Row) {
	isIssuer := map[string]bool{}
	for _, c := range columns {
		isIssuer[c.code] = true
	}
	var doubtful, names []string
	codes := 0
	for _, c := range columns {
		cell := header.Cell(c.index)
		switch {
		case c.hasExchange:
			codes++
		case !c.hasOwnCode:
			if isName(cell) && slices.ContainsFunc(filledCells(data, c.index), table.IsNumber) {
				names = append(names, cell)
			}
		case len(c.code) > 3 && !isIssuer[c.code[:3]] &&
			(!vocabulary.HasCodeForm(c.code) || header.isNames() && !isHybrid(c.code)):
			doubtful = append(doubtful, c.code)
		default:
			codes++
		}
	}
	doubtful = slices.Compact(doubtful)
	all := slices.Concat(names, doubtful)
	switch {
	case header.isNames() && header.withExchange == 0 && all != nil, doubtful != nil && names != nil && len(all) > codes:
		s.Problems = append(s.Problems, companyNames(all[0]))
	case len(doubtful) > max(1, codes):
		s.Problems = append(s.Problems, fmt.Sprintf(
			"the columns are headed by names of companies or of fields, such as %q, and not by ASX codes; %s",
			doubtful[0], headWithCodes))
		s.Remedy = []advice.Setting{advice.Code.To("CODE"), advice.Column(s.Header.Cell(firstValue), advice.AnyColumn)}
	case doubtful != nil:
		s.warn(warning.CodesMayBeNames, warning.Text("codes", fmt.Sprintf("%.200s", strings.Join(doubtful, ", "))))
	}
}

func isHybrid(code string) bool { return len(code) == len("CBAPD") && code[3] == 'P' }

// isName reports whether a heading is words that are no known field's.
func isName(cell string) bool {
	return len(cell) > 3 && !table.IsNumber(cell) && !vocabulary.IsVendorError(cell) && !vocabulary.IsKnown(cell)
}

func companyNames(example string) string {
	return fmt.Sprintf("the columns are headed by companies' names, such as %.60q, and not by ASX codes; %s",
		example, headWithCodes)
}

// WhyNotWide explains why no codes were found in a sheet of dates and columns of figures, and returns the row that shows
// the cause. It returns "" if the headings give no explanation.
func (h Head) WhyNotWide(series Series) (table.Row, string) {
	for first, start := range h.Rows {
		if !h.startsData(start) {
			continue
		}
		for _, row := range slices.Backward(h.Rows[:first]) {
			if why := series.headingProblem(row, start); why != "" {
				return row, why
			}
		}
	}
	return table.Row{}, ""
}

// headingProblem says what is wrong with the headings over the figures of a row of data, or "".
func (s Series) headingProblem(row, data table.Row) string {
	for i, cell := range row.Cells {
		if listing := vocabulary.OtherListing(cell); listing != "" {
			return otherListing(i, listing)
		}
	}
	var headings []string
	for i, cell := range row.Cells {
		if i > 0 && cell != "" && table.IsNumber(data.Cell(i)) {
			headings = append(headings, cell)
		}
	}
	if headings == nil || s.Indices {
		return ""
	}
	isNames := headerRow{label: vocabulary.Key(row.Cell(0))}.isNames() && !vocabulary.IsKnown(headings[0])
	switch {
	case slices.ContainsFunc(headings, IsTotalReturn) && s.Name == "close":
		return TotalReturns
	case isNames && !table.IsNumber(headings[0]) && (table.IsDate(data.Cell(0)) || table.IsNumber(data.Cell(0))):
		return companyNames(headings[0])
	}
	return ""
}
