package document_test

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/document"
	page "example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/xlsx"
	. "example.com/gamma/internal/support/testkit"
)

func withFirstPage() *document.Document {
	summary := document.NewTable("summary", "The decision", "", "F", "γ", "Revenue").Note("Five years, nominal.")
	summary.AddStrong(document.Text("Decision"), document.Short.Of(0.83), document.Short.Of(0.55), document.Millions.Of(4932.1e6))
	summary.Add(document.Text("Consumers"), document.Blank(), document.Short.Of(0.585), document.MillionsChange.Of(110e6))
	row := chart.ForestRow{Label: "Ownership", Value: 0.55, Low: math.NaN(), High: math.NaN()}
	plot := chart.Forest{Title: "The evidence", Groups: []chart.ForestGroup{{Rows: []chart.ForestRow{row}}}}
	limits := &document.Section{ID: "limits", Title: "Limits of the evidence", Short: "Limits", Sheet: "Limits"}
	limits.List(document.Finding{Claim: "Futures are thin.", Detail: strings.Repeat("Few are traded. ", 20)})
	return &document.Document{
		Title:    "Draft decision",
		Author:   "Staff",
		Date:     "1 July 2026",
		Headline: "γ = 0.55",
		Answer:   []string{"It is F times θ."},
		Reason:   []string{"Ownership measures it best."},
		Preface:  []string{"A word from the author."},
		Summary:  summary,
		Figure:   &document.Figure{Chart: plot.Chart(), Caption: "Bars are intervals."},
		Findings: []document.Finding{
			{Claim: "Prices give less.", Detail: "They have no weight.", Chapter: "absent"},
			{Claim: "The data are old.", Chapter: "limits"},
		},
		MoreLimits: document.Finding{Detail: "Other limits are listed under", Chapter: "limits"},
		Sections:   []*document.Section{limits, {ID: "a", Title: "Method"}, {ID: "b", Title: "Sources"}},
	}
}

func workbookOf(t *testing.T, d *document.Document) *excelize.File {
	var content bytes.Buffer
	OK(t, xlsx.Write(&content, d))
	return Must(excelize.OpenReader(&content))
}

// readable returns the text of the page, the Word file and the workbook's first sheet.
func readable(t *testing.T, d *document.Document) map[string]string {
	var markup strings.Builder
	OK(t, page.Write(&markup, d))
	_, body, _ := strings.Cut(markup.String(), "<header")
	return map[string]string{
		"the page":      html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(body, "")),
		"the Word file": words(t, wordParts(t, d)["word/document.xml"]),
		"the workbook":  fmt.Sprint(Must(workbookOf(t, d).GetRows("Summary"))),
	}
}

func inOrder(t *testing.T, format, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		_, rest, found := strings.Cut(text, part)
		if !found {
			t.Fatalf("in %s, %q is missing or out of order", format, part)
		}
		text = rest
	}
}

func TestEveryFormatOpensOnTheFirstPage(t *testing.T) {
	for format, text := range readable(t, withFirstPage()) {
		inOrder(t, format, text, "Draft decision", "Staff · 1 July 2026", "γ = 0.55", "It is F times θ.", "Ownership measures it best.",
			"0.83", "0.585", "Five years, nominal.", "What to know", "Prices give less. They have no weight.",
			"The data are old.", "Limits", "Other limits are listed under", "Limits", "A word from the author.")
		Contains(t, text, "The evidence", "Bars are intervals.")
	}
}

func TestALongReasonFollowsTheFindings(t *testing.T) {
	d := withFirstPage()
	d.Reason = []string{strings.Repeat("Ownership measures it best. ", 200) + "That is all."}
	for format, text := range readable(t, d) {
		inOrder(t, format, text, "What to know", document.ReasonHeading, "That is all.")
		Equal(t, "the sentences in "+format, strings.Count(text, "measures"), 200)
	}
}

func TestWordAsksToUpdateFieldsOnlyForAListOfContents(t *testing.T) {
	for _, compact := range []bool{false, true} {
		d := withFirstPage()
		d.Compact = compact
		parts := wordParts(t, d)
		Equal(t, "it has contents", strings.Contains(parts["word/document.xml"], " TOC "), !compact)
		Equal(t, "it asks", strings.Contains(parts["word/settings.xml"], "updateFields"), !compact)
	}
}

func TestTheWorkbookOpensOnItsSummaryAndWrapsLongText(t *testing.T) {
	d := withFirstPage()
	d.Calculations = []document.Calculation{{Name: "Decision", Opens: true}}
	book := workbookOf(t, d)
	Equal(t, "the active sheet", book.GetSheetName(book.GetActiveSheetIndex()), "Summary")
	Equal(t, "its pictures", len(Must(book.GetPictureCells("Summary"))), 1)
	Contains(t, fmt.Sprint(Must(book.GetRows("Summary", excelize.Options{RawCellValue: true}))), "4932100000")

	Contains(t, Must(book.GetCellValue("Limits", "A2")), "Futures are thin.")
	style := Must(book.GetStyle(Must(book.GetCellStyle("Limits", "A2"))))
	if height := Must(book.GetRowHeight("Limits", 2)); !style.Alignment.WrapText || height < 45 || len(Must(book.GetMergeCells("Limits"))) != 1 {
		t.Errorf("a long paragraph has the alignment %+v and a height of %g", style.Alignment, height)
	}
}

func TestSheetNamesAreMadeValidAndDistinct(t *testing.T) {
	long := strings.Repeat("Network ", 5)
	wanted := []string{"summary", "Decision", "A/B: [east]?", "A B east", "'Quoted'", long + "1", long + "2", "History", "***", strings.Repeat("😀", 20)}
	s := &document.Section{}
	for _, name := range wanted {
		table := document.NewTable("t", name).Note("A note.")
		table.Sheet = name
		s.Show(table)
	}
	book := workbookOf(t, &document.Document{Sections: []*document.Section{s}, Calculations: []document.Calculation{{Name: "Decision"}}})
	Equal(t, "the sheets", book.GetSheetList(), []string{
		"Summary", "summary 2", "Decision 2", "A B east", "A B east 2", "Quoted", "Network Network Network Network",
		"Network Network Network Netwo 2", "History 2", "Tables", strings.Repeat("😀", 15), "Decision",
	})
	for i, name := range wanted {
		Equal(t, "the table on its sheet", Must(book.GetCellValue(book.GetSheetName(i+1), "A1")), name)
	}
}
