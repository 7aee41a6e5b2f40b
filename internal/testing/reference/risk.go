package reference

import (
	"fmt"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

// Coefficients are those of one regression in risk.json, with their errors clustered by firm.
type Coefficients struct {
	Coef   []float64
	FirmSE []float64 `json:"firm_se"`
}

// Check compares the first coefficients, and any errors, with the estimates.
func (c Coefficients) Check(t testing.TB, what string, estimates ...*dropoff.Estimate) {
	t.Helper()
	for j, e := range estimates {
		testkit.Near(t, fmt.Sprint(what, ": coefficient ", j), e.Value, c.Coef[j], 1e-6)
		if c.FirmSE != nil {
			testkit.Near(t, fmt.Sprint(what, ": error ", j), *e.SE, c.FirmSE[j], 1e-6)
		}
	}
}

// ByEstimator is one regression as R fits it by OLS and by MM.
type ByEstimator struct {
	Events  int
	OLS, MM Coefficients
}

// Of returns the coefficients of OLS or MM.
func (b ByEstimator) Of(e regress.Estimator) Coefficients {
	if e == regress.OLS {
		return b.OLS
	}
	return b.MM
}

// RiskFits are R's fits of one design with the risk constant.
type RiskFits struct {
	Free   ByEstimator
	FixedA ByEstimator `json:"a_fixed_at_1"`
}

// Check fits the specification with the risk constant, by OLS and by MM, and compares the results with R's.
func (r RiskFits) Check(t testing.TB, events []dropoff.Event, spec dropoff.Spec) {
	t.Helper()
	spec.Constant = dropoff.RiskConstant
	in := dropoff.Inference{Covariance: regress.Firm, KnownScale: true}
	for _, spec.Estimator = range []regress.Estimator{regress.OLS, regress.MM} {
		fit := testkit.Must(dropoff.Fit(t.Context(), events, spec, in))
		testkit.Equal(t, spec.String()+": events", fit.Events, r.Free.Events)
		r.Free.Of(spec.Estimator).Check(t, spec.String(), fit.A, fit.Theta, fit.Intercept)
		given := dropoff.ThetaGivenA(t.Context(), 1, events, spec, in)
		r.FixedA.Of(spec.Estimator).Check(t, spec.String()+", given a = 1", given.Theta)
	}
}
