package document

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/warning"
)

// Table is a titled table with footnotes.
type Table struct {
	Name            string // identifies it, as in --table NAME
	Title           string
	TitleForReaders string // replaces Title in a report, if set
	RestForReaders  string // replaces the text given to [Table.First], if set
	Columns         []string
	Rows            [][]Cell
	Notes           []string

	Sheet   string // its sheet in the workbook, if not its section's
	Listing bool   // it has a sheet to itself with headings in the first row, ready to filter or to load
	// Added counts the last columns that came after the table's first release. They follow the mark of a
	// simulated market, so that no column moves.
	Added int

	keys        map[int]string // of the columns that are retitled
	readerNotes map[int]string // notes, by position, as worded for a report's readers
	cited       []string       // the warnings that have a footnote number
	shown       int            // rows, or zero for all
	rest        string         // where the others are

	file   string       // that holds every row, if it is not the result itself
	source *frame.Frame // all the rows of a long table, of which Rows are the first
}

// NewTable starts a table.
func NewTable(name, title string, columns ...string) *Table {
	return &Table{Name: name, Title: title, Columns: columns}
}

// Retitle shows a column under another heading. Programs still find it under the key of the first.
func (t *Table) Retitle(heading, shown string) *Table {
	column := slices.Index(t.Columns, heading)
	if t.keys == nil {
		t.keys = map[int]string{}
	}
	t.keys[column] = Key(heading)
	t.Columns = slices.Clone(t.Columns)
	t.Columns[column] = shown
	return t
}

// Add adds a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// AddStrong adds a row that stands out from the rest.
func (t *Table) AddStrong(cells ...Cell) {
	cells = slices.Clone(cells)
	for i := range cells {
		cells[i].Role = Strong
	}
	t.Add(cells...)
}

// Empty reports whether the table has neither rows nor notes.
func (t *Table) Empty() bool { return t == nil || len(t.Rows)+len(t.Notes) == 0 }

// Note adds a note.
func (t *Table) Note(format string, args ...any) *Table {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
	return t
}

// NoteForEach adds a note that has one wording for the operator, and another for a report's readers.
// The reader does not get one that is "".
func (t *Table) NoteForEach(operator, reader string) *Table {
	t.readerNotes = maps.Clone(t.readerNotes)
	if t.readerNotes == nil {
		t.readerNotes = map[int]string{}
	}
	t.readerNotes[len(t.Notes)] = reader
	return t.Note("%s", operator)
}

// Warn adds a note for each warning.
func (t *Table) Warn(warnings ...warning.Warning) *Table {
	note := func(text string) string { return "Warning: " + strings.TrimSuffix(text, ".") + "." }
	for _, w := range warnings {
		t.NoteForEach(note(w.String()), note(w.ForReader()))
	}
	return t
}

// Cite gives a cell a footnote for each note that is not "".
func (t *Table) Cite(c Cell, notes ...string) Cell {
	for _, note := range notes {
		c = t.CiteForEach(c, note, note)
	}
	return c
}

// CiteWarnings gives a cell a footnote for each warning, and then for any failure.
func (t *Table) CiteWarnings(c Cell, warnings []warning.Warning, failure string) Cell {
	for _, w := range warnings {
		c = t.CiteForEach(c, w.String(), w.ForReader())
	}
	return t.Cite(c, failure)
}

// CiteForEach gives a cell a footnote that has one wording for the operator, and another for a report's readers.
func (t *Table) CiteForEach(c Cell, operator, reader string) Cell {
	if operator == "" {
		return c
	}
	if !slices.Contains(t.cited, operator) {
		t.cited = append(t.cited, operator)
		mark := fmt.Sprintf("[%d] ", len(t.cited))
		t.NoteForEach(mark+prose.Sentence(operator), mark+prose.Sentence(reader))
	}
	c.Marks += fmt.Sprintf("[%d]", slices.Index(t.cited, operator)+1)
	return c
}

// ForReaders returns the table as worded for a report's readers, who run no commands.
func (t *Table) ForReaders() *Table {
	own := *t
	own.Title = cmp.Or(t.TitleForReaders, t.Title)
	own.rest = cmp.Or(t.RestForReaders, t.rest)
	own.Notes = nil
	own.readerNotes = nil
	for i, note := range t.Notes {
		if reader, differs := t.readerNotes[i]; differs {
			note = reader
		}
		if note != "" {
			own.Notes = append(own.Notes, note)
		}
	}
	own.Rows = make([][]Cell, len(t.Rows))
	for i, row := range t.Rows {
		own.Rows[i] = slices.Clone(row)
		for c := range row {
			own.Rows[i][c].Text = cmp.Or(row[c].Words, row[c].Text)
		}
	}
	return &own
}

// First returns the table limited to n rows for display. rest tells the reader where the other rows are.
func (t *Table) First(n int, rest string) *Table {
	limited := *t
	if t.shown == 0 || n < t.shown {
		limited.shown = n
		limited.rest = rest
	}
	if !t.FitsSheet() {
		limited.rest = t.Elsewhere()
	}
	return &limited
}

// Brief returns the rows that people are shown, with their footnotes.
func (t *Table) Brief() *Table {
	if t.shown == 0 || t.Len() <= t.shown {
		return t
	}
	cut := *t
	cut.Rows = t.Rows[:min(t.shown, len(t.Rows))]
	cut.source = nil
	cut.Notes = slices.Clone(t.Notes)
	for i := range t.cited {
		mark := fmt.Sprintf("[%d]", i+1)
		if !cut.hasMark(mark) {
			cut.Notes = slices.DeleteFunc(cut.Notes, func(note string) bool { return strings.HasPrefix(note, mark) })
		}
	}
	return cut.Note("These are the first %d of %s rows; %s.", len(cut.Rows), Count.Format(float64(t.Len())), t.rest)
}

func (t *Table) hasMark(mark string) bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool {
		return slices.ContainsFunc(row, func(c Cell) bool { return strings.Contains(c.Marks, mark) })
	})
}

// Numeric reports whether every cell of a column is a number.
func (t *Table) Numeric(column int) bool {
	return len(t.Rows) > 0 && !slices.ContainsFunc(t.Rows, func(row []Cell) bool { return !row[column].Number })
}

// Longest returns the length of a column's longest cell, in characters.
func (t *Table) Longest(column int) (n int) {
	for _, row := range t.Rows {
		n = max(n, utf8.RuneCountInString(row[column].String()))
	}
	return n
}

var (
	keyNames   = strings.NewReplacer("θ/a", "theta_over_a", "θ", "theta", "γ", "gamma", "95% ", "", "SHA-256", "sha256")
	keyBetween = regexp.MustCompile(`[^a-z\d]+`)
)

// Key makes a heading into a name for programs.
func Key(heading string) string {
	return strings.Trim(keyBetween.ReplaceAllString(strings.ToLower(keyNames.Replace(heading)), "_"), "_")
}

// Frame gives the table's unrounded values, under the keys of its headings. simulation is the mark of
// a simulated market, or "".
func (t *Table) Frame(simulation string) frame.Frame {
	if t.source != nil {
		t = t.Whole()
	}
	f := frame.Frame{Len: func() int { return len(t.Rows) }}
	for i, heading := range t.Columns {
		c := frame.Column{Name: cmp.Or(t.keys[i], Key(heading))}
		if t.Numeric(i) && t.Rows[0][i].Style != Day {
			c.Number = new(float64)
		} else {
			c.Text = new(string)
		}
		f.Columns = append(f.Columns, c)
	}
	own := slices.Clone(f.Columns)
	if simulation != "" {
		f.Columns = slices.Insert(f.Columns, len(own)-t.Added, frame.Column{Name: "simulated", Text: &simulation})
	}
	f.Seek = func(row int) {
		for i, c := range t.Rows[row] {
			if c.Value != nil && c.Style == Day {
				c.Text = Day.Format(*c.Value)
			} else if c.Value != nil {
				c.Text = strconv.FormatFloat(*c.Value, 'f', -1, 64)
			}
			_ = own[i].Set(c.Text) // a number has just been formatted
		}
	}
	return f
}

// TableOf returns a frame as a table. Cells take much memory, so a long one keeps only its first rows:
// [Table.All] and [Table.Whole] read the rest.
func TableOf(name, title string, f frame.Frame) *Table {
	const first = 1000
	t := NewTable(name, title, f.Names()...)
	for row := range min(first, f.Len()) {
		t.Add(cellsOf(f, row)...)
	}
	if f.Len() > first {
		t.source = &f
		t.shown = first
		t.rest = t.Elsewhere()
	}
	return t
}

func cellsOf(f frame.Frame, row int) []Cell {
	f.Seek(row)
	cells := make([]Cell, len(f.Columns))
	for i, c := range f.Columns {
		switch {
		case c.Number != nil:
			cells[i] = Exact.Of(*c.Number)
		case c.Date != nil:
			cells[i] = Day.Of(float64(*c.Date))
		default:
			cells[i] = Cell{Text: c.String()}
		}
	}
	return cells
}

// All gives every row in turn, including those of a long table that are not in Rows.
func (t *Table) All() iter.Seq[[]Cell] {
	if t.source == nil {
		return slices.Values(t.Rows)
	}
	return func(yield func([]Cell) bool) {
		for row := range t.Len() {
			if !yield(cellsOf(*t.source, row)) {
				return
			}
		}
	}
}

// Whole undoes [Table.First].
func (t *Table) Whole() *Table {
	whole := *t
	whole.shown = 0
	if t.source != nil {
		whole.Rows = slices.Collect(t.All())
		whole.source = nil
	}
	return &whole
}
