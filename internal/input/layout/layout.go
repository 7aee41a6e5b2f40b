// Package layout converts a sheet of any shape to long format, which has one header and one record in each row.
//
// It proposes shapes from the first rows of a sheet. Package source takes the one that has its
// fields, and reads the rows that the shape gives, without knowing how they were laid out.
package layout

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// HeadRows is how far down a sheet the header may be.
const HeadRows = 60

// Head is the start of a sheet.
type Head struct {
	Rows  []table.Row
	Epoch table.Epoch
	Text  bool // it is from a text file, where a stray separator can make a row too long
}

// Shape is one way to read a sheet as long rows.
type Shape struct {
	Description string
	Header      table.Row   // the names of the long rows' columns
	Titles      []table.Row // the lines above the header
	Sample      []table.Row // the first long rows
	Warnings    []warning.Warning
	Problems    []string         // why the sheet cannot be read, although it has this shape
	Remedy      []advice.Setting // options that would let it be read in spite of those
	Unread      []string         // columns of the sheet that the long rows leave out
	// DateHeading is what a wide sheet calls the column that its long rows call "date".
	DateHeading string
	Marked      bool    // a wide sheet's codes name their exchange, and so cannot be ordinary words
	Blocks      []Block // the securities of a wide sheet, each with its own columns

	lastHeaderLine int
	sheetHeadings  []string // the header as the sheet has it, which some sheets repeat
	maxCells       int      // the most cells that a line may fill, or zero for any number
	epoch          table.Epoch
}

// Row is a long row.
type Row struct {
	table.Row
	Block    *Block // that it came from, in a wide sheet
	Overflow string // set if the line has more cells than the header, and so may have slipped
}

func (s *Shape) warn(code warning.Code, figures ...warning.Figure) {
	s.Warnings = append(s.Warnings, warning.New(code, figures...))
}

// Rows converts the rows of the whole sheet to long rows. A row's cells are valid only until the next row. where names
// the sheet in an error.
func (s Shape) Rows(where string, sheet iter.Seq2[table.Row, error]) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		wide := splitter{Shape: s, where: where, cells: make([]string, len(s.Header.Cells))}
		wide.Blocks = slices.Clone(s.Blocks) // since a later heading changes a code
		for row, err := range sheet {
			if err != nil {
				yield(Row{}, err)
				return
			}
			if row.Line <= s.lastHeaderLine || slices.Equal(row.Cells, s.sheetHeadings) {
				continue
			}
			overflow := s.overflow(row)
			var more bool
			if s.Blocks != nil && overflow == "" {
				more = wide.split(row, yield)
			} else {
				more = yield(Row{Row: row, Overflow: overflow}, nil)
			}
			if !more {
				return
			}
		}
	}
}

func (s Shape) overflow(row table.Row) string {
	if s.maxCells == 0 || len(row.Cells) <= s.maxCells || len(table.Row{Cells: row.Cells[s.maxCells:]}.Filled()) == 0 {
		return ""
	}
	return fmt.Sprintf("it has %d cells under %d columns, so its cells may have slipped into the wrong columns",
		len(row.Cells), s.maxCells)
}

// finish fills in what every shape has. The titles are the rows before first, and the data those after last.
func (h Head) finish(s Shape, first, last, width int) Shape {
	if s.Titles == nil {
		s.Titles = h.Rows[:first]
	}
	s.epoch = h.Epoch
	if last >= 0 {
		s.lastHeaderLine = h.Rows[last].Line
	}
	if h.Text {
		s.maxCells = width
	}
	below := func(yield func(table.Row, error) bool) {
		for _, row := range h.Rows {
			if !yield(row, nil) {
				return
			}
		}
	}
	for row, err := range s.Rows("", below) {
		if err != nil || len(s.Sample) == HeadRows {
			break
		}
		s.Sample = append(s.Sample, table.Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
	}
	return s
}

// IsData reports whether a row has a date with a number or a code, as no header does.
func (h Head) IsData(row table.Row) bool {
	if !h.hasDate(row) || isStatistic(row) {
		return false
	}
	return h.countNumbers(row) > 0 || slices.ContainsFunc(row.Cells, vocabulary.LooksLikeCode)
}

var statistic = regexp.MustCompile(
	`^((52.?[Ww](ee)?k|Period|Year) )?(High|Low|Avg|Max|Min|(?i:highest|lowest|average|maximum|minimum|mean|median))\b`,
)

// isStatistic reports whether a row is part of a summary, as "High, 10.20, 2021-03-15" is.
func isStatistic(row table.Row) bool {
	filled := row.Filled()
	return len(filled) > 0 && statistic.FindString(filled[0]) == strings.TrimSuffix(filled[0], ":")
}

func (h Head) hasDate(row table.Row) bool { return slices.ContainsFunc(row.Cells, h.Epoch.IsDate) }

// countNumbers counts the numbers in a row other than its first date.
func (h Head) countNumbers(row table.Row) int {
	date := slices.IndexFunc(row.Cells, h.Epoch.IsDate)
	count := 0
	for i, cell := range row.Cells {
		if i != date && table.IsNumber(cell) {
			count++
		}
	}
	return count
}
