package dataquality

import (
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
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
		"The data checks found nothing suspect.":                                                {},
		"The data checks found 1 suspected fault. No estimate depends on the suspect data.":     {{}},
		"The study has accepted or excluded 1, and no estimate depends on the rest.":            {{}, accepted},
		"The data checks found 1 suspected fault that could affect the results.":                {indirect},
		"None whose effect can be measured moves a headline estimate":                           {slight, indirect},
		"Leaving out the suspect data moves no headline estimate by as much as 0.01.":           {slight, accepted},
		"BBB 2012-06-18 (large fall): without the suspect data, the drop-off's θ would be 0.30": {slight, large},
		"the futures' θ would be 0.27 instead of 0.67.":                                         {large, withEffect(slight, sample.FuturesTheta, 0.67, 0.27)},
	} {
		if got := Opening(&study.Result{Checks: findings}); !strings.Contains(got, want) {
			t.Errorf("got %q, want it to contain %q", got, want)
		}
	}
}

func TestTheOpeningClaimsNothingThatWasNotMeasured(t *testing.T) {
	indirect := sample.Finding{Reaches: true, Routes: []sample.Route{sample.ThroughPlacebo}}
	opening := Opening(&study.Result{Checks: []sample.Finding{indirect}})
	Equal(t, "whether it speaks of an effect", strings.Contains(opening, "0.01"), false)
	Equal(t, "whether it speaks of a bias", strings.Contains(opening, "biases"), false)

	adjusted := finding(datacheck.AdjustedPrices, "AAA", 0.401)
	opening = Opening(&study.Result{Checks: []sample.Finding{adjusted}})
	Equal(t, opening, strings.HasPrefix(opening, "The data may have a fault that biases the estimates (adjusted prices)"), true)
}

func TestIndirectFindingsAreCountedAndNotListed(t *testing.T) {
	split := sample.Finding{Reaches: true, Routes: []sample.Route{sample.ThroughVolatility}}
	split.Check = datacheck.LikelySplit
	split.Code = "SPL"
	s := &doc.Section{}
	Section(s, &study.Result{Checks: []sample.Finding{finding(datacheck.LargeFall, "BBB", 0.401), split, split}})
	text := strings.Join((&doc.Document{Sections: []*doc.Section{s}}).Words(), "\n")
	Contains(t, text, "BBB", "No estimate would move by 0.01.", "Two findings (likely split) can affect only the measures of volatility.")
	Equal(t, "whether the split is listed", strings.Contains(text, "SPL"), false)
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
	Contains(t, gridSentence(r), "CPU (large fall)", "0.21 instead of 1.24")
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
