package settings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/regress"
)

// GridSettings give the choices to cross. An empty list of sample choices means the main sample's.
type GridSettings struct {
	Models     []int               `toml:"models" json:"models"`
	Estimators []regress.Estimator `toml:"estimators" json:"estimators"`
	// Constants, where it is nil, is all four in a report. A grid alone has the risk constant only if the main fit does.
	Constants     []dropoff.Constant     `toml:"constants,omitempty" json:"constants"`
	ExPrices      []dropoff.ExPrice      `toml:"ex_prices" json:"ex_prices"`
	Cov           regress.CovarianceKind `toml:"cov" json:"cov"`
	MaxYields     []notation.Rate        `toml:"max_yields" json:"max_yields"`
	MinCapShares  []notation.Rate        `toml:"min_cap_shares" json:"min_cap_shares"`
	SecurityTypes [][]string             `toml:"security_types" json:"security_types"`
	// Windows are crossed too. Where it is nil, a report takes them all, and a grid alone none.
	Windows []dropoff.Window `toml:"windows" json:"windows"`
}

func defaultGrid() GridSettings {
	axes := dropoff.DefaultAxes()
	return GridSettings{
		Models:     axes.Models,
		Estimators: axes.Estimators,
		ExPrices:   axes.ExPrices,
	}
}

// CompleteForReport fills in the choices that a report crosses where the study is silent.
func (g *GridSettings) CompleteForReport() {
	if g.Windows == nil {
		g.Windows = []dropoff.Window{AllWindows}
	}
	if g.Constants == nil {
		g.Constants = dropoff.Constants()
	}
}

// unsetReportDefaults undoes what a report by that method filled in.
func (g *GridSettings) unsetReportDefaults(recorded release.Method) {
	constants := dropoff.DefaultAxes().Constants
	if recorded.Rules().CrossRiskConstant {
		constants = dropoff.Constants()
	}
	unsetIfUsual(&g.Constants, constants)
	unsetIfUsual(&g.Windows, []dropoff.Window{AllWindows})
}

// GridConstants returns the constants that the grid crosses.
func (s Study) GridConstants() []dropoff.Constant {
	switch {
	case s.Grid.Constants != nil:
		return s.Grid.Constants
	case s.Fit.Constant == dropoff.RiskConstant:
		return dropoff.Constants()
	}
	return dropoff.DefaultAxes().Constants
}

func (s Study) validateGrid() error {
	g := s.Grid
	switch cells := g.MostCells(); {
	case cells == 0:
		return errors.New("the grid needs at least one each of models, estimators, constants and ex_prices")
	case cells > maxCells:
		return fmt.Errorf("the grid has %.0f cells, over the limit of 100,000; cross fewer choices", cells)
	}
	for _, spec := range s.Specs(nil) {
		spec.Horizon = 0 // the grid does not use it
		if err := spec.Validate(); err != nil {
			return fmt.Errorf("in the grid, %w", err)
		}
	}
	covariances := slices.Concat(regress.OLS.Covariances(), regress.MM.Covariances())
	slices.Sort(covariances)
	return cmp.Or(
		fractions("max_yields", g.MaxYields...),
		fractions("min_cap_shares", g.MinCapShares...),
		Among("cov", slices.Compact(covariances), cmp.Or(g.Cov, regress.Bootstrap)),
		Among("windows", append(dropoff.Windows(), AllWindows), g.Windows...),
	)
}

func (g GridSettings) unused(running plan.Running) (keys unusedKeys) {
	hasSamples := len(g.MaxYields)+len(g.MinCapShares)+len(g.SecurityTypes) > 0
	isPlaceboAlone := running.Has(plan.Placebo) && !running.Has(plan.Grid)
	keys.add(hasSamples && isPlaceboAlone, "the grid's list of samples", "the placebo runs on the main sample")
	return keys
}

// AllWindows in a list of windows means every window that the data support.
const AllWindows dropoff.Window = "all"

// Specs returns the grid's specifications: each ex price with and without the main benchmark, and
// then those of any other windows. Those with the risk constant come last, so that the others keep their rows.
func (s Study) Specs(windows []dropoff.Window) []dropoff.Spec {
	axes := dropoff.Axes{
		Models:     s.Grid.Models,
		Estimators: s.Grid.Estimators,
		Constants:  s.GridConstants(),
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
	slices.SortStableFunc(specs, RiskConstantLast)
	return specs
}

// RiskConstantLast orders specifications with the risk constant after all the others.
func RiskConstantLast(a, b dropoff.Spec) int {
	rank := func(spec dropoff.Spec) int {
		if spec.Constant == dropoff.RiskConstant {
			return 1
		}
		return 0
	}
	return rank(a) - rank(b)
}

// MostCells is the most that the grid can have, before it is checked against its limit. It is a float so
// that no list can overflow it.
func (g GridSettings) MostCells() float64 {
	cells := float64(2 + min(len(g.Windows), 1)*len(dropoff.Windows())/2)
	constants := len(g.Constants)
	if g.Constants == nil {
		constants = len(dropoff.Constants())
	}
	for _, n := range []int{len(g.Models), len(g.Estimators), constants, len(g.ExPrices)} {
		cells *= float64(n)
	}
	for _, n := range []int{len(g.MaxYields), len(g.MinCapShares), len(g.SecurityTypes)} {
		cells *= float64(max(1, n))
	}
	return cells
}

// GridCells returns about how many cells a report's grid has.
func (s Study) GridCells() int {
	if slices.Contains(s.Skip, plan.Grid) {
		return 0
	}
	return int(min(s.Grid.MostCells(), maxCells))
}
