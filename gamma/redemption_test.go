package gamma_test

import (
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

func TestAMarketValueIsAboveRedemptionOnlyWhereItsIntervalIs(t *testing.T) {
	rate := gamma.Quantity{ID: "redemption-balance", Value: 0.412, Redemption: true, Measure: "balance"}
	for name, c := range map[string]struct {
		theta gamma.Quantity
		want  warning.Code
	}{
		"within its error":       {gamma.Quantity{Value: 0.414, Low: new(0.228), High: new(0.599)}, ""},
		"an interval that meets": {gamma.Quantity{Value: 0.5, Low: new(0.412), High: new(0.6)}, ""},
		"beyond its error":       {gamma.Quantity{Value: 0.722, Low: new(0.565), High: new(0.878)}, warning.AboveRedemption},
		"equal, with no error":   {gamma.Quantity{Value: 0.412}, ""},
		"above, with no error":   {gamma.Quantity{Value: 0.5}, warning.AboveRedemptionUntested},
		"unbounded":              {gamma.Quantity{Value: 0.9, Unbounded: true}, warning.UnboundedInterval},
	} {
		c.theta.View = gamma.MarketValue
		line := Must(gamma.Combine([]gamma.Line{{Theta: c.theta, Distribution: gamma.FullDistribution()}}, rate)).Lines[0]
		var got warning.Code
		for _, w := range line.WarningDetails {
			got += w.Code
		}
		if got != c.want {
			t.Errorf("%s: %q", name, got)
		}
	}
}
