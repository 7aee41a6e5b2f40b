package table

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/ianaindex"
)

// Unsaved stands for a cell whose formula has no saved value, which is not the same as a blank.
const Unsaved = "#FORMULA WITH NO SAVED VALUE"

var (
	errCellSize  = errors.New("it is over the limit of 1 MiB a cell")
	errTextsSize = errors.New(
		"it is over the limit of 4,000,000 texts, or 64 MiB of them, a workbook; save the sheet as CSV",
	)
	errSheetSize = errors.New("it has more than the 1,048,576 rows or 16,384 columns that a worksheet can hold")
	errStop      = errors.New("the caller has read enough")
)

func newXML(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		charset, err := ianaindex.IANA.Encoding(name)
		if charset == nil {
			return nil, errors.Join(err, fmt.Errorf("the encoding %q is not known", name))
		}
		return charset.NewDecoder().Reader(input), nil
	}
	return decoder
}

// limitedReader fails once too much has been read since it was last reset.
type limitedReader struct {
	source io.Reader
	read   int
}

func (m *limitedReader) Read(p []byte) (int, error) {
	if m.read > maxLine+sniffSize {
		return 0, errCellSize
	}
	n, err := m.source.Read(p)
	m.read += n
	return n, err
}

// xmlVisitor is told of a part's elements as they open and close. It gets text only from the <v>
// and <t> elements that hold values.
type xmlVisitor interface {
	start(element xml.StartElement) error
	end(name string) error
	text(content []byte)
}

// walk streams a part. One that breaks off is damaged, and is never taken for one that has ended.
func (w *workbook) walk(name string, visitor xmlVisitor) error {
	content, err := w.open(name)
	if err != nil {
		return err
	}
	defer content.Close()
	limited := &limitedReader{source: content}
	decoder := newXML(bufio.NewReaderSize(limited, sniffSize))
	const maxDepth = 100
	depth := 0
	inValue := false
	inPhonetic := false // a guide to pronunciation, which is not part of the text
	var runs richText
	for {
		token, err := decoder.RawToken()
		switch {
		case errors.Is(err, errCellSize):
			return err
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case err != nil:
			return damagedError(fmt.Errorf("%s: %w", name, err))
		case depth > maxDepth:
			return damagedError(fmt.Errorf("%s nests too deeply", name))
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			inValue = t.Name.Local == "v" || t.Name.Local == "t"
			inPhonetic = inPhonetic || t.Name.Local == "rPh"
			runs.start(t)
			err = visitor.start(t)
		case xml.CharData:
			if inValue && !inPhonetic {
				visitor.text(runs.add(t))
			}
		case xml.EndElement:
			depth--
			inValue = false
			inPhonetic = inPhonetic && t.Name.Local != "rPh"
			if t.Name.Local != "t" && t.Name.Local != "r" && !inPhonetic { // the runs of one text count together
				limited.read = 0
			}
			err = visitor.end(t.Name.Local)
		}
		if err != nil {
			return err
		}
	}
}

// richText follows the runs of one text, so that a raised footnote mark does not become a digit of a number.
type richText struct {
	before []byte
	raised bool
}

func (r *richText) start(element xml.StartElement) {
	switch element.Name.Local {
	case "si", "is", "v":
		r.before = r.before[:0]
		r.raised = false
	case "r":
		r.raised = false
	case "vertAlign":
		r.raised = attribute(element, "val") == "superscript"
	}
}

// add returns as much of a run as belongs to the text.
func (r *richText) add(run []byte) []byte {
	if r.raised && IsNumber(strings.TrimSpace(string(r.before))) && IsNumber(strings.TrimSpace(string(run))) {
		return nil
	}
	r.before = append(r.before, run...)
	return run
}

// sharedTexts is the workbook's list of texts, which cells refer to by number.
type sharedTexts struct {
	all  strings.Builder
	ends []int32
}

func (*sharedTexts) start(xml.StartElement) error { return nil }

func (s *sharedTexts) text(content []byte) { s.all.Write(content) }

func (s *sharedTexts) end(name string) error {
	if name == "si" {
		s.ends = append(s.ends, int32(s.all.Len()))
	}
	if len(s.ends) > maxTexts || s.all.Len() > maxTextBytes {
		return errTextsSize
	}
	return nil
}

func (s *sharedTexts) numbered(number string) (string, error) {
	i, err := strconv.Atoi(strings.TrimSpace(number))
	if err != nil || i < 0 || i >= len(s.ends) {
		return "", damagedError(fmt.Errorf("a cell refers to text %.20q, which the workbook lacks", number))
	}
	start := int32(0)
	if i > 0 {
		start = s.ends[i-1]
	}
	return s.all.String()[start:s.ends[i]], nil
}

// sheetReader gathers a worksheet's cells into rows.
type sheetReader struct {
	workbook      *workbook
	ignoreDollars bool
	row           func(line int, cells []string) bool
	concealed     *Concealed
	hiddenColumns [excelize.MaxColumns]bool

	rows   int
	line   int
	cells  []string
	bytes  int // in the cells of the row
	cell   rawCell
	value  []byte // of the cell's <v>
	inline []byte // of its <is>
}

// rawCell is what the XML says of the cell being read.
type rawCell struct {
	column     int
	kind       string // the attribute t: s for a shared text, str for a formula's text, n or "" for a number
	format     cellFormat
	hasFormula bool
	hasValue   bool
	inInline   bool
}

func (w *workbook) readSheet(sheet string, ignoreDollars bool, hidden *Concealed, row func(int, []string) bool) error {
	err := w.walk(w.sheets[sheet], &sheetReader{workbook: w, ignoreDollars: ignoreDollars, concealed: hidden, row: row})
	if errors.Is(err, errStop) {
		return nil
	}
	return err
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *sheetReader) start(element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		r.rows++
		r.line = max(r.line+1, intOrZero(attribute(element, "r")))
		r.cells = r.cells[:0]
		r.bytes = 0
		r.cell.column = -1
		if r.rows > excelize.TotalRows {
			return errSheetSize
		}
		if isHidden(element, "ht") {
			r.concealed.Lines[r.line] = true
		}
	case "col":
		if isHidden(element, "width") {
			last := min(intOrZero(attribute(element, "max")), excelize.MaxColumns)
			for number := max(1, intOrZero(attribute(element, "min"))); number <= last; number++ {
				r.hiddenColumns[number-1] = true
			}
		}
	case "c":
		return r.startCell(element)
	case "f":
		r.cell.hasFormula = true
	case "v", "is":
		r.cell.hasValue = true
		r.cell.inInline = element.Name.Local == "is"
	}
	return nil
}

// isHidden reports whether a row or column is marked as hidden, or has a size of zero.
func isHidden(element xml.StartElement, size string) bool {
	hidden := attribute(element, "hidden")
	return hidden == "1" || hidden == "true" || attribute(element, size) == "0"
}

func (r *sheetReader) startCell(element xml.StartElement) error {
	column := r.cell.column + 1
	if reference := attribute(element, "r"); reference != "" {
		number, err := excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789"))
		if err != nil {
			return damagedError(fmt.Errorf("a cell is at %.20q", reference))
		}
		column = number - 1
	}
	if column >= excelize.MaxColumns {
		return errSheetSize
	}
	r.cell = rawCell{column: column, kind: attribute(element, "t")}
	r.value = r.value[:0]
	r.inline = r.inline[:0]
	if style := intOrZero(attribute(element, "s")); style >= 0 && style < len(r.workbook.formats) {
		r.cell.format = r.workbook.formats[style]
	}
	return nil
}

func (r *sheetReader) text(content []byte) {
	if r.cell.inInline {
		r.inline = append(r.inline, content...)
	} else {
		r.value = append(r.value, content...)
	}
}

func (r *sheetReader) end(name string) error {
	if r.bytes+len(r.value)+len(r.inline) > maxLine {
		return fmt.Errorf("line %d: it is over the limit of 1 MiB a line", r.line)
	}
	switch name {
	case "row":
		if !r.row(r.line, r.cells) {
			return errStop
		}
	case "c":
		shown, err := r.shown()
		r.value = r.value[:0]
		r.inline = r.inline[:0]
		if shown == "" || r.cell.column < 0 {
			return err
		}
		for len(r.cells) <= r.cell.column {
			r.cells = append(r.cells, "")
		}
		r.cells[r.cell.column] = shown
		r.bytes += len(shown)
		if r.hiddenColumns[r.cell.column] {
			r.concealed.Columns[r.cell.column] = true
		}
	}
	return nil
}

// shown returns the cell as text that includes both its value and any unit that its format adds.
func (r *sheetReader) shown() (string, error) {
	value := string(r.value)
	if len(r.inline) > 0 && (value == "" || r.cell.kind == "inlineStr") { // a cell with both is what its kind says
		return unescape(string(r.inline)), nil
	}
	if r.cell.hasFormula {
		savedBlank := r.cell.hasValue && r.cell.kind == "str"
		placeholder := value == "0" && r.workbook.uncalculated
		if placeholder || (value == "" && !savedBlank) {
			return Unsaved, nil
		}
	}
	if value == "" {
		return "", nil
	}
	switch r.cell.kind {
	case "s":
		text, err := r.workbook.texts.numbered(value)
		return unescape(text), err
	case "b": // which is not the number 1 or 0
		return strings.ToUpper(strconv.FormatBool(value == "1" || value == "true")), nil
	case "", "n":
		return r.cell.format.show(value, r.workbook.epoch, r.ignoreDollars), nil
	}
	return unescape(value), nil
}

var escapedRune = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape undoes the _x000D_ form in which a workbook holds control characters.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedRune.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has checked the digits
		return string(rune(code))
	})
}
