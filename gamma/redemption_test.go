package gamma_test

import (
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

func TestAMarketValueIsAboveRedemptionOnlyWhereItsIntervalIs(t *testing.T) {
	rate := gamma.Quantity{ID: "redemption-balance", Value: 0.412, Redemption: true, Measure: "balance"}
	const above = "the market value is above the redemption rate 0.412 (balance measure), which should bound it"
	for name, c := range map[string]struct {
		theta gamma.Quantity
		want  string
	}{
		"within its error":       {gamma.Quantity{Value: 0.414, Low: new(0.228), High: new(0.599)}, ""},
		"an interval that meets": {gamma.Quantity{Value: 0.5, Low: new(0.412), High: new(0.6)}, ""},
		"beyond its error":       {gamma.Quantity{Value: 0.722, Low: new(0.565), High: new(0.878)}, above + ", and so is the whole of its interval"},
		"equal, with no error":   {gamma.Quantity{Value: 0.412}, ""},
		"above, with no error":   {gamma.Quantity{Value: 0.5}, above + "; it has no interval by which to judge that"},
		"unbounded":              {gamma.Quantity{Value: 0.9, Unbounded: true}, "its interval is unbounded"},
	} {
		c.theta.View = gamma.MarketValue
		line := Must(gamma.Combine([]gamma.Line{{Theta: c.theta, Distribution: gamma.FullDistribution()}}, rate)).Lines[0]
		got := ""
		for _, w := range line.WarningDetails {
			got += w.ForReader()
		}
		if got != c.want {
			t.Errorf("%s: %q", name, got)
		}
	}
}
