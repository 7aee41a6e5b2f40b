package table

import (
	"cmp"
	"fmt"
	"time"

	"example.com/gamma/market"
)

// DateSurvey gathers what a column's cells say about the order of day and month. A true date is one in ISO form, or one
// that a workbook holds as a date and not as text.
type DateSurvey struct {
	Epoch      Epoch
	ShortYears bool // some date is three numbers of at most two digits

	// The first cell of each form, with its line.
	dayFirst, monthFirst, ambiguous string
	swappable                       string // a true date that would still be one with day and month swapped

	hasDayAfter12th bool // some true date is after the 12th, so the true dates were not swapped
	trueDateMonths  map[yearMonth]bool
	textMonths      map[yearMonth]bool
}

type yearMonth struct{ year, month int }

func example(cell string, line int) string { return fmt.Sprintf("%q on line %d", cell, line) }

func isISO(cell string) bool {
	return len(cell) >= len(time.DateOnly) && cell[4] == '-' && cell[7] == '-'
}

// Add looks at one cell.
func (s *DateSurvey) Add(cell string, line int) {
	if s.trueDateMonths == nil {
		s.trueDateMonths = map[yearMonth]bool{}
		s.textMonths = map[yearMonth]bool{}
	}
	if isISO(cell) {
		s.addTrueDate(cell[:len(time.DateOnly)], line)
		return
	}
	if s.Epoch != 0 && serialForm.MatchString(cell) {
		date, _ := Dates{Epoch: s.Epoch}.Parse(cell) // the row's own reading reports any error
		s.addTrueDate(date.String(), line)
		return
	}
	parts, _ := splitDate(cell)
	if needsOrder(parts) {
		s.addText(parts, example(cell, line))
	}
}

func (s *DateSurvey) addTrueDate(iso string, line int) {
	if s.hasDayAfter12th {
		return
	}
	date, err := market.ParseDate(iso)
	if err != nil {
		return
	}
	year, month, day := date.Time().Date()
	s.hasDayAfter12th = day > 12
	s.trueDateMonths[yearMonth{year: year, month: int(month)}] = true
	if s.swappable == "" && day != int(month) {
		s.swappable = example(iso, line)
	}
}

func (s *DateSurvey) addText(parts []string, cell string) {
	first := intOrZero(parts[0])
	second := intOrZero(parts[1])
	year := intOrZero(parts[2])
	if len(parts[2]) == 2 {
		s.ShortYears = true
		year = FullYear(year)
	}
	firstExample := &s.ambiguous
	switch {
	case first == second, first > 12 && second > 12:
		return
	case first > 12:
		firstExample = &s.dayFirst
	case second > 12:
		firstExample = &s.monthFirst
	}
	s.textMonths[yearMonth{year: year, month: min(first, second)}] = true
	*firstExample = cmp.Or(*firstExample, cell)
}

// Settled reports whether no later cell can change the reading of those seen so far.
func (s DateSurvey) Settled() bool {
	needsOrder := s.dayFirst+s.monthFirst+s.ambiguous != "" || s.ShortYears
	return !needsOrder && (s.swappable == "" || s.hasDayAfter12th)
}

// CheckSwapped fails for a column that a spreadsheet half converted. Expecting the month first, it
// turns 10/03/2021 into 3 October, and leaves 15/03/2021 as text. So no true date is after the 12th,
// and no text is before the 13th.
func (s DateSurvey) CheckSwapped() error {
	text := cmp.Or(s.dayFirst, s.monthFirst)
	if s.swappable == "" || s.hasDayAfter12th || text == "" || s.ambiguous != "" {
		return nil
	}
	for month := range s.trueDateMonths {
		if len(s.trueDateMonths) == 1 && s.textMonths[month] { // as they stand, they are in the same month as the text
			return nil
		}
	}
	return fmt.Errorf("it mixes real dates, such as %s, with text, such as %s, and "+
		"the real dates appear to have day and month swapped, "+
		"which happens when a spreadsheet converts only the dates that fit its own order; "+
		"open the original again with this column as text, or write every date in one form", s.swappable, text)
}

// Order returns the order that the whole column has, or says why it cannot be told.
func (s DateSurvey) Order() (DateOrder, error) {
	switch {
	case s.dayFirst != "" && s.monthFirst != "":
		return "", OrderError(fmt.Sprintf("%s has the day first, but %s has the month first", s.dayFirst, s.monthFirst))
	case s.dayFirst != "":
		return DayFirst, nil
	case s.monthFirst != "":
		return MonthFirst, nil
	case s.ambiguous != "":
		return "", OrderError(fmt.Sprintf("dates such as %s could be day first or month first", s.ambiguous))
	}
	return "", nil
}
