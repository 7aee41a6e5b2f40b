package dropoff

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/gamma/internal/support/lists"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

var errNotConverged = errors.New("the fit did not converge")

// Axes are the choices that a grid crosses. With and without market adjustment both always run.
type Axes struct {
	Models     []int
	Estimators []regress.Estimator
	Constants  []Constant
	ExPrices   []ExPrice
}

// DefaultAxes gives 96 specifications. Set Constants to [Constants] to cross the risk constant too.
func DefaultAxes() Axes {
	return Axes{
		Models:     []int{1, 2, 3, 4},
		Estimators: []regress.Estimator{regress.OLS, regress.Huber, regress.MM, regress.LAD},
		Constants:  []Constant{NoConstant, DollarConstant, ReturnConstant},
		ExPrices:   []ExPrice{Close},
	}
}

// Specs returns every distinct combination. All else, such as MM's tuning, comes from base.
func (a Axes) Specs(base Spec) []Spec {
	var specs []Spec
	seen := map[Spec]bool{}
	for _, base.ExPrice = range a.ExPrices {
		for _, base.Model = range a.Models {
			for _, base.Estimator = range a.Estimators {
				for _, base.Constant = range a.Constants {
					for _, base.MarketAdjust = range []bool{true, false} {
						if s := base.resolved(); !seen[s] {
							seen[s] = true
							specs = append(specs, s)
						}
					}
				}
			}
		}
	}
	return specs
}

// SampleChoice names the rules behind one sample of a grid.
type SampleChoice struct {
	MaxYield      float64 `json:"max_yield"`
	MinCapShare   float64 `json:"min_cap_share"`
	SecurityTypes string  `json:"security_types"`
}

// Sample is the kept events under one choice of rules.
type Sample struct {
	Choice SampleChoice
	Events []Event
}

// Cell is one specification on one sample. A cell that failed has an Error and no estimates.
type Cell struct {
	Result
	Sample SampleChoice `json:"sample"`
	Error  string       `json:"error,omitempty"`
}

// usable reports whether the cell has a θ that can be relied on.
func (r Result) usable() bool { return r.Theta != nil && r.Converged }

// Grid is every cell, and what they say together. A spread is not a confidence interval.
type Grid struct {
	Cells      []Cell   `json:"cells"`
	Failed     int      `json:"failed"` // cells with no θ, or that did not converge
	Theta      *Spread  `json:"theta_spread"`
	ThetaOverA *Spread  `json:"theta_over_a_spread"`
	Effects    []Effect `json:"effects"` // largest first
}

// Spread summarises point estimates across specifications.
type Spread struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
}

// RunGrid fits every specification to every sample. Unless in names another covariance, every cell
// is bootstrapped, on the same draws of the firms of all the samples. progress, if not nil, is
// called after each cell, from any goroutine.
func RunGrid(ctx context.Context, samples []Sample, specs []Spec, in Inference, progress func()) (Grid, error) {
	in.Covariance = cmp.Or(in.Covariance, regress.Bootstrap)
	all := make([][]Event, len(samples))
	for i, s := range samples {
		all[i] = sorted(s.Events)
	}
	firms := numberFirms(all...)
	var prepared []*sample
	for _, events := range all {
		prepared = append(prepared, newSample(events, firms))
	}
	g := Grid{Cells: make([]Cell, len(samples)*len(specs))}
	err := parallel.For(ctx, len(g.Cells), func(i int) {
		f, message := attempt(ctx, prepared[i/len(specs)], specs[i%len(specs)], in)
		f.warnOfFewFirms()
		g.Cells[i] = Cell{Result: f.Result, Sample: samples[i/len(specs)].Choice, Error: message}
		tick(progress)
	})
	if err != nil {
		return Grid{}, err
	}
	var good []Cell
	var thetas, ratios []float64
	for _, c := range g.Cells {
		if !c.usable() {
			g.Failed++
			continue
		}
		good = append(good, c)
		thetas = append(thetas, c.Theta.Value)
		if c.ThetaOverA != nil {
			ratios = append(ratios, c.ThetaOverA.Value)
		}
	}
	g.Theta = spread(thetas)
	g.ThetaOverA = spread(ratios)
	g.Effects = effects(good)
	return g, nil
}

// attempt is fit for a row of a table: a failure comes back as a row with its reason.
func attempt(ctx context.Context, of *sample, spec Spec, in Inference) (*fitted, string) {
	f, err := fit(ctx, of, spec, in)
	if err != nil {
		failed := Result{Spec: spec.resolved(), Events: len(of.events), Firms: of.firms, Warnings: []string{}}
		return &fitted{Result: failed, sample: of}, warning.Of(err).ForReader()
	}
	return f, ""
}

func tick(progress func()) {
	if progress != nil {
		progress()
	}
}

func spread(values []float64) *Spread {
	if len(values) == 0 {
		return nil
	}
	return &Spread{Min: slices.Min(values), Median: lists.Median(values), Max: slices.Max(values)}
}
