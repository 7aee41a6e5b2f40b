package dropoff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// Inference says how sampling error is measured.
type Inference struct {
	Covariance regress.CovarianceKind // empty means the estimator's default
	Replicates int                    // of the bootstrap; with none, it gives no errors
	Seed       uint64
	// KnownScale, SmallSearch and ConfirmEveryStep are as in regress.Method.
	KnownScale       bool
	SmallSearch      bool
	ConfirmEveryStep bool
	// FirstArithmetic is as in regress.Method.
	//
	// Deprecated: it is only for reproducing the runs of the first release. Leave it false in new work.
	FirstArithmetic bool
	// UncorrectedEqualityTest makes [Compare] test every part that has a θ, with no allowance for few firms.
	// That test rejects too often, and is only for reproducing runs that were recorded with it.
	UncorrectedEqualityTest bool
}

// DefaultInference uses each estimator's default errors, and 1,000 bootstrap replicates.
func DefaultInference() Inference { return Inference{Replicates: 1000, Seed: 1} }

// Validate reports a kind of covariance that does not suit the estimator.
func (in Inference) Validate(e regress.Estimator) error {
	if in.Covariance != "" && !slices.Contains(e.Covariances(), in.Covariance) {
		return fmt.Errorf("covariance %q does not suit %s; choose from %v", in.Covariance, e, e.Covariances())
	}
	return nil
}

// Result is one fitted specification. An estimate that the sample cannot identify is nil.
type Result struct {
	Spec
	Covariance regress.CovarianceKind `json:"covariance"`
	Events     int                    `json:"events"`
	Firms      int                    `json:"firms"`

	A          *Estimate `json:"a"`
	Theta      *Estimate `json:"theta"`
	ThetaOverA *Estimate `json:"theta_over_a"` // delta-method error, Fieller interval
	Package    *Estimate `json:"package"`      // a + θ·t/(1 − t)
	Intercept  *Estimate `json:"intercept,omitempty"`
	// ControlEffects are the coefficients of the controls. In the Matrix they follow θ, and precede the intercept.
	ControlEffects []ControlEffect `json:"controls,omitempty"`

	TaxRate     float64     `json:"tax_rate"`    // t: the commonest rate among franked events
	Correlation *float64    `json:"correlation"` // of a and θ
	Matrix      [][]float64 `json:"covariance_matrix,omitempty"`
	DF          float64     `json:"degrees_of_freedom"`
	Scale       float64     `json:"scale"`
	Converged   bool        `json:"converged"`
	Replicates  int         `json:"replicates,omitempty"` // that were fitted
	Warnings    []string    `json:"warnings"`
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`
}

// Fit runs one specification on every event given; pass it the [Kept] ones.
func Fit(ctx context.Context, events []Event, spec Spec, in Inference) (Result, error) {
	f, err := fit(ctx, sampleOf(events), spec, in)
	if err != nil {
		return Result{}, err
	}
	f.warnOfFewFirms()
	return f.Result, nil
}

// fitted is a Result with what it was made from.
type fitted struct {
	Result
	*sample
	fit             *regress.Fit
	replicates      regress.Replicates
	firstArithmetic bool
}

// sameFranking is the spread of FC/D below which differences are rounding, not evidence on θ.
const sameFranking = 0.005

// fewFirms is the count below which errors that treat firms as the unit are unreliable.
const fewFirms = 20

func fit(ctx context.Context, of *sample, spec Spec, in Inference) (*fitted, error) {
	f, problem, err := prepare(of, spec, in)
	if err != nil {
		return nil, err
	}
	lowest := f.leastCredit
	highest := f.mostCredit
	full := market.CreditPerDollar(f.TaxRate)
	identified := highest-lowest > sameFranking
	if !identified {
		if highest > sameFranking && math.Abs(highest-full) > sameFranking {
			return nil, errors.New(
				"every dividend is franked to the same partial extent, so neither a nor θ is identified",
			)
		}
		problem.X = slices.Delete(problem.X, 1, 2)
	}
	if err := f.estimate(ctx, problem, in); err != nil {
		return nil, err
	}
	switch {
	case identified:
		f.A = f.combination(1)
		f.Theta = f.combination(0, 1)
		f.Package = f.combination(1, full)
		f.ratio()
	case highest > sameFranking:
		f.Package = f.combination(1)
		f.warn(warning.OnlyPackage)
	default:
		f.A = f.combination(1)
		f.warn(warning.NoneFranked)
	}
	firstControl := 1
	if identified {
		firstControl = 2
	}
	f.ControlEffects = f.controlEffects(firstControl)
	if f.Constant != NoConstant {
		f.Intercept = f.coefficient(len(problem.X) - 1)
	}
	return f, nil
}

func prepare(of *sample, spec Spec, in Inference) (*fitted, regress.Problem, error) {
	if err := cmp.Or(spec.Validate(), in.Validate(spec.Estimator)); err != nil {
		return nil, regress.Problem{}, err
	}
	if len(of.events) == 0 {
		return nil, regress.Problem{}, errors.New("the sample has no events")
	}
	spec = spec.resolved()
	of, warnings, err := of.usableBy(spec)
	if err != nil {
		return nil, regress.Problem{}, err
	}
	if e := of.unpriced; e != nil {
		return nil, regress.Problem{}, fmt.Errorf("%s %s lacks a price, a dividend or a credit", e.Code, e.ExDate)
	}
	if err := spec.Controls.check(of); err != nil {
		return nil, regress.Problem{}, err
	}
	f := &fitted{sample: of, firstArithmetic: in.FirstArithmetic}
	f.Result = Result{
		Spec:       spec,
		Covariance: cmp.Or(in.Covariance, spec.Estimator.Covariances()[0]),
		Events:     len(of.events),
		Firms:      of.firms,
		TaxRate:    of.taxRate,
		Warnings:   warning.Strings(warnings),

		WarningDetails: warnings,
	}
	if spec.ExPrice == Open && spec.MarketAdjust && spec.Benchmark != Peers {
		f.warn(warning.MixedWindows)
	}
	return f, of.design(spec), nil
}

// distinct counts the different values among numbers, which are below limit.
func distinct(numbers []int, limit int) (count int) {
	seen := make([]bool, limit+1)
	for _, n := range numbers {
		if !seen[n] {
			seen[n] = true
			count++
		}
	}
	return count
}

func (f *fitted) warn(code warning.Code, figures ...warning.Figure) {
	warning.Add(&f.Warnings, &f.WarningDetails, warning.New(code, figures...))
}

// estimate fits the problem and measures its error. If only the error cannot be computed, the point
// estimates stand, with a warning.
func (f *fitted) estimate(ctx context.Context, problem regress.Problem, in Inference) (err error) {
	method := f.Method()
	method.KnownScale = in.KnownScale
	method.SmallSearch = in.SmallSearch
	method.ConfirmEveryStep = in.ConfirmEveryStep
	method.FirstArithmetic = in.FirstArithmetic //nolint:staticcheck // runs of the first release must reproduce
	f.fit, err = regress.Estimate(problem, method)
	if err != nil {
		return err
	}
	f.Scale = f.fit.Scale
	f.Converged = f.fit.Converged
	if !f.Converged {
		f.warn(warning.NotConverged)
	}
	if f.fit.Exact {
		f.warn(warning.ExactFit)
	} else if f.fit.Tied {
		f.warn(warning.TiedFit)
	}
	var v regress.Covariance
	switch {
	case f.Covariance != regress.Bootstrap:
		v, err = f.fit.Covariance(f.Covariance)
	case in.Replicates == 0:
		err = errors.New("the bootstrap has no replicates")
	default:
		f.replicates, err = f.fit.Bootstrap(ctx, regress.Draws{
			Firms:      len(f.numbers),
			Replicates: in.Replicates,
			Seed:       in.Seed,
		})
		if err != nil {
			return err
		}
		failed := f.replicates.Failed()
		f.Replicates = in.Replicates - failed
		if failed > 0 {
			f.warn(warning.FailedReplicates, warning.Count("failed", failed), warning.Count("replicates", in.Replicates))
		}
		v, err = f.replicates.Covariance()
	}
	if err != nil {
		f.warn(warning.NoErrors, warning.Because(err))
		return nil
	}
	if !in.FirstArithmetic {
		clearRoundingError(v.Matrix, f.fit.Coef)
	}
	f.Matrix = v.Matrix
	f.DF = v.DF
	byFirm := []regress.CovarianceKind{regress.Firm, regress.FirmDate, regress.Bootstrap}
	if f.Firms < fewFirms && slices.Contains(byFirm, f.Covariance) {
		f.warn(warning.FewClusters, warning.Count("firms", f.Firms))
	}
	return nil
}

// clearRoundingError gives no variance to a coefficient whose variance is only rounding error, as where
// one firm fixes it. Its correlation and tests would otherwise be noise.
func clearRoundingError(covariance [][]float64, coefficients []float64) {
	for j, b := range coefficients {
		if math.Sqrt(math.Abs(covariance[j][j])) > 1e-10*max(1, math.Abs(b)) {
			continue
		}
		for k := range coefficients {
			covariance[j][k] = 0
			covariance[k][j] = 0
		}
	}
}

// commonestTaxRate recovers t from FC = D·f·t/(1 − t), to the nearest half per cent.
func commonestTaxRate(events []Event) float64 {
	const steps = 200
	toStep := func(rate float64) int { return max(0, min(steps, int(math.Round(steps*rate)))) }
	var counts [steps + 1]int
	commonest := toStep(events[len(events)-1].ExDate.IncomeYear().TaxRate())
	for i := range events {
		e := &events[i]
		if !(e.Credit > 0 && e.FrankingPct > 0) {
			continue
		}
		step := toStep(e.Credit / (e.Credit + e.cash()*e.FrankingPct/100))
		counts[step]++
		if counts[step] >= counts[commonest] {
			commonest = step
		}
	}
	return float64(commonest) / steps
}

// creditSpread returns the least and the greatest FC/D, leaving out the firm that is named, if any.
func creditSpread(events []Event, without string) (lowest, highest float64) {
	lowest = math.Inf(1)
	for i := range events {
		if e := &events[i]; without == "" || e.Code != without {
			lowest = min(lowest, e.Credit/e.cash())
			highest = max(highest, e.Credit/e.cash())
		}
	}
	return lowest, highest
}
