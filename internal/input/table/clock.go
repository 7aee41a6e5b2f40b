package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

// Moment is a date and a time of day, in Sydney.
type Moment struct {
	Date          market.Date
	SinceMidnight time.Duration
}

var (
	// bareClock is a time with no date: 16:30, 4:30 PM, 4.30pm, 4pm, 1630 or 163000, with any zone.
	bareClock = regexp.MustCompile(
		`^(\d{1,2}?)(?:[:.]?(\d\d)(?::?\d\d(?:[.,]\d+)?)?)? ?([ap]m)? ?(z|utc|gmt|aest|aedt)? ?(?:([-+])(\d\d?):?(\d\d)?)?$`,
	)
	dayFraction = regexp.MustCompile(`^(\d{5}|0)\.\d+$`) // as a workbook holds a time
)

// IsClockTime reports whether a cell is plainly a time of day, with or without its date.
func IsClockTime(cell string) bool {
	_, clock := splitDate(cell)
	hasMinutes := strings.Index(cell, ":") > 0 && len(cell) >= len("4:30")
	return clock != nil || (hasMinutes && bareClock.MatchString(strings.ToLower(cell)))
}

// ParseTime reads the time in a cell, which is taken to be on the given day unless it has a date of its own.
// A time with no zone of its own is in the given zone. It reports false if the cell has no time.
func (d Dates) ParseTime(cell string, day market.Date, zone *time.Location) (Moment, bool) {
	tokens, clock := splitDate(cell)
	switch {
	case clock != nil:
		written, err := d.Parse(strings.Join(tokens, " "))
		if err != nil {
			return Moment{}, false
		}
		day = written
	case dayFraction.MatchString(cell):
		serial, _ := strconv.ParseFloat(cell, 64) // the pattern has checked it
		return momentOf(day, timeOfSerial(serial), zone), true
	case len(tokens) == 3 && IsDate(cell), serialForm.MatchString(cell) && d.Epoch.IsDate(cell):
		return Moment{}, false
	default:
		parts := bareClock.FindStringSubmatch(strings.ToLower(cell))
		if parts == nil || parts[2]+parts[3] == "" {
			return Moment{}, false
		}
		clock = parts[1:]
	}
	if intOrZero(clock[hourPart]) > 23 || intOrZero(clock[minutePart]) > 59 {
		return Moment{}, false
	}
	if clock[zonePart]+clock[offsetSignPart] != "" { // the cell names its zone
		zone = time.UTC
	}
	return momentOf(day, sinceUTCMidnight(clock), zone), true
}

func momentOf(day market.Date, sinceMidnight time.Duration, zone *time.Location) Moment {
	year, month, dayOfMonth := day.Time().Date()
	local := time.Date(year, month, dayOfMonth, 0, 0, int(sinceMidnight.Seconds()), 0, zone).In(evidence.SydneyTime())
	hour, minute, _ := local.Clock()
	return Moment{Date: market.DateOf(local), SinceMidnight: time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute}
}

// timeOfSerial returns the time of day in a workbook's serial number, to the second.
func timeOfSerial(serial float64) time.Duration {
	const secondsPerDay = 24 * 60 * 60
	_, fraction := math.Modf(serial)
	return time.Duration(int(math.Round(fraction*secondsPerDay))%secondsPerDay) * time.Second
}
