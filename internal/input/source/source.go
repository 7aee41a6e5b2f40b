// Package source turns the rows of a file into records of each kind.
//
// It finds the header, decides the date order, decimal mark and unit of each column, and only then
// reads rows. What a file cannot settle is an error that names the flag which can.
package source

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
)

// Options say what a file cannot say for itself.
type Options struct {
	Map          map[string]string // field → column name or number
	Unit         string
	FrankingUnit string
	RateUnit     string
	Sheet        string
	DateOrder    string
	Decimal      string
	Code         string
	Ignore       []string // columns, by name or number, that are neither read nor checked
	Currency     string   // AUD, to take the amounts as that whatever the file says
	SkipBadRows  bool

	noFlags bool // the file is a model's table, for which none of these can be given
}

// advise words a remedy: a flag where one can be given, and otherwise a change to the file.
func (o Options) advise(flag, change string) string {
	if o.noFlags {
		return change
	}
	return flag
}

func (o Options) adviseUnit(flag string) string {
	return o.advise(flag, "give one unit, in the column's heading, as ($) or ($m), and no other in its cells or titles")
}

func (o Options) adviseCurrency() string {
	return "if it is in AUD after all " + o.advise("give --currency AUD", "make the file say so")
}

var (
	unitPowers   = map[string]int{"cents": -2, "dollars": 0, "thousands": 3, "millions": 6, "billions": 9}
	rateUnits    = map[string]int{"percent": 0, "fraction": 2} // powers of ten that give a percentage
	decimalMarks = map[string]byte{"point": '.', "comma": ','}
)

// Validate reports an option that has no meaning.
func (o Options) Validate() error {
	for _, choice := range []struct {
		flag, value string
		allowed     []string
	}{
		{flag: "unit", value: o.Unit, allowed: slices.Sorted(maps.Keys(unitPowers))},
		{flag: "franking-unit", value: o.FrankingUnit, allowed: slices.Sorted(maps.Keys(rateUnits))},
		{flag: "rate-unit", value: o.RateUnit, allowed: slices.Sorted(maps.Keys(rateUnits))},
		{flag: "decimal", value: o.Decimal, allowed: slices.Sorted(maps.Keys(decimalMarks))},
		{flag: "date-order", value: o.DateOrder, allowed: []string{
			string(table.DayFirst),
			string(table.MonthFirst),
			string(table.YearFirst),
		}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf(
				"--%s is %q; it must be one of %s",
				choice.flag,
				choice.value,
				strings.Join(choice.allowed, ", "),
			)
		}
	}
	if o.Currency != "" && !strings.EqualFold(o.Currency, table.AUD) {
		return fmt.Errorf("--currency is %q; it can only be AUD, since Gamma converts nothing", o.Currency)
	}
	return nil
}

// String writes, in a fixed order, the options that change what a row means. Sheet and Code instead
// say which part of a file is meant, and whose rows they are.
func (o Options) String() string {
	var flags []string
	add := func(name, value string) {
		if value != "" {
			flags = append(flags, fmt.Sprintf("--%s %q", name, value))
		}
	}
	for _, field := range slices.Sorted(maps.Keys(o.Map)) {
		add("map", field+"="+o.Map[field])
	}
	add("unit", o.Unit)
	add("franking-unit", o.FrankingUnit)
	add("rate-unit", o.RateUnit)
	add("date-order", o.DateOrder)
	add("decimal", o.Decimal)
	add("currency", strings.ToUpper(o.Currency))
	for _, column := range slices.Sorted(slices.Values(o.Ignore)) {
		add("ignore", column)
	}
	return strings.Join(flags, " ")
}

// Report says how a file was read.
type Report struct {
	Format   string              `json:"format"`
	Sheet    string              `json:"sheet,omitempty"`
	Layout   string              `json:"layout"`
	Columns  []Mapping           `json:"columns"`
	Unread   []string            `json:"unread_columns,omitempty"`
	Rows     int                 `json:"rows"` // records given
	Rejected []evidence.Rejected `json:"rejected"`
	Warnings []string            `json:"warnings"`
	// Simulation is the mark in a column named simulated, which only made-up data has.
	Simulation string `json:"simulation,omitempty"`
	Code       string `json:"code,omitempty"` // that was given to every row, or picked from the file

	amounts []amountsRead // of a model's table
}

// Mapping says where a field was found, and how it was read.
type Mapping struct {
	Field   string `json:"field"`
	Column  string `json:"column"`
	Reading string `json:"read_as,omitempty"`
}

// Brief says in one line which column became which field, in what unit, and which were not read.
func (r Report) Brief() string {
	var parts []string
	for _, m := range r.Columns {
		part := m.Field
		if m.Column != m.Field && m.Column != "" {
			part += fmt.Sprintf(" from %.60q", m.Column)
		}
		if m.Reading != "" && m.Reading != "dates" {
			part += " (" + m.Reading + ")"
		}
		parts = append(parts, part)
	}
	brief := "read " + cmp.Or(strings.Join(parts, ", "), "as "+r.Layout)
	const listed = 12
	if len(r.Unread) > 0 {
		brief += "; not read: " + quoteAll(r.Unread[:min(listed, len(r.Unread))])
	}
	if len(r.Unread) > listed {
		brief += fmt.Sprintf(" and %d more", len(r.Unread)-listed)
	}
	return brief
}

// chunkSize bounds the memory that a large file takes.
const chunkSize = 1 << 14

// Read passes the file's records to emit, some at a time, marked as those of batch. emit owns what it
// is given. After an error, whatever was emitted must be discarded.
func Read(
	kind evidence.Kind,
	file table.File,
	o Options,
	batch int,
	emit func(*evidence.Records) error,
) (Report, error) {
	s, err := newScan(file, o)
	if err != nil {
		return Report{}, err
	}
	defer s.book.Close()
	s.batch = batch
	s.emit = emit
	isStored, err := s.readStored(kind)
	if err == nil && !isStored {
		err = s.read(kind)
		s.warnOfIdleOptions()
	}
	err = cmp.Or(err, s.finish())
	if err == nil {
		err = s.flush()
	}
	s.report.Code = s.fixedCode
	return s.report, err
}

func (s *scan) read(kind evidence.Kind) error {
	switch kind {
	case evidence.Dividends:
		return s.dividends()
	case evidence.Prices:
		return s.prices()
	case evidence.Index:
		return s.index()
	case evidence.MarketCaps:
		return s.caps()
	case evidence.CapitalChanges:
		return s.notices(capitalChangeSchema, &s.out.CapitalChanges)
	case evidence.Announcements:
		return s.notices(announcementSchema, &s.out.Announcements)
	case evidence.Tax:
		return s.tax()
	case evidence.Ownership:
		return s.ownership()
	case evidence.Accounts:
		return s.accounts()
	case evidence.Futures:
		return s.futures()
	case evidence.Rates:
		return s.rates()
	}
	return fmt.Errorf("there is no kind of data called %q", kind)
}

// warnOfIdleOptions names each flag that found nothing in the file to apply to.
func (s *scan) warnOfIdleOptions() {
	has := func(sort cellSort) bool {
		return slices.ContainsFunc(s.columns, func(c *column) bool { return c.present() && c.sort == sort })
	}
	idle := func(flag string, given, applies bool, why string) {
		if given && !applies {
			s.warn("--%s has no effect: %s", flag, why)
		}
	}
	o := s.options
	const published = "the table is read in its publisher's layout"
	idle("unit", o.Unit != "", has(money), "no column of amounts takes its unit from that")
	idle("currency", o.Currency != "", has(money), "no column of amounts is checked for its currency")
	idle("franking-unit", o.FrankingUnit != "", has(percents), "there is no column of franking percentages")
	idle("rate-unit", o.RateUnit != "", s.column("rate").present(), "there is no column of interest rates")
	idle("sheet", o.Sheet != "", s.book.Epoch != 0, "the file is not a workbook")
	idle("code", o.Code != "", s.fixedCode != "", "this kind of data has no codes")
	idle("map", len(o.Map) > 0, s.columns != nil, published)
	idle("ignore", len(o.Ignore) > 0, s.columns != nil, published)
}

func newScan(file table.File, o Options) (*scan, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	book, err := file.Open()
	if err != nil {
		return nil, err
	}
	book.IgnoreDollarFormats = o.Unit != ""
	s := &scan{
		book:    book,
		options: o,
		sheets:  book.Sheets,
		codes:   map[string]string{},
		report:  Report{Format: book.Format, Rejected: []evidence.Rejected{}, Warnings: []string{}},
	}
	if o.Sheet == "" || book.Epoch == 0 {
		return s, nil
	}
	all := slices.Concat(book.Sheets, book.Hidden)
	i := slices.IndexFunc(all, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), o.Sheet) })
	if i < 0 {
		book.Close()
		return nil, fmt.Errorf("%s has no sheet %q; it has %s", file.Name, o.Sheet, quoteAll(all))
	}
	s.sheets = all[i : i+1]
	return s, nil
}

// badRows is the error for a file with rows that cannot be read.
func (s *scan) badRows() error {
	const listed = 20
	var text strings.Builder
	rejected := s.report.Rejected
	for _, r := range rejected[:min(listed, len(rejected))] {
		fmt.Fprintf(&text, "%s line %d, %s\n", s.where(), r.Line, r.Reason)
	}
	count := plural(len(rejected), "bad row")
	if len(rejected) >= s.mostRejected() {
		count = "at least " + count
	}
	switch {
	case s.options.noFlags:
		fmt.Fprintf(&text, "%s has %s to mend or delete", s.where(), count)
	case s.report.Rows == 0 || s.options.SkipBadRows:
		fmt.Fprintf(&text, "%s has %s, and too few good ones to load", s.where(), count)
	default:
		fmt.Fprintf(&text, "%s has %s (--skip-bad-rows loads the rest)", s.where(), count)
	}
	return errors.New(text.String())
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = fmt.Sprintf("%.60q", name)
	}
	return strings.Join(quoted, ", ")
}
