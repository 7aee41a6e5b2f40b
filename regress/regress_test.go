package regress_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/reference"
	"example.com/gamma/regress"
)

var robust = []regress.Estimator{regress.Huber, regress.MM, regress.LAD}

func Example() {
	p := regress.Problem{
		X: [][]float64{{1, 2, 3, 4, 5, 6, 7}},
		Y: []float64{2.1, 3.9, 6.1, 7.9, 10.1, 11.9, 50}, // the last is a gross error
	}
	for _, e := range []regress.Estimator{regress.OLS, regress.MM} {
		fit, err := regress.Estimate(p, regress.Method{Estimator: e})
		if err != nil {
			panic(err)
		}
		fmt.Printf("%s %.1f\n", e, fit.Coef[0])
	}
	// Output:
	// ols 3.8
	// mm 2.0
}

// tiedProblem draws small whole numbers, so that ties and collinear rows are everywhere.
func tiedProblem(random *rand.Rand, n, p int) regress.Problem {
	problem := regress.Problem{X: make([][]float64, p)}
	for i := range n {
		for j := range p {
			problem.X[j] = append(problem.X[j], float64(random.IntN(3)))
		}
		problem.Y = append(problem.Y, float64(random.IntN(4)*random.IntN(2)))
		problem.Firm = append(problem.Firm, i/2)
	}
	return problem
}

func sumAbs(p regress.Problem, b []float64) (sum float64) {
	for i, y := range p.Y {
		for j := range b {
			y -= b[j] * p.X[j][i]
		}
		sum += math.Abs(y)
	}
	return sum
}

// An optimum of LAD passes through p rows, so trying every pair finds it.
func TestLADMatchesExhaustiveSearchUnderTies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		p := tiedProblem(random, 3+random.IntN(25), 2)
		fit, err := regress.Estimate(p, regress.Method{Estimator: regress.LAD})
		best := math.Inf(1)
		for i := range p.Y {
			for k := range i {
				if det := p.X[0][i]*p.X[1][k] - p.X[1][i]*p.X[0][k]; det != 0 {
					b := []float64{(p.Y[i]*p.X[1][k] - p.Y[k]*p.X[1][i]) / det, (p.X[0][i]*p.Y[k] - p.X[0][k]*p.Y[i]) / det}
					best = min(best, sumAbs(p, b))
				}
			}
		}
		if math.IsInf(best, 1) && errors.Is(err, regress.ErrSingular) {
			continue
		}
		if err != nil || !fit.Converged {
			t.Fatalf("trial %d: %v, %+v", trial, err, fit)
		}
		Near(t, fmt.Sprint("objective of trial ", trial), sumAbs(p, fit.Coef), best, 1e-9)
	}
}

func TestTinyTiedSamplesGiveFiniteAnswersOrErrors(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		p := tiedProblem(random, 1+random.IntN(12), 1+random.IntN(4))
		for _, e := range append(robust, regress.OLS) {
			fit, err := regress.Estimate(p, regress.Method{Estimator: e})
			if errors.Is(err, regress.ErrSingular) || errors.Is(err, regress.ErrTooFewRows) {
				continue
			}
			OK(t, err)
			replicates := Must(fit.Bootstrap(t.Context(), regress.Draws{Firms: 6, Replicates: 5}))
			for _, b := range append(replicates.Coef, fit.Coef) {
				if b != nil && !(sumAbs(p, b) < 1e6) {
					t.Fatalf("trial %d, %s: coefficients %v", trial, e, b)
				}
			}
		}
	}
}

func TestPerfectFitIsFoundAndFlagged(t *testing.T) {
	p := tiedProblem(rand.New(rand.NewPCG(3, 3)), 40, 2)
	for i := range p.Y {
		p.Y[i] = 0.9*p.X[0][i] + 0.4*p.X[1][i]
	}
	check := func(e regress.Estimator) {
		fit := Must(regress.Estimate(p, regress.Method{Estimator: e}))
		Near(t, string(e), fit.Coef[1], 0.4, 1e-9)
		if !fit.Exact || !fit.Converged {
			t.Errorf("%s: exact %v, converged %v", e, fit.Exact, fit.Converged)
		}
	}
	for _, e := range append(robust, regress.OLS) {
		check(e)
	}
	for i := range 8 {
		p.Y[i] += float64(i + 1)
	}
	check(regress.MM)
}

func noisyProblem(n int) regress.Problem {
	random := rand.New(rand.NewPCG(4, 4))
	p := regress.Problem{X: make([][]float64, 2), Variance: make([][]float64, 2)}
	for i := range n {
		d := 1 + random.Float64()
		c := d * 3 / 7 * float64(min(1, i%5))
		p.X[0], p.X[1] = append(p.X[0], d), append(p.X[1], c)
		p.Variance[0], p.Variance[1] = append(p.Variance[0], 1), append(p.Variance[1], d)
		p.Y, p.Firm = append(p.Y, 0.9*d+0.4*c+0.3*random.NormFloat64()), append(p.Firm, i/5)
	}
	return p
}

func TestMMFindsTheOnlyRowsThatAreNotCollinear(t *testing.T) {
	p := noisyProblem(2000)
	for i, d := range p.X[0] {
		p.X[1][i] = d * 3 / 7 * float64(min(1, i%700))
		p.Y[i] = 0.9*d + 0.4*p.X[1][i] + 1e-3*math.Sin(float64(i))
	}
	Near(t, "θ", Must(regress.Estimate(p, regress.Method{Estimator: regress.MM})).Coef[1], 0.4, 0.01)
}

func TestFirmWeightsEqualCopiedRows(t *testing.T) {
	p := noisyProblem(400)
	draws := regress.Draws{Firms: 80, Replicates: 10, Seed: 7}
	for _, e := range append(robust, regress.OLS, regress.FGLS) {
		method := regress.Method{Estimator: e}
		replicates := Must(Must(regress.Estimate(p, method)).Bootstrap(t.Context(), draws))
		for i, warm := range replicates.Coef {
			cold := Must(regress.Estimate(reference.Resample(p, draws.Weights(i)), method))
			Near(t, fmt.Sprint(e, " replicate ", i), warm[1], cold.Coef[1], 1e-4)
		}
	}
}

func TestReplicatesAllocateNothing(t *testing.T) {
	for _, e := range robust {
		fit := Must(regress.Estimate(noisyProblem(200), regress.Method{Estimator: e}))
		allocations := func(replicates int) float64 {
			return testing.AllocsPerRun(2, func() { Must(fit.Bootstrap(t.Context(), regress.Draws{Firms: 40, Replicates: replicates})) })
		}
		if few, many := allocations(50), allocations(500); many > few+5 {
			t.Errorf("%s: %v allocations for 50 replicates, %v for 500", e, few, many)
		}
	}
}

func TestRobustSandwichesAgreeWithTheBootstrap(t *testing.T) {
	for _, e := range []regress.Estimator{regress.Huber, regress.MM} {
		fit := Must(regress.Estimate(noisyProblem(2000), regress.Method{Estimator: e}))
		want := Must(Must(fit.Bootstrap(t.Context(), regress.Draws{Firms: 400, Replicates: 1000})).Covariance())
		Near(t, string(e), math.Sqrt(Must(fit.Covariance(regress.Firm)).Matrix[1][1]/want.Matrix[1][1]), 1, 0.08)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	ols := regress.Method{Estimator: regress.OLS}
	_, err := regress.Estimate(regress.Problem{X: [][]float64{{1, 2, 3}, {0.1, 0.2, 0.1 + 0.2}}, Y: []float64{1, 2, 4}}, ols)
	Refused(t, err, "collinear")
	_, err = regress.Estimate(regress.Problem{X: [][]float64{{1, 2, 3}}, Y: []float64{1, math.NaN(), 4}}, ols)
	Refused(t, err, "row 2")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Must(regress.Estimate(noisyProblem(50), ols)).Bootstrap(ctx, regress.Draws{Firms: 10, Replicates: 100})
	Refused(t, err, "canceled")
}

// One firm alone separates the regressors, so exactly the replicates that miss it are singular.
func TestARobustReplicateWithoutFullRankFails(t *testing.T) {
	const firms, rows = 12, 240
	random := rand.New(rand.NewPCG(3, 4))
	p := regress.Problem{X: make([][]float64, 2)}
	for row := range rows {
		cash := 1 + random.Float64()
		credit := cash * 3 / 7
		if row%firms == 0 {
			credit = 0
		}
		p.X[0] = append(p.X[0], cash)
		p.X[1] = append(p.X[1], credit)
		p.Y = append(p.Y, 0.9*cash+0.4*credit+0.1*random.NormFloat64())
		p.Firm = append(p.Firm, row%firms)
	}
	draws := regress.Draws{Firms: firms, Replicates: 300, Seed: 1}
	for _, estimator := range robust {
		fit, err := regress.Estimate(p, regress.Method{Estimator: estimator})
		if err != nil {
			t.Fatal(err)
		}
		replicates, err := fit.Bootstrap(context.Background(), draws)
		if err != nil {
			t.Fatal(err)
		}
		for i, coef := range replicates.Coef {
			Equal(t, fmt.Sprintf("%s replicate %d failed", estimator, i), coef == nil, draws.Weights(i)[0] == 0)
		}
	}
}
