package xlsx_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/xlsx"
	. "example.com/gamma/internal/support/testkit"
)

func TestARowIsTallEnoughForItsWrappedText(t *testing.T) {
	long := document.Text(strings.Repeat("word ", 12))
	sheet := document.Calculation{Name: "Sheet", Widths: []float64{21, 12}, Rows: [][]document.Cell{
		{{Text: "Firm", Role: document.Heading}, {Text: "Opening balance, if given", Role: document.Heading}},
		{long, document.Whole(1)},
		{document.Text("Short"), long}, // which runs on over the empty cells beside it
	}}
	var file bytes.Buffer
	OK(t, xlsx.Write(&file, &document.Document{Calculations: []document.Calculation{sheet}}))
	book := Must(excelize.OpenReader(&file))
	for row, want := range map[int]float64{1: 45, 2: 45, 3: 15} {
		Equal(t, "the height", Must(book.GetRowHeight("Sheet", row)), want)
	}
}
