package report

import (
	"fmt"
	"strings"
	"testing"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/sample"
	. "example.com/gamma/internal/support/testkit"
)

func pageWithParties(parties int) *doc.Document {
	page := &doc.Document{
		Headline:   "The decision is a γ of 0.40",
		Answer:     []string{"F is 0.80 and θ is 0.50."},
		Reason:     []string{"Our reason."},
		Summary:    doc.NewTable("summary", "", "Party", "γ"),
		Findings:   []doc.Finding{{Claim: "The data are old.", Detail: "They end in 2015."}},
		MoreLimits: doc.Finding{Detail: "Two more limits are listed under", Chapter: "limits"},
		Sections:   []*doc.Section{{ID: "limits", Title: "Limits"}},
	}
	for i := range parties {
		page.Summary.Add(doc.Text(fmt.Sprint("Party ", i)), doc.Ratio.Of(0.4))
	}
	return page
}

func TestTheReportCommandPrintsTheFirstPageAndWhereTheFilesAre(t *testing.T) {
	run := Run{ID: 2, Reproduce: "again", Previous: 1, Changes: &bridge.Diff{}}
	o := Done(&study.Result{}, pageWithParties(1), run, "out")
	Contains(t, o.Text(TextOptions{Render: at100}),
		"The decision is a γ of 0.40\nF is 0.80 and θ is 0.50.\nOur reason.\n",
		"Party 0  0.400",
		"- The data are old. They end in 2015.",
		"Two more limits are listed under “Limits” in the report.",
		"Report: out/report.html",
		`This is run 2; "again" recomputes it.`,
		"Since run 1: ",
	)
	Equal(t, "the remarks of a recorded run", o.Remarks, nil)
	Equal(t, "the remarks of another", Done(&study.Result{}, pageWithParties(1), Run{}, "out").Remarks, []string{notRecorded})
}

func TestALongFirstPageIsAbridgedToOneScreen(t *testing.T) {
	page := pageWithParties(50)
	page.Reason = strings.Split(strings.Repeat(strings.Repeat("A reason. ", 200)+"\n", 9)+"The end.", "\n")
	o := Done(&study.Result{}, page, Run{}, "out")
	got := o.Text(TextOptions{Render: at100})
	if lines := strings.Count(got, "\n"); lines > 30 {
		t.Errorf("there are %d lines:\n%s", lines, got)
	}
	Contains(t, got, "…", "of 50 rows; --table answer shows them all", "The data are old.")
	Contains(t, o.Text(TextOptions{Full: true, Render: at100}), "The end.", "Party 49")
	Equal(t, "the page's own rows", len(page.Summary.Rows), 50)
}

func TestTheReportCommandNamesSuspectedFaultsThatAreNotAccepted(t *testing.T) {
	finding := func(check datacheck.Kind, code string, isAccepted bool) sample.Finding {
		found := datacheck.Finding{Check: check, Code: code, Message: "the price halved"}
		return sample.Finding{Finding: found, Reaches: true, Accepted: isAccepted}
	}
	printed := func(findings ...sample.Finding) string {
		text := Done(&study.Result{Checks: findings}, pageWithParties(1), Run{}, "out").Text(TextOptions{Render: at100})
		return strings.Join(strings.Fields(text), " ")
	}
	accepted := finding("large_fall", "AAA", true)
	Equal(t, "an accepted fault is named", strings.Contains(printed(accepted), "suspect"), false)
	undated := finding("not_daily", "", false)
	Contains(t, printed(undated), "suspect one fault: the price halved (check not_daily).")
	got := printed(
		accepted,
		finding("likely_split", "BBB", false),
		finding("likely_split", "CCC", false),
		finding("large_fall", "DDD", false),
	)
	Contains(t, got, "suspect 3 faults", "For example, for BBB, the price halved (check likely_split).")
}
