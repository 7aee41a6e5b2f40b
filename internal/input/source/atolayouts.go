package source

import (
	"cmp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

// add adds a cell, in the unit that follows its "$", and reports whether it held anything.
func (a *atoAmount) add(cell, unit string) bool {
	if table.Missing(cell) {
		return false
	}
	if n, err := table.ParseNumber(cell, '.'); err == nil {
		a.dollars += n.Times10(unitPowers[vocabulary.Unit("$"+unit)])
	} else if !table.Dash(cell) {
		a.badCell = cell
	}
	return true
}

// readYearsAcross reads Table 1: a label, a unit, and a column for each income year.
func readYearsAcross(rows []table.Row) (amounts []atoAmount) {
	var years []market.IncomeYear
	label := ""
	labels := -1 // the column of the labels
	units := -1  // the column of the units
	for at, row := range rows {
		rowYears := yearsIn(row)
		if len(rowYears) > 2 {
			years = rowYears
			firstYear := slices.IndexFunc(years, func(y market.IncomeYear) bool { return y != 0 })
			labels, units = labelAndUnitColumns(rows[at+1:], firstYear)
			continue
		}
		if labels < 0 {
			continue
		}
		label = cmp.Or(row.Cell(labels), label) // a merged cell has its text in the first row only
		unit := dollarUnit.FindStringSubmatch(row.Cell(units))
		if unit == nil || unit[1] != "" { // the row is a count or a ratio
			continue
		}
		for i, year := range years {
			if year == 0 {
				continue
			}
			a := atoAmount{label: label, year: year, line: row.Line}
			hasAmount := a.add(row.Cell(i), unit[2])
			if hasAmount {
				amounts = append(amounts, a)
			}
		}
	}
	return amounts
}

// yearsIn returns the income year in each cell of a row, as far as the last that has one. Other cells give zero.
func yearsIn(row table.Row) (years []market.IncomeYear) {
	for i, cell := range row.Cells {
		if year, ok := incomeYear(cell, true); ok {
			gap := make([]market.IncomeYear, i-len(years))
			years = append(years, gap...)
			years = append(years, year)
		}
	}
	return years
}

// labelAndUnitColumns finds, to the left of the years, the nearest column with a "$" and then the nearest with words.
// Some editions have empty columns, or footnote numbers, between them. Either is −1 if it is not found.
func labelAndUnitColumns(below []table.Row, firstYear int) (labels, units int) {
	const maxRowsSearched = 1000 // the search is repeated for each row of years
	below = below[:min(len(below), maxRowsSearched)]
	nearest := func(before int, holds func(cell string) bool) int {
		for column := before - 1; column >= 0; column-- {
			if slices.ContainsFunc(below, func(row table.Row) bool { return holds(row.Cell(column)) }) {
				return column
			}
		}
		return -1
	}
	units = nearest(firstYear, func(cell string) bool { return strings.HasPrefix(cell, "$") })
	labels = nearest(units, func(cell string) bool { return len(labelKey(cell)) > len("(a)") })
	return labels, units
}

// readItemsAcross reads the industry table: one year, a column for each item, and no total row.
func readItemsAcross(rows []table.Row) (amounts []atoAmount) {
	header := slices.IndexFunc(rows, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells, func(h string) bool { return strings.HasSuffix(h, " $") })
	})
	if header < 1 {
		return nil
	}
	years := anyYear.FindAllString(rows[0].Cell(0), -1)
	isIndustry := func(heading string) bool { return strings.Contains(labelKey(heading), "industry") }
	if len(years) == 0 || !slices.ContainsFunc(rows[header].Cells, isIndustry) {
		return nil
	}
	year, ok := incomeYear(years[len(years)-1], true)
	for i, h := range rows[header].Cells {
		unit := dollarUnit.FindStringSubmatch(h)
		if unit == nil || !ok {
			continue
		}
		a := atoAmount{label: unit[1], year: year, line: rows[header].Line}
		filled := false
		for _, row := range rows[header+1:] {
			isTotal := slices.ContainsFunc(row.Cells[:min(labelColumns, len(row.Cells))], func(cell string) bool {
				return totalLabel.MatchString(cell) || labelKey(cell) == "allindustries"
			})
			isNote := len(row.Cells) < len(rows[header].Cells)/2
			if isTotal || isNote {
				continue
			}
			hasAmount := a.add(row.Cell(i), unit[2])
			if hasAmount {
				filled = true
			} else {
				a.blanks++
			}
		}
		if filled {
			amounts = append(amounts, a)
		}
	}
	return amounts
}
