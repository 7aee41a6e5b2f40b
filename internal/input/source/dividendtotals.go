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
	parts := slices.DeleteFunc(slices.Clone(rows), func(l *dividendRow) bool { return l.isTotal })
	switch len(parts) {
	case 0, len(rows): // the labels do not tell any row from the others
		return all.withoutUnlabelledTotal(rows)
	}
	for _, l := range rows {
		if l.isTotal && !l.isSumOf(parts) && !l.isSumOf(onSecurity(parts, l.SecurityType)) {
			all.reject(l, "it is labelled as a total of %g, but the other cash dividends of %s add up to %.6g, "+
				"so none of them can be loaded; keep either the total or all of its parts", l.Cash, l.label(), cashOf(parts))
			return nil
		}
	}
	for _, l := range rows {
		if l.isTotal {
			all.remarks.add(l.Line, warning.DividendTotal, l.label())
		}
	}
	return parts
}

// withoutUnlabelledTotal looks for a row that is the sum of two or more others, whatever it is called. The only
// final, interim or special of its day may equal that sum by chance, and so is kept.
func (all *dividendRows) withoutUnlabelledTotal(rows []*dividendRow) []*dividendRow {
	for i, l := range rows {
		others := slices.Delete(slices.Clone(rows), i, i+1)
		isSamePart := func(other *dividendRow) bool { return other.part == l.part }
		switch {
		case len(others) < 2 || !l.isSumOf(others):
		case l.part != "" && !slices.ContainsFunc(others, isSamePart):
			all.remarks.add(l.Line, warning.MayBeDividendTotal, l.label())
		default:
			all.remarks.add(l.Line, warning.DividendTotal, l.label())
			return others
		}
	}
	return rows
}

// withoutIncludedParts rejects a row such as "of which special", whose amount another row already includes.
func (all *dividendRows) withoutIncludedParts(rows []*dividendRow) []*dividendRow {
	if !slices.ContainsFunc(rows, func(l *dividendRow) bool { return !l.isIncluded }) {
		return rows
	}
	var kept []*dividendRow
	for _, l := range rows {
		if l.isIncluded {
			all.reject(l, "it is labelled as included in another dividend of %s, so it would be counted twice; delete the row", l.label())
		} else {
			kept = append(kept, l)
		}
	}
	return kept
}

// withoutYearTotals rejects each row that adds up a firm's dividends with different ex-dates, such as an interim and
// a final. It was never paid as a dividend of its own.
func (all *dividendRows) withoutYearTotals(rows []*dividendRow) []*dividendRow {
	byFirm := map[string][]*dividendRow{}
	for _, l := range rows {
		if !l.isTotal && !l.isWholeYear {
			byFirm[l.Code] = append(byFirm[l.Code], l)
		}
	}
	for _, ofFirm := range byFirm {
		slices.SortStableFunc(ofFirm, func(a, b *dividendRow) int { return cmp.Compare(a.ExDate, b.ExDate) })
	}
	var kept []*dividendRow
	for _, l := range rows {
		parts := all.partsOfYear(l, byFirm[l.Code])
		if parts == nil {
			kept = append(kept, l)
			continue
		}
		all.reject(l, "it is the total of the dividends of %s from %s to %s, which would be counted twice; "+
			"delete the row, or if it was paid separately, label it as a final, interim or special",
			l.Code, parts[0].ExDate, parts[len(parts)-1].ExDate)
	}
	return kept
}

// partsOfYear returns the consecutive dividends, within a year of a total, that add up to it, or nil if there are none.
// ofFirm is in order of ex-date.
func (all *dividendRows) partsOfYear(total *dividendRow, ofFirm []*dividendRow) []*dividendRow {
	const year, mostParts = 366, 24
	// "Full year" is also a usual name for a final dividend, so it marks a total only beside another final.
	isBesideFinal := total.isWholeYear && slices.ContainsFunc(all.byDay[total.key()], func(other *dividendRow) bool {
		return other.part == vocabulary.FinalPart && !other.isWholeYear
	})
	if total.part != "" || !total.isTotal && !isBesideFinal {
		return nil
	}
	first, _ := slices.BinarySearchFunc(ofFirm, total.ExDate-year, func(l *dividendRow, d market.Date) int {
		return cmp.Compare(l.ExDate, d)
	})
	for ; first < len(ofFirm) && ofFirm[first].ExDate <= total.ExDate; first++ {
		for last := first + 1; last < min(len(ofFirm), first+mostParts); last++ {
			days := ofFirm[last].ExDate - ofFirm[first].ExDate
			if days > 0 && days < year && total.isSumOf(ofFirm[first:last+1]) {
				return ofFirm[first : last+1]
			}
		}
	}
	return nil
}

func (all *dividendRows) reject(l *dividendRow, format string, args ...any) {
	all.rejected = append(all.rejected, evidence.Rejected{Line: l.Line, Reason: fmt.Sprintf(format, args...), Cells: l.cells})
}

func onSecurity(rows []*dividendRow, securityType string) []*dividendRow {
	return slices.DeleteFunc(slices.Clone(rows), func(l *dividendRow) bool { return l.SecurityType != securityType })
}

func cashOf(parts []*dividendRow) (cash float64) {
	for _, part := range parts {
		cash += part.Cash
	}
	return cash
}

// isSumOf allows for the rounding of each row, up to 2% of the total.
func (l *dividendRow) isSumOf(parts []*dividendRow) bool {
	const mostRounding, floatError = 0.02, 1e-9
	rounding := l.cash.rounding
	for _, part := range parts {
		if part.Currency != l.Currency {
			return false
		}
		rounding += part.cash.rounding
	}
	return math.Abs(l.Cash-cashOf(parts)) <= min(rounding, mostRounding*l.Cash)+floatError
}

// remarkOnOtherSecurities names the rows of one code and ex-date that a study will not use, because they are on
// another type of security than the one that the code's prices are taken to be of.
func (all *dividendRows) remarkOnOtherSecurities(rows []*dividendRow) {
	var dividends []market.Dividend
	for _, l := range rows {
		dividends = append(dividends, l.Dividend.Dividend)
	}
	priced := securities.PricedType(dividends)
	for _, l := range rows {
		if securities.IsOther(l.SecurityType, priced) {
			all.remarks.add(l.Line, warning.OtherSecurity, l.label()+" "+l.SecurityType)
		}
	}
}
