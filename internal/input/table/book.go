package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"example.com/gamma/internal/input/columnar"
)

// Row is a row with at least one cell that is not blank. Cells are trimmed, and the slice is reused.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns a cell, or "" for a column that the row lacks.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Filled returns the cells that are not blank.
func (r Row) Filled() []string {
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" })
}

// size is the bytes that the row takes in memory.
func (r Row) size() int {
	const perCell = 16
	size := perCell * len(r.Cells)
	for _, cell := range r.Cells {
		size += len(cell)
	}
	return size
}

// Book is an open file. Only a workbook has more than one sheet, or sheets with names.
type Book struct {
	Name      string
	Format    string   // for people, as "text, UTF-8, separated by commas"
	Sheets    []string // the visible ones
	Hidden    []string
	Separator rune  // of a text file; else zero
	Epoch     Epoch // of a workbook; else zero

	// IgnoreDollarFormats reads a cell that is only formatted with $ as a bare number.
	IgnoreDollarFormats bool

	read    func(sheet string, row func(line int, cells []string) bool) error
	isLarge bool // so it is read ahead on a second core; never a workbook, whose reader writes to concealed
	closers
	concealed map[string]*Concealed
}

// Concealed is what a worksheet hides from view, by hand or by a filter. It is read like the rest.
type Concealed struct {
	Lines   map[int]bool
	Columns map[int]bool // that hold something, counted from 0
}

// Concealed returns what is hidden in as much of a sheet as has been read.
func (b *Book) Concealed(sheet string) *Concealed {
	if b.concealed[sheet] == nil {
		b.concealed[sheet] = &Concealed{Lines: map[int]bool{}, Columns: map[int]bool{}}
	}
	return b.concealed[sheet]
}

// Open works out the file's format from its content.
func (f File) Open() (*Book, error) {
	b := &Book{Name: f.Name, Sheets: []string{""}, concealed: map[string]*Concealed{}}
	if err := b.open(f); err != nil {
		b.Close()
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	return b, nil
}

func (b *Book) open(f File) error {
	s, err := f.unpack()
	if err != nil {
		return err
	}
	defer s.Close()
	head, err := s.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return damagedError(err)
	}
	head = bytes.Clone(head)
	if err := f.checkSize(s); err != nil {
		return err
	}
	const largeFile = 4 << 20
	b.isLarge = f.size > largeFile && !bytes.HasPrefix(head, zipMagic)
	b.Format = columnar.Format(head)
	switch {
	case len(head) == 0:
		return errors.New("the file is empty")
	case bytes.HasPrefix(head, oldWorkbookMagic):
		return errors.New("it is an old binary .xls workbook, or one with a password; " +
			"open it and save it as .xlsx, with no password")
	case b.Format == "" && !bytes.HasPrefix(head, zipMagic):
		return b.openText(f, head)
	}
	content, err := b.randomAccess(f)
	if err != nil {
		return err
	}
	if b.Format == "" {
		return b.openWorkbook(content)
	}
	b.read = func(_ string, row func(int, []string) bool) error {
		line := 0
		return columnar.Read(content, func(cells []string) bool {
			line++
			return row(line, cells)
		})
	}
	return nil
}

func (b *Book) randomAccess(f File) (*io.SectionReader, error) {
	s, err := f.unpack()
	if err != nil {
		return nil, err
	}
	b.closers = append(b.closers, s)
	if plain, ok := s.Closer.(*os.File); ok && !s.gzipped {
		return io.NewSectionReader(plain, 0, f.size), nil
	}
	copied, size, err := copyToTempFile(s)
	if err != nil {
		return nil, err
	}
	b.closers = append(b.closers, copied)
	return io.NewSectionReader(copied, 0, size), nil
}

// Where names a sheet for an error message.
func (b *Book) Where(sheet string) string {
	if len(b.Sheets)+len(b.Hidden) > 1 && sheet != "" {
		return fmt.Sprintf("%s sheet %q", b.Name, sheet)
	}
	return b.Name
}

// Rows reads a sheet from its start. An error ends it.
func (b *Book) Rows(sheet string) iter.Seq2[Row, error] {
	if b.isLarge {
		return readAhead(b.rows(sheet))
	}
	return b.rows(sheet)
}

func (b *Book) rows(sheet string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var tooWide error
		err := b.read(sheet, func(line int, cells []string) bool {
			if len(cells) > maxColumns {
				tooWide = fmt.Errorf("line %d is over the limit of 65,536 columns", line)
				return false
			}
			blank := true
			for i := range cells {
				cells[i] = clean(cells[i])
				blank = blank && cells[i] == ""
			}
			return blank || yield(Row{Line: line, Cells: cells}, nil)
		})
		err = errors.Join(err, tooWide)
		if err != nil {
			yield(Row{}, fmt.Errorf("%s: %w", b.Where(sheet), err))
		}
	}
}

// Head returns copies of a sheet's first n rows, or of as many as it has.
func (b *Book) Head(sheet string, n int) ([]Row, error) {
	var rows []Row
	var held Held
	for row, err := range b.rows(sheet) {
		if err != nil {
			return nil, err
		}
		if err := held.Add(row); err != nil {
			return nil, fmt.Errorf("%s: %w", b.Where(sheet), err)
		}
		rows = append(rows, Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
		if len(rows) == n {
			break
		}
	}
	return rows, nil
}

// Held counts the bytes of rows that stay in memory.
type Held int

// Add counts a row, and fails past the limit.
func (h *Held) Add(row Row) error {
	*h += Held(row.size())
	if *h > maxHeld {
		return fmt.Errorf("by line %d it is over the limit of 200 MiB of cells held in memory; split it", row.Line)
	}
	return nil
}

// clean trims a cell, reads it as Windows-1252 if it is not UTF-8, and undoes a spreadsheet's ways
// of marking text.
func clean(cell string) string {
	plain := true
	for i := 0; i < len(cell) && plain; i++ {
		plain = cell[i] > '\'' && cell[i] < 0x7f
	}
	if plain {
		return cell
	}
	if strings.Trim(cell, "\x00") == "" { // padding
		return ""
	}
	if !utf8.ValidString(cell) {
		cell, _ = charmap.Windows1252.NewDecoder().String(cell) // every byte decodes
	}
	cell = strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == 0: // a sign of damage, which must not join the digits either side
			return utf8.RuneError
		case unicode.IsControl(r) || unicode.Is(unicode.Cf, r):
			return -1
		case r >= '！' && r <= '～': // full-width forms
			return r - '！' + '!'
		}
		return r
	}, cell))
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.HasSuffix(inner, `"`) {
		return strings.TrimSpace(inner[:len(inner)-1])
	}
	return strings.TrimPrefix(cell, "'")
}
