package dropoff_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func bisquare(u float64) float64 {
	v := max(0, 1-u*u/(regress.Efficiency95*regress.Efficiency95))
	return v * v
}

func TestResidualsFollowFromTheCoefficientsInAnyOrder(t *testing.T) {
	_, events := simulated(40, 3, 1)
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
	const unused = 7
	events[unused].MarketReturn = math.NaN()

	weights := map[regress.Estimator]func(u float64) float64{
		regress.OLS:   func(float64) float64 { return 1 },
		regress.Huber: func(u float64) float64 { return min(1, 1.345/math.Abs(u)) },
		regress.MM:    bisquare,
		regress.FGLS:  nil,
		regress.LAD:   nil,
	}
	for estimator, weight := range weights {
		spec := specFor(estimator)
		spec.Constant = dropoff.DollarConstant
		fit := Must(dropoff.Fit(t.Context(), events, spec, fewest))
		for i, r := range Must(dropoff.Residuals(events, spec)) {
			if i == unused {
				Equal(t, "an unused event has none", math.IsNaN(r.Fitted) && math.IsNaN(r.Value) && math.IsNaN(r.Weight), true)
				continue
			}
			e := events[i]
			fitted := fit.A.Value*e.Dividend + fit.Theta.Value*e.Credit + fit.Intercept.Value
			Near(t, "fitted", r.Fitted, fitted, 1e-12)
			Near(t, "residual", r.Value, e.Drop()-fitted, 1e-12)
			if weight == nil {
				Equal(t, string(estimator)+" has no weight", math.IsNaN(r.Weight), true)
				continue
			}
			Near(t, "weight", r.Weight, weight(r.Value/(e.CumPrice*e.Volatility)/fit.Scale), 1e-10)
		}
	}
}
