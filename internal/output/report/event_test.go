package report

import (
	"testing"

	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/support/testkit"
)

func TestAnEventSaysWhetherItMovesTheta(t *testing.T) {
	for want, fit := range map[string]*sample.Contribution{
		"Without it, θ would still be 0.414.":            {Theta: 0.4137, ThetaWithout: new(0.4136)},
		"Without it, θ would be 0.300 instead of 0.414.": {Theta: 0.4137, ThetaWithout: new(0.3)},
		"": nil,
	} {
		testkit.Equal(t, "the sentence", effectOnTheta(fit), want)
	}
}
