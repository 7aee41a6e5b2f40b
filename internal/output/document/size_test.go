package document_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/docx"
	page "example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/xlsx"
	. "example.com/gamma/internal/support/testkit"
)

func TestATableTooLargeForASheetIsLeftOut(t *testing.T) {
	numbers := make([]float64, excelize.TotalRows) // one too many, under the headings
	numbers[len(numbers)-1] = 7
	trades := document.TableOf("trades", "Trades", frame.Of(&numbers, func(x *float64) []frame.Column {
		return []frame.Column{{Name: "price", Number: x}}
	}))
	trades.Sheet = "Trades"
	trades.Listing = true
	row := []document.Cell{document.Count.Of(1)}
	long := document.NewTable("long", "Fits alone, but not under a title", "n")
	long.Rows = slices.Repeat([][]document.Cell{row}, excelize.TotalRows-1)
	wide := document.NewTable("wide", "Wide", slices.Repeat([]string{"n"}, excelize.MaxColumns+1)...)
	wide.Add(slices.Repeat(row, len(wide.Columns))...)
	small := document.NewTable("small", "Small", "Name")
	small.Add(document.Cell{Text: "still here"})
	s := &document.Section{ID: "s", Title: "A section", Sheet: "Others"}
	s.Show(trades, long, small)
	s.Attach(wide)
	d := &document.Document{Title: "Title", Sections: []*document.Section{s}}
	d.Locate(map[string]string{"trades": "futures.csv"})

	var book, html, word bytes.Buffer
	OK(t, xlsx.Write(&book, d))
	opened := Must(excelize.OpenReader(&book))
	Contains(t, fmt.Sprint(Must(opened.GetRows("Trades"))), "left out", "rows: 1,048,576", "futures.csv")
	Contains(t, fmt.Sprint(Must(opened.GetRows("Others"))), "rows: 1,048,575", "columns: 16,385", "results.json", "still here")
	OK(t, page.Write(&html, d))
	Contains(t, html.String(), "of 1,048,576 rows; futures.csv")
	OK(t, docx.Write(&word, d, nil))
	if note := strings.Join(trades.First(400, "the workbook has them all").Brief().Notes, ""); strings.Contains(note, "workbook") {
		t.Errorf("a reader is sent to the workbook: %s", note)
	}
	all := trades.Frame("")
	all.Seek(len(numbers) - 1)
	if all.Len() != len(numbers) || *all.Columns[0].Number != 7 {
		t.Errorf("the table's frame has %d rows, and ends in %v", all.Len(), *all.Columns[0].Number)
	}
}

func TestTheWorkbookHasEveryRowOfALongFrame(t *testing.T) {
	numbers := make([]float64, 2500)
	numbers[len(numbers)-1] = 7
	for _, isListing := range []bool{true, false} {
		trades := document.TableOf("trades", "Trades", frame.Of(&numbers, func(x *float64) []frame.Column {
			return []frame.Column{{Name: "price", Number: x}}
		}))
		trades.Listing = isListing
		s := &document.Section{ID: "s", Title: "A section", Sheet: "Trades"}
		s.Attach(trades)
		var book bytes.Buffer
		OK(t, xlsx.Write(&book, &document.Document{Title: "Title", Sections: []*document.Section{s}}))
		rows := Must(Must(excelize.OpenReader(&book)).GetRows("Trades", excelize.Options{RawCellValue: true}))
		headings := slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "price") })
		if below := rows[headings+1:]; len(below) != len(numbers) || below[len(below)-1][0] != "7" {
			t.Errorf("listing %v: %d rows end in %v", isListing, len(below), below[len(below)-1])
		}
	}
}
