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
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// scan is one reading of one file.
type scan struct {
	book    *table.Book
	sheets  []string // that may be read
	options Options
	report  Report

	// What open found.
	match
	mostRows  int
	watch     watch
	titleSays []statement
	isWide    bool // its rows were made from blocks of columns
	headedAUD bool // the heading of the amounts says that they are in Australian dollars

	batch int
	out   evidence.Records
	emit  func(*evidence.Records) error
	whole bool // the records are emitted only at the end, since a later row may replace one

	row       layout.Row
	problem   string // the first thing wrong with the row
	fixedCode string // of a file with no code column
	codes     map[string]string
	seen      fingerprints
	tallies   []tally
	footnotes []statement
	rejected  table.Held
}

// tally counts the rows that one remark applies to.
type tally struct {
	remark       string
	count, first int
	examples     []string
}

func (s *scan) where() string { return s.book.Where(s.sheet) }

func (s *scan) origin() evidence.Origin { return evidence.Origin{Batch: s.batch, Line: s.row.Line} }

func (s *scan) warn(format string, args ...any) {
	s.report.Warnings = append(s.report.Warnings, fmt.Sprintf(format, args...))
}

// remark counts the row towards one warning for the whole file, which names the first few examples.
func (s *scan) remark(remark string, examples ...string) {
	const listed = 8
	i := slices.IndexFunc(s.tallies, func(t tally) bool { return t.remark == remark })
	if i < 0 {
		i = len(s.tallies)
		s.tallies = append(s.tallies, tally{remark: remark, first: s.row.Line})
	}
	t := &s.tallies[i]
	t.count++
	for _, example := range examples {
		example = fmt.Sprintf("%.80s", example)
		switch {
		case slices.Contains(t.examples, example) || len(t.examples) > listed:
		case len(t.examples) == listed:
			t.examples = append(t.examples, "and others")
		default:
			t.examples = append(t.examples, example)
		}
	}
}

func (t tally) String() string {
	text := fmt.Sprintf("%s (first on line %d) %s", plural(t.count, "row"), t.first, t.remark)
	if t.examples != nil {
		text += " (" + strings.Join(t.examples, "; ") + ")"
	}
	return text
}

// fail marks the row as bad.
func (s *scan) fail(c *column, format string, args ...any) {
	heading := c.header
	if s.row.Block != nil {
		heading = cmp.Or(s.row.Block.Heading(c.index), s.row.Block.Code)
	}
	s.failAt(heading, fmt.Sprintf(format, args...))
}

func (s *scan) failAt(heading, why string) {
	if s.problem == "" {
		s.problem = fmt.Sprintf("column %q: %.400s", heading, why)
	}
}

func (s *scan) ok() bool { return s.problem == "" }

func (s *scan) flush() error {
	chunk := s.out
	s.out = evidence.Records{}
	return s.emit(&chunk)
}

// open finds the table and decides how to read it.
func (s *scan) open(kind schema) error {
	if err := s.find(kind); err != nil {
		return err
	}
	return s.decideColumns()
}

// openWithCode is open for a kind whose every row needs a code.
func (s *scan) openWithCode(kind schema) error {
	if err := s.find(kind); err != nil {
		return err
	}
	if err := s.needCode(); err != nil {
		return err
	}
	return s.decideColumns()
}

func (s *scan) find(kind schema) error {
	m, err := s.locate(kind)
	if err != nil {
		return err
	}
	s.match = m
	s.mostRows = kind.mostRows
	s.report.Sheet = m.sheet
	s.report.Layout = m.shape.Description
	s.report.Warnings = append(s.report.Warnings, m.notes...)
	return nil
}

func (s *scan) decideColumns() error {
	if s.column("franking_pct").name != "" {
		if err := s.settleFrankingColumns(); err != nil {
			return err
		}
	}
	holds := anySubject
	if i := slices.IndexFunc(s.columns, func(c *column) bool { return c.sort == money && c.present() }); i >= 0 {
		holds = s.columns[i].subject
		s.headedAUD = table.NamesAUD(s.columns[i].header)
	}
	s.watch = newWatch(s.match, holds)
	if err := s.survey(); err != nil {
		return err
	}
	s.reportUnread()
	return nil
}

// needCode finds the code of a file that has no column for it.
func (s *scan) needCode() error {
	if s.column("code").present() {
		if s.options.Code != "" {
			return fmt.Errorf("%s has codes of its own, so --code cannot be used", s.where())
		}
		return nil
	}
	named, doubtful := vocabulary.CodeInName(s.book.Name)
	if s.options.Code == "" && named == "" {
		return s.refuse("there is no code column; name it with --map code=COLUMN, or for one security give --code, "+
			"or name the file as CBA.csv. The columns are %s", quoteAll(s.shape.Header.Cells))
	}
	if s.options.Code == "" && doubtful {
		s.warn("the file's name is taken as the code %s (--code gives another)", named)
	}
	code, err := evidence.ParseCode(cmp.Or(s.options.Code, named))
	s.fixedCode = code
	s.report.Columns = append(s.report.Columns, Mapping{Field: "code", Reading: code + " for every row"})
	return err
}

// rows gives the long rows, and stops at the limits of a kind that is held in memory.
func (s *scan) rows() iter.Seq2[layout.Row, error] {
	return func(yield func(layout.Row, error) bool) {
		var held table.Held
		count := 0
		for row, err := range s.shape.Rows(s.book.Rows(s.sheet)) {
			count++
			switch {
			case err != nil && !strings.HasPrefix(err.Error(), s.book.Name):
				err = fmt.Errorf("%s: %w", s.where(), err)
			case err != nil || s.mostRows == 0:
			case count > s.mostRows:
				err = s.tooManyRows(s.mostRows)
			case s.mostRows <= mostEvents:
				if tooMuch := held.Add(row.Row); tooMuch != nil {
					err = fmt.Errorf("%s: %w", s.where(), tooMuch)
				}
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
}

// each calls read on every row. read returns whether it added a record, which it must not do for a bad row.
func (s *scan) each(read func() bool) error {
	currency := s.column("currency")
	simulated := s.column("simulated")
	for row, err := range s.rows() {
		if err != nil {
			return err
		}
		s.startRow(row, currency)
		switch {
		case read():
			err = s.accept(s.text(simulated))
		case s.ok():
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

func (s *scan) startRow(row layout.Row, currency *column) {
	s.row = row
	s.problem = ""
	if row.Overflow != "" {
		s.problem = fmt.Sprintf("%s; put quotes round any cell that holds %q", row.Overflow, s.book.Separator)
	}
	if s.book.Epoch != 0 {
		for _, c := range s.columns {
			if s.text(c) == table.Unsaved {
				s.fail(c, "it is a formula with no saved value; open the workbook in "+
					"a spreadsheet, let it calculate, and save it")
			}
		}
	}
	s.checkCurrency(currency)
}

func (s *scan) accept(simulation string) error {
	if simulation != "" && s.report.Simulation == "" && !slices.Contains(noes, strings.ToLower(simulation)) {
		s.report.Simulation = strings.Clone(simulation)
	}
	s.report.Rows++
	if s.book.Epoch != 0 {
		s.noteHidden()
	}
	if len(s.codes) > mostCodes || len(s.seen) > mostPages {
		return s.refuse("it is over the limit of %s codes a file, or %s stretches of %d days among them; split it",
			table.Grouped(mostCodes), table.Grouped(mostPages), daysPerPage)
	}
	if s.report.Rows%chunkSize == 0 && s.emit != nil && !s.whole {
		return s.flush()
	}
	return nil
}

func (s *scan) skipNote() {
	const mostStatements = 100
	s.remark("with words but no data: skipped as notes")
	if len(s.footnotes) < mostStatements {
		s.footnotes = append(s.footnotes, statementsIn(s.row.Row, s.fixedCode)...)
	}
}

func (s *scan) mostRejected() int {
	if s.options.SkipBadRows {
		return 100_000
	}
	return 1000
}

func (s *scan) reject() error {
	bad := evidence.Rejected{Line: s.row.Line, Reason: s.problem, Cells: slices.Clone(s.row.Cells)}
	s.report.Rejected = append(s.report.Rejected, bad)
	tooMuch := s.rejected.Add(s.row.Row)
	if tooMuch != nil || len(s.report.Rejected) >= s.mostRejected() {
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
	filled := s.row.Filled()
	if s.row.Block != nil { // its code is the column's, and says nothing of the line
		filled = filled[1:]
	}
	first := filled[0]
	for _, c := range s.columns {
		cell := s.text(c)
		switch {
		case c.name == "code" && s.row.Block != nil:
		case c.sort == dates && s.book.Epoch.IsDate(cell):
			return false
		case c.name == "code" && vocabulary.LooksLikeCode(cell) && !totalLabel.MatchString(cell):
			return false
		case c.name == "year" && yearSpan.MatchString(cell), c.name == "quarter" && anyYear.MatchString(cell):
			return false
		case cell == table.Unsaved, c.sort.isNumeric() && table.IsNumber(cell):
			return totalLabel.MatchString(first)
		}
	}
	return noteStart.MatchString(first) && !otherTable.MatchString(first)
}

// finish refuses a file with bad rows or no rows, and writes up the remarks.
func (s *scan) finish() error {
	for _, c := range s.columns {
		if c.bare != "" && c.cents != "" && c.unit == "" {
			return s.refuseColumn(
				c,
				fmt.Errorf(
					"%q is in cents, but %q names no unit; %s",
					c.cents,
					c.bare,
					s.options.adviseUnit("give --unit cents or dollars for such cells"),
				),
			)
		}
		if c.dollars != "" && c.unit == "cents" && s.options.Unit == "" && s.book.Epoch != 0 {
			return s.refuseColumn(
				c,
				fmt.Errorf("it is headed as cents, but shows %q; %s",
					c.dollars, s.options.adviseUnit("give --unit cents or --unit dollars")),
			)
		}
	}
	if err := s.checkFootnotes(); err != nil {
		return err
	}
	if len(s.report.Rejected) > 0 && (!s.options.SkipBadRows || s.report.Rows == 0) {
		return s.badRows()
	}
	s.warnOfHiddenColumns()
	var remarks []string
	for _, t := range s.tallies {
		remarks = append(remarks, t.String())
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

func (s *scan) refuseColumn(c *column, err error) error {
	return fmt.Errorf("%s, column %q: %w", s.where(), c.header, err)
}
