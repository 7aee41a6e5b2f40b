package regress

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/gamma/regress/internal/kernel"
)

// Estimator names a way to fit.
type Estimator string

// The estimators.
const (
	OLS   Estimator = "ols"   // least squares
	FGLS  Estimator = "fgls"  // least squares, weighted by exp(−fit of ln residual² on Problem.Variance)
	Huber Estimator = "huber" // k = 1.345, with scale median|r|/0.6745 renewed each step
	MM    Estimator = "mm"    // a bisquare S-estimate, then a bisquare M-step at its scale
	LAD   Estimator = "lad"   // exact least absolute deviations
)

// Bisquare tuning constants for MM.
const (
	Breakdown50  = 1.54764  // S-step: 50% breakdown point
	Efficiency95 = 4.685061 // M-step: 95% efficiency under normal errors
	Efficiency85 = 3.443689 // M-step: 85%
)

// Errors that [Estimate] returns for a sample that cannot identify the coefficients.
var (
	ErrSingular   = errors.New("the regressors are collinear")
	ErrTooFewRows = errors.New("too few observations")
)

// Method is an estimator with its settings.
type Method struct {
	Estimator Estimator
	ScaleC    float64 // MM's S-step constant, which also sets [ScaleTarget]; zero means Breakdown50
	StepC     float64 // MM's M-step constant; zero means Efficiency95
	// KnownScale leaves the error in MM's scale out of every covariance but Avar1, as the usual sandwich does.
	KnownScale bool
	// SmallSearch makes a fifth of MM's search for the S-estimate. It suits simulations, which average many fits.
	SmallSearch bool
	// ConfirmEveryStep turns off the shortcuts in MM's search, and in the bootstrap replicates of MM and Huber. It is
	// slower, and moves bootstrap errors by about 1e-6. It is for reproducing runs that were recorded without them.
	ConfirmEveryStep bool
	// FirstArithmetic gives the first release's results to the last bit, more slowly. Its runs hold some
	// figures that rounding error decided, such as the order of tied events, and need this to be reproduced.
	//
	// Deprecated: it is only for reproducing the runs of that release. Leave it false in new work.
	FirstArithmetic bool
}

// Tuning describes any of MM's constants that is not the default, or is "".
func (m Method) Tuning() string {
	if m.Estimator != MM {
		return ""
	}
	var changed []string
	if m.ScaleC != 0 && m.ScaleC != Breakdown50 {
		changed = append(changed, fmt.Sprintf("S-step tuning %g", m.ScaleC))
	}
	if m.StepC != 0 && m.StepC != Efficiency95 {
		changed = append(changed, fmt.Sprintf("M-step tuning %g", m.StepC))
	}
	return strings.Join(changed, ", ")
}

// Problem is the regression y = Xb + e.
type Problem struct {
	X        [][]float64 // one slice a regressor
	Y        []float64
	Firm     []int       // each row's cluster, counted from 0; needed for clustered errors and the bootstrap
	Date     []int       // each row's second cluster; needed for FirmDate errors
	Variance [][]float64 // regressors of FGLS's variance equation, with its constant
}

// Fit is a fitted Problem. It refers to the Problem's slices, which must not change.
type Fit struct {
	Coef      []float64
	Scale     float64 // residual scale: the standard error (OLS, FGLS), robust scale (Huber, MM) or mean |r| (LAD)
	Converged bool
	Exact     bool // so many rows lie on the fit that its scale is zero
	Tied      bool // LAD only: other coefficients may give the same objective

	problem Problem
	method  Method
	starts  [][]float64 // where a refit begins; for MM, the best local S-estimates, best first
	weights []float64   // FGLS's weights
}

// Estimate fits p from a cold start.
func Estimate(p Problem, m Method) (*Fit, error) {
	m.ScaleC = cmp.Or(m.ScaleC, Breakdown50)
	m.StepC = cmp.Or(m.StepC, Efficiency95)
	m.ConfirmEveryStep = m.ConfirmEveryStep || m.FirstArithmetic
	if err := validate(p, m); err != nil {
		return nil, err
	}
	coef, err := solveQR(p.X, p.Y)
	if err != nil {
		return nil, err
	}
	if m.FirstArithmetic {
		coef = solveHouseholder(p.X, p.Y)
	}
	f := &Fit{problem: p, method: m, starts: [][]float64{coef}}
	s := newSolver(p, m)
	defer s.release()
	s.loadAll()
	if m.Estimator == MM {
		f.starts = s.searchS(coef)
	}
	if m.Estimator == OLS {
		copy(s.coef, coef)
		s.finishLeastSquares(s.W)
	} else if err := s.fit(f.starts, pointTolerance); err != nil {
		return nil, err
	}
	f.Coef = slices.Clone(s.coef)
	f.Scale = s.scale
	f.Converged = s.converged
	f.Tied = s.tied
	f.Exact = s.scale == 0
	switch m.Estimator {
	case FGLS:
		f.weights = slices.Clone(s.fglsWeights)
	case Huber, LAD:
		f.starts[0] = f.Coef
	}
	return f, nil
}

func validate(p Problem, m Method) error {
	if !slices.Contains([]Estimator{OLS, FGLS, Huber, MM, LAD}, m.Estimator) {
		return fmt.Errorf("unknown estimator %q: choose ols, fgls, huber, mm or lad", m.Estimator)
	}
	if !(m.ScaleC > 0 && m.StepC > 0) || math.IsInf(m.ScaleC+m.StepC, 0) {
		return errors.New("tuning constants must be above zero")
	}
	n := len(p.Y)
	if len(p.X) == 0 || m.Estimator == FGLS && len(p.Variance) == 0 {
		return errors.New("there are no regressors")
	}
	if need := max(len(p.X), len(p.Variance)); n <= need {
		return fmt.Errorf("%w: %d, for %d coefficients", ErrTooFewRows, n, need)
	}
	for _, column := range slices.Concat(p.X, p.Variance, [][]float64{p.Y}) {
		if len(column) != n {
			return errors.New("the columns differ in length")
		}
		if math.Abs(floats.Sum(column)) <= math.MaxFloat64 { // a quick sign that every value is finite
			continue
		}
		if i := slices.IndexFunc(column, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }); i >= 0 {
			return fmt.Errorf("row %d holds a value that is not a finite number", i+1)
		}
	}
	for _, cluster := range [][]int{p.Firm, p.Date} {
		if cluster != nil && (len(cluster) != n || hasNegative(cluster)) {
			return errors.New("clusters need one number, zero or more, for each row")
		}
	}
	return nil
}

// hasNegative gathers the sign bits, which is quicker than comparing each number.
func hasNegative(numbers []int) bool {
	bits := 0
	for _, number := range numbers {
		bits |= number
	}
	return bits < 0
}

// Residuals returns y − Xb.
func (f *Fit) Residuals() []float64 { return f.problem.residuals(f.Coef) }

func (p Problem) residuals(b []float64) []float64 {
	r := make([]float64, len(p.Y))
	kernel.Subtract(r, p.X, p.Y, b)
	return r
}

// Without refits with the rows for which omit is true left out, starting from this fit.
func (f *Fit) Without(omit func(row int) bool) ([]float64, error) {
	s := newSolver(f.problem, f.method)
	defer s.release()
	s.load(func(row int) float64 { return kernel.Indicator(!omit(row)) })
	if err := s.fit(f.starts, pointTolerance); err != nil {
		return nil, err
	}
	if !s.converged {
		return nil, errors.New("the refit did not converge")
	}
	return s.coef, nil
}
