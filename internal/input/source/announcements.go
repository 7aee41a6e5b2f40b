package source

import (
	"regexp"
	"slices"
	"time"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var announcementSchema = schema{
	needsCode: true,
	harmless:  vocabulary.HarmlessBesideAnnouncements,
	fields: []field{
		codeField,
		datesField("date", vocabulary.AnnouncementDate).needed(),
		{name: "time", meanings: means(vocabulary.TimeOfDay)},
		{name: "price_sensitive", meanings: means(vocabulary.Sensitive)},
	},
}

// marketClose is when the ASX's closing auction sets the day's prices, in Sydney time.
const marketClose = 16*time.Hour + 10*time.Minute

// readAnnouncements keeps every row, since a firm can have several in a day.
func readAnnouncements(s *scan) error {
	code := s.column("code")
	sensitive := s.column("price_sensitive")
	if !sensitive.present() {
		s.warn(warning.AllSensitive)
	}
	isAnyMarked := false
	late := 0
	err := collect(s, &s.out.Announcements, func(r *cursor) (evidence.Notice, bool) {
		n := evidence.Notice{Origin: r.origin(), Matters: !sensitive.present() || r.flag(sensitive)}
		n.Code = r.code(code)
		n.Date, n.AfterClose = r.announcementDate()
		if !r.ok() {
			return n, false
		}
		isAnyMarked = isAnyMarked || r.text(sensitive) != ""
		if n.AfterClose {
			late++
		}
		return n, true
	})
	if sensitive.present() && !isAnyMarked {
		s.warn(warning.NoneSensitive, warning.Column(sensitive.header), s.options.remedy(advice.Ignore.To(sensitive.header)))
	}
	if late > 0 {
		s.report.describe(s.column("date"), plural(late, "row")+" after the close, counted on the next trading day")
	}
	return err
}

var inUTC = regexp.MustCompile(`(?i)(\b|_)(utc|gmt)\b`)

// announcementDate returns the date in Sydney, and whether the row gives a time that is after the close.
func (r *cursor) announcementDate() (date market.Date, isAfterClose bool) {
	dates := r.column("date")
	times := r.column("time")
	date = r.date(dates)
	if !r.ok() {
		return date, false
	}
	timed := dates
	if cell := r.text(times); !table.Missing(cell) && !table.Dash(cell) {
		timed = times
	}
	moment, hasTime := dates.dates.ParseTime(r.text(timed), date, timed.isUTC())
	if !hasTime {
		if timed == times {
			r.remark(warning.UnreadTime, r.text(times))
		}
		return date, false
	}
	return moment.Date, moment.SinceMidnight >= marketClose
}

// isUTC reports whether the column's heading says that its times are in UTC.
func (c *column) isUTC() bool {
	if c.headedUTC == nil {
		c.headedUTC = new(inUTC.MatchString(c.header))
	}
	return *c.headedUTC
}

// findTimes takes a column of clock times as the time of each announcement, whatever its heading.
func (m *match) findTimes() {
	times := m.column("time")
	if times.name == "" || times.present() {
		return
	}
	for i, heading := range m.shape.Header.Cells {
		hasTime := func(row table.Row) bool { return table.IsClockTime(row.Cell(i)) }
		if m.isFree(i) && slices.ContainsFunc(m.shape.Sample, hasTime) {
			times.index = i
			times.header = heading
			return
		}
	}
}
