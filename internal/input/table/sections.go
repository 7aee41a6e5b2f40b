package table

import (
	"regexp"
	"slices"
	"strconv"
)

// cellFormat is a workbook's number format: up to three sections, of which a cell's value picks one.
type cellFormat []section

type section struct {
	numberFormat
	showsValue bool
	comparison string // with limit, its condition, as in [>=100]; or "" if it has none
	limit      float64
}

var condition = regexp.MustCompile(`^\[ *(<>|<=|>=|<|>|=) *([-+.\deE]+) *\]$`)

func parseCellFormat(code string) cellFormat {
	const forNumbers = 3 // a fourth section is for text
	var format cellFormat
	tokens := formatToken.FindAllString(code, -1)
	for len(format) < forNumbers {
		end := slices.Index(tokens, ";")
		if end < 0 {
			return append(format, parseSection(tokens))
		}
		format = append(format, parseSection(tokens[:end]))
		tokens = tokens[end+1:]
	}
	return format
}

func parseSection(tokens []string) section {
	var s section
	s.numberFormat, s.showsValue = parseFormat(tokens)
	for _, token := range tokens {
		if parts := condition.FindStringSubmatch(token); parts != nil {
			s.comparison = parts[1]
			s.limit, _ = strconv.ParseFloat(parts[2], 64) // a spreadsheet saves no other limit than a number
		}
	}
	return s
}

// sectionFor returns the first section that applies to a value, or else no format.
func (c cellFormat) sectionFor(value float64) numberFormat {
	for i, s := range c {
		if !c.applies(i, value) {
			continue
		}
		if !s.showsValue && value < 0 && c[0].comparison == "" { // it is hidden, but in the unit of the rest
			return c[0].numberFormat
		}
		return s.numberFormat
	}
	return numberFormat{}
}

// applies tests a section's condition. Without one, sections are for positive, negative and all other values.
func (c cellFormat) applies(i int, value float64) bool {
	limit := c[i].limit
	switch c[i].comparison {
	case "<":
		return value < limit
	case "<=":
		return value <= limit
	case ">":
		return value > limit
	case ">=":
		return value >= limit
	case "=":
		return value == limit
	case "<>":
		return value != limit
	}
	switch {
	case i == len(c)-1:
		return true
	case i == 0:
		return value > 0 || (value == 0 && len(c) == 2)
	}
	return value < 0
}
