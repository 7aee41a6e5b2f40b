package sample

import (
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
)

// Figure names an estimate that a fault can move.
type Figure string

// The figures.
const (
	DropoffTheta         Figure = "dropoff_theta" // of the main specification
	FuturesTheta         Figure = "futures_theta" // of futures on shares
	AccountsDistribution Figure = "accounts_distribution"
	DecisionGamma        Figure = "decision_gamma" // before any rounding
	GridTheta            Figure = "grid_theta"     // of the least-squares specification in the grid that moves most
)

// Words names the figure within a sentence.
func (f Figure) Words() string {
	return map[Figure]string{
		DropoffTheta:         "the drop-off's θ",
		FuturesTheta:         "the futures' θ",
		AccountsDistribution: "F from company accounts",
		DecisionGamma:        "the decision's γ",
		GridTheta:            "θ in the most affected specification",
	}[f]
}

// Effect is one figure with and without the data that a fault affects: its dividends, its trades, or its firm's accounts.
type Effect struct {
	Figure  Figure        `json:"figure"`
	With    *float64      `json:"with"`
	Without *float64      `json:"without"`                 // nil where the rest of the data give no estimate
	Spec    *dropoff.Spec `json:"specification,omitempty"` // of a [GridTheta]
}

// Shift is how far the figure moves. It is infinite where there is no estimate on one side, and zero for no effect.
func (e Effect) Shift() float64 {
	switch {
	case e.Figure == "":
		return 0
	case e.With == nil || e.Without == nil:
		return math.Inf(1)
	}
	return math.Abs(*e.Without - *e.With)
}

// Largest returns the effect that moves its figure most, of those on the given figures if any are given.
// It is the zero Effect if there is none.
func Largest(effects []Effect, on ...Figure) (largest Effect) {
	for _, e := range effects {
		isWanted := len(on) == 0 || slices.Contains(on, e.Figure)
		if isWanted && (largest.Figure == "" || e.Shift() > largest.Shift()) {
			largest = e
		}
	}
	return largest
}

// Effects returns what leaving out the finding's data does to each figure that it affects.
func (f Finding) Effects() []Effect {
	if f.Events == 0 {
		return f.OtherEffects
	}
	return append([]Effect{{Figure: DropoffTheta, With: f.Theta, Without: f.ThetaWithout}}, f.OtherEffects...)
}

// Shift is the largest move in any of those figures.
func (f Finding) Shift() float64 { return Largest(f.Effects()).Shift() }

// isMeasurable reports whether the finding affects data that can be left out of a fit.
func (f *Finding) isMeasurable() bool {
	return f.Events > 0 || f.trades != nil || slices.Contains(f.Routes, ThroughGrid)
}

// Sensitivity is how a decision's unrounded γ moves with each estimate that it gives weight to. γ is linear in each
// θ at a fixed F, and in F at a fixed θ, so a fault in either moves it by exactly these slopes.
type Sensitivity struct {
	Gamma    float64
	Dropoffs []DropoffSlope
	Futures  map[futures.Underlying]float64
	Accounts float64
}

// DropoffSlope is ∂γ/∂θ for one θ from drop-offs.
type DropoffSlope struct {
	Spec    dropoff.Spec
	IsRatio bool // the estimate is θ/a
	Slope   float64
}

// slopedEffect is an effect on an estimate, with the slope of γ in that estimate.
type slopedEffect struct {
	Effect
	slope float64
}

// effectOnGamma returns what some effects do to the decision, or nothing if it gives them no weight.
func (d *Sensitivity) effectOnGamma(parts ...slopedEffect) []Effect {
	parts = slices.DeleteFunc(parts, func(p slopedEffect) bool { return p.Figure == "" || p.slope == 0 })
	if len(parts) == 0 {
		return nil
	}
	effect := Effect{Figure: DecisionGamma, With: new(d.Gamma), Without: new(d.Gamma)}
	for _, p := range parts {
		if p.With == nil || p.Without == nil {
			effect.Without = nil
			break
		}
		*effect.Without += p.slope * (*p.Without - *p.With)
	}
	return []Effect{effect}
}

// WeighAccounts returns findings in the accounts with their effects on the decision's γ added. d may be nil.
func (d *Sensitivity) WeighAccounts(findings []Finding) []Finding {
	if d == nil {
		return findings
	}
	withGamma := func(effects []Effect) []Effect {
		onF := slopedEffect{Effect: Largest(effects, AccountsDistribution), slope: d.Accounts}
		return slices.Concat(effects, d.effectOnGamma(onF))
	}
	findings = slices.Clone(findings)
	for i, f := range findings {
		findings[i].OtherEffects = withGamma(f.OtherEffects)
		if f.Together != nil {
			together := *f.Together
			together.OtherEffects = withGamma(together.OtherEffects)
			findings[i].Together = &together
		}
	}
	return findings
}
