package source

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
)

// scan is one reading of one file.
type scan struct {
	book    *table.Book
	sheets  []string // that may be read
	options Options
	report  Report
	match

	batch int
	out   evidence.Records
	emit  func(*evidence.Records) error

	row       table.Row
	problem   string // the first thing wrong with the row
	fixedCode string // of a file with no code column
	codes     map[string]string
	seen      fingerprints
	tallies   []tally
}

// tally counts the rows that one remark applies to.
type tally struct {
	remark       string
	count, first int
}

func (s *scan) where() string { return s.book.Where(s.sheet) }

func (s *scan) origin() evidence.Origin { return evidence.Origin{Batch: s.batch, Line: s.row.Line} }

func (s *scan) warn(format string, args ...any) {
	s.report.Warnings = append(s.report.Warnings, fmt.Sprintf(format, args...))
}

// remark counts the row towards one warning for the whole file.
func (s *scan) remark(remark string) {
	i := slices.IndexFunc(s.tallies, func(t tally) bool { return t.remark == remark })
	if i < 0 {
		i, s.tallies = len(s.tallies), append(s.tallies, tally{remark: remark, first: s.row.Line})
	}
	s.tallies[i].count++
}

// fail marks the row as bad.
func (s *scan) fail(c *column, format string, args ...any) {
	if s.problem == "" {
		s.problem = fmt.Sprintf("column %q: %.300s", c.header, fmt.Sprintf(format, args...))
	}
}

func (s *scan) ok() bool { return s.problem == "" }

func (s *scan) flush() error {
	chunk := s.out
	s.out = evidence.Records{}
	return s.emit(&chunk)
}

// open finds the table and decides how to read it.
func (s *scan) open(l layout) error {
	if err := s.locate(l); err != nil {
		return err
	}
	switch s.report.Layout = fmt.Sprintf("header on line %d", s.header.Line); {
	case s.unnamed:
		s.report.Layout = "no header"
	case s.wide != nil:
		s.report.Layout = fmt.Sprintf("a code a column, named on line %d", s.header.Line)
	}
	return s.survey()
}

// needCode finds the code of a file that has no column for it.
func (s *scan) needCode() (err error) {
	if s.column("code").present() {
		if s.options.Code != "" {
			return fmt.Errorf("%s has codes of its own, so --code cannot be used", s.where())
		}
		return nil
	}
	name := cmp.Or(s.options.Code, CodeInName(s.book.Name))
	if name == "" {
		return fmt.Errorf("%s: there is no code column; name it with --map code=COLUMN, or for one security give --code, or name the file as CBA.csv. The columns are %s",
			s.where(), quoteAll(s.header.Cells))
	}
	s.fixedCode, err = ParseCode(name)
	s.report.Columns = append(s.report.Columns, Mapping{Field: "code", Reading: s.fixedCode + " for every row"})
	return err
}

// rows gives the rows below the header. A wide sheet gives one, of date, code and value, for each cell.
func (s *scan) rows() iter.Seq2[table.Row, error] {
	return func(yield func(table.Row, error) bool) {
		narrow := make([]string, 3)
		for row, err := range s.book.Rows(s.sheet) {
			switch {
			case err == nil && (row.Line <= max(s.header.Line, s.unitsLine) || slices.Equal(row.Cells, s.header.Cells)):
			case err != nil || s.wide == nil:
				if !yield(row, err) {
					return
				}
			case s.overflows(row):
				yield(row, s.refuse("line %d has more cells than there are codes; put quotes round any cell that holds %q", row.Line, s.book.Separator))
				return
			default:
				for _, i := range s.wide[1:] {
					narrow[0], narrow[1], narrow[2] = row.Cell(s.wide[0]), s.header.Cells[i], row.Cell(i)
					if !table.Missing(narrow[2]) && !yield(table.Row{Line: row.Line, Cells: narrow}, nil) {
						return
					}
				}
			}
		}
	}
}

// overflows reports whether a line of text has more cells than the header, and so may have slipped.
func (s *scan) overflows(row table.Row) bool {
	width := len(s.header.Cells)
	return s.book.Separator != 0 && len(row.Cells) > width && strings.Join(row.Cells[width:], "") != ""
}

func (s *scan) mostRejected() int {
	if s.options.SkipBadRows {
		return 100_000
	}
	return 1000
}

// each calls read on every row. read returns whether it added a record, which it must not do for a bad row.
func (s *scan) each(read func() bool) error {
	currency, simulated := s.column("currency"), s.column("simulated")
	for row, err := range s.rows() {
		if err != nil {
			return err
		}
		s.row, s.problem = row, ""
		if s.wide == nil && s.overflows(row) {
			s.problem = fmt.Sprintf("it has %d cells under %d columns; put quotes round any cell that holds %q", len(row.Cells), len(s.header.Cells), s.book.Separator)
		}
		s.checkCurrency(currency)
		switch {
		case read():
			if mark := s.text(simulated); mark != "" && s.report.Simulation == "" && !slices.Contains(noes, strings.ToLower(mark)) {
				s.report.Simulation = mark
			}
			if s.report.Rows++; s.report.Rows%chunkSize == 0 && s.emit != nil {
				if err := s.flush(); err != nil {
					return err
				}
			}
		case s.ok():
		case s.isNote():
			s.remark("with words but no data: skipped as notes")
		default:
			s.report.Rejected = append(s.report.Rejected, evidence.Rejected{Line: row.Line, Reason: s.problem, Cells: slices.Clone(row.Cells)})
			if len(s.report.Rejected) >= s.mostRejected() {
				return s.badRows()
			}
		}
	}
	return nil
}

var (
	totalLabel = regexp.MustCompile(`(?i)^(grand |sub-?)?totals?\b`)
	otherTable = regexp.MustCompile(`\d[,;|]\S*[,;|]`) // a row of data with another separator
	noteStart  = regexp.MustCompile(`(?i)^[*#(†©=\x60-]|\pL.*[ :]|^\d\d?[.)]? \pL|^(totals?|notes?|sources?|disclaimer|end)$`)
)

// isNote reports whether a row that could not be read is a footnote, a heading or a total.
func (s *scan) isNote() bool {
	first := s.row.Cells[slices.IndexFunc(s.row.Cells, func(cell string) bool { return cell != "" })]
	for _, c := range s.columns {
		switch cell := s.row.Cell(c.index); {
		case c.sort == dates && s.looksLikeDate(cell), c.name == "code" && looksLikeCode(cell) && !totalLabel.MatchString(cell):
			return false
		case c.name == "year" && yearSpan.MatchString(cell), c.name == "quarter" && anyYear.MatchString(cell):
			return false
		case c.sort > dates && looksLikeNumber(cell):
			return totalLabel.MatchString(first)
		}
	}
	return noteStart.MatchString(first) && !otherTable.MatchString(first)
}

// finish refuses a file with bad rows or no rows, and writes up the remarks.
func (s *scan) finish() error {
	for _, c := range s.columns {
		if c.bare != "" && c.cents != "" && c.unit == "" {
			return fmt.Errorf("%s, column %q: %q is in cents, but %q names no unit; give --unit cents or dollars for such cells", s.where(), c.header, c.cents, c.bare)
		}
	}
	if len(s.report.Rejected) > 0 && (!s.options.SkipBadRows || s.report.Rows == 0) {
		return s.badRows()
	}
	var remarks []string
	for _, t := range s.tallies {
		remarks = append(remarks, fmt.Sprintf("%s (first on line %d) %s", plural(t.count, "row"), t.first, t.remark))
	}
	if s.report.Rows == 0 {
		return errors.New(strings.Join(append([]string{s.where() + " has no rows of data"}, remarks...), "; "))
	}
	s.report.Warnings = append(s.report.Warnings, remarks...)
	return nil
}

func (s *scan) refuse(format string, args ...any) error {
	return fmt.Errorf("%s: %s", s.where(), fmt.Sprintf(format, args...))
}
