package answer

import (
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
)

// MakeBrief turns a first page into the short report: that page, the submissions, and what would change the answer.
func MakeBrief(d *doc.Document, r *study.Result) {
	d.Compact = true
	if d.MoreLimits.Detail != "" {
		d.MoreLimits = doc.Finding{Detail: strings.TrimSuffix(d.MoreLimits.Detail, "under") + "in the full report."}
	}
	if r.Gamma == nil {
		return
	}
	submissions := &doc.Section{ID: words.SubmissionsChapter, Title: "Submissions"}
	for i := range r.Gamma.Positions {
		addSubmission(submissions, r, i)
	}
	changes := &doc.Section{ID: "sensitivity", Title: "What would change the answer"}
	if table := sensitivityTable(r); len(table.Rows) > 0 {
		table.Title = ""
		changes.Show(table)
	}
	for _, s := range []*doc.Section{submissions, changes} {
		if s.Parts != nil {
			s.PutToReaders()
			d.Sections = append(d.Sections, s)
		}
	}
}
