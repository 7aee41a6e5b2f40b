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
		datesField("date", vocabulary.AnnouncementDate).asRequired(),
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
	afterClose := 0
	err := collect(s, &s.out.Announcements, func(r *cursor) (evidence.Notice, bool) {
		n := evidence.Notice{Origin: r.origin(), AffectsPrice: !sensitive.present() || r.flag(sensitive)}
		n.Code = r.code(code)
		n.Date, n.AfterClose = r.announcementDate()
		if !r.ok() {
			return n, false
		}
		if cell := r.text(sensitive); cell != "" && !table.Dash(cell) {
			isAnyMarked = true
		}
		if n.AfterClose {
			afterClose++
		}
		return n, true
	})
	if sensitive.present() && !isAnyMarked {
		s.warn(warning.NoneSensitive, warning.Column(sensitive.header), s.options.remedy(advice.Ignore.To(sensitive.header)))
	}
	if afterClose > 0 {
		s.report.describe(s.column("date"), plural(afterClose, "row")+" after the close, counted on the next trading day")
	}
	return err
}

// timeZoneHeadings are the time zones that a heading can name, other than Sydney's.
var timeZoneHeadings = []struct {
	pattern *regexp.Regexp
	name    string
}{
	{pattern: regexp.MustCompile(`\b(utc|gmt)\b *($|[^-+ ])`), name: "UTC"},
	{pattern: regexp.MustCompile(`\b(a?wst|perth)\b|\b(utc|gmt) ?\+ ?0?8`), name: "Australia/Perth"},
	{pattern: regexp.MustCompile(`\b(ac[sd]t|adelaide)\b`), name: "Australia/Adelaide"},
	{pattern: regexp.MustCompile(`\bbrisbane\b`), name: "Australia/Brisbane"},
	{pattern: regexp.MustCompile(`\b(nz[sd]?t|nz|auckland|wellington)\b`), name: "Pacific/Auckland"},
}

// announcementDate returns the date in Sydney, and whether the row gives a time that is after the close.
func (r *cursor) announcementDate() (date market.Date, isAfterClose bool) {
	dates := r.column("date")
	times := r.column("time")
	date = r.date(dates)
	if !r.ok() {
		return date, false
	}
	timeColumn := dates
	if cell := r.text(times); !table.Missing(cell) && !table.Dash(cell) {
		timeColumn = times
	}
	moment, hasTime := dates.dates.ParseTime(r.text(timeColumn), date, timeColumn.timeZone())
	if !hasTime {
		if timeColumn == times {
			r.remark(warning.UnreadTime, r.text(times))
		}
		return date, false
	}
	return moment.Date, moment.SinceMidnight >= marketClose
}

// timeZone returns the zone that the column's heading names, or else Sydney's.
func (c *column) timeZone() *time.Location {
	if c.zone != nil {
		return c.zone
	}
	c.zone = evidence.SydneyTime()
	for _, zone := range timeZoneHeadings {
		if zone.pattern.MatchString(vocabulary.Lower(c.header)) {
			c.zone, _ = time.LoadLocation(zone.name) // the zones are embedded in the program
			break
		}
	}
	return c.zone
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
