package gamma_test

import (
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

func TestMainRangesLeaveOutCrossChecks(t *testing.T) {
	line := func(id string, view gamma.View, theta float64) gamma.Line {
		return gamma.Line{Name: id, Distribution: gamma.FullDistribution(), Theta: gamma.Quantity{ID: id, View: view, Value: theta}}
	}
	r := Must(gamma.Combine([]gamma.Line{
		line("futures", gamma.MarketValue, 0.02),
		line("close", gamma.MarketValue, 0.4),
		line("owners", gamma.Utilisation, 0.6),
	}))
	Equal(t, "with no cross-check", r.Main.Overall, r.Overall)

	r.SetCrossChecks([]string{"futures", "owners"})
	Equal(t, "the roles", [3]gamma.Role{r.Lines[0].Role, r.Lines[1].Role, r.Lines[2].Role},
		[3]gamma.Role{gamma.CrossCheck, gamma.Main, gamma.CrossCheck})
	Equal(t, "the main range", [2]float64{r.Main.Overall.Low, r.Main.Overall.High}, [2]float64{0.4, 0.4})
	Equal(t, "a view with no main line", r.Main.Utilisation, nil)
	Equal(t, "the whole range", [2]float64{r.Overall.Low, r.Overall.High}, [2]float64{0.02, 0.6})

	r.SetCrossChecks([]string{"futures", "close", "owners"})
	Equal(t, "if no line would be main", r.Main.Overall, r.Overall)
	Equal(t, "then each role", r.Lines[0].Role, gamma.Main)
}

func TestFAndThetaAreRoundedBeforeTheyAreMultiplied(t *testing.T) {
	stated := func(v float64) []gamma.Weighting {
		return []gamma.Weighting{{Quantity: gamma.Quantity{Value: v}, Weight: 1}}
	}
	j := gamma.Judgement{Distribution: stated(0.875), Theta: stated(0.66), RoundDistribution: 0.05, RoundTheta: 0.05}
	d := Must(j.Decide())
	Equal(t, "F, θ and γ", [3]float64{*d.Distribution, *d.Theta, d.Gamma}, [3]float64{0.9, 0.65, 0.585})
	Equal(t, "before rounding", [2]float64{*d.UnroundedDistribution, *d.UnroundedTheta}, [2]float64{0.875, 0.66})
	Near(t, "γ before any rounding", d.Unrounded, 0.5775, 1e-15)

	j.Round = 0.05
	d = Must(j.Decide())
	Equal(t, "the product, and γ", [2]float64{d.Product(), d.Gamma}, [2]float64{0.585, 0.6})

	j.Theta = stated(0.95)
	j.RoundTheta = 0.6
	_, err := j.Decide()
	Refused(t, err, "round_theta", "above 1")
	_, err = gamma.Judgement{Gamma: new(0.4), RoundTheta: 0.05}.Decide()
	Refused(t, err, "need distribution and theta")
}
