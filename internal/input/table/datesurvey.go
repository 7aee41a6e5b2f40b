package table

import (
	"cmp"
	"fmt"
	"time"

	"example.com/gamma/market"
)

// DateSurvey gathers what a column's cells say about the order of day and month.
type DateSurvey struct {
	Epoch      Epoch
	ShortYears bool // some date is three numbers of at most two digits

	// The first cell of each sort, with its line.
	dayFirst, monthFirst, doubtful string
	swappable                      string // a real date that would still be one with day and month swapped

	lateDay    bool // some real date is after the 12th, so the real dates were not swapped
	realMonths map[yearMonth]bool
	textMonths map[yearMonth]bool
}

type yearMonth struct{ year, month int }

func example(cell string, line int) string { return fmt.Sprintf("%q on line %d", cell, line) }

func isISO(cell string) bool {
	return len(cell) >= len(time.DateOnly) && cell[4] == '-' && cell[7] == '-'
}

// Add looks at one cell.
func (s *DateSurvey) Add(cell string, line int) {
	if s.realMonths == nil {
		s.realMonths = map[yearMonth]bool{}
		s.textMonths = map[yearMonth]bool{}
	}
	if isISO(cell) {
		s.addReal(cell[:len(time.DateOnly)], line)
		return
	}
	if s.Epoch != 0 && serialForm.MatchString(cell) {
		date, _ := Dates{Epoch: s.Epoch}.Parse(cell) // the row's own reading reports any error
		s.addReal(date.String(), line)
		return
	}
	parts, _ := splitDate(cell)
	if needsOrder(parts) {
		s.addText(parts, example(cell, line))
	}
}

func (s *DateSurvey) addReal(iso string, line int) {
	if s.lateDay {
		return
	}
	date, err := market.ParseDate(iso)
	if err != nil {
		return
	}
	year, month, day := date.Time().Date()
	s.lateDay = day > 12
	s.realMonths[yearMonth{year: year, month: int(month)}] = true
	if s.swappable == "" && day != int(month) {
		s.swappable = example(iso, line)
	}
}

func (s *DateSurvey) addText(parts []string, cell string) {
	first := whole(parts[0])
	second := whole(parts[1])
	year := whole(parts[2])
	if len(parts[2]) == 2 {
		s.ShortYears = true
		year = FullYear(year)
	}
	sort := &s.doubtful
	switch {
	case first == second, first > 12 && second > 12:
		return
	case first > 12:
		sort = &s.dayFirst
	case second > 12:
		sort = &s.monthFirst
	}
	s.textMonths[yearMonth{year: year, month: min(first, second)}] = true
	*sort = cmp.Or(*sort, cell)
}

// Settled reports whether no later cell can change the reading of those seen so far.
func (s DateSurvey) Settled() bool {
	needsOrder := s.dayFirst+s.monthFirst+s.doubtful != "" || s.ShortYears
	return !needsOrder && (s.swappable == "" || s.lateDay)
}

// CheckSwapped fails for a column that a spreadsheet half converted. Expecting the month first, it
// turns 10/03/2021 into 3 October, and leaves 15/03/2021 as text. So no real date is after the 12th,
// and no text is before the 13th.
func (s DateSurvey) CheckSwapped() error {
	text := cmp.Or(s.dayFirst, s.monthFirst)
	if s.swappable == "" || s.lateDay || text == "" || s.doubtful != "" {
		return nil
	}
	for month := range s.realMonths {
		if len(s.realMonths) == 1 &&
			s.textMonths[month] { // unswapped, the real dates are in the same month as the text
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
	case s.doubtful != "":
		return "", OrderError(fmt.Sprintf("dates such as %s could be day first or month first", s.doubtful))
	}
	return "", nil
}
