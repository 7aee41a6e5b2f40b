package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/warning"
)

// These limits on one file are in addition to each kind's own. Each is far above real use: the whole
// ASX pays about 1,200 dividends a year, and a national table has a few hundred figures.
const (
	maxEvents     = 500_000 // rows of an event table
	maxStatistics = 200_000 // rows of a publisher's sheet, or of a model's years
	maxAssets     = 1000
	maxCodes      = 100_000
	maxPages      = 1_000_000 // see fingerprints
)

// sourceFile is an open file, with the options that it is read under and the report on it.
type sourceFile struct {
	book     *table.Book
	sheets   []string // the sheets that may be read
	sheet    string   // the sheet that is being read
	options  Options
	batch    int // the batch number for its records
	maxRows  int // zero for no limit
	report   Report
	warnings []warning.Warning
}

func openFile(file table.File, o Options, maxRows int) (*sourceFile, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	book, err := file.Open()
	if err != nil {
		return nil, err
	}
	book.IgnoreDollarFormats = o.Unit != ""
	f := &sourceFile{
		book:    book,
		options: o,
		sheets:  book.Sheets,
		maxRows: maxRows,
		report:  Report{Format: book.Format, Rejected: []evidence.Rejected{}},
	}
	if o.Sheet == "" || book.Epoch == 0 {
		return f, nil
	}
	all := slices.Concat(book.Sheets, book.Hidden)
	i := slices.IndexFunc(all, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), o.Sheet) })
	if i < 0 {
		book.Close()
		return nil, fmt.Errorf("%s has no sheet %q; it has %s", file.Name, o.Sheet, quoteAll(all))
	}
	f.sheets = all[i : i+1]
	return f, nil
}

func (f *sourceFile) where() string { return f.book.Where(f.sheet) }

func (f *sourceFile) warn(code warning.Code, figures ...warning.Figure) {
	f.warnings = append(f.warnings, warning.New(code, figures...))
}

func (f *sourceFile) refuse(format string, args ...any) error {
	return fmt.Errorf("%s: %s", f.where(), fmt.Sprintf(format, args...))
}

func (f *sourceFile) refuseColumn(c *column, err error) error {
	return fmt.Errorf("%s, column %q: %w", f.where(), c.header, err)
}

func (f *sourceFile) tooManyRows(limit int) error {
	return f.refuse("it is over the limit of %s rows a file for this kind of data", table.Grouped(limit))
}

// maxRejected is the number of bad rows at which reading stops.
func (f *sourceFile) maxRejected() int {
	if f.options.SkipBadRows {
		return 100_000
	}
	return 1000
}

// badRows is the error for a file with rows that cannot be read.
func (f *sourceFile) badRows() error {
	const listed = 20
	var text strings.Builder
	rejected := f.report.Rejected
	for _, r := range rejected[:min(listed, len(rejected))] {
		fmt.Fprintf(&text, "%s line %d, %s\n", f.where(), r.Line, r.Reason)
	}
	count := plural(len(rejected), "bad row")
	if len(rejected) >= f.maxRejected() {
		count = "at least " + count
	}
	switch {
	case f.options.noFlags:
		fmt.Fprintf(&text, "%s has %s to correct or delete", f.where(), count)
	case f.report.Rows == 0 || f.options.SkipBadRows:
		fmt.Fprintf(&text, "%s has %s, and too few good ones to load", f.where(), count)
	default:
		fmt.Fprintf(&text, "%s has %s; to load the rest, %s", f.where(), count,
			f.options.Advice.Lines(advice.SkipBadRows.To("")))
	}
	return errors.New(text.String())
}

// titles returns the cells that stand alone in the first three rows of each sheet.
func (f *sourceFile) titles() (titles []string, err error) {
	for _, sheet := range f.book.Sheets {
		head, err := f.book.Head(sheet, 3)
		if err != nil {
			return nil, err
		}
		for _, row := range head {
			if title := strings.Join(row.Cells, ""); slices.Contains(row.Cells, title) {
				titles = append(titles, title)
			}
		}
	}
	return titles, nil
}

// wholeSheet holds a publisher's table in memory.
func (f *sourceFile) wholeSheet() ([]table.Row, error) {
	rows, err := f.book.Head(f.sheet, maxStatistics+1)
	if len(rows) > maxStatistics {
		return nil, f.tooManyRows(maxStatistics)
	}
	return rows, err
}
