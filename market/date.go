package market

import (
	"fmt"
	"strconv"
	"time"
)

// Date is a civil date with no time or zone. Dates compare with < and subtract to give days.
// The zero Date means "not set".
type Date int32

// UnixEpoch is 1 January 1970.
const UnixEpoch Date = 719163

const secondsPerDay = 24 * 60 * 60

// NewDate returns the date, carrying an out-of-range month or day over as [time.Date] does.
func NewDate(year int, month time.Month, day int) Date {
	return UnixEpoch + Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay)
}

// DateOf returns the date that t shows in its own zone.
func DateOf(t time.Time) Date { return NewDate(t.Date()) }

// ParseDate reads YYYY-MM-DD.
func ParseDate(s string) (Date, error) {
	t, err := time.Parse(time.DateOnly, s)
	if err != nil {
		return 0, fmt.Errorf("%q is not a date written as YYYY-MM-DD", s)
	}
	return DateOf(t), nil
}

// Time returns midnight UTC on d.
func (d Date) Time() time.Time { return time.Unix(int64(d-UnixEpoch)*secondsPerDay, 0).UTC() }

// IsWeekend reports whether d is a Saturday or a Sunday.
func (d Date) IsWeekend() bool { return d%7 == 6 || d%7 == 0 } // day 1 was a Monday

// IncomeYear returns the July-to-June year that holds d.
func (d Date) IncomeYear() IncomeYear {
	year, month, _ := d.Time().Date()
	if month < time.July {
		year--
	}
	return IncomeYear(year)
}

// String returns YYYY-MM-DD, or "" for the zero Date.
func (d Date) String() string {
	if d == 0 {
		return ""
	}
	return d.Time().Format(time.DateOnly)
}

// MarshalText writes [Date.String].
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (d *Date) UnmarshalText(text []byte) error { return unmarshal(d, text, ParseDate) }

// IncomeYear is an Australian income year, held as the year in which it starts: 2003 is 2003-04.
// The zero IncomeYear means "not set".
type IncomeYear int

// ParseIncomeYear reads 2003-04.
func ParseIncomeYear(s string) (IncomeYear, error) {
	if len(s) == len("2003-04") {
		if year, err := strconv.Atoi(s[:4]); err == nil && IncomeYear(year).String() == s {
			return IncomeYear(year), nil
		}
	}
	return 0, fmt.Errorf("%q is not an income year written as 2003-04", s)
}

// Start returns 1 July.
func (y IncomeYear) Start() Date { return NewDate(int(y), time.July, 1) }

// End returns the following 30 June.
func (y IncomeYear) End() Date { return (y + 1).Start() - 1 }

// String returns the form 2003-04, or "" for the zero IncomeYear.
func (y IncomeYear) String() string {
	if y == 0 {
		return ""
	}
	return fmt.Sprintf("%d-%02d", int(y), int(y+1)%100)
}

// MarshalText writes [IncomeYear.String].
func (y IncomeYear) MarshalText() ([]byte, error) { return []byte(y.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (y *IncomeYear) UnmarshalText(text []byte) error { return unmarshal(y, text, ParseIncomeYear) }

// Quarter is a calendar quarter; consecutive quarters differ by one. The zero Quarter means "not set".
type Quarter int

// Quarter returns the quarter that holds d.
func (d Date) Quarter() Quarter {
	year, month, _ := d.Time().Date()
	return Quarter(year*4 + (int(month)-1)/3)
}

// ParseQuarter reads a quarter named by its last month, such as 2025-09.
func ParseQuarter(s string) (Quarter, error) {
	t, err := time.Parse("2006-01", s)
	if err != nil || t.Month()%3 != 0 {
		return 0, fmt.Errorf("%q is not a quarter: give its last month (03, 06, 09 or 12), such as 2025-09", s)
	}
	return DateOf(t).Quarter(), nil
}

// End returns the quarter's last day.
func (q Quarter) End() Date { return NewDate(int(q)/4, time.Month(int(q)%4*3+4), 0) }

// String returns the form 2025-09, or "" for the zero Quarter.
func (q Quarter) String() string {
	if q == 0 {
		return ""
	}
	return q.End().Time().Format("2006-01")
}

// MarshalText writes [Quarter.String].
func (q Quarter) MarshalText() ([]byte, error) { return []byte(q.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (q *Quarter) UnmarshalText(text []byte) error { return unmarshal(q, text, ParseQuarter) }

func unmarshal[T Date | IncomeYear | Quarter](into *T, text []byte, parse func(string) (T, error)) (err error) {
	*into = 0
	if len(text) > 0 {
		*into, err = parse(string(text))
	}
	return err
}
