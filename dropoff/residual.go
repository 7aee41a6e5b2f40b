package dropoff

import (
	"context"
	"math"
	"slices"

	"example.com/gamma/regress"
)

// Residual is one event's place in a fit: ΔP = Fitted + Value, in dollars. A number that it lacks is NaN.
type Residual struct {
	Fitted float64
	Value  float64
	// Weight is ψ(r)/r, where 1 is full weight. FGLS, LAD and an exact fit have none.
	Weight float64
}

// NoResidual is that of an event which a fit does not use.
func NoResidual() Residual {
	return Residual{Fitted: math.NaN(), Value: math.NaN(), Weight: math.NaN()}
}

// Residuals returns each event's residual from the fit that [Fit] gives, in the order of events.
func Residuals(events []Event, spec Spec) ([]Residual, error) {
	positions := make([]int, len(events))
	for i := range positions {
		positions[i] = i
	}
	slices.SortStableFunc(positions, func(a, b int) int { return compareEvents(&events[a], &events[b]) })
	inOrder := make([]Event, len(events))
	for row, i := range positions {
		inOrder[row] = events[i]
	}
	f, err := fit(context.Background(), sampleOf(inOrder), spec, withoutErrors()) // with no bootstrap, there is nothing to cancel
	if err != nil {
		return nil, err
	}
	for _, n := range f.needs() {
		positions = slices.DeleteFunc(positions, func(i int) bool { return !n.has(&events[i]) })
	}

	scaled := f.fit.Residuals()
	weights := f.fit.Weights()
	residuals := slices.Repeat([]Residual{NoResidual()}, len(events))
	for row, i := range positions {
		r := &residuals[i]
		r.Value = scaled[row] * f.scale(&events[i])
		r.Fitted = f.drop(&events[i]) - r.Value
		if weights != nil && f.Estimator != regress.FGLS {
			r.Weight = weights[row]
		}
	}
	return residuals, nil
}
