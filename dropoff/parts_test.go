package dropoff

import (
	"math"
	"testing"

	"example.com/gamma/market"
)

func TestOnlyDividendsOnOneSecurityAreAddedUp(t *testing.T) {
	part := func(cash float64, securityType string) market.Dividend {
		return market.Dividend{Code: "AAA", ExDate: 15_000, Cash: cash, FrankingPct: 100, SecurityType: securityType}
	}
	ordinary := part(0.2, market.Ordinary)
	for _, c := range []struct {
		name         string
		parts        []market.Dividend
		cash         float64
		securityType string
	}{
		{"an ordinary and a special", []market.Dividend{ordinary, part(0.07, market.Ordinary)}, 0.27, market.Ordinary},
		{"a smaller preference dividend", []market.Dividend{ordinary, part(0.05, "preference")}, 0.2, market.Ordinary},
		{"a larger one, listed first", []market.Dividend{part(1.5, "preference"), ordinary}, 0.2, market.Ordinary},
		{"no ordinary shares", []market.Dividend{part(0.1, "note"), part(0.3, "stapled")}, 0.3, "stapled"},
		{"a part with no type", []market.Dividend{ordinary, part(0.07, "unknown")}, 0.27, market.Ordinary},
	} {
		events := eventsOf(market.Data{Dividends: c.parts})
		if len(events) != 1 || math.Abs(events[0].Dividend-c.cash) > 1e-12 || events[0].SecurityType != c.securityType {
			t.Errorf("%s: got %+v", c.name, events)
		}
	}
}
