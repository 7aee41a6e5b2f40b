// Package document models a report independently of any file format: sections of paragraphs, tables and figures,
// with typed cells. Every format renders a Document, and knows nothing of studies.
package document

import (
	"fmt"
	"strings"

	"example.com/gamma/internal/output/chart"
)

// Document is a report, or what one command prints.
type Document struct {
	Title    string
	Identity string // of the run that it reports, for the footer
	Date     string // as people write it: 24 December 2026
	Author   string // or ""
	// Compact is for a short document: it has no contents, and no section starts a page.
	Compact bool
	// Banner is a warning that must be on everything made from the document.
	Banner string

	Headline   string
	Preface    []string // paragraphs, before the answer
	Answer     []string
	Reason     []string  // the author's own words, after the answer
	Summary    *Table    // the answer as numbers
	Figure     *Figure   // the answer as a picture
	Findings   []Finding // under [FindingsHeading], most important first
	MoreLimits Finding   // the first page's last line, in small type

	Sections     []*Section
	Calculations []Calculation
}

// Section is a heading with its parts in order.
type Section struct {
	ID, Title string
	Short     string // its name in the navigation and in links; with none, it is reached through the contents
	Sheet     string // a short name, for the workbook's sheet that holds its tables
	Parts     []Part
	Gap       string // what is missing, and what would add it
}

// Depth is how prominently a part is shown.
type Depth int

// The depths.
const (
	Shown  Depth = iota
	Folded       // collapsed under a summary; in print, left to the workbook
	Data         // too long or wide to read: only in the workbook and in data files
)

// Part is one piece of a section. Only one of its fields of content is set.
type Part struct {
	Paragraph  string
	Subheading string
	Quotation  []string // paragraphs of a user's own text
	Findings   []Finding
	Figures    []Figure
	Tables     []*Table
	Entries    []Entry
	Explorer   *Explorer
	Weigher    *Weigher
	Depth      Depth
	Summary    string // of folded tables
}

// Figure is a chart with its caption.
type Figure struct {
	*chart.Chart
	Caption string
}

// Table returns what the figure draws. x and y are in the data's own units: fractions and dollars.
func (f Figure) Table() *Table {
	t := NewTable("figure", f.Title, "Series", "Mark", "Label", "x", "y")
	for _, d := range f.Data {
		t.Add(Cell{Text: f.Names[d.Series]}, Cell{Text: d.Mark}, Cell{Text: d.Label}, Exact.Of(d.X), Exact.Of(d.Y))
	}
	return t
}

// Explorer is a table for a reader to work with, in the HTML page. Other formats leave it out.
type Explorer struct {
	*Table
	// Slider is set where the reader picks one row, by its first column, starting at row Start.
	// Otherwise they search and sort the rows, whose first column is a share's code, and the title is in the navigation.
	Slider bool
	Start  int
	Stops  []Stop
}

// Stop is a row of a slider that has a name, such as a party's, and a button that moves the slider to it.
type Stop struct {
	Name string `json:"name"`
	Row  int    `json:"row"`
}

// Explore adds an explorer.
func (s *Section) Explore(e Explorer) { s.Parts = append(s.Parts, Part{Explorer: &e}) }

// Say adds a paragraph.
func (s *Section) Say(format string, args ...any) {
	s.Parts = append(s.Parts, Part{Paragraph: fmt.Sprintf(format, args...)})
}

// Subheading adds a heading within the section.
func (s *Section) Subheading(text string) { s.Parts = append(s.Parts, Part{Subheading: text}) }

// Quote adds paragraphs of a user's own text, if there are any.
func (s *Section) Quote(paragraphs ...string) {
	if len(paragraphs) > 0 {
		s.Parts = append(s.Parts, Part{Quotation: paragraphs})
	}
}

// List adds a list of findings, if there are any.
func (s *Section) List(findings ...Finding) {
	if len(findings) > 0 {
		s.Parts = append(s.Parts, Part{Findings: findings})
	}
}

// Draw adds figures.
func (s *Section) Draw(figures ...Figure) {
	if len(figures) > 0 {
		s.Parts = append(s.Parts, Part{Figures: figures})
	}
}

// Show adds tables. Like Fold and Attach, it leaves out an empty one.
func (s *Section) Show(tables ...*Table) { s.addTables(Part{Depth: Shown}, tables) }

// Fold adds tables of detail under a summary.
func (s *Section) Fold(summary string, tables ...*Table) {
	s.addTables(Part{Depth: Folded, Summary: summary}, tables)
}

// Attach adds tables of data.
func (s *Section) Attach(tables ...*Table) { s.addTables(Part{Depth: Data}, tables) }

func (s *Section) addTables(p Part, tables []*Table) {
	for _, t := range tables {
		if !t.Empty() {
			p.Tables = append(p.Tables, t)
		}
	}
	if p.Tables != nil {
		s.Parts = append(s.Parts, p)
	}
}

// PutToReaders rewords the section's tables for a report's readers. Tables of data keep their
// identifiers, which programs read.
func (s *Section) PutToReaders() {
	for _, p := range s.Parts {
		for i, t := range p.Tables {
			if p.Depth != Data {
				p.Tables[i] = t.ForReaders()
			}
		}
	}
}

// Tables returns every table of the sections, in order.
func (d *Document) Tables() (tables []*Table) {
	for _, s := range d.Sections {
		for _, p := range s.Parts {
			tables = append(tables, p.Tables...)
		}
	}
	return tables
}

// Figures returns every figure, in the order of reading.
func (d *Document) Figures() (figures []Figure) {
	if d.Figure != nil {
		figures = append(figures, *d.Figure)
	}
	for _, s := range d.Sections {
		for _, p := range s.Parts {
			figures = append(figures, p.Figures...)
		}
	}
	return figures
}

// Calculation is a grid of cells whose formulas name other cells, as in B7. A format that cannot
// calculate leaves it out, so its results must also appear in a table.
type Calculation struct {
	Name   string
	Opens  bool      // its tab follows the summary's
	Widths []float64 // in characters
	Rows   [][]Cell
	// HeadingRows is how many rows stay in view at the top. The first always does.
	HeadingRows int
}

// Stamp returns the first words of the banner, where there is room for no more.
func (d *Document) Stamp() string {
	end := strings.IndexAny(d.Banner+":", ":(")
	return strings.TrimSpace(d.Banner[:end])
}
