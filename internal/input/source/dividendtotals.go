package source

import (
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/securities"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Rows with one code and ex-date are parts of one dividend, and are added up. This file finds the rows for which
// that would be wrong: a total listed beside its parts, and a dividend on another security under the same code.

// withoutTotals takes one code and ex-date's rows, and returns those that are not the total of the others.
func (all *dividendRows) withoutTotals(rows []*dividendRow) []*dividendRow {
	parts := slices.DeleteFunc(slices.Clone(rows), func(l *dividendRow) bool { return l.isTotal })
	switch len(parts) {
	case 0: // a total with no parts is the dividend
		return rows
	case len(rows):
		return all.withoutUnlabelledTotal(rows)
	}
	for _, l := range rows {
		if l.isTotal && !l.isSumOf(parts) {
			reason := fmt.Sprintf("it is labelled as a total of %g, but the other cash dividends of %s add up to %.6g, "+
				"so none of them can be loaded; keep either the total or all of its parts", l.Cash, l.label(), cashOf(parts))
			all.rejected = append(all.rejected, evidence.Rejected{Line: l.Line, Reason: reason, Cells: l.cells})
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

// withoutUnlabelledTotal looks for a row that is the sum of two or more others, whatever it is called.
func (all *dividendRows) withoutUnlabelledTotal(rows []*dividendRow) []*dividendRow {
	const fewestRows = 3
	if len(rows) < fewestRows {
		return rows
	}
	for i, l := range rows {
		others := slices.Delete(slices.Clone(rows), i, i+1)
		switch {
		case !l.isSumOf(others):
		case l.part != "":
			all.remarks.add(l.Line, warning.MayBeDividendTotal, l.label())
		default:
			all.remarks.add(l.Line, warning.DividendTotal, l.label())
			return others
		}
	}
	return rows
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
