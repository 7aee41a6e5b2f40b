package regress_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func seededProblem(seed uint64, rows int) regress.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := regress.Problem{X: make([][]float64, 2), Variance: make([][]float64, 2)}
	for i := range rows {
		for j := range p.X {
			p.X[j] = append(p.X[j], random.Float64())
		}
		p.Variance[0] = append(p.Variance[0], 1)
		p.Variance[1] = append(p.Variance[1], random.Float64())
		p.Y = append(p.Y, p.X[0][i]+0.4*p.X[1][i]+random.NormFloat64())
		p.Firm = append(p.Firm, i%10)
		p.Date = append(p.Date, i/10)
	}
	return p
}

// Fits pass scratch memory to each other, so another is made between the two askings.
func TestAFitAnswersAlikeTwiceAndLeavesItsProblemAlone(t *testing.T) {
	everything := func(f *regress.Fit, e regress.Estimator) string {
		text := fmt.Sprint(f.Coef, f.Scale, f.Residuals(), f.Weights())
		for _, kind := range e.Covariances() {
			text += fmt.Sprint(f.Covariance(kind))
		}
		replicates := Must(f.Bootstrap(t.Context(), regress.Draws{Firms: 10, Replicates: 30, Seed: 1}))
		text += fmt.Sprint(Must(replicates.Covariance()), replicates.Coef)
		text += fmt.Sprint(f.Satterthwaite([]float64{0, 1}))
		return text + fmt.Sprint(Must(f.Influence(1)), Must(f.Without(func(row int) bool { return row < 3 })))
	}
	for seed := range uint64(4) {
		for _, e := range append([]regress.Estimator{regress.OLS, regress.FGLS}, robust...) {
			method := regress.Method{Estimator: e, FirstArithmetic: seed%2 == 1}
			p := seededProblem(seed, 61)
			fit := Must(regress.Estimate(p, method))
			first := everything(fit, e)
			everything(Must(regress.Estimate(seededProblem(seed+10, 94), method)), e)
			if everything(fit, e) != first || everything(Must(regress.Estimate(p, method)), e) != first {
				t.Errorf("%s, seed %d, gave two answers", e, seed)
			}
			if fmt.Sprint(p) != fmt.Sprint(seededProblem(seed, 61)) {
				t.Errorf("%s, seed %d, changed its problem", e, seed)
			}
		}
	}
}
