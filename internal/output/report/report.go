package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sections"
)

// addAppendices letters those that have something to say. The glossary and references follow from the rest.
func (run Run) addAppendices(d *doc.Document, r *study.Result) {
	method := &doc.Section{ID: "method", Title: "Method"}
	methodSection(method, r)
	changes := &doc.Section{ID: "changes", Title: "Since the previous run", Sheet: "Changes"}
	run.changeSection(changes)
	terms := &doc.Section{ID: "glossary", Title: "Glossary"}
	works := &doc.Section{ID: "references", Title: "References"}
	inputs := &doc.Section{ID: words.InputsChapter, Title: "Inputs, and how to verify this report", Short: "Inputs", Sheet: "Settings"}
	run.reproduceSection(inputs, r)

	appendices := []*doc.Section{method, changes, terms, works, inputs}
	for _, s := range appendices {
		s.PutToReaders()
	}
	body := d.Sections
	d.Sections = slices.Concat(body, appendices)
	works.Define(usedIn(d, references)...)
	terms.Define(usedIn(d, glossary)...)

	appendices = slices.DeleteFunc(appendices, func(s *doc.Section) bool { return s.Parts == nil })
	for i, s := range appendices {
		s.Title = words.AppendixName(i) + ". " + s.Title
	}
	d.Sections = slices.Concat(body, appendices)
}

// Whole is the report of a study: as much as its evidence supports.
func Whole(r *study.Result, run Run) *doc.Document {
	d := firstPage(r, run)
	d.Calculations = answer.Calculations(r, simulationNotice(r.Simulation))
	d.Sections = writeChapters(r, run.CreatedAt)
	run.addAppendices(d, r)
	return d
}

// simulationSentences say how a simulated market was made, and which of the other data are real.
func simulationSentences(r *study.Result) string {
	sentences := simulationNotice(r.Simulation) + "."
	if r.Simulates(evidence.Dividends) {
		sentences += " Every market value rests on simulated dividends."
	}
	if r.Simulates(evidence.Accounts) {
		sentences += " The company accounts are simulated."
	}
	national := slices.DeleteFunc(slices.Clone(r.Inputs), func(b evidence.Batch) bool {
		return b.Kind != evidence.Tax && b.Kind != evidence.Ownership
	})
	if len(national) > 0 && evidence.Simulation(national) == "" {
		sentences += " The " + nationalFigures(r.Utilisation) + " figures are real."
	}
	return sentences
}

// nationalFigures names the national statistics that a result uses.
func nationalFigures(u sections.Utilisation) string {
	var kinds []string
	if u.Tax != nil {
		kinds = append(kinds, "tax")
	}
	if u.Ownership != nil {
		kinds = append(kinds, "ownership")
	}
	return cmp.Or(words.Listed(kinds), "other")
}

func (run Run) identity() string {
	parts := []string{"Study “" + run.Study + "”"}
	if run.ID != 0 {
		parts = append(parts, fmt.Sprintf("run %d of dataset “%s”", run.ID, run.Dataset))
	}
	parts = append(parts, run.CreatedAt.UTC().Format("2 January 2006, 15:04 UTC"), "Gamma "+run.Version)
	return strings.Join(parts, " · ")
}

// firstPage is a document with the answer, and as yet no sections.
func firstPage(r *study.Result, run Run) *doc.Document {
	d := answer.Page(r, run.CreatedAt)
	own := r.Settings.Report
	d.Title = cmp.Or(own.Title, "The value of imputation credits")
	d.Date = run.CreatedAt.UTC().Format("2 January 2006")
	d.Identity = run.identity()
	d.Author = own.Author
	d.Preface = own.Paragraphs()
	if r.Simulated {
		d.Title = "SIMULATED: " + d.Title
		d.Banner = simulationNotice(evidence.Simulated) // the appendix has the simulation's settings
	}
	return d
}

// Brief is the short report, for a commissioner: the first page of the whole one, and the few tables behind it.
func Brief(r *study.Result, run Run) *doc.Document {
	d := firstPage(r, run)
	answer.MakeBrief(d, r)
	return d
}
