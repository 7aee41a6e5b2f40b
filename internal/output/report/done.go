package report

import (
	"path/filepath"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/study"
	"example.com/gamma/warning"
)

// Done is what "estimate report" prints.
func Done(r *study.Result, whole *doc.Document, run Run, folder string) Output {
	t := answer.SummaryTable(r.Summary)
	details := answer.Cautions(r)
	warnings := warning.Sentences(details, warning.Warning.String)
	closing := doc.NewTable("notes", "Warnings")
	closing.Notes = warnings
	where := doc.NewTable("notes", "Report: "+filepath.Join(folder, "report.html"))
	where.Note("Beside it are brief.docx, report.docx, report.xlsx, figures/, results.json and " +
		"run.json; and where there are any, the ledger with replicate.R, and the grid.")
	if run.ID != 0 {
		where.Note("This is run %d; \"%s\" recomputes it.", run.ID, run.Reproduce)
	} else {
		where.Note("%s", notRecorded)
	}
	if run.Changes != nil {
		where.Note("Since run %d: %s", run.Previous, changeSentence(*run.Changes))
	}
	run.Changes = nil // run.json has them
	o := newOutput(struct {
		ListedRun
		Folder   string            `json:"folder"`
		Warnings []string          `json:"warnings"`
		Recorded bool              `json:"recorded"`
		Details  []warning.Warning `json:"warning_details,omitempty"`
	}{
		ListedRun: ListedRun{Run: run, Summary: r.Summary},
		Folder:    folder,
		Warnings:  append([]string{}, warnings...),
		Recorded:  run.ID != 0,
		Details:   details,
	}, r.Simulation, t, closing, where)
	o.Warnings = warning.AsSentences(details)
	if r.Gamma == nil || r.LacksDistribution() || len(answer.Parties(r)) > 0 {
		o.say(whole.Headline + " " + whole.Emphasis + ". " + whole.Qualifier)
		o.say(whole.Answer[1:]...)
	} else if sentence := prices.ChoiceSentence(r.Grid); sentence != "" {
		o.say(sentence)
	}
	if run.ID == 0 {
		o.Remarks = []string{notRecorded}
	}
	o.Document.Sections[0].Attach(whole.Tables()...) // for --table
	return o
}

const notRecorded = "This run is not recorded, since no database was used; a bundle (--bundle FILE) is its record."
