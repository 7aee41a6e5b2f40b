package source

import (
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// No list of vendors' headings can be complete. So a column that was not read, and that holds numbers, percentages
// or units, gets a warning unless it is known to be harmless: it may be a second amount, a tax rate or a scale.

// figureCount is what an unread column holds in the rows that were loaded.
type figureCount struct {
	*unreadColumn
	figures int // numbers other than zero, percentages and units
	words   int

	isIdentifier bool // by its heading, so that whole numbers are expected
}

// figureCounts has a count for each unread column that could change the meaning of its rows.
type figureCounts []*figureCount

// figuresToCount returns nil for a kind whose files routinely have many other columns of numbers.
func (t *dataTable) figuresToCount() figureCounts {
	if t.schema.allowsUnread {
		return nil
	}
	var counts figureCounts
	for _, u := range t.unread.columns {
		isHeadedAsFlag := u.isNotCashFlag || u.isEstimateFlag || u.isConfirmedFlag || u.isGrossFlag
		hasOtherValue := func(row table.Row) bool { return !isYesOrNo(row.Cell(u.index)) }
		isFlag := t.unread.subject == ofDividends && isHeadedAsFlag && !slices.ContainsFunc(t.shape.Sample, hasOtherValue)
		isHarmless := t.schema.harmless != nil && t.schema.harmless.MatchString(vocabulary.Phrase(u.header))
		if !isFlag && !isHarmless {
			counts = append(counts, &figureCount{unreadColumn: u, isIdentifier: u.isHeadedAsIdentifier()})
		}
	}
	return counts
}

func isYesOrNo(cell string) bool {
	return isYes(cell) || slices.Contains(noWords, strings.ToLower(cell))
}

func (u *unreadColumn) isHeadedAsIdentifier() bool {
	isRowNumber := u.header == "#" || (u.index == 0 && u.header == "")
	return isRowNumber || vocabulary.HarmlessAnywhere.MatchString(vocabulary.Phrase(u.header))
}

// amountForm is a number that cannot be an identifier or a part of a date: it is below 1, or has a unit.
var amountForm = regexp.MustCompile(`^0?[.,]\d+$|[$%¢]`)

var dateWords = regexp.MustCompile(`\b(dated?|dt|time|announced|declared)\b`)

func (counts figureCounts) add(row table.Row, epoch table.Epoch) {
	const longestFigure = 40
	for _, c := range counts {
		cell := row.Cell(c.index)
		switch {
		case table.Missing(cell) || table.Dash(cell) || strings.EqualFold(cell, "nil"):
		case c.figures >= surveyRows || c.words >= surveyRows: // enough has been seen
		case len(cell) > longestFigure, c.isIdentifier && !amountForm.MatchString(cell):
			c.words++
		case table.IsNumber(cell):
			isSerialDate := dateWords.MatchString(vocabulary.Lower(c.header)) && epoch.IsDate(cell)
			isThousands := strings.Trim(cell, "'’$") == "000"
			isFigure := !isZero(cell) && !table.IsDate(cell) && !isSerialDate
			if isThousands || isFigure {
				c.figures++
			}
		case c.holdsUnit(cell):
			c.figures++
		default:
			c.words++
		}
	}
}

func isZero(number string) bool { return !strings.ContainsAny(number, "123456789") }

// holdsUnit reports whether a cell is a unit. A currency that was read does not count, unless it comes with a scale that
// was not, as in "AUD millions".
func (c *figureCount) holdsUnit(cell string) bool {
	if c.isCurrency && currencyMarkOf(cell, c.currencyOf(cell), "").isHundredths {
		return false
	}
	return vocabulary.IsUnit(cell, c.header) && (vocabulary.NamesScale(cell) || !c.isCurrency)
}

// holdsFigures allows for words such as "TBA" among the figures, but not for a few figures in a column of notes.
func (c *figureCount) holdsFigures() bool { return c.figures > 0 && 3*c.figures >= c.words }

// warnOfUnreadFigures gives one warning for the file, which names the columns.
func (s *scan) warnOfUnreadFigures() {
	var names []string
	var ignores []advice.Setting
	for _, c := range s.figureCounts {
		if c.holdsFigures() && !c.wasUsed {
			names = append(names, c.name())
			ignores = append(ignores, advice.Ignore.To(c.name()))
		}
	}
	if names == nil {
		return
	}
	const listed = 30
	columns := quoteAll(names[:min(listed, len(names))])
	if len(names) > listed {
		columns += " and " + plural(len(names)-listed, "other")
	}
	noun := "column "
	if len(names) > 1 {
		noun = "columns "
	}
	s.warn(warning.UnreadFigures, warning.Text("columns", noun+columns), s.options.remedy(ignores[:min(listed, len(names))]...))
}
