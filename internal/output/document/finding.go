package document

import (
	"cmp"
	"strings"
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
