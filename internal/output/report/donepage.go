package report

import (
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
)

// abridgement says how much of the first page a terminal shows. A limit of zero is no limit.
type abridgement struct {
	paragraphLength int // in characters
	paragraphs      int // of the answer, and of the reason
	labelLength     int // of a cell of the small table, in characters
	rows            int // of the small table
	isClaimsOnly    bool
	omitsHints      bool // about the other files and flags
}

// abridgements are tried in turn, until the page fits on a screen.
var abridgements = []abridgement{
	{},
	{omitsHints: true},
	{paragraphLength: 300, paragraphs: 3, labelLength: 40, rows: 8},
	{paragraphLength: 300, paragraphs: 2, labelLength: 40, rows: 8},
	{paragraphLength: 220, paragraphs: 2, labelLength: 28, rows: 5, isClaimsOnly: true},
	{paragraphLength: 140, paragraphs: 1, labelLength: 18, rows: 3, isClaimsOnly: true},
	{paragraphLength: 75, paragraphs: 1, labelLength: 18, rows: 3, isClaimsOnly: true, omitsHints: true},
}

// opening returns the first page's headline, answer and reason.
func (a abridgement) opening(page *doc.Document) []string {
	answer := page.Answer
	if a.paragraphs == 1 && len(answer) > 1 {
		answer = answer[1:] // F and θ matter more than the definition of γ, which comes first
	}
	return slices.Concat([]string{page.Headline}, a.prose(answer), a.prose(page.Reason))
}

// prose returns the start of some paragraphs, with a mark where any text is left out.
func (a abridgement) prose(paragraphs []string) (shown []string) {
	for i, paragraph := range paragraphs {
		if i+1 == a.paragraphs && i+1 < len(paragraphs) {
			return append(shown, clipped(paragraph+" …", a.paragraphLength))
		}
		shown = append(shown, clipped(paragraph, a.paragraphLength))
	}
	return shown
}

// table returns the first page's small table, under the name "answer".
func (a abridgement) table(page *doc.Document) *doc.Table {
	if page.Summary.Empty() {
		return nil
	}
	t := page.Summary.ForReaders() // a copy
	t.Name = "answer"
	for _, row := range t.Rows {
		for i := range row {
			row[i].Text = clipped(row[i].Text, a.labelLength)
		}
	}
	for i, note := range t.Notes {
		t.Notes[i] = clipped(note, a.paragraphLength)
	}
	if a.rows > 0 {
		return t.First(a.rows, "--table answer shows them all")
	}
	return t
}

// findings returns the first page's findings, as a list.
func (a abridgement) findings(page *doc.Document) *doc.Table {
	t := doc.NewTable("notes", doc.FindingsHeading)
	for _, f := range page.Findings {
		text := f.String()
		if a.isClaimsOnly && f.Claim != "" {
			text = f.Claim
		}
		t.Note("- %s", clipped(text, a.paragraphLength))
	}
	if chapter, after := page.Link(page.MoreLimits); chapter != nil && after != "" {
		t.Note("%s “%s” in the report.", page.MoreLimits, chapter.Name())
	} else if chapter != nil {
		t.Note("%s See “%s” in the report.", page.MoreLimits, chapter.Name())
	}
	return t
}

// clipped cuts text to a length in characters, at the end of a word if it can, and marks the cut.
func clipped(text string, length int) string {
	if length == 0 {
		return text
	}
	characters := []rune(strings.Join(strings.Fields(text), " "))
	if len(characters) <= length {
		return string(characters)
	}
	start := string(characters[:length-1])
	if space := strings.LastIndex(start, " "); space > len(start)/2 {
		start = start[:space]
	}
	return start + "…"
}
