package answer

import (
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study/sections"
	. "example.com/gamma/internal/support/testkit"
)

func TestDifferencesBetweenFirmsAreAFindingOnlyBeyondChance(t *testing.T) {
	compared := func(approach sections.Approach, theta, p, effectiveFirms float64) sections.ComparedFit {
		fit := sections.ComparedFit{Approach: approach}
		fit.Theta = &dropoff.Estimate{Value: theta}
		fit.Identification.EffectiveFirms = effectiveFirms
		if approach != sections.AsEstimated {
			fit.Difference = &dropoff.Estimate{Value: theta - 0.2}
			fit.P = &p
		}
		return fit
	}
	cases := []struct {
		name string
		fit  sections.ComparedFit
		want []string
	}{
		{name: "lower", fit: compared(sections.WithTraits, 0.05, 0.001, 50), want: []string{"Allowing for them lowers its θ to 0.05."}},
		{name: "higher", fit: compared(sections.WithinFirms, 0.6, 0.001, 50), want: []string{"Allowing for them raises its θ to 0.60."}},
		{name: "significant alone, but not among two tests", fit: compared(sections.WithTraits, 0.05, 0.04, 50)},
		{name: "too few firms", fit: compared(sections.WithTraits, 0.05, 0.001, 3)},
		{name: "not about firms", fit: compared(sections.OneDayBefore, 0.05, 0.001, 50)},
	}
	for _, c := range cases {
		r := onFirms(50, resultOf(pays(0.2)))
		r.Compared = []sections.ComparedFit{compared(sections.AsEstimated, 0.2, 0, 50), compared(sections.FiveDaysBefore, 0.3, 0.5, 50), c.fit}
		var got []string
		for _, f := range firmDifferences(r) {
			got = append(got, f.Detail)
		}
		Equal(t, c.name, got, c.want)
	}
}

func TestOnlyTheDataThatAreSimulatedAreSaidToBe(t *testing.T) {
	for kind, want := range map[evidence.Kind]string{
		evidence.Dividends: "The market data",
		evidence.Accounts:  "The company accounts",
		evidence.Index:     "Some of the data",
	} {
		r := resultOf(pays(0.4))
		r.Inputs = []evidence.Batch{{Kind: evidence.Dividends}, {Kind: kind, Simulation: evidence.Simulated}}
		Equal(t, string(kind), simulatedData(r), want)
	}
}
