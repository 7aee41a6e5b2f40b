package report

import (
	"encoding/json"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
)

func TestWhatTheReportCommandPrints(t *testing.T) {
	page := &doc.Document{Headline: "Lead", Emphasis: "figure", Qualifier: "Mind.", Answer: []string{"γ is", "So."}}
	const files = "Beside it are brief.docx, report.docx, report.xlsx, figures/, results.json and run.json; " +
		"and where there are any, the ledger with replicate.R, and the grid."
	check := func(r *study.Result, run Run, answer, remarks []string, notes ...string) {
		t.Helper()
		o := Done(r, page, run, "out")
		tables := o.Document.Tables()
		where := tables[len(tables)-1]
		Equal(t, "the answer", o.Document.Answer, answer)
		Equal(t, "the remarks", o.Remarks, remarks)
		Equal(t, "the title", where.Title, "Report: out/report.html")
		Equal(t, "the notes", where.Notes, append([]string{files}, notes...))
		var listed struct{ Recorded bool }
		content, _ := json.Marshal(o.Value)
		Equal(t, "the error", json.Unmarshal(content, &listed), nil)
		Equal(t, "recorded", listed.Recorded, remarks == nil)
	}
	resultOf := func(takesDefaults bool, g *gamma.Result) *study.Result {
		r := &study.Result{Gamma: g}
		r.Settings.Gamma.Defaults = &takesDefaults
		return r
	}
	inFull := []string{"Lead figure. Mind.", "So."}
	const recorded = `This is run 2; "again" recomputes it.`
	run := Run{ID: 2, Reproduce: "again"}
	check(resultOf(false, nil), Run{}, inFull, []string{notRecorded}, notRecorded)
	check(resultOf(true, &gamma.Result{}), run, inFull, nil, recorded)
	check(resultOf(false, &gamma.Result{}), run, nil, nil, recorded)
	check(resultOf(false, &gamma.Result{Decision: &gamma.Decision{}}), run, inFull, nil, recorded)

	r := resultOf(false, &gamma.Result{})
	r.Grid = &dropoff.Grid{Effects: []dropoff.Effect{{Choice: "model"}}}
	run.Previous = 1
	run.Changes = &records.Diff{}
	check(r, run, []string{prices.ChoiceSentence(r.Grid)}, nil, recorded, "Since run 1: "+changeSentence(records.Diff{}))
}
