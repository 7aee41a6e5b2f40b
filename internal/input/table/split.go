package table

import (
	"bytes"
	"encoding/csv"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// blockSize is how much text is split at a time.
const blockSize = 16 << 10

func newCSV(r io.Reader, separator rune) *csv.Reader {
	reader := csv.NewReader(r)
	reader.Comma = separator
	reader.FieldsPerRecord = -1
	reader.LazyQuotes = true
	reader.ReuseRecord = true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

// splitter gives the records that newCSV would, from text whose lines end in line feeds. It splits whole
// lines with no quotes itself, which is several times as fast. From the first block that has anything
// else, it leaves the rest to newCSV.
type splitter struct {
	source    io.Reader
	separator rune
	err       error  // of the source
	unsplit   []byte // what has been read beyond block
	block     string // whole lines with no quotes
	line      int    // the last that was taken from a block
	cells     []string
	rest      *csv.Reader
}

func newSplitter(source io.Reader, separator rune) *splitter {
	s := &splitter{source: source, separator: separator}
	if separator == ' ' { // several of which count as one
		s.rest = newCSV(source, separator)
	}
	return s
}

// mayBeQuoted reports whether the last record could have had quotes.
func (s *splitter) mayBeQuoted() bool { return s.rest != nil }

// next returns a record, with the line that it starts on. The slice is reused.
func (s *splitter) next() (cells []string, line int, err error) {
	for s.rest == nil {
		if s.block == "" {
			s.readBlock()
			continue
		}
		end := strings.IndexByte(s.block, '\n')
		text := s.block[:end]
		s.block = s.block[end+1:]
		s.line++
		if text != "" {
			return s.split(text), s.line, nil
		}
	}
	cells, err = s.rest.Read()
	if err != nil {
		return nil, 0, err
	}
	line, _ = s.rest.FieldPos(0)
	return cells, s.line + line, nil
}

func (s *splitter) readBlock() {
	if s.unsplit == nil {
		s.unsplit = make([]byte, 0, blockSize)
	}
	for len(s.unsplit) < blockSize && s.err == nil {
		var n int
		n, s.err = s.source.Read(s.unsplit[len(s.unsplit):blockSize])
		s.unsplit = s.unsplit[:len(s.unsplit)+n]
	}
	end := bytes.LastIndexByte(s.unsplit, '\n') + 1
	if end == 0 || bytes.IndexByte(s.unsplit, '"') >= 0 {
		after := s.source
		if s.err != nil {
			after = errorReader{err: s.err}
		}
		s.rest = newCSV(io.MultiReader(bytes.NewReader(s.unsplit), after), s.separator)
		return
	}
	s.block = string(s.unsplit[:end])
	s.unsplit = append(s.unsplit[:0], s.unsplit[end:]...)
}

func (s *splitter) split(text string) []string {
	cells := s.cells[:0]
	separator := byte(s.separator)
	start := 0
	for i := range len(text) {
		if text[i] == separator {
			cells = append(cells, text[start:i])
			start = i + 1
		}
	}
	cells = append(cells, text[start:])
	for i, cell := range cells {
		mayBeSpace := cell != "" && (cell[0] <= ' ' || cell[0] >= utf8.RuneSelf)
		if mayBeSpace && separator != '\t' {
			cells[i] = strings.TrimLeftFunc(cell, unicode.IsSpace)
		}
	}
	s.cells = cells
	return cells
}

// errorReader always returns one error, which may be io.EOF.
type errorReader struct{ err error }

func (f errorReader) Read([]byte) (int, error) { return 0, f.err }
