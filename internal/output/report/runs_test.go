package report

import (
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
)

func TestTheListOfRunsOpensWithTheLatestAnswer(t *testing.T) {
	opening := func(s study.Summary) []string {
		latest := ListedRun{Run: Run{ID: 2, Study: "final"}, Summary: s}
		return Runs([]ListedRun{latest, {Run: Run{ID: 1, Study: "draft"}}}, "default").Document.Answer
	}
	const latest = "The latest is run 2, of the study “final”."
	var s study.Summary
	Equal(t, "with no figures", opening(s), []string{latest})
	s.Theta = &dropoff.Estimate{Value: 0.35}
	Equal(t, "with only θ", opening(s), []string{latest + " Its θ is 0.350."})
	s.Main.Overall = &gamma.Range{Low: 0.25, High: 0.5}
	Equal(t, "with a range", opening(s), []string{latest + " Its main evidence gives a γ of 0.250 to 0.500."})
	s.GammaDecision = new(0.4)
	Equal(t, "with a decision", opening(s), []string{latest + " Its decision is a γ of 0.400."})
	Equal(t, "with no runs", Runs(nil, "default").Document.Answer, nil)
}
