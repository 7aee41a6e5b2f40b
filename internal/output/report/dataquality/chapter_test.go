package dataquality

import (
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func withEffect(f sample.Finding, figure sample.Figure, with, without float64) sample.Finding {
	f.OtherEffects = append(f.OtherEffects, sample.Effect{Figure: figure, With: &with, Without: &without})
	return f
}

func TestTheOpeningFollowsTheFindings(t *testing.T) {
	slight := finding(datacheck.LargeFall, "AAA", 0.401)
	large := finding(datacheck.LargeFall, "BBB", 0.3)
	large.Date = market.NewDate(2012, 6, 18)
	accepted := large
	accepted.Accepted = true
	indirect := sample.Finding{Reaches: true, Routes: []sample.Route{sample.ThroughPlacebo}}
	for want, findings := range map[string][]sample.Finding{
		"The data checks found nothing suspect.":                                                        {},
		"The data checks found 1 suspected fault. No estimate depends on the data in doubt.":            {{}},
		"The study has accepted or excluded 1, and no estimate depends on the rest.":                    {{}, accepted},
		"1 suspected fault in the data can affect the results.":                                         {indirect},
		"moves no headline estimate by as much as 0.01.":                                                {slight, accepted},
		"BBB on 2012-06-18: without the data in doubt, the drop-off's θ would be 0.30 instead of 0.40.": {slight, large},
		"the futures' θ would be 0.27 instead of 0.67.":                                                 {large, withEffect(slight, sample.FuturesTheta, 0.67, 0.27)},
	} {
		if got := Opening(&study.Result{Checks: findings}); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want it to end %q", got, want)
		}
	}
}

func TestTheOpeningSaysWhetherTheDecisionMoves(t *testing.T) {
	large := finding(datacheck.LargeFall, "BBB", 0.3)
	r := &study.Result{Gamma: &gamma.Result{Decision: &gamma.Decision{}}, Checks: []sample.Finding{large}}
	Contains(t, Opening(r), "No finding moves the decision's γ")
	r.Checks[0] = withEffect(large, sample.DecisionGamma, 0.32, 0.24)
	Contains(t, Opening(r), "the decision's γ would be 0.24 instead of 0.32")
}

func TestAFaultThatMovesOnlyTheGridIsNotCalledHarmless(t *testing.T) {
	slight := finding(datacheck.LargeFall, "CPU", 0.401)
	r := &study.Result{Grid: &dropoff.Grid{}, Checks: []sample.Finding{withEffect(slight, sample.GridTheta, 1.24, 0.21)}}
	Contains(t, gridSentence(r), "large fall of CPU", "0.21 instead of 1.24")
	serious, _ := Warnings(r)
	Equal(t, "the serious warnings", len(serious), 1)
	r.Checks[0] = withEffect(slight, sample.GridTheta, 0.41, 0.40)
	Equal(t, "where the grid hardly moves", gridSentence(r), "")
}

func TestARunOfTheFuturesAloneQuotesOnlyTheirTheta(t *testing.T) {
	f := withEffect(finding(datacheck.RepeatedListing, "AAA", 0.1), sample.FuturesTheta, 0.8, 0.5)
	serious, _ := Warnings(&study.Result{Futures: &sections.FuturesResult{}, Checks: []sample.Finding{f}})
	Contains(t, serious[0].String(), "the futures' θ would be 0.500 instead of 0.800")
	Equal(t, "whether it quotes the drop-off", strings.Contains(serious[0].String(), "drop-off"), false)
}
