// Package report turns results into documents: what is said, and in what order. It knows no file format.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/warning"
)

// Output is what one command prints, ready for any format.
type Output struct {
	Document *doc.Document
	// Rows is the command's main table, for CSV and for export.
	Rows frame.Frame
	// Value is the result itself, for JSON.
	Value any
	// Warnings are logged when the format is CSV, which has no place for them.
	Warnings []warning.Warning
	// AlwaysLogged are those of the Warnings that are logged in every format.
	AlwaysLogged []warning.Warning
	// Remarks are notes that are not warnings. They too are logged when the format is CSV.
	Remarks []string
	// Caveats say which figures were taken from a record without being recomputed. JSON lists them, and they are logged.
	Caveats []warning.Warning

	simulation string
	text       textChoices
}

// newOutput takes its rows from the first table.
func newOutput[T any](value T, simulation string, tables ...*doc.Table) Output {
	d := &doc.Document{Banner: simulationNotice(simulation), Sections: []*doc.Section{{}}}
	o := Output{Document: d, Value: value, simulation: simulation}
	o.show(tables...)
	if len(tables) > 0 {
		o.Rows = tables[0].Frame(simulation)
	}
	return o
}

func (o Output) show(tables ...*doc.Table) { o.Document.Sections[0].Show(tables...) }

func (o Output) say(lines ...string) { o.Document.Answer = append(o.Document.Answer, lines...) }

func simulationNotice(mark string) string {
	if mark == "" {
		return ""
	}
	if mark == evidence.Simulated {
		return "SIMULATED MARKET: some or all of the data are made up"
	}
	return "SIMULATED MARKET (" + mark + "): some or all of the data are made up"
}

// page gives the output a title, for when it is written as a file.
func (o Output) page(title, identity string) Output {
	o.Document.Title = title
	o.Document.Headline = title
	o.Document.Identity = identity
	return o
}

// named returns the tables that have rows. Where several share a name, the later ones are numbered.
func (o Output) named() (tables []*doc.Table) {
	seen := map[string]int{}
	for _, t := range o.Document.Tables() {
		if len(t.Rows) == 0 {
			continue
		}
		own := *t
		seen[t.Name]++
		if seen[t.Name] > 1 {
			own.Name = fmt.Sprint(t.Name, "-", seen[t.Name])
		}
		tables = append(tables, &own)
	}
	return tables
}

// TableNames returns the names that [Output.Only] takes.
func (o Output) TableNames() (names []string) {
	for _, t := range o.named() {
		names = append(names, t.Name)
	}
	return names
}

// Only returns the output with one table, in full, and its warnings.
func (o Output) Only(name string) (Output, error) {
	i := slices.Index(o.TableNames(), name)
	if i < 0 {
		return o, fmt.Errorf("there is no table %q; this command has: %s",
			name, cmp.Or(strings.Join(o.TableNames(), ", "), "none"))
	}
	t := o.named()[i].Whole()
	simulation := o.simulation
	if t.Listing { // it has that column already
		simulation = ""
	}
	only := newOutput(o.Value, o.simulation, t, doc.NewTable("warnings", "Warnings").Warn(o.Warnings...))
	only.Rows = t.Frame(simulation)
	only.Warnings = o.Warnings
	only.Remarks = t.Notes
	only = only.Unconfirmed(o.Caveats...)
	return only, nil
}

// Unconfirmed says, in every format, that some figures were taken from a record without being recomputed.
func (o Output) Unconfirmed(caveats ...warning.Warning) Output {
	for _, caveat := range caveats {
		o.say(prose.Sentence(caveat.String()))
	}
	o.Caveats = caveats
	return o
}

// ForReaders returns the document worded for readers of a file, with no advice on commands.
func (o Output) ForReaders() *doc.Document {
	page := *o.Document
	page.Answer = slices.Clone(page.Answer[:len(page.Answer)-len(o.Caveats)])
	page.Answer = append(page.Answer, warning.Sentences(o.Caveats, warning.Warning.ForReader)...)
	if page.Calculations != nil { // a valuation keeps its notes, which say where its tables came from
		return &page
	}
	own := *page.Sections[0]
	own.Parts = slices.Clone(own.Parts)
	for i := range own.Parts {
		own.Parts[i].Tables = slices.Clone(own.Parts[i].Tables)
	}
	own.PutToReaders()
	page.Sections = []*doc.Section{&own}
	return &page
}
