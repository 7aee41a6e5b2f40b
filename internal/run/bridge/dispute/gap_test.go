package dispute

import (
	"slices"
	"testing"

	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
)

type weights = map[string]notation.Rate

func deciding(f notation.Rate, theta weights, figures Figures) Side {
	s := settings.Default()
	s.Decision = &settings.Judgement{Distribution: notation.Weights{Number: &f}, Theta: notation.Weights{ByID: theta}}
	return Side{Settings: s, Figures: figures}
}

// wantShares checks every share in γ, both ways.
func wantShares(t *testing.T, a, b Side, want map[Factor]float64) *Gap {
	t.Helper()
	causes := Causes{Factors: []Factor{Data}}
	there := Share(a, b, causes)
	back := Share(b, a, causes)
	Equal(t, "the number of steps", len(there.Steps), len(want))
	sum := 0.0
	for i, s := range there.Steps {
		Near(t, string(s.Factor), s.Shares[0], want[s.Factor], 1e-14)
		Near(t, string(s.Factor)+" in reverse", back.Steps[i].Shares[0], -want[s.Factor], 1e-14)
		sum += s.Shares[0]
	}
	Near(t, "the sum", sum, there.To.Gamma-there.From.Gamma, 1e-14)
	return there
}

func TestThreeFactorsHaveTheirSharesByHand(t *testing.T) {
	// θ is 0.3 and 0.5 with the first weights, before and after the data change, and 0.6 and 0.7 with the second.
	a := deciding(0.7, weights{"x": 1}, Figures{"x": 0.3, "y": 0.9})
	b := deciding(0.9, weights{"x": 2, "y": 2}, Figures{"x": 0.5, "y": 0.9})
	want := map[Factor]float64{
		Distribution: 0.2 * (0.3/3 + 0.5/6 + 0.6/6 + 0.7/3),
		Weights:      0.7*0.3/3 + 0.9*0.3/6 + 0.7*0.2/6 + 0.9*0.2/3,
		Data:         0.7*0.2/3 + 0.9*0.2/6 + 0.7*0.1/6 + 0.9*0.1/3,
	}
	wantShares(t, a, b, want)

	a.Settings.Decision.Round = 0.05 // 0.21 to 0.2
	b.Settings.Decision.Round = 0.05 // 0.63 to 0.65
	want[Rounding] = 0.03
	wantShares(t, a, b, want)
}

func TestAFigureOfOneSideIsHeld(t *testing.T) {
	a := deciding(0.8, weights{"x": 1}, Figures{"x": 0.3})
	b := deciding(0.8, weights{"y": 1}, Figures{"y": 0.5})
	b.Settings.Decision.Retained = 0.25
	g := wantShares(t, a, b, map[Factor]float64{Distribution: 0, Weights: 0.16, Retained: 0.05, Data: 0})
	Equal(t, "those held", g.Held, []string{"x", "y"})
}

func TestABareGammaIsOneChoice(t *testing.T) {
	a := Side{Settings: settings.Default(), Figures: Figures{"x": 0.3}}
	a.Settings.Decision = &settings.Judgement{Gamma: new(notation.Rate(0.25))}
	b := deciding(0.8, weights{"x": 1}, Figures{"x": 0.5})
	wantShares(t, a, b, map[Factor]float64{Stated: (-0.01 + 0.15) / 2, Data: 0.16 / 2})
}

func TestWeightsOnLinesAreADecision(t *testing.T) {
	figures := Figures{"x": 0.3, "y": 0.8, "f": 0.9, "g": 0.6}
	a := Side{Settings: settings.Default(), Figures: figures}
	b := deciding(0.85, weights{"y": 1}, figures)
	Equal(t, "no decision on either side", Share(a, a, Causes{}) == nil, true)
	Equal(t, "a decision on one side", len(Share(a, b, Causes{}).Steps), 0)
	a.Settings.Gamma.Lines = []settings.LineSettings{
		{Theta: "x", Distribution: "f", Weight: 1},
		{Theta: "y", Distribution: "g", Weight: 1},
	} // F = 0.75 and γ = 0.375, so θ = 0.5
	wantShares(t, a, b, map[Factor]float64{Distribution: 0.1 * 0.65, Weights: 0.3 * 0.8, Data: 0})
}

func TestSettingsAndDataThatDoNotMixAreOneStep(t *testing.T) {
	a := deciding(0.8, weights{"x": 1}, Figures{"x": 0.3})
	b := deciding(0.8, weights{"x": 1}, Figures{"x": 0.5})
	g := Share(a, b, Causes{Factors: []Factor{Settings, Data}, Mixed: func([]Factor) Figures { return nil }})
	i := slices.IndexFunc(g.Steps, Step.Moves)
	Equal(t, "the step", g.Steps[i].Factor, Evidence)
	Near(t, "its share", g.Steps[i].Shares[0], 0.16, 1e-14)
}
