package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/securities"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Rows with one code and ex-date are parts of one dividend, and are added up. This file finds the rows for which
// that would be wrong: a total listed with its parts, and a dividend on another security under the same code.

// withoutTotals takes one code and ex-date's rows, and returns those that are not the total of the others.
func (all *dividendRows) withoutTotals(rows []*dividendRow) []*dividendRow {
	parts := slices.DeleteFunc(slices.Clone(rows), func(row *dividendRow) bool { return row.isTotal })
	switch len(parts) {
	case 0, len(rows): // the labels do not tell any row from the others
		return all.withoutUnlabelledTotal(rows)
	}
	for _, row := range rows {
		if row.isTotal && !row.isSumOf(parts) && !row.isSumOf(onSecurity(parts, row.SecurityType)) {
			all.reject(row, "it is labelled as a total of %g, but the other cash dividends of %s add up to %.6g, "+
				"so none of them can be loaded; keep either the total or all of its parts", row.Cash, row.label(), cashOf(parts))
			return nil
		}
	}
	for _, row := range rows {
		if row.isTotal {
			all.remarks.add(row.Line, warning.DividendTotal, row.label())
		}
	}
	return parts
}

// withoutUnlabelledTotal looks for a row that is the sum of two or more others, whatever it is called. The only
// final, interim or special of its day may equal that sum by chance, and so is kept.
func (all *dividendRows) withoutUnlabelledTotal(rows []*dividendRow) []*dividendRow {
	for i, row := range rows {
		others := slices.Delete(slices.Clone(rows), i, i+1)
		isSamePart := func(other *dividendRow) bool { return other.part == row.part }
		switch {
		case len(others) < 2 || !row.isSumOf(others):
		case row.part != "" && !slices.ContainsFunc(others, isSamePart):
			all.remarks.add(row.Line, warning.MayBeDividendTotal, row.label())
		default:
			all.remarks.add(row.Line, warning.DividendTotal, row.label())
			return others
		}
	}
	return rows
}

// withoutIncludedParts rejects a row such as "of which special", whose amount another row already includes.
func (all *dividendRows) withoutIncludedParts(rows []*dividendRow) []*dividendRow {
	if !slices.ContainsFunc(rows, func(row *dividendRow) bool { return !row.isIncluded }) {
		return rows
	}
	var kept []*dividendRow
	for _, row := range rows {
		if row.isIncluded {
			all.reject(row, "it is labelled as included in another dividend of %s, so it would be counted twice; delete the row",
				row.label())
		} else {
			kept = append(kept, row)
		}
	}
	return kept
}

// withoutYearTotals rejects each row that adds up a firm's dividends with different ex-dates, such as an interim and
// a final. It was never paid as a dividend of its own.
func (all *dividendRows) withoutYearTotals(rows []*dividendRow) []*dividendRow {
	byFirm := map[string][]*dividendRow{}
	for _, row := range rows {
		if !row.isTotal && !row.isWholeYear {
			byFirm[row.Code] = append(byFirm[row.Code], row)
		}
	}
	for _, ofFirm := range byFirm {
		slices.SortStableFunc(ofFirm, func(a, b *dividendRow) int { return cmp.Compare(a.ExDate, b.ExDate) })
	}
	var kept []*dividendRow
	for _, row := range rows {
		parts := all.partsOfYear(row, byFirm[row.Code])
		if parts == nil {
			kept = append(kept, row)
			continue
		}
		all.reject(row, "it is the total of the dividends of %s from %s to %s, which would be counted twice; "+
			"delete the row, or if it was paid separately, label it as a final, interim or special",
			row.Code, parts[0].ExDate, parts[len(parts)-1].ExDate)
	}
	return kept
}

// partsOfYear returns the consecutive dividends, within a year of a total, that add up to it, or nil if there are none.
// ofFirm is in order of ex-date.
func (all *dividendRows) partsOfYear(total *dividendRow, ofFirm []*dividendRow) []*dividendRow {
	const (
		year     = 366 // days
		maxParts = 24
	)
	// "Full year" is also a usual name for a final dividend, so it marks a total only beside another final.
	isBesideFinal := total.isWholeYear && slices.ContainsFunc(all.byDay[total.key()], func(other *dividendRow) bool {
		return other.part == vocabulary.FinalPart && !other.isWholeYear
	})
	mayBeTotal := total.isTotal || isBesideFinal
	if total.part != "" || !mayBeTotal {
		return nil
	}
	first, _ := slices.BinarySearchFunc(ofFirm, total.ExDate-year, func(row *dividendRow, d market.Date) int {
		return cmp.Compare(row.ExDate, d)
	})
	for ; first < len(ofFirm) && ofFirm[first].ExDate <= total.ExDate; first++ {
		for last := first + 1; last < min(len(ofFirm), first+maxParts); last++ {
			days := ofFirm[last].ExDate - ofFirm[first].ExDate
			if days > 0 && days < year && total.isSumOf(ofFirm[first:last+1]) {
				return ofFirm[first : last+1]
			}
		}
	}
	return nil
}

func (all *dividendRows) reject(row *dividendRow, format string, args ...any) {
	all.rejected = append(all.rejected, evidence.Rejected{Line: row.Line, Reason: fmt.Sprintf(format, args...), Cells: row.cells})
}

func onSecurity(rows []*dividendRow, securityType string) []*dividendRow {
	return slices.DeleteFunc(slices.Clone(rows), func(row *dividendRow) bool { return row.SecurityType != securityType })
}

func cashOf(parts []*dividendRow) (cash float64) {
	for _, part := range parts {
		cash += part.Cash
	}
	return cash
}

// isSumOf allows for the rounding of each row, up to 2% of the total.
func (row *dividendRow) isSumOf(parts []*dividendRow) bool {
	const (
		maxRounding = 0.02
		floatError  = 1e-9
	)
	rounding := row.cash.rounding
	for _, part := range parts {
		if part.Currency != row.Currency {
			return false
		}
		rounding += part.cash.rounding
	}
	return math.Abs(row.Cash-cashOf(parts)) <= min(rounding, maxRounding*row.Cash)+floatError
}

// remarkOnOtherSecurities names the rows of one code and ex-date that a study will not use, because they are on
// another type of security than the one that the code's prices are taken to be of.
func (all *dividendRows) remarkOnOtherSecurities(rows []*dividendRow) {
	var dividends []market.Dividend
	for _, row := range rows {
		dividends = append(dividends, row.Dividend.Dividend)
	}
	priced := securities.PricedType(dividends)
	for _, row := range rows {
		if securities.IsOther(row.SecurityType, priced) {
			all.remarks.add(row.Line, warning.OtherSecurity, row.label()+" "+row.SecurityType)
		}
	}
}
