package report

import (
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/study/sections"
	. "example.com/gamma/internal/support/testkit"
)

func TestAnOpeningClaimsAValueOnlyWhereTheFitSupportsOne(t *testing.T) {
	estimate := func(v float64) *dropoff.Estimate {
		return &dropoff.Estimate{Value: v, Low: new(v - 0.1), High: new(v + 0.1)}
	}
	many := dropoff.Identification{EffectiveFirms: 50}
	for want, fit := range map[string]futures.Result{
		"value a dollar of franking credit at θ = 0.41 (95% interval 0.31 to 0.51).": {
			Converged: true, Theta: estimate(0.414), Identification: many,
		},
		"outside 0 to 1":                        {Converged: true, Theta: estimate(1.2), Identification: many},
		"not significantly different from zero": {Converged: true, Theta: estimate(-0.05), Identification: many},
		"too few firms":                         {Converged: true, Theta: estimate(0.4), Identification: dropoff.Identification{EffectiveFirms: 2}},
		"did not converge":                      {Theta: estimate(0.4), Identification: many},
		"value a fully franked dollar of dividend at 1.05.": {Converged: true, Package: estimate(1.05)},
		"give no θ.": {Converged: true},
	} {
		Contains(t, futuresOpening(&sections.FuturesResult{Shares: &fit})[0], want)
		var d sections.Dropoff
		d.Converged = fit.Converged
		d.Theta = fit.Theta
		d.Package = fit.Package
		d.Identification = fit.Identification
		Contains(t, dropoffOpening(&d), want)
	}
}

func TestTheInfluenceOpeningSkipsAFirmWhoseFitFailed(t *testing.T) {
	got := influenceOpening(&dropoff.InfluenceResult{
		Theta:    0.4,
		Removals: []dropoff.Removal{{Theta: 0.45}, {Theta: 0.5}},
		Firms:    []dropoff.FirmRemoval{{Code: "AAA"}, {Code: "BBB", Theta: new(0.3)}},
	})
	Equal(t, "the opening", got, "With every event, θ is 0.40. Without the 2 most influential events, it is 0.50. "+
		"Without BBB, the firm that moves it most, it is 0.30.")
}
