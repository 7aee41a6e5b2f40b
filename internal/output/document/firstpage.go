package document

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// FindingsHeading stands over the first page's findings.
const FindingsHeading = "What to know"

// Finding is a point on the first page, which a chapter explains.
type Finding struct {
	Claim   string // a sentence, shown in bold
	Detail  string
	Chapter string // the ID of a section. Its name follows the text as a link, if the document has that section.
}

// String is the finding's text, without its link.
func (f Finding) String() string { return strings.TrimSpace(f.Claim + " " + f.Detail) }

// Name is what a link to the section says.
func (s *Section) Name() string { return cmp.Or(s.Short, s.Title) }

// Section returns the section with that ID, or nil.
func (d *Document) Section(id string) *Section {
	for _, s := range d.Sections {
		if id != "" && s.ID == id {
			return s
		}
	}
	return nil
}

// Link returns the section that a finding links to, and what follows the link: a full stop where the link ends
// the finding's sentence, as in "They are listed under Limits." The section is nil if the document lacks it.
func (d *Document) Link(f Finding) (chapter *Section, after string) {
	chapter = d.Section(f.Chapter)
	if text := strings.TrimRight(f.String(), `”’")`); !strings.HasSuffix(text, ".") && !strings.HasSuffix(text, "?") {
		after = "."
	}
	return chapter, after
}

// Byline names the author and the date.
func (d *Document) Byline() string { return joinNonEmpty(d.Author, d.Date) }

// Footer is what stands at the foot of every printed page.
func (d *Document) Footer() string { return joinNonEmpty(d.Stamp(), d.Identity) }

func joinNonEmpty(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), " · ")
}

// HasHeadline reports whether there is a headline that says more than the title.
func (d *Document) HasHeadline() bool { return d.Headline != "" && d.Headline != d.Title }

// HeadlineIsShort reports whether the headline is a figure, to be set in large type, and not a sentence.
func (d *Document) HeadlineIsShort() bool { return utf8.RuneCountInString(d.Headline) <= 24 }

// AnswerParagraphs runs the sentences of a short answer together.
func (d *Document) AnswerParagraphs() []string {
	if len(d.Answer) == 0 || len(d.Answer) > 3 {
		return d.Answer
	}
	return []string{strings.Join(d.Answer, " ")}
}

// HasFirstPage reports whether the opening is full enough to be printed on a page of its own.
func (d *Document) HasFirstPage() bool { return d.Figure != nil && len(d.Sections) > 0 }

// HasContents reports whether the document is long enough for a list of contents.
func (d *Document) HasContents() bool { return !d.Compact && len(d.Sections) > 2 }

// The headings of the author's own text, where it follows the findings.
const (
	ReasonHeading  = "Reasons for the decision"
	PrefaceHeading = "Preface"
)

// SplitReason returns the author's reason as either short or long. A short one stands with the answer. A long one
// follows the findings, so that it cannot push the evidence off the first page.
func (d *Document) SplitReason() (short, long []string) {
	const mostCharacters, lineLength = 480, 60
	length := 0
	for _, paragraph := range d.Reason {
		length += max(lineLength, utf8.RuneCountInString(paragraph))
	}
	if length > mostCharacters {
		return nil, d.Reason
	}
	return d.Reason, nil
}
