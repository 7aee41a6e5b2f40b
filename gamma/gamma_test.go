package gamma_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

func Example() {
	f := gamma.Quantity{ID: "F", Value: 0.7}
	r, err := gamma.Combine([]gamma.Line{
		{Name: "drop-off", Distribution: f, Theta: gamma.Quantity{Value: 0.4, View: gamma.MarketValue}},
		{Name: "ownership", Distribution: f, Theta: gamma.Quantity{Value: 0.6, View: gamma.Utilisation}},
	})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.2f (%s) to %.2f (%s); point estimate %v\n", r.Overall.Low, r.Overall.LowLine, r.Overall.High, r.Overall.HighLine, r.Weighted)
	// Output: 0.28 (drop-off) to 0.42 (ownership); point estimate <nil>
}

func TestHandleyTable1(t *testing.T) {
	Near(t, "Beggs and Skeels 2001-04", gamma.ImpliedTheta(0.80, 1.05, 0.3), 0.58, 0.005)
	Near(t, "SFG 2001-06", gamma.ImpliedTheta(0.89, 1.03, 0.3), 0.33, 0.005)
	Near(t, "SFG 1998-2006", gamma.ImpliedTheta(0.85, 0.97, 0.3), 0.28, 0.005)
}

func TestErrorsAndWeightsCarryThrough(t *testing.T) {
	f := gamma.Quantity{Value: 0.7, SE: new(0.05), Low: new(0.6), High: new(0.8)}
	theta := gamma.Quantity{Value: 0.4, SE: new(0.1), Low: new(0.2), High: new(0.6), View: gamma.MarketValue}
	r := Must(gamma.Combine([]gamma.Line{
		{Name: "retained", Distribution: f, Theta: theta, Retained: 0.1, Weight: 3},
		{Name: "full", Distribution: gamma.FullDistribution(), Theta: theta, Weight: 1},
	}))
	Near(t, "γ with retained credits", r.Lines[0].Gamma, 0.31, 1e-12)
	Near(t, "its error", *r.Lines[0].SE, math.Hypot(0.07, 0.015), 1e-12)
	Near(t, "its low", *r.Lines[0].Low, 0.16, 1e-12)
	Near(t, "outer high", *r.Overall.OuterHigh, 0.6, 1e-12)
	Near(t, "weighted", r.Weighted.Gamma, 0.3325, 1e-12)
	if r.Utilisation != nil {
		t.Error("a view with no line has a range")
	}
}

func TestInconsistentPairsAreWarnedOfAndNothingIsClipped(t *testing.T) {
	f := gamma.Quantity{Value: 0.7, Scope: gamma.AllEquity, Measure: "balance", From: 100, To: 200}
	redemption := gamma.Quantity{ID: "redemption", Value: 0.5, View: gamma.Utilisation, Measure: "balance", Redemption: true}
	for want, theta := range map[string]gamma.Quantity{
		"":                          {Value: 0.4, View: gamma.MarketValue, From: 200, To: 300},
		"on the dividend measure":   {Value: 0.5, View: gamma.Utilisation, Measure: "dividend"},
		"θ is for listed equity":    {Value: 0.4, View: gamma.MarketValue, Scope: gamma.Listed},
		"do not overlap":            {Value: 0.4, View: gamma.MarketValue, From: 201, To: 300},
		"above the redemption rate": {Value: 0.6, View: gamma.MarketValue},
		"γ is -0.140":               {Value: -0.2, View: gamma.MarketValue},
	} {
		line := Must(gamma.Combine([]gamma.Line{{Distribution: f, Theta: theta}}, redemption)).Lines[0]
		Near(t, "γ", line.Gamma, 0.7*theta.Value, 1e-12)
		if got := strings.Join(line.Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("warnings %q, want %q", got, want)
		}
	}
}
