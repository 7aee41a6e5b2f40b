package source

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// This file looks for signs that the figures under a bare code come from another exchange, or have been converted.

// codeInTitles returns the one code that the titles give with its exchange, or "".
func (t *dataTable) codeInTitles() (string, error) {
	var codes []string
	other := ""
	for _, title := range t.shape.Titles {
		for _, cell := range title.Filled() {
			codes = append(codes, vocabulary.CodesInText(cell)...)
			other = cmp.Or(vocabulary.OtherListing(cell), other)
		}
	}
	slices.Sort(codes)
	codes = slices.Compact(codes)
	switch {
	case len(codes) == 1:
		return codes[0], nil
	case codes == nil && other != "" && t.column("ex_date").name == "": // a dividend is the same on every exchange
		return "", t.refuse("a title names %s, which is on another exchange; get the ASX's own figures", other)
	}
	return "", nil
}

// listingColumns returns the unread columns that say on which exchange their row's security trades.
func (t *dataTable) listingColumns() []*unreadColumn {
	return slices.DeleteFunc(slices.Clone(t.unread.columns), func(u *unreadColumn) bool {
		holdsListings := slices.ContainsFunc(t.shape.Sample, func(row table.Row) bool {
			cell := row.Cell(u.index)
			isForeignListing := cell != "" && vocabulary.OtherListing(cell) == cell
			return isForeignListing || vocabulary.CodesInText(cell) != nil
		})
		isOfListings := holdsListings || vocabulary.Means(u.header, vocabulary.Exchange)
		return !isOfListings || homeListing.MatchString(vocabulary.Lower(u.header))
	})
}

// homeListing marks a column about a firm's other listing, which says nothing of where the row is from.
var homeListing = regexp.MustCompile(`primary|home|dual|other|parent|adr`)

// namesForeignExchange reports whether a cell names a foreign exchange. A place's name counts only in a column of exchanges,
// since a firm's name may start with one. A cell that also gives an ASX code describes a firm with two listings, and
// does not count.
func (u *unreadColumn) namesForeignExchange(cell string) bool {
	namesExchange := vocabulary.Means(u.header, vocabulary.Exchange) || !strings.Contains(cell, " ")
	if namesExchange && vocabulary.IsOtherExchange(cell) {
		return true
	}
	return vocabulary.OtherListing(cell) != "" && vocabulary.CodesInText(cell) == nil
}

// checkListings marks the row bad if a column places it on another exchange.
func (r *cursor) checkListings(columns []*unreadColumn) {
	for _, c := range columns {
		cell := r.row.Cell(c.index)
		isOther, known := c.isForeignExchange[cell]
		if !known {
			isOther = c.namesForeignExchange(cell)
			if len(c.isForeignExchange) < maxCodes {
				c.isForeignExchange[strings.Clone(cell)] = isOther
			}
		}
		if isOther {
			r.failAt(c.header, cell+" is on another exchange; get the ASX's own figures, "+
				"or if these are from the ASX, "+r.options.adviseIgnoring(c.name()))
		}
	}
}

var (
	turnoverWord = regexp.MustCompile(`\b(turnover|value traded|traded value|trade value)\b|^value\b`)
	quoteWord    = regexp.MustCompile(`\b(price|close|last|vwap|bid|ask)\b`)
)

// warnOfConversion warns where the main column names no currency, and one beside it names another.
// A terminal converts a whole export, and may show that in only one heading.
func (t *dataTable) warnOfConversion(main *column) {
	titledAUD := slices.ContainsFunc(t.shape.Titles, func(title table.Row) bool {
		return table.NamesAUD(strings.Join(title.Filled(), " "))
	})
	if titledAUD || t.hasOwnCurrency(main) {
		return
	}
	headings := t.shape.Header.Cells
	for i, heading := range headings {
		currency := table.ForeignCurrency(heading)
		if currency == "" || slices.Contains(t.ignored, i) {
			continue
		}
		// Beside "Close", "Close (USD)" shows that the first is not converted.
		hasUnconvertedCopy := vocabulary.Means(heading, main.meanings...) || slices.ContainsFunc(headings, func(h string) bool {
			return vocabulary.Key(h) == vocabulary.Key(heading) && table.ForeignCurrency(h) == ""
		})
		words := vocabulary.Lower(heading)
		suggestsConversion := quoteWord.MatchString(words) || (turnoverWord.MatchString(words) && !t.isConvertedAlone(i))
		if suggestsConversion && !hasUnconvertedCopy {
			t.warn(warning.MayBeConverted, warning.Quoted("other", heading), warning.Text("currency", currency),
				warning.Column(main.header), t.options.remedy(advice.Currency.To(table.AUD)))
			return
		}
	}
}

// isConvertedAlone reports whether a column of turnover differs from close × volume by an exchange rate.
func (t *dataTable) isConvertedAlone(turnover int) bool {
	closing := t.column("close")
	volume := t.column("volume")
	var ratios []float64
	for _, row := range t.shape.Sample {
		figure := func(index int) float64 {
			n, _ := table.ParseNumber(row.Cell(index), closing.decimalMark) // anything else is zero, and gives no ratio
			return n.Times10(0)
		}
		ratio := figure(turnover) / (figure(closing.index) * figure(volume.index))
		if ratio > 0 && !math.IsInf(ratio, 0) {
			ratios = append(ratios, ratio)
		}
	}
	if ratios == nil {
		return false
	}
	slices.Sort(ratios)
	const (
		minGap = 0.04 // in logs; a smaller gap is within a day's range of prices
		maxGap = 1.0  // a larger gap means a different unit
	)
	gap := math.Abs(math.Log(ratios[len(ratios)/2]))
	return gap > minGap && gap < maxGap
}
