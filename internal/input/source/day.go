package source

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
)

// fileDay is the date of every row in a file that lists the firms of one day.
type fileDay struct {
	date   market.Date
	source string // what gives it; "" where nothing does
}

// findDay dates a table that has no column of dates: by --date, or else a title, or else the file's name.
func (f finder) findDay(m *match) {
	date := m.column("date")
	adviseDate := "to give the date of the figures, " + f.options.use(advice.Date.To("YYYY-MM-DD"))
	switch {
	case date.present() && vocabulary.Means(date.header, vocabulary.Founding):
		m.addProblem("column %q is a date in each firm's history, not the date of the figures, "+
			"so do not map date to it; %s", date.header, adviseDate)
		return
	case date.present() || date.mapped:
		return
	case f.options.Date != "":
		given, err := table.Dates{}.Parse(f.options.Date)
		if err != nil {
			m.addProblem("%s: %v", f.options.Advice.Name(advice.Date), err)
		}
		m.day = fileDay{date: given, source: "--date"}
		return
	}
	if other := m.unreadDates(); other != "" {
		m.addProblem("there is no date column (if it is %q, %s; otherwise, %s)",
			other, f.options.use(advice.Column("date", other)), adviseDate)
		return
	}
	days, err := f.statedDays(m.shape.Titles)
	switch {
	case err != nil:
		m.addProblem("there is no date column, and %v; or, %s", f.options.withDateOrder(err), adviseDate)
	case len(days) == 0:
		m.addProblem("there is no date column (%s)", adviseDate)
	case len(days) > 1:
		m.addProblem("there is no date column, and the file mentions both %s and %s; %s",
			days[0].date, days[1].date, adviseDate)
	default:
		m.day = days[0]
	}
}

// unreadDates returns the heading of a column that could hold the date of each row, or "".
func (m match) unreadDates() string {
	for i, heading := range m.shape.Header.Cells {
		if !m.isFree(i) || vocabulary.Means(heading, vocabulary.Founding) {
			continue
		}
		isHeaded := slices.Contains(vocabulary.Words(heading), "date")
		startsWithDate := len(m.shape.Sample) > 0 && table.IsDate(m.shape.Sample[0].Cell(i))
		if isHeaded || startsWithDate {
			return heading
		}
	}
	return ""
}

const monthName = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`

var dateInText = regexp.MustCompile(`(?i)(?:^|[^\d])(` +
	`(?:19|20)\d\d[-./ ]\d\d?[-./ ]\d\d?|\d\d?[-./]\d\d?[-./](?:19|20)\d\d|(?:19|20)\d\d[01]\d[0-3]\d|` +
	`\d\d?(?:st|nd|rd|th)?[- ]` + monthName + `,?[- ](?:19|20)\d\d|` +
	monthName + ` \d\d?(?:st|nd|rd|th)?,? +(?:19|20)\d\d)(?:$|[^\d])`)

// statedDays returns the different dates in the titles, or if they have none in the file's name.
func (f finder) statedDays(titles []table.Row) ([]fileDay, error) {
	var days []fileDay
	add := func(text, source string) error {
		for _, found := range dateInText.FindAllStringSubmatch(text, -1) {
			date, err := table.Dates{Order: table.DateOrder(f.options.DateOrder)}.Parse(found[1])
			if err != nil && table.IsDate(found[1]) && f.options.DateOrder == "" {
				date, err = parseInEitherOrder(found[1])
			}
			if err != nil {
				return fmt.Errorf("in %s, %w", source, err)
			}
			if !slices.ContainsFunc(days, func(d fileDay) bool { return d.date == date }) {
				days = append(days, fileDay{date: date, source: source})
			}
		}
		return nil
	}
	for _, title := range titles {
		if err := add(strings.Join(title.Filled(), "  "), fmt.Sprintf("line %d", title.Line)); err != nil {
			return nil, err
		}
	}
	if days != nil {
		return days, nil
	}
	name := strings.ReplaceAll(path.Base(filepath.ToSlash(f.file)), "_", " ")
	err := add(name, "the file's name")
	return days, err
}

// parseInEitherOrder reads a date that exists in only one order of day and month.
func parseInEitherOrder(text string) (market.Date, error) {
	dayFirst, dayFirstErr := table.Dates{Order: table.DayFirst}.Parse(text)
	monthFirst, monthFirstErr := table.Dates{Order: table.MonthFirst}.Parse(text)
	switch {
	case monthFirstErr != nil:
		return dayFirst, dayFirstErr
	case dayFirstErr != nil:
		return monthFirst, nil
	}
	return table.Dates{}.Parse(text)
}

// reportDay says where the date of a file of one day came from.
func (t *dataTable) reportDay() {
	switch {
	case t.day.source != "":
		reading := fmt.Sprintf("%s for every row, as %s says", t.day.date, t.day.source)
		t.report.Columns = append(t.report.Columns, Mapping{Field: "date", Reading: reading})
	case t.options.Date != "":
		t.warnOfUnused(advice.Date, "it applies only to a file of market caps that has no column of dates")
	}
}
