package report

import (
	"regexp"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/prose"
)

// textChoices say what a command prints as text by default. They affect no other format.
type textChoices struct {
	mainTables []string // names; if nil, every table that is not folded is a main table
	hidesProse bool     // paragraphs are printed only in full
	// summaries are printed in place of the document: the first that fits in mostSummaryLines, or else the last.
	summaries []*doc.Document
}

const (
	mostSummaryLines = 30 // about one screen
	mostListedRows   = 12 // of a listing of data, among other tables
)

// withMainTables makes text show only the tables of those names, and name the others.
func (o Output) withMainTables(names ...string) Output {
	o.text.mainTables = append([]string{}, names...)
	return o
}

// hideParagraphs makes text leave out a chapter's paragraphs, unless it is full.
func (o Output) hideParagraphs() Output {
	o.text.hidesProse = true
	return o
}

// WithTable adds a table to those that text shows, as when a flag has asked for it.
func (o Output) WithTable(name string) Output {
	if o.text.mainTables == nil {
		return o
	}
	return o.withMainTables(append(slices.Clone(o.text.mainTables), name)...)
}

// TextOptions say how much of an output to print as text.
type TextOptions struct {
	Full bool // every table and paragraph
	// Render lays a document out as lines of text.
	Render func(*doc.Document) string
}

// Text returns what the command prints: its answer and its main tables, followed by the names of the others.
func (o Output) Text(options TextOptions) string {
	if options.Full || o.text.summaries == nil {
		return withTermsExplained(o.selected(options), options.Render)
	}
	var text string
	for _, summary := range o.text.summaries {
		text = options.Render(summary)
		if strings.Count(text, "\n") <= mostSummaryLines {
			break
		}
	}
	return text
}

// selected returns the document with only the tables that are asked for. A warning is never hidden with its table.
func (o Output) selected(options TextOptions) *doc.Document {
	page := &doc.Section{}
	names := o.TableNames() // of the tables that have rows, in order
	var others []string
	var hidden []*doc.Table
	for _, s := range o.Document.Sections {
		for _, p := range s.Parts {
			if p.Tables == nil && (options.Full || !o.text.hidesProse) {
				page.Parts = append(page.Parts, p)
			}
			for _, t := range p.Tables {
				name := ""
				if len(t.Rows) > 0 {
					name = names[0]
					names = names[1:]
				}
				if o.text.shows(t, p.Depth, options) {
					page.Show(asShown(t, name, p.Depth, options))
					continue
				}
				if name != "" {
					others = append(others, name)
				}
				if p.Depth != doc.Data {
					hidden = append(hidden, t)
				}
			}
		}
	}
	page.Show(o.warningsOf(hidden, page))
	if others != nil {
		page.Say("Other tables (--table NAME shows one, and --full all): %s.", listOfTables(others))
	}
	return &doc.Document{Banner: o.Document.Banner, Answer: o.Document.Answer, Sections: []*doc.Section{page}}
}

// listOfTables joins the names of tables. A long run of one name, as "blocks", "blocks-2" and so on, is given by its ends.
func listOfTables(names []string) string {
	stem := func(name string) string { return tableNumber.ReplaceAllString(name, "") }
	var stems []string
	sameStem := map[string][]string{}
	for _, name := range names {
		if sameStem[stem(name)] == nil {
			stems = append(stems, stem(name))
		}
		sameStem[stem(name)] = append(sameStem[stem(name)], name)
	}
	var list []string
	for _, s := range stems {
		if run := sameStem[s]; len(run) > 2 {
			list = append(list, run[0]+" to "+run[len(run)-1])
		} else {
			list = append(list, run...)
		}
	}
	return strings.Join(list, ", ")
}

var tableNumber = regexp.MustCompile(`-\d+$`)

func (c textChoices) shows(t *doc.Table, depth doc.Depth, options TextOptions) bool {
	switch {
	case options.Full:
		return true
	case depth == doc.Data:
		return false
	case len(t.Rows) == 0: // it has only notes, and so no name
		return true
	case c.mainTables == nil:
		return depth == doc.Shown
	}
	return slices.Contains(c.mainTables, t.Name)
}

// asShown gives a table its name and every row, if the text is full. A long listing of data gives its first rows.
func asShown(t *doc.Table, name string, depth doc.Depth, options TextOptions) *doc.Table {
	if !options.Full || name == "" {
		return t
	}
	var shown *doc.Table
	if depth == doc.Data {
		shown = t.First(mostListedRows, "--table "+name+" shows them all")
	} else {
		shown = t.Whole()
	}
	shown.Title = strings.TrimSpace(t.Title + " (--table " + name + ")")
	return shown
}

// warningsOf lists the warnings among the notes of hidden tables, but for those that the page gives anyway.
func (o Output) warningsOf(hidden []*doc.Table, page *doc.Section) *doc.Table {
	var hiddenNotes, warnings []string
	for _, t := range hidden {
		hiddenNotes = append(hiddenNotes, t.Notes...)
	}
	for _, note := range hiddenNotes {
		if text, isWarning := strings.CutPrefix(note, "Warning: "); isWarning {
			warnings = append(warnings, text)
		}
	}
	for _, w := range o.Warnings {
		if mentions(hiddenNotes, w.String()) {
			warnings = append(warnings, w.String())
		}
	}
	said := (&doc.Document{Answer: o.Document.Answer, Sections: []*doc.Section{page}}).Words()
	list := doc.NewTable("warnings", "Warnings from the other tables")
	for _, text := range warnings {
		if !mentions(said, text) && !mentions(list.Notes, text) {
			list.Note("%s", prose.Sentence(text))
		}
	}
	return list
}

// mentions reports whether any of the texts contains the message, whatever its capitals and full stop.
func mentions(texts []string, message string) bool {
	message = strings.ToLower(strings.TrimSuffix(message, "."))
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(strings.ToLower(text), message) })
}
