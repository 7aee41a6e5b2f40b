package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	separatorNames = map[rune]string{',': "commas", ';': "semicolons", '\t': "tabs", '|': "bars", ' ': "spaces"}
	separatorLine  = regexp.MustCompile(`^"?sep=([,;\t|])`)
	// Stooq and MetaStock head their columns <TICKER>,<DATE>, which is not markup.
	bracketedHeader = regexp.MustCompile(`^<\w+>[ ,;\t|]+<\w+>[ ,;\t|]+<\w+>([ ,;\t|]+<\w+>)*[ ,;\t|]*(\n|$)`)
	// R's write.table puts spaces between quoted names.
	quotedWithSpaces = regexp.MustCompile(`^"[^"\n]*"( +"[^"\n]*")+ *\n`)
	jsonStart        = regexp.MustCompile(`^(\[\s*)*\{\s*("[^"\n]*"\s*:|\})|^\[\s*(\[\s*["\d]|"[^"\n]*"\s*,|\]$)`)
	htmlTag          = regexp.MustCompile(`(?i)<(!doctype html|html|body)\b|^<(table|div)\b`)
	errLineSize      = errors.New("it is over the limit of 1 MiB a line, or a quote is never closed")
)

// wideEncoding returns nil for UTF-8 and Windows-1252, which clean tells apart cell by cell.
func wideEncoding(head []byte) (encoding.Encoding, string) {
	var zeros [2]int // at even and at odd positions; UTF-16 has a zero byte in each Latin character
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	looksLittleEndian := zeros[1] > len(head)/4 && zeros[0] < zeros[1]/8
	looksBigEndian := zeros[0] > len(head)/4 && zeros[1] < zeros[0]/8
	switch { // each prefix is a byte order mark
	case bytes.HasPrefix(head, []byte{0xff, 0xfe, 0, 0}) || bytes.HasPrefix(head, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}) || looksLittleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case bytes.HasPrefix(head, []byte{0xfe, 0xff}) || looksBigEndian:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case !utf8.Valid(head[:bytes.LastIndexAny(head, "\r\n")+1]):
		return nil, "Windows-1252"
	}
	return nil, "UTF-8"
}

func (b *Book) openText(f File, head []byte) error {
	wide, name := wideEncoding(head)
	decode := func(r io.Reader) *lines {
		if wide != nil {
			r = wide.NewDecoder().Reader(r)
		}
		buffered := bufio.NewReader(r)
		if start, _ := buffered.Peek(3); string(start) == "\ufeff" {
			_, _ = buffered.Discard(3)
		}
		return &lines{source: buffered}
	}
	start, _ := io.ReadAll(decode(bytes.NewReader(head))) // a character cut in two at the end does not matter
	trimmed := bytes.TrimSpace(start)
	isMarkup := bytes.HasPrefix(trimmed, []byte("<")) && !bracketedHeader.Match(trimmed)
	switch {
	case bytes.Count(bytes.TrimRight(start, "\x00"), []byte{0}) > 2 || bytes.HasPrefix(start, []byte("%PDF")):
		return errors.New("it holds binary data, and is not a table: give CSV, TSV, xlsx, Parquet or Arrow IPC")
	case bytes.IndexAny(trimmed, "[{") == 0 && jsonStart.Match(trimmed):
		return errors.New("it is JSON, not a table; convert it to CSV, with a row for each record")
	case isMarkup && htmlTag.Match(trimmed):
		return errors.New("it is a web page (HTML), not a table; open it in a spreadsheet and save it as CSV or xlsx")
	case isMarkup:
		return errors.New("it is XML or a web page, not a table; open it in a spreadsheet and save it as CSV or xlsx")
	}
	b.Separator = sniffSeparator(start)
	b.Format = fmt.Sprintf("text, %s, separated by %s", name, separatorNames[b.Separator])
	b.read = func(_ string, row func(int, []string) bool) error {
		s, err := f.unpack()
		if err != nil {
			return err
		}
		defer s.Close()
		return readText(decode(s), b.Separator, row)
	}
	return nil
}

// lines makes every line end a line feed, and fails when too much is read for one record.
type lines struct {
	source  io.Reader
	afterCR bool
	sinceLF int
	record  int // bytes since the last record, blank lines apart
}

func (l *lines) Read(p []byte) (int, error) {
	if l.record > maxLine+sniffSize {
		return 0, errLineSize
	}
	n, err := l.source.Read(p)
	// The usual case: only line feeds, and no long line.
	last := bytes.LastIndexByte(p[:n], '\n')
	if last >= 0 && l.sinceLF+n < maxLine && !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		l.sinceLF = n - last - 1
		l.record = l.record + n - bytes.Count(p[:n], []byte("\n"))
		return n, err
	}
	kept := 0
	for _, c := range p[:n] {
		skip := l.afterCR && c == '\n'
		l.afterCR = c == '\r'
		if l.afterCR || c == '\n' {
			c = '\n'
			l.sinceLF = 0
		} else {
			l.record++
			l.sinceLF++
		}
		if l.sinceLF > maxLine {
			return kept, errLineSize
		}
		if !skip {
			p[kept] = c
			kept++
		}
	}
	return kept, err
}

// sniffSeparator picks the separator that splits the most lines alike. Commas also mark decimals and
// thousands, so they must win clearly. Spaces separate words too, so they win only where nothing else splits.
func sniffSeparator(start []byte) rune {
	if m := separatorLine.FindSubmatch(start); m != nil {
		return rune(m[1][0])
	}
	if quotedWithSpaces.Match(start) {
		return ' '
	}
	if hasCommaHeader(start) {
		return ','
	}
	weights := map[rune]float64{',': 0.75, '\t': 1, ';': 1, '|': 1, ' ': 0.25}
	best := ','
	bestScore := 0.0
	for _, separator := range ",\t;| " {
		score := weights[separator] * float64(linesSplitAlike(start, separator))
		if score > bestScore {
			best = separator
			bestScore = score
		}
	}
	return best
}

// hasCommaHeader reports whether commas alone separate the first line, into as many cells as the second. A header has no
// decimals or thousands, so its commas need not win clearly against the semicolons in a column of text.
func hasCommaHeader(start []byte) bool {
	const minCells = 4 // a title may have a comma or two
	first, _, _ := bytes.Cut(start, []byte("\n"))
	if bytes.ContainsAny(first, "\t;|") {
		return false
	}
	reader := newSplitter(bytes.NewReader(start), ',')
	header, _, err := reader.next()
	width := len(header)
	isEmpty := func(cell string) bool { return strings.TrimSpace(cell) == "" }
	if err != nil || width < minCells || slices.ContainsFunc(header[1:], isEmpty) {
		return false
	}
	row, _, err := reader.next()
	return err == nil && len(row) == width
}

// linesSplitAlike counts the most lines that a separator splits into the same number of cells.
func linesSplitAlike(start []byte, separator rune) int {
	if !bytes.ContainsRune(start, separator) {
		return 0
	}
	byWidth := map[int]int{}
	most := 0
	reader := newSplitter(bytes.NewReader(start), separator)
	for {
		cells, _, err := reader.next()
		if err != nil {
			return most
		}
		isSplit := slices.ContainsFunc(cells[1:], func(cell string) bool { return strings.TrimSpace(cell) != "" })
		if isSplit && !splitsQuotedCell(cells) {
			byWidth[len(cells)]++
			most = max(most, byWidth[len(cells)])
		}
	}
}

// splitsQuotedCell reports whether a line was split inside quotes, which leaves an unpaired quote on each side.
func splitsQuotedCell(cells []string) bool {
	unpaired := 0
	for _, cell := range cells {
		unpaired += strings.Count(cell, `"`) % 2
	}
	return unpaired >= 2
}

func readText(source *lines, separator rune, row func(int, []string) bool) error {
	reader := newSplitter(source, separator)
	line := 0
	width := 0
	for {
		cells, start, err := reader.next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, errLineSize):
			return fmt.Errorf("line %d: %w", line+1, errLineSize)
		case err != nil:
			return damagedError(err)
		}
		line = start
		source.record = 0
		width = max(width, len(cells))
		containsRow := func(cell string) bool { return containsWholeRow(cell, separator, width) }
		if reader.mayBeQuoted() && slices.ContainsFunc(cells, containsRow) {
			return fmt.Errorf("line %d: a quote opens a cell and is not closed on that line; close it or remove it", line)
		}
		if !row(line, cells) {
			return nil
		}
	}
}

// containsWholeRow reports whether a cell of several lines holds what looks like a whole row.
func containsWholeRow(cell string, separator rune, width int) bool {
	end := strings.IndexByte(cell, '\n')
	return end >= 0 && strings.Count(cell[end:], string(separator)) >= max(1, width-1)
}
