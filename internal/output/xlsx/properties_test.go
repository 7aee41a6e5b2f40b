package xlsx_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/xlsx"
	. "example.com/gamma/internal/support/testkit"
)

func threeSheets(t *testing.T) []byte {
	cell := document.Cell{Text: "x"}
	rows := [][]document.Cell{{cell}, nil, {cell, cell, cell}, {cell, cell}}
	d := &document.Document{
		Title:  "γ <2027>",
		Author: "Smith & Co",
		Calculations: []document.Calculation{
			{Name: "Model", Widths: []float64{10, 20, 30}, Rows: rows},
			{Name: "Empty"},
		},
	}
	var out bytes.Buffer
	OK(t, xlsx.Write(&out, d))
	return out.Bytes()
}

func member(content []byte, name string) string {
	return string(Must(fs.ReadFile(Must(zip.NewReader(bytes.NewReader(content), int64(len(content)))), name)))
}

func TestThePropertiesAreTheDocumentsOwn(t *testing.T) {
	content := threeSheets(t)
	properties := member(content, "docProps/core.xml") + member(content, "docProps/app.xml")
	Contains(t, properties, ">Smith &amp; Co</dc:creator>", ">γ &lt;2027&gt;</dc:title>")
	for _, library := range []string{"xuri", "2006-", "Excelize"} {
		if strings.Contains(properties, library) {
			t.Errorf("%q is in %s", library, properties)
		}
	}
}

func TestASheetGivesItsRangeAndItsColumnsInOrder(t *testing.T) {
	sheet := member(threeSheets(t), "xl/worksheets/sheet2.xml")
	Contains(t, sheet, `<dimension ref="A1:C4"`)
	var columns string
	for _, m := range regexp.MustCompile(`<col min="(\d+)" max="\d+" width="(\d+)"`).FindAllStringSubmatch(sheet, -1) {
		columns += m[1] + ":" + m[2] + " "
	}
	Contains(t, columns, "1:10 2:20 3:30")
}

func TestOneDocumentGivesTheSameBytes(t *testing.T) {
	first := threeSheets(t)
	for range 10 {
		if !bytes.Equal(first, threeSheets(t)) {
			t.Fatal("two workbooks of one document differ")
		}
	}
}
