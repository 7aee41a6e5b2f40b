package simulate

import (
	"math"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func TestAFitFindsTheValuesThatAMarketWasMadeWith(t *testing.T) {
	s := Settings{A: 0.7, Theta: 0.9, Firms: 400, Years: 5, Seed: 3}
	events := dropoff.Kept(dropoff.NewPanel(Market(s)).Ledger(dropoff.DefaultRules()).Events)
	fit := Must(dropoff.Fit(t.Context(), events, dropoff.DefaultSpec(), dropoff.Inference{Covariance: regress.Firm}))
	for truth, e := range map[float64]*dropoff.Estimate{s.A: fit.A, s.Theta: fit.Theta} {
		if math.Abs(e.Value-truth) > 3**e.SE || *e.SE > 0.1 {
			t.Errorf("%g was estimated as %g, with an error of %g", truth, e.Value, *e.SE)
		}
	}
}

func TestOnlyTheSeedChangesAMarket(t *testing.T) {
	s := Settings{A: 0.9, Theta: 0.4, Firms: 3, Years: 1, Seed: 1}
	first := Market(s)
	Equal(t, "the same seed", Market(s), first)
	s.Seed = 2
	Equal(t, "another", Market(s).Dividends[0] == first.Dividends[0], false)
}
