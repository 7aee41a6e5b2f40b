package settings

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/regress"
)

// FitSettings give the main specification.
type FitSettings struct {
	Model        int                    `toml:"model" json:"model"`
	Estimator    regress.Estimator      `toml:"estimator" json:"estimator"`
	Cov          regress.CovarianceKind `toml:"cov" json:"cov"`
	Constant     dropoff.Constant       `toml:"constant" json:"constant"`
	MarketAdjust bool                   `toml:"market_adjust" json:"market_adjust"`
	ExPrice      dropoff.ExPrice        `toml:"ex_price" json:"ex_price"`
	Benchmark    dropoff.Benchmark      `toml:"benchmark" json:"benchmark"`
	Horizon      int                    `toml:"horizon" json:"horizon"`
	DaysBefore   int                    `toml:"days_before" json:"days_before"`
	Controls     []dropoff.Control      `toml:"controls" json:"controls"`
	Bootstrap    int                    `toml:"bootstrap" json:"bootstrap"`
	ScaleC       float64                `toml:"mm_scale_c" json:"mm_scale_c"`
	StepC        float64                `toml:"mm_step_c" json:"mm_step_c"`
	FixedA       []float64              `toml:"fixed_a" json:"fixed_a"`
}

func defaultFit() FitSettings {
	spec := dropoff.DefaultSpec()
	return FitSettings{
		Model:        spec.Model,
		Estimator:    spec.Estimator,
		Constant:     spec.Constant,
		MarketAdjust: spec.MarketAdjust,
		ExPrice:      spec.ExPrice,
		Benchmark:    dropoff.Index,
		Controls:     []dropoff.Control{},
		Bootstrap:    dropoff.DefaultInference().Replicates,
		ScaleC:       regress.Breakdown50,
		StepC:        regress.Efficiency95,
		FixedA:       []float64{1},
	}
}

func (s Study) validateFit() error {
	f := s.Fit
	for _, a := range f.FixedA {
		if !(math.Abs(a) <= 10) {
			return fmt.Errorf("fixed_a has %g; a is the value of a dollar of cash, so it should be near 1", a)
		}
	}
	if !(f.ScaleC >= 0.1 && f.ScaleC <= 100 && f.StepC >= 0.1 && f.StepC <= 100) {
		return errors.New("mm_scale_c and mm_step_c must be 0.1 to 100")
	}
	return cmp.Or(
		s.Spec().Validate(),
		s.Inference(f.Cov).Validate(f.Estimator),
		replicates("bootstrap", f.Bootstrap),
		Among("controls", dropoff.Controls{Firm: true, Yield: true, Size: true, Volatility: true}.Names(), f.Controls...),
		Among("benchmark", []dropoff.Benchmark{dropoff.Index, dropoff.Accumulation, dropoff.Peers}, f.Benchmark),
	)
}

func (s Study) unusedFit(running plan.Running) (keys unusedKeys) {
	f := s.Fit
	usual := defaultFit()
	fitsMain := running.Has(plan.Fit, plan.Influence, plan.Windows)
	crosses := running.Has(plan.Grid, plan.Placebo)
	fitsFutures := running.Has(plan.Futures)
	usesMM := fitsMain && f.Estimator == regress.MM ||
		crosses && slices.Contains(s.Grid.Estimators, regress.MM) ||
		fitsFutures && s.Futures.Estimator == regress.MM
	fitsWithoutMM := !usesMM && (fitsMain || crosses || fitsFutures)
	isTuned := f.ScaleC != usual.ScaleC || f.StepC != usual.StepC
	isFGLS := fitsMain && f.Estimator == regress.FGLS
	neverAdjusts := running.Has(plan.Fit, plan.Influence) && !crosses && !f.MarketAdjust
	const fgls = "fgls is always unscaled, with a dollar constant"

	keys.add(isTuned && fitsWithoutMM, "mm_scale_c or mm_step_c", "no regression uses the mm estimator")
	keys.add(isFGLS && f.Model != usual.Model, "model", fgls)
	keys.add(isFGLS && f.Constant != usual.Constant && f.Constant != dropoff.DollarConstant, "constant", fgls)
	keys.add(neverAdjusts && f.Benchmark != dropoff.Index, "benchmark", "market_adjust is false")
	keys.add(crosses && !fitsMain && !f.MarketAdjust, "market_adjust", "every cell runs both with and without it")
	isGridAlone := running.Has(plan.Grid) && !fitsMain && !running.Has(plan.Placebo)
	keys.add(isGridAlone && len(f.Controls) > 0, "controls", "they stay out of the grid")
	keys.add(isGridAlone && f.DaysBefore > 0, "days_before", "the grid does not use it")
	return keys
}

// Spec returns the main specification.
func (s Study) Spec() dropoff.Spec {
	f := s.Fit
	return dropoff.Spec{
		Model:        f.Model,
		Estimator:    f.Estimator,
		Constant:     f.Constant,
		MarketAdjust: f.MarketAdjust,
		ExPrice:      f.ExPrice,
		Benchmark:    f.Benchmark,
		Horizon:      f.Horizon,
		DaysBefore:   f.DaysBefore,
		Controls:     dropoff.ControlsOf(f.Controls...),
		ScaleC:       f.ScaleC,
		StepC:        f.StepC,
	}
}

// Plain returns the study with no controls and no earlier start, as the grid and the default lines take it.
func (s Study) Plain() Study {
	s.Fit.Controls = nil
	s.Fit.DaysBefore = 0
	return s
}

// IsPlain reports whether the main specification has neither.
func (s Study) IsPlain() bool { return s.Spec() == s.Plain().Spec() }

// IsMain reports whether a specification is the main one.
func (s Study) IsMain(spec dropoff.Spec) bool { return spec.String() == s.Spec().String() }

// Inference returns how errors of that kind are measured.
func (s Study) Inference(kind regress.CovarianceKind) dropoff.Inference {
	return dropoff.Inference{
		Covariance:      kind,
		Replicates:      s.Fit.Bootstrap,
		Seed:            s.Seed,
		KnownScale:      s.Method.Rules().KnownScale,
		FirstArithmetic: s.Method.Rules().FirstArithmetic, //nolint:staticcheck // it reproduces that release

		ConfirmEveryStep:        !s.Method.Rules().ShortenRobustFits,
		UncorrectedEqualityTest: !s.Method.Rules().CorrectEqualityTest,
	}
}
