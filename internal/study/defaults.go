package study

import (
	"cmp"
	"slices"

	"example.com/gamma/data"
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/setting"
	"example.com/gamma/regress"
)

// Method is an edition of the way in which a study is computed. A change that would alter what an
// earlier run recorded goes under a new one.
type Method int

const (
	// firstMethod is that of runs which do not name theirs.
	firstMethod Method = 1
	// withWindows adds the windows, futures and their lines of evidence; carries staggered caps; gives
	// each dropped dividend a reason; has more data checks; and lets a full ledger's filters be loosened.
	withWindows Method = 2
	// withDecisions values a γ that comes from a line with that line's own θ and F.
	withDecisions Method = 3

	currentMethod = withDecisions
)

// AllTypes in a list of security types turns that filter off.
const AllTypes = "all"

// AllWindows in a list of windows stands for each that the data can give.
const AllWindows dropoff.Window = "all"

// Default returns the settings that apply where a study file is silent.
func Default() Settings {
	spec := dropoff.DefaultSpec()
	inference := dropoff.DefaultInference()
	axes := dropoff.DefaultAxes()
	s := Settings{Name: "default", Seed: inference.Seed, Method: currentMethod}
	s.Fit = FitSettings{
		Model:        spec.Model,
		Estimator:    spec.Estimator,
		Constant:     spec.Constant,
		MarketAdjust: spec.MarketAdjust,
		ExPrice:      spec.ExPrice,
		Benchmark:    dropoff.Index,
		Bootstrap:    inference.Replicates,
		ScaleC:       regress.Breakdown50,
		StepC:        regress.Efficiency95,
		FixedA:       []float64{1},
	}
	s.Grid = GridSettings{
		Models:     axes.Models,
		Estimators: axes.Estimators,
		Constants:  axes.Constants,
		ExPrices:   axes.ExPrices,
	}
	s.Periods.By = splitNames()
	s.Periods.RollingYears = 3
	s.Periods.Groups = 3
	s.Windows.Horizons = []int{1, 2, 3, 4, 5, 10}
	s.Futures.Estimator = regress.MM
	s.Influence.Steps = 30
	s.Placebo.Nearest = 11
	s.Placebo.Farthest = 70
	s.Placebo.Bootstrap = 10
	s.Placebo.MainBootstrap = 200
	s.Utilisation.TaxRate = 0.30
	s.Valuation.Files = currentMethod.DefaultModels()
	return s
}

// DefaultModels returns the files of the models that a study of this method values unless it names others.
func (m Method) DefaultModels() []string {
	files := []string{data.Prefix + "valuations/mckelly.toml", data.Prefix + "valuations/network.toml"}
	if m >= withWindows {
		files = append(files, data.Prefix+"valuations/determination.toml")
	}
	return files
}

// Complete fills in what is not yet set, so that a stored run does not depend on later defaults. With
// a ready-made event table, a filter that is not set is the one that the table was made with.
func (s *Settings) Complete(table []dropoff.Event) {
	rules := dropoff.DefaultRules()
	if table != nil {
		rules = rulesBehind(table)
	}
	s.Sample.MaxYield = cmp.Or(s.Sample.MaxYield, new(setting.Rate(rules.MaxYield)))
	s.Sample.MinCapShare = cmp.Or(s.Sample.MinCapShare, new(setting.Rate(rules.MinCapShare)))
	if s.Sample.SecurityTypes == nil {
		s.Sample.SecurityTypes = rules.SecurityTypes
	}
	if s.Sample.SecurityTypes == nil {
		s.Sample.SecurityTypes = []string{AllTypes}
	}
	if s.Periods.Regimes == nil {
		s.Periods.Regimes = dropoff.DefaultRegimes()
	}
	s.Gamma.Defaults = cmp.Or(s.Gamma.Defaults, new(len(s.Gamma.Lines) == 0))
}

// Spec returns the main specification.
func (s Settings) Spec() dropoff.Spec {
	f := s.Fit
	return dropoff.Spec{
		Model:        f.Model,
		Estimator:    f.Estimator,
		Constant:     f.Constant,
		MarketAdjust: f.MarketAdjust,
		ExPrice:      f.ExPrice,
		Benchmark:    f.Benchmark,
		Horizon:      f.Horizon,
		ScaleC:       f.ScaleC,
		StepC:        f.StepC,
	}
}

// IsMain reports whether a specification is the main one.
func (s Settings) IsMain(spec dropoff.Spec) bool { return spec.String() == s.Spec().String() }

func (s Settings) inference(kind regress.CovarianceKind) dropoff.Inference {
	return dropoff.Inference{Covariance: kind, Replicates: s.Fit.Bootstrap, Seed: s.Seed, FirstArithmetic: s.Method == firstMethod}
}

// specs returns the grid's specifications: each ex price with and without the main benchmark, and
// then those of any other windows.
func (s Settings) specs(windows []dropoff.Window) []dropoff.Spec {
	axes := dropoff.Axes{
		Models:     s.Grid.Models,
		Estimators: s.Grid.Estimators,
		Constants:  s.Grid.Constants,
		ExPrices:   s.Grid.ExPrices,
	}
	own := axes.Specs(s.Spec())
	specs := slices.Clone(own)
	seen := map[dropoff.Spec]bool{}
	for _, spec := range own {
		seen[spec] = true
	}
	for _, w := range windows {
		for _, spec := range own {
			if moved := spec.In(w); !seen[moved] {
				seen[moved] = true
				specs = append(specs, moved)
			}
		}
	}
	return specs
}
