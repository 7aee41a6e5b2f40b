package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/table"
)

// divisions are the first words of the nineteen ANZSIC divisions, as in ATO Company Table 4.
var divisions = []string{
	"Agriculture",
	"Mining",
	"Manufacturing",
	"Electricity",
	"Construction",
	"Wholesale",
	"Retail",
	"Accommodation",
	"Transport",
	"Information",
	"Financial and Insurance",
	"Rental",
	"Professional",
	"Administrative",
	"Public Administration",
	"Education",
	"Health",
	"Arts",
	"Other Services",
}

// labelColumns is how many columns, from the left, may name a row.
const labelColumns = 4

var (
	divisionLetter = regexp.MustCompile(`^[A-Za-z][.)]? `)
	industryCode   = regexp.MustCompile(`^\d{5}\b`)
)

// divisionOf returns the division that a label starts with, or "".
func divisionOf(label string) string {
	key := labelKey(strings.ReplaceAll(divisionLetter.ReplaceAllString(label, ""), "&", "and"))
	for _, division := range divisions {
		if strings.HasPrefix(key, labelKey(division)) {
			return division
		}
	}
	return ""
}

// checkEveryIndustry fails for a table by industry that lacks a division.
func checkEveryIndustry(rows []table.Row) error {
	missing := slices.Clone(divisions)
	codes := 0
	for _, row := range rows {
		if !slices.ContainsFunc(row.Cells[1:], table.IsNumber) {
			continue
		}
		if industryCode.MatchString(row.Cell(0)) {
			codes++
		}
		for _, label := range row.Cells[:min(labelColumns, len(row.Cells))] {
			division := divisionOf(label)
			missing = slices.DeleteFunc(missing, func(d string) bool { return d == division })
		}
	}
	const nearlyAllCodes = 450 // a table by five-digit code names no divisions
	if len(missing) == 0 || codes >= nearlyAllCodes {
		return nil
	}
	return fmt.Errorf("it is missing the industries %s", strings.Join(missing, ", "))
}

// checkNotOneIndustry fails for a table of years whose title or labels confine it to one division.
func checkNotOneIndustry(rows []table.Row) error {
	const titleRows = 3
	for i, row := range rows {
		var labels []string
		filled := row.Filled()
		switch {
		case i < titleRows && len(filled) <= 2:
			labels = strings.FieldsFunc(strings.Join(filled, ","), func(r rune) bool {
				return strings.ContainsRune(":,;(–—", r)
			})
		case divisionLetter.MatchString(filled[0]) && len(filled) > 2:
			labels = filled[:1]
		}
		for _, label := range labels {
			if division := divisionOf(strings.TrimSpace(label)); division != "" && division != "Information" {
				return fmt.Errorf("line %d limits it to the industry %s, and the other industries are missing",
					row.Line, division)
			}
		}
	}
	return nil
}
