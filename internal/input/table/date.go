package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

// DateOrder is the order of the parts of a date such as 03/04/05.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// ErrNoYear is the error for a date such as 5 Jul.
var ErrNoYear = errors.New("the dates lack a year; add the year to each date in the file")

// OrderError is the error for dates that could be read if their [DateOrder] were given.
type OrderError string

func (e OrderError) Error() string { return string(e) }

// Dates reads the dates of one column.
type Dates struct {
	Order DateOrder // empty if no cell needs one
	Epoch Epoch     // zero unless serial numbers are dates
}

var (
	clockForm = regexp.MustCompile(
		`^(.*?\d),?[ t]+(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|aest|aedt)? ?(?:([-+])(\d\d?):?(\d\d)?)?$`,
	)
	weekday     = regexp.MustCompile(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+`)
	ordinal     = regexp.MustCompile(`(\d)(st|nd|rd|th)\b`)
	dateToken   = regexp.MustCompile(`\d+|[a-z]+`)
	dateForm    = regexp.MustCompile(`^[a-z\d]+([-–/., ]+[a-z\d]+){0,2}\.?$`)
	serialForm  = regexp.MustCompile(`^\d{5}(\.\d+)?$`)
	zoneOffsets = map[string]int{"aest": 10 * 3600, "aedt": 11 * 3600}
)

// The parts of a time of day, as clockForm and bareClock capture them.
const (
	hourPart = iota
	minutePart
	amPMPart
	zonePart
	offsetSignPart
	offsetHoursPart
	offsetMinutesPart
)

// splitDate returns the words and numbers of a cell's date, and the parts of any time after it.
func splitDate(cell string) (tokens, clock []string) {
	if isBareISO(cell) { // the usual case, which needs no regular expression
		return []string{cell[:4], cell[5:7], cell[8:]}, nil
	}
	text := strings.ToLower(cell)
	if strings.Contains(text, ":") {
		if m := clockForm.FindStringSubmatch(text); m != nil {
			text = m[1]
			clock = m[2:]
		}
	}
	if strings.ContainsFunc(text, unicode.IsLetter) {
		text = ordinal.ReplaceAllString(weekday.ReplaceAllString(text, ""), "$1")
	}
	if !dateForm.MatchString(text) {
		return nil, nil
	}
	tokens = dateToken.FindAllString(text, -1)
	if len(tokens) == 1 && len(text) == len("20060102") {
		tokens = []string{text[:4], text[4:6], text[6:]}
	}
	return tokens, clock
}

func isBareISO(cell string) bool {
	return len(cell) == len(time.DateOnly) && isISO(cell) && isDigits(cell[:4]) && isDigits(cell[5:7]) && isDigits(cell[8:])
}

func isDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December && len(word) >= 3; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), word) {
			return int(month)
		}
	}
	return 0
}

func intOrZero(token string) int {
	n, _ := strconv.Atoi(token) // anything else is zero, which no day or month is
	return n
}

// needsOrder reports whether the tokens are three numbers that do not start with a full year.
func needsOrder(t []string) bool {
	return len(t) == 3 && len(t[0]) <= 2 && intOrZero(t[0]) > 0 && intOrZero(t[1]) > 0 && (len(t[2]) == 2 || len(t[2]) == 4)
}

// Parse reads a civil date. A time with a zone is first moved to Sydney time.
func (d Dates) Parse(cell string) (market.Date, error) {
	if serialForm.MatchString(cell) {
		if d.Epoch == 0 {
			return 0, fmt.Errorf("%q is not a date; if it is a spreadsheet's serial number, load "+
				"the workbook itself, or format the column as dates", cell)
		}
		days, _ := strconv.ParseFloat(cell, 64)
		return d.Epoch.date(days)
	}
	t, clock := splitDate(cell)
	var year, month, day string
	switch {
	case len(t) == 2 && lacksYear(t):
		return 0, fmt.Errorf("%q shows that %w", cell, ErrNoYear)
	case len(t) == 2 && (monthNamed(t[0]) > 0 || isYearAndMonth(t)):
		return 0, fmt.Errorf("%q is not a date but only a month; write it with its day, as 2012-08-20", cell)
	case len(t) != 3:
		return 0, fmt.Errorf("%q is not a date; write it as 2012-08-20", cell)
	case len(t[0]) == 4 && intOrZero(t[0]) > 0, d.Order == YearFirst && len(t[2]) <= 2:
		year = t[0]
		month = t[1]
		day = t[2]
	case monthNamed(t[0]) > 0, d.Order == MonthFirst && needsOrder(t):
		month = t[0]
		day = t[1]
		year = t[2]
	case d.Order == "" && needsOrder(t) && intOrZero(t[0]) != intOrZero(t[1]):
		return 0, OrderError(fmt.Sprintf("%q could be day first or month first", cell))
	default:
		day = t[0]
		month = t[1]
		year = t[2]
	}
	y := intOrZero(year)
	m := cmp.Or(monthNamed(month), intOrZero(month))
	if len(year) == 2 && year[0] <= '9' {
		y = FullYear(y)
	}
	moment := time.Date(y, time.Month(m), intOrZero(day), 0, 0, 0, 0, time.UTC)
	isInvalidDay := int(moment.Month()) != m || moment.Day() != intOrZero(day)
	isInvalidTime := clock != nil && (intOrZero(clock[hourPart]) > 23 || intOrZero(clock[minutePart]) > 59)
	if isInvalidDay || isInvalidTime {
		return 0, fmt.Errorf("%q is not a date that exists", cell)
	}
	if clock != nil && clock[zonePart]+clock[offsetSignPart] != "" {
		moment = moment.Add(sinceUTCMidnight(clock)).In(evidence.SydneyTime())
	}
	return market.DateOf(moment), checkYear(cell, y)
}

// FullYear places a two-digit year in 1970 to 2069.
func FullYear(short int) int { return 1970 + (short+30)%100 }

func isYearAndMonth(t []string) bool {
	return len(t[0]) == 4 && intOrZero(t[1]) > 0 && intOrZero(t[1]) <= 12
}

func lacksYear(t []string) bool {
	day := func(token string) bool { return len(token) <= 2 && intOrZero(token) >= 1 && intOrZero(token) <= 31 }
	startsWithDay := day(t[0]) && (day(t[1]) || monthNamed(t[1]) > 0)
	startsWithMonth := monthNamed(t[0]) > 0 && day(t[1])
	return startsWithDay || startsWithMonth
}

// sinceUTCMidnight returns the time of day, less the offset of any time zone that it names.
func sinceUTCMidnight(clock []string) time.Duration {
	hour := intOrZero(clock[hourPart])
	offset := intOrZero(clock[offsetHoursPart])*3600 + intOrZero(clock[offsetMinutesPart])*60
	if clock[amPMPart] != "" {
		hour %= 12
		if clock[amPMPart] == "pm" {
			hour += 12
		}
	}
	if clock[offsetSignPart] == "-" {
		offset = -offset
	}
	localSeconds := hour*3600 + intOrZero(clock[minutePart])*60
	return time.Duration(localSeconds-cmp.Or(offset, zoneOffsets[clock[zonePart]])) * time.Second
}

func checkYear(cell string, year int) error {
	if year < 1950 || year > 2100 {
		return fmt.Errorf("%q is not a date from 1950 to 2100", cell)
	}
	return nil
}

// ParseMonth reads a month such as 2025-09, Sep-2025 or 2025 Q3, or any date, and returns a day in it.
func (d Dates) ParseMonth(cell string) (market.Date, error) {
	t, _ := splitDate(cell)
	switch {
	case len(t) == 3 && t[1] == "q":
		cell = fmt.Sprintf("%s-%d-1", t[0], 3*intOrZero(t[2]))
	case len(t) == 2 && len(t[0]) == 4 && intOrZero(t[0]) > 0 && !serialForm.MatchString(cell):
		cell = t[0] + "-" + t[1] + "-1"
	case len(t) == 2 && monthNamed(t[0]) > 0:
		cell = "1 " + cell
	}
	return d.Parse(cell)
}

// IsDate reports whether a cell is written as a date, in any order, even one that lacks its year.
// A serial number is not.
func IsDate(cell string) bool {
	_, dayFirstErr := Dates{Order: DayFirst}.Parse(cell)
	_, monthFirstErr := Dates{Order: MonthFirst}.Parse(cell)
	if dayFirstErr == nil || monthFirstErr == nil {
		return true
	}
	return errors.Is(dayFirstErr, ErrNoYear) && !IsNumber(cell)
}

// IsDate reports whether a cell could be a date in a file of this epoch, where a serial number can be one.
func (e Epoch) IsDate(cell string) bool {
	_, err := Dates{Order: DayFirst, Epoch: e}.Parse(cell)
	return err == nil || IsDate(cell)
}
