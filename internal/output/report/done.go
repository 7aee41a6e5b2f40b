package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/warning"
)

const notRecorded = "This run is not recorded in a database, so keep its bundle (--bundle FILE)."

// Done is what "estimate report" prints: the first page of the whole report, and where the files are.
func Done(r *study.Result, whole *doc.Document, run Run, folder string) Output {
	var ofModels []warning.Warning
	for _, model := range r.Valuations {
		ofModels = append(ofModels, model.NamedWarnings()...)
	}
	alwaysLogged := slices.Concat(ofModels, unexpectedEffects(r))
	details := warning.Distinct(slices.Concat(answer.Cautions(r), alwaysLogged))
	warnings := warning.Sentences(details, warning.Warning.String)
	listed := ListedRun{Run: run, Summary: r.Summary}
	listed.Changes = nil // run.json has them
	o := newOutput(struct {
		ListedRun
		Folder   string            `json:"folder"`
		Warnings []string          `json:"warnings"`
		Recorded bool              `json:"recorded"`
		Details  []warning.Warning `json:"warning_details,omitempty"`
	}{
		ListedRun: listed,
		Folder:    folder,
		Warnings:  append([]string{}, warnings...),
		Recorded:  run.ID != 0,
		Details:   details,
	}, r.Simulation)
	summary := answer.SummaryTable(r.Summary)
	o.Rows = summary.Frame(r.Simulation)
	o.Warnings = warning.AsSentences(details)
	o.AlwaysLogged = alwaysLogged // the first page has no room for them
	if run.ID == 0 {
		o.Remarks = []string{notRecorded}
	}

	// The document has everything, for --full and --table.
	var unabridged abridgement
	o.say(unabridged.opening(whole)...)
	o.show(unabridged.table(whole), unabridged.findings(whole), summary, &doc.Table{Title: "Warnings", Notes: warnings})
	o.Document.Sections[0].Parts = append(o.Document.Sections[0].Parts, TableParts(r, whole)...)
	o.show(unabridged.files(run, folder))

	for _, a := range abridgements {
		screen := &doc.Section{}
		findings := a.findings(whole)
		if open := r.OpenFindings(); len(open) > 0 {
			findings.Note("%s", a.suspectedFaults(open))
		}
		screen.Show(a.table(whole), findings, a.files(run, folder))
		o.text.summaries = append(o.text.summaries,
			&doc.Document{Banner: o.Document.Banner, Answer: a.opening(whole), Sections: []*doc.Section{screen}})
	}
	return o
}

// unexpectedEffects returns the warnings that a setting did less, or more, than its author would expect.
func unexpectedEffects(r *study.Result) (found []warning.Warning) {
	var all []warning.Warning
	if r.Sample != nil {
		all = append(all, r.Sample.WarningDetails...)
	}
	if r.Utilisation.Accounts != nil {
		all = append(all, r.Utilisation.Accounts.WarningDetails...)
	}
	for _, w := range warning.Distinct(all) {
		switch w.Code {
		case warning.UnmatchedTrait, warning.UnmatchedExclusion, warning.UnmatchedAccountExclusion,
			warning.AccountsFollowTaxWindow:
			found = append(found, w)
		}
	}
	return found
}

// suspectedFaults counts the findings and describes the first. It names that check as a study would, to accept it.
func (a abridgement) suspectedFaults(open []sample.Finding) string {
	first := open[0]
	description := clipped(first.Message, a.paragraphLength)
	if place := placeOf(first); place != "" {
		description = place + ", " + description
	}
	if len(open) == 1 {
		return fmt.Sprintf("The data checks suspect one fault: %s (check %s).", description, first.Check)
	}
	return fmt.Sprintf("The data checks suspect %s, which \"ingest check\" lists. For example, %s (check %s).",
		words.Counted(len(open), "fault"), description, first.Check)
}

// placeOf says where in the data a finding is, as in "for GCL on 2012-06-18".
func placeOf(f sample.Finding) string {
	var parts []string
	if f.Code != "" {
		parts = append(parts, "for "+f.Code)
	}
	if f.Date != 0 && !f.Check.IsOfAccounts() { // a finding on accounts names its own year
		parts = append(parts, "on "+f.Date.String())
	}
	return strings.Join(parts, " ")
}

// files says where the report is, how to recompute it, and what has changed since the previous run.
func (a abridgement) files(run Run, folder string) *doc.Table {
	t := doc.NewTable("notes", "Report: "+filepath.Join(folder, "report.html"))
	if !a.omitsHints {
		t.Note("Beside it are brief.docx, report.docx, report.xlsx, the figures and the data.")
	}
	if run.ID != 0 {
		t.Note("This is run %d; \"%s\" recomputes it.", run.ID, run.Reproduce)
	} else {
		t.Note("%s", notRecorded)
	}
	if run.Changes != nil {
		t.Note("Since run %d: %s", run.Previous, clipped(changeSentence(*run.Changes), a.paragraphLength))
	}
	if a.omitsHints {
		return t
	}
	return t.Note("--full prints every warning and table, and --table NAME prints one table.")
}
