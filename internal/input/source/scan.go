package source

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// scan is one reading of one file. It passes each row to a reader, and counts the row as good, a note or bad. Scans
// share no state.
type scan struct {
	*dataTable
	cursor cursor

	out          evidence.Records
	emit         func(*evidence.Records) error
	holdsRecords bool // emit the records only at the end, since a later row may replace one

	figureCounts figureCounts
	footnotes    []statement
	rejected     table.Held
}

// scanFile opens a file, calls read on it, and returns a report. If every row passes its checks, it then calls after,
// which may be nil.
func scanFile(file table.File, o Options, maxRows int, read, after reader) (Report, error) {
	f, err := openFile(file, o, maxRows)
	if err != nil {
		return Report{}, err
	}
	defer f.book.Close()
	s := &scan{dataTable: &dataTable{sourceFile: f}}
	err = cmp.Or(read(s), s.finish())
	if err == nil && after != nil {
		err = after(s)
	}
	s.report.Code = s.fixedCode
	s.report.List = warning.ListOf(s.warnings...)
	return s.report, err
}

func (s *scan) flush() error {
	chunk := s.out
	s.out = evidence.Records{}
	if len(chunk.Prices) == chunkSize { // more are likely
		s.out.Prices = make([]evidence.Price, 0, chunkSize)
	}
	return s.emit(&chunk)
}

// each calls read on every row. read returns whether it added a record, which it must not do for a bad row.
func (s *scan) each(read func(*cursor) bool) error {
	s.cursor = cursor{dataTable: s.dataTable, codes: map[string]*knownCode{}}
	s.figureCounts = s.figuresToCount()
	currency := s.column("currency")
	simulated := s.column("simulated")
	for row, err := range s.rows() {
		if err != nil {
			return err
		}
		s.startRow(row, currency)
		switch {
		case read(&s.cursor):
			err = s.accept(s.cursor.text(simulated))
		case s.cursor.ok():
		case s.isNote():
			s.skipNote()
		default:
			err = s.reject()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// collect is like [scan.each], for a reader that returns the row's record and whether to keep it.
func collect[T any](s *scan, into *[]T, read func(*cursor) (T, bool)) error {
	return s.each(func(r *cursor) bool {
		record, isKept := read(r)
		if isKept {
			*into = append(*into, record)
		}
		return isKept
	})
}

func (s *scan) startRow(row layout.Row, currency *column) {
	s.cursor.row = row
	s.cursor.problem = ""
	if row.Overflow != "" {
		s.cursor.problem = fmt.Sprintf("%s; put quotes around any cell that contains %q", row.Overflow, s.book.Separator)
	}
	if s.book.Epoch != 0 {
		for _, c := range s.columns {
			if s.cursor.text(c) == table.Unsaved {
				s.cursor.fail(c, "it is a formula with no saved value; open the workbook in "+
					"a spreadsheet, let it calculate, and save it")
			}
		}
	}
	s.cursor.checkCurrency(currency)
}

func (s *scan) accept(simulation string) error {
	if simulation != "" && s.report.Simulation == "" && !slices.Contains(noWords, strings.ToLower(simulation)) {
		s.report.Simulation = strings.Clone(simulation)
	}
	s.report.Rows++
	s.figureCounts.add(s.cursor.row.Row, s.book.Epoch)
	if s.book.Epoch != 0 {
		s.noteHidden()
	}
	if len(s.cursor.codes) > maxCodes || len(s.cursor.seen) > maxPages {
		return s.refuse("it is over the limit of %s codes a file, or %s stretches of %d days among them; split it",
			table.Grouped(maxCodes), table.Grouped(maxPages), daysPerPage)
	}
	if s.report.Rows%chunkSize == 0 && s.emit != nil && !s.holdsRecords {
		return s.flush()
	}
	return nil
}

func (s *scan) skipNote() {
	const maxStatements = 100
	s.cursor.remark(warning.NoteRows, "")
	if len(s.footnotes) < maxStatements {
		s.footnotes = append(s.footnotes, statementsIn(s.cursor.row.Row, s.fixedCode)...)
	}
}

func (s *scan) reject() error {
	row := s.cursor.row.Row
	bad := evidence.Rejected{Line: row.Line, Reason: s.cursor.problem, Cells: slices.Clone(row.Cells)}
	s.report.Rejected = append(s.report.Rejected, bad)
	sizeErr := s.rejected.Add(row)
	if sizeErr != nil || len(s.report.Rejected) >= s.maxRejected() {
		return s.badRows()
	}
	return nil
}

var (
	totalLabel = regexp.MustCompile(`(?i)^(grand |sub-?)?totals?\b`)
	otherTable = regexp.MustCompile(`\d[,;|]\S*[,;|]`) // a row of data with another separator
	noteStart  = regexp.MustCompile(
		`(?i)^[*#(†©=\x60-]|\pL.*[ :]|^\d\d?[.)]? \pL|^(totals?|notes?|sources?|disclaimer|end)$`,
	)
)

// isNote reports whether a row that could not be read is a footnote, a heading or a total.
func (s *scan) isNote() bool {
	filled := s.cursor.row.Filled()
	if s.cursor.row.Block != nil { // the code comes from the column's heading, and not from the line
		filled = filled[1:]
	}
	first := filled[0]
	for _, c := range s.columns {
		cell := s.cursor.text(c)
		switch {
		case c.name == "code" && s.cursor.row.Block != nil:
		case c.cellType == dates && s.book.Epoch.IsDate(cell):
			return false
		case c.name == "code" && vocabulary.LooksLikeCode(cell) && !totalLabel.MatchString(cell):
			return false
		case c.name == "year" && yearSpan.MatchString(cell), c.name == "quarter" && anyYear.MatchString(cell):
			return false
		case cell == table.Unsaved, c.cellType.isNumeric() && table.IsNumber(cell):
			return totalLabel.MatchString(first)
		}
	}
	return noteStart.MatchString(first) && !otherTable.MatchString(first)
}

// finish refuses a file with bad rows or no rows, and turns the remarks into warnings.
func (s *scan) finish() error {
	for _, c := range s.columns {
		if c.exampleWithNoUnit != "" && c.exampleInCents != "" && c.unit == "" {
			return s.refuseColumn(c, fmt.Errorf("%q is in cents, but %q has no unit; for cells with no unit, %s",
				c.exampleInCents, c.exampleWithNoUnit, s.options.adviseUnit("cents", "dollars")))
		}
		if c.exampleInDollars != "" && c.unit == "cents" && s.options.Unit == "" && s.book.Epoch != 0 {
			return s.refuseColumn(c, fmt.Errorf("its heading says cents, but a cell shows %q; %s",
				c.exampleInDollars, s.options.adviseUnit("cents", "dollars")))
		}
	}
	if err := s.checkFootnotes(s.footnotes); err != nil {
		return err
	}
	canSkipBadRows := s.options.SkipBadRows && s.report.Rows > 0
	if len(s.report.Rejected) > 0 && !canSkipBadRows {
		return s.badRows()
	}
	s.warnOfHiddenColumns()
	s.warnOfUnreadFigures()
	rowWarnings := s.cursor.remarks.warnings()
	if s.report.Rows == 0 {
		messages := append([]string{s.where() + " has no rows of data"}, warning.Strings(rowWarnings)...)
		return errors.New(strings.Join(messages, "; "))
	}
	s.warnings = append(s.warnings, rowWarnings...)
	return nil
}
