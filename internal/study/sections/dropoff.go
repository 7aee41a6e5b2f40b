// Package sections computes the parts of a result. Each is a function of the evidence, the sample and the settings.
package sections

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// Dropoff is the main specification, read in full.
type Dropoff struct {
	dropoff.Result
	dropoff.Reading
	Periods []dropoff.Comparison `json:"periods"`
	// Constants is the main specification under each constant that its estimator can take.
	Constants []ConstantFit `json:"constants,omitempty"`
	// LeastSquares is the main specification by OLS, or by FGLS if that is its estimator, with classical, White and
	// firm-clustered errors in turn.
	LeastSquares []dropoff.Result `json:"least_squares_errors,omitempty"`
	// WithExcluded is the same fit with the dividends that the study excludes put back, if it has any.
	WithExcluded *dropoff.Result `json:"without_exclusions,omitempty"`
}

// HasFewFirms reports whether there is a θ, and it rests on too few firms for an interval or a test to hold.
func (d *Dropoff) HasFewFirms() bool {
	return d != nil && d.Theta != nil && d.Identification.HasFewFirms()
}

// HasFirmsForTests reports whether there are enough firms for a test or a joint region. With no θ, every firm counts.
func (d *Dropoff) HasFirmsForTests() bool {
	return !d.HasFewFirms() && d.Firms >= dropoff.MinEffectiveFirms
}

// MainFit fits the main specification, and again with the excluded dividends put back.
func MainFit(ctx context.Context, sample *sample.Sample, s settings.Study) (*Dropoff, error) {
	spec := s.Spec()
	events, err := sample.At(spec, sample.Kept)
	if err != nil {
		return nil, err
	}
	result, reading, err := dropoff.Read(ctx, events, spec, s.Inference(s.Fit.Cov), s.Fit.FixedA)
	if err != nil {
		return nil, warning.New(warning.NoFit, warning.Shown("specification", spec), warning.Because(err))
	}
	sample.Fits[result.Spec] = result
	d := &Dropoff{Result: result, Reading: reading, Periods: []dropoff.Comparison{}}
	d.Constants = fitConstants(ctx, sample, events, d, s)
	d.LeastSquares = leastSquaresErrors(ctx, events, s)
	isNegative := result.Converged && result.Theta != nil && result.Theta.High != nil && *result.Theta.High < 0
	if isNegative {
		warning.Add(&d.Warnings, &d.WarningDetails, warning.New(warning.NegativeTheta))
	}
	if len(sample.Rules.Exclusions) == 0 {
		return d, nil
	}
	rules := sample.Rules
	rules.Exclusions = nil
	events, _ = sample.At(spec, dropoff.Kept(sample.Apply(rules).Events)) // it has just worked
	whole, err := dropoff.Fit(ctx, events, spec, s.Inference(s.Fit.Cov))
	if err != nil {
		warning.Add(&d.Warnings, &d.WarningDetails, warning.New(warning.NoFitWithoutExclusions, warning.Because(err)))
		return d, nil
	}
	d.WithExcluded = &whole
	return d, nil
}

// leastSquaresErrors gives the three kinds of error that published studies set side by side. It returns nil if
// least squares fails, or if the run measures no errors.
func leastSquaresErrors(ctx context.Context, events []dropoff.Event, s settings.Study) []dropoff.Result {
	if s.Fit.Cov == regress.Bootstrap && s.Fit.Bootstrap == 0 {
		return nil
	}
	spec := s.Spec()
	if spec.Estimator != regress.FGLS {
		spec.Estimator = regress.OLS
	}
	var fits []dropoff.Result
	for _, kind := range []regress.CovarianceKind{regress.Classical, regress.HC1, regress.Firm} {
		fit, err := dropoff.Fit(ctx, events, spec, s.Inference(kind))
		if err != nil {
			return nil
		}
		fits = append(fits, fit)
	}
	return fits
}

// Periods compares the main fit across each division of the sample.
func Periods(
	ctx context.Context,
	sample *sample.Sample,
	s settings.Study,
	progress plan.Progress,
) ([]dropoff.Comparison, error) {
	events, _ := sample.At(s.Spec(), sample.Kept) // it worked for the main fit
	splits := s.Periods.Splits(events, sample.Traits)
	comparisons := []dropoff.Comparison{}
	step := progress.Start("periods", len(splits))
	for _, split := range splits {
		if len(split.Parts) > 0 {
			c, err := dropoff.Compare(ctx, split, s.Spec(), s.Inference(s.Fit.Cov))
			if err != nil {
				return comparisons, err
			}
			comparisons = append(comparisons, c)
		}
		step()
	}
	return comparisons, nil
}

func orOnly[T notation.Rate | []string](choices []T, only T) []T {
	if len(choices) == 0 {
		return []T{only}
	}
	return choices
}

// gridSamples returns the kept events under each distinct choice of filters.
func gridSamples(sample *sample.Sample, s settings.Study) []dropoff.Sample {
	var samples []dropoff.Sample
	for _, types := range orOnly(s.Grid.SecurityTypes, s.Sample.SecurityTypes) {
		for _, yield := range orOnly(s.Grid.MaxYields, *s.Sample.MaxYield) {
			for _, share := range orOnly(s.Grid.MinCapShares, *s.Sample.MinCapShare) {
				rules := sample.Rules
				rules.SecurityTypes = settings.SecurityTypes(types)
				rules.MaxYield = float64(yield)
				rules.MinCapShare = float64(share)
				if !sample.HasCaps {
					rules.MinCapShare = 0 // skipped, as the sample's warning says
				}
				choice := dropoff.SampleChoice{
					MaxYield:      rules.MaxYield,
					MinCapShare:   rules.MinCapShare,
					SecurityTypes: cmp.Or(strings.Join(rules.SecurityTypes, "+"), settings.AllTypes),
				}
				if !slices.ContainsFunc(samples, func(s dropoff.Sample) bool { return s.Choice == choice }) {
					samples = append(samples, dropoff.Sample{
						Choice: choice,
						Events: dropoff.Kept(sample.Apply(rules).Events),
					})
				}
			}
		}
	}
	return samples
}

// Grid fits every specification to every choice of sample.
func Grid(ctx context.Context, sample *sample.Sample, s settings.Study, progress plan.Progress) (*dropoff.Grid, error) {
	s = s.Plain()
	samples := gridSamples(sample, s)
	specs := s.Specs(windowsOf(sample, s.Grid.Windows, s.Spec()))
	step := progress.Start("grid", len(samples)*len(specs))
	result, err := dropoff.RunGrid(ctx, samples, specs, s.Inference(s.Grid.Cov), step)
	slices.SortStableFunc(result.Cells, func(a, b dropoff.Cell) int { return settings.RiskConstantLast(a.Spec, b.Spec) })
	return &result, err
}

// Influence finds the events that move the main fit most.
func Influence(ctx context.Context, sample *sample.Sample, s settings.Study) (*dropoff.InfluenceResult, error) {
	events, err := sample.At(s.Spec(), sample.Kept)
	if err != nil {
		return nil, err
	}
	in := s.Inference(pathCovariance(s.Fit))
	in.FirstArithmetic = s.Method.Rules().FirstInfluence //nolint:staticcheck // it reproduces that release
	result, err := dropoff.InfluenceWithIntervals(ctx, events, s.Spec(), s.Influence.Steps, in)
	if err != nil {
		return nil, warning.New(warning.NoInfluence, warning.Because(err))
	}
	return &result, nil
}

// pathCovariance is the kind of error on the removal paths: the study's own if it names one. A bootstrap at every
// step is slow, so Huber and MM otherwise take the sandwich clustered by firm.
func pathCovariance(fit settings.FitSettings) regress.CovarianceKind {
	if fit.Cov == "" && (fit.Estimator == regress.Huber || fit.Estimator == regress.MM) {
		return regress.Firm
	}
	return fit.Cov
}

// Placebo tests each specification on days when nothing went ex. The main one is fitted as the report fits it.
// The others take fewer bootstrap replicates, and a smaller search for MM's S-estimate.
func Placebo(
	ctx context.Context,
	sample *sample.Sample,
	s settings.Study,
	specs []dropoff.Spec,
	progress plan.Progress,
) ([]dropoff.PlaceboResult, error) {
	if sample.Panel == nil {
		return nil, warning.New(warning.TableHasNoOtherDays)
	}
	shifts := dropoff.PlaceboShifts(s.Placebo.Nearest, s.Placebo.Farthest)
	run := func(specs []dropoff.Spec, in dropoff.Inference) ([]dropoff.PlaceboResult, error) {
		step := progress.Start("placebo", len(shifts))
		return dropoff.Placebo(ctx, sample.Panel, sample.Kept, specs, shifts, in, step)
	}
	cheap := s.Inference(s.Grid.Cov)
	cheap.Replicates = s.Placebo.Bootstrap
	cheap.SmallSearch = s.Method.Rules().ShortenRobustFits
	at := slices.IndexFunc(specs, s.IsMain)
	if at < 0 || !s.Method.Rules().MainPlaceboInterval {
		return run(specs, cheap)
	}
	full := s.Inference(cmp.Or(s.Fit.Cov, s.Grid.Cov))
	full.Replicates = max(s.Placebo.MainBootstrap, s.Placebo.Bootstrap)
	main, err := run(specs[at:at+1], full)
	if err != nil {
		return nil, err
	}
	others, err := run(slices.Delete(slices.Clone(specs), at, at+1), cheap)
	if err != nil {
		return nil, err
	}
	return slices.Insert(others, at, main...), nil
}
