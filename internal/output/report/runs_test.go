package report

import (
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/run/bridge"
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

func TestAChangeIsGivenInTheHeadlinesRange(t *testing.T) {
	ends := func(prefix string, lowFrom, lowTo float64) []bridge.Move {
		return []bridge.Move{
			{Figure: prefix + "low", From: &lowFrom, To: &lowTo},
			{Figure: prefix + "high", From: new(0.8), To: new(0.8)},
		}
	}
	clause := func(all, main []bridge.Move) string { return rangeClause(bridge.Diff{Moves: append(all, main...)}) }
	const ofAll = "the range of γ over all lines of evidence was 0.200 to 0.800, and is now 0.100 to 0.800"
	Equal(t, "where both move", clause(ends("gamma_", 0.2, 0.1), ends("gamma_main_", 0.3, 0.4)),
		"the main range of γ was 0.300 to 0.800, and is now 0.400 to 0.800")
	Equal(t, "where only a cross-check moves", clause(ends("gamma_", 0.2, 0.1), ends("gamma_main_", 0.3, 0.3)), ofAll)
	Equal(t, "with no main range", clause(ends("gamma_", 0.2, 0.1), nil), ofAll)
	Equal(t, "where neither moves", clause(ends("gamma_", 0.2, 0.2), ends("gamma_main_", 0.3, 0.3)), "")
	gained := []bridge.Move{{Figure: "gamma_low", To: new(0.2)}, {Figure: "gamma_high", To: new(0.8)}}
	Equal(t, "where it is new", clause(gained, nil), "there is now a range of γ, of 0.200 to 0.800")
}
