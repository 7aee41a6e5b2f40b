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
	Sheet        string
	DateOrder    string
	Decimal      string
	Code         string
	SkipBadRows  bool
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
		{"unit", o.Unit, slices.Sorted(maps.Keys(unitPowers))},
		{"franking-unit", o.FrankingUnit, slices.Sorted(maps.Keys(rateUnits))},
		{"decimal", o.Decimal, slices.Sorted(maps.Keys(decimalMarks))},
		{"date-order", o.DateOrder, []string{string(table.DayFirst), string(table.MonthFirst), string(table.YearFirst)}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("--%s is %q; it must be one of %s", choice.flag, choice.value, strings.Join(choice.allowed, ", "))
		}
	}
	return nil
}

// String writes, in a fixed order, the options that change what a row means. Sheet and Code instead
// say which part of a file is meant, and whose rows they are.
func (o Options) String() string {
	var flags []string
	for _, field := range slices.Sorted(maps.Keys(o.Map)) {
		flags = append(flags, fmt.Sprintf("--map %q", field+"="+o.Map[field]))
	}
	for _, f := range [][2]string{{"unit", o.Unit}, {"franking-unit", o.FrankingUnit}, {"date-order", o.DateOrder}, {"decimal", o.Decimal}} {
		if f[1] != "" {
			flags = append(flags, fmt.Sprintf("--%s %q", f[0], f[1]))
		}
	}
	return strings.Join(flags, " ")
}

// Report says how a file was read.
type Report struct {
	Format   string              `json:"format"`
	Sheet    string              `json:"sheet,omitempty"`
	Layout   string              `json:"layout"`
	Columns  []Mapping           `json:"columns"`
	Rows     int                 `json:"rows"` // records given
	Rejected []evidence.Rejected `json:"rejected"`
	Warnings []string            `json:"warnings"`
	// Simulation is the mark in a column named simulated, which only made-up data has.
	Simulation string `json:"simulation,omitempty"`
	Code       string `json:"code,omitempty"` // that was given to every row, or picked from the file
}

// Mapping says where a field was found, and how it was read.
type Mapping struct {
	Field   string `json:"field"`
	Column  string `json:"column"`
	Reading string `json:"read_as,omitempty"`
}

// chunkSize bounds the memory that a large file takes.
const chunkSize = 1 << 14

// Read passes the file's records to emit, some at a time, marked as those of batch. emit owns what it
// is given. After an error, whatever was emitted must be discarded.
func Read(kind evidence.Kind, file table.File, o Options, batch int, emit func(*evidence.Records) error) (Report, error) {
	s, err := newScan(file, o)
	if err != nil {
		return Report{}, err
	}
	defer s.book.Close()
	s.batch, s.emit = batch, emit
	switch kind {
	case evidence.Dividends:
		err = s.dividends()
	case evidence.Prices:
		err = s.prices()
	case evidence.Index:
		err = s.index()
	case evidence.MarketCaps:
		err = s.caps()
	case evidence.CapitalChanges:
		err = s.notices(capitalChangeLayout, &s.out.CapitalChanges)
	case evidence.Announcements:
		err = s.notices(announcementLayout, &s.out.Announcements)
	case evidence.Tax:
		err = s.tax()
	case evidence.Ownership:
		err = s.ownership()
	case evidence.Accounts:
		err = s.accounts()
	default:
		err = fmt.Errorf("there is no kind of data called %q", kind)
	}
	if err = cmp.Or(err, s.finish()); err == nil {
		err = s.flush()
	}
	s.report.Code = s.fixedCode
	return s.report, err
}

func newScan(file table.File, o Options) (*scan, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	book, err := file.Open()
	if err != nil {
		return nil, err
	}
	s := &scan{book: book, options: o, sheets: book.Sheets, codes: map[string]string{},
		report: Report{Format: book.Format, Rejected: []evidence.Rejected{}, Warnings: []string{}}}
	if o.Sheet == "" || book.Epoch == 0 {
		return s, nil
	}
	i := slices.IndexFunc(book.Sheets, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), o.Sheet) })
	if i < 0 {
		book.Close()
		return nil, fmt.Errorf("%s has no sheet %q; it has %s", file.Name, o.Sheet, quoteAll(book.Sheets))
	}
	s.sheets = book.Sheets[i : i+1]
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
	if s.report.Rows == 0 || s.options.SkipBadRows {
		fmt.Fprintf(&text, "%s has %s, and too few good ones to load", s.where(), count)
	} else {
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
