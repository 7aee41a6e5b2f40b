package worth

import (
	"testing"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
)

func TestARoundedGammasThetaIsNotItsOwn(t *testing.T) {
	d := gamma.Decision{Distribution: new(0.8), Theta: new(0.52), Unrounded: 0.416, Gamma: 0.416}
	words := func() string { return thetaOf(valuation.DecisionPoint(d)) }
	Equal(t, "unrounded", words(), "its θ of 0.520")
	d.Gamma = 0.4
	Equal(t, "rounded", words(), "a θ of 0.500, which is the rounded γ over its F of 0.800")
	d.Retained = 0.2
	Equal(t, "with retained credits", words(),
		"a θ of 0.450, which is the rounded γ, less its retained credits, over its F of 0.800")
}
