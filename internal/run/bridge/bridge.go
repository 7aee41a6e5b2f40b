// Package bridge says why two runs disagree.
//
// [Compare] lists their differences from the records alone. [Build] reruns the studies that lie between them:
// each setting, kind of data and model that differs is a factor, and its share of the gap is its Shapley value.
// Only point estimates are used.
package bridge

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/warning"
)

// Side is one party's run.
type Side struct {
	Name     string
	Record   records.Record
	Contents records.Contents
	Set      *evidence.Set
}

// Bridge is the way from one side's figures to the other's.
type Bridge struct {
	From string `json:"from"`
	To   string `json:"to"`
	// Decision is nil where neither side has one.
	Decision *dispute.Gap `json:"decision"`
	Measures []Measure    `json:"measures"`
	Steps    []Step       `json:"steps"` // largest share of the first measure first
	// Exact is false where there are so many factors that SampledOrders of switching stand for them all.
	Exact         bool `json:"exact"`
	SampledOrders int  `json:"sampled_orders,omitempty"`
	// Events are those that the sides' data give differently, under the second side's settings.
	Events []EventChange `json:"events"`
	// Coverage names the quarters, years and firms that only one run used.
	Coverage []CoverageChange `json:"coverage"`
	warning.List
	Simulated bool `json:"simulated"`
}

// Measure is a figure that both sides have.
type Measure struct {
	Key   string  `json:"key"`             // theta; or gamma_ or value_, and then low, high, weighted or dropoff; or gamma_main_low or _high
	Model string  `json:"model,omitempty"` // that is valued at that γ
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Gap   float64 `json:"gap"`
}

// Step is one factor. Its lists have a number for each measure.
type Step struct {
	Factor string    `json:"factor"`
	Name   string    `json:"name"` // in plain words
	Kind   string    `json:"kind"` // setting, data or model
	From   string    `json:"from"`
	To     string    `json:"to"`
	Shares []float64 `json:"shares"`
	// Alone is the effect of switching this factor and no other. It is nil where that gives no result.
	Alone []*float64 `json:"alone"`
}

type side struct {
	Side
	inputs evidence.Inputs
	values settingValues
}

func prepare(s Side) (side, error) {
	values, err := valuesOf(s.Contents.Settings)
	return side{Side: s, inputs: s.Set.Inputs(), values: values}, err
}

// factor is differences that are switched together: one, unless it cannot be switched without another.
type factor []difference

// Build bridges the gap from one side to the other.
func Build(ctx context.Context, from, to Side, progress plan.Progress) (*Bridge, error) {
	first, err := prepare(from)
	if err != nil {
		return nil, err
	}
	second, err := prepare(to)
	if err != nil {
		return nil, err
	}
	differences := append(settingDifferences(first.values, second.values), dataDifferences(first, second)...)
	models := dispute.PairModels(from.Contents.Settings.Valuation.Models, to.Contents.Settings.Valuation.Models)
	differences = append(differences, modelDifferences(models)...)
	fs := &factorSwitcher{from: first, to: second, models: models.Pairs, progress: progress, outcomes: map[string]outcome{}}
	// Sampled orders and joined factors are worked out in one direction, whichever is asked for, so
	// that swapping the sides only changes the signs.
	fs.reversed = len(differences) > 0 &&
		fmt.Sprint(first.values, first.Set.Batches) > fmt.Sprint(second.values, second.Set.Batches)
	var unswitched []Step
	for _, d := range differences {
		if d.movesPoints() {
			fs.factors = append(fs.factors, factor{d})
		} else {
			unswitched = append(unswitched, factor{d}.step())
		}
	}
	r := &Bridge{From: from.Name, To: to.Name, Steps: []Step{}, List: warning.ListOf()}
	r.Simulated = first.inputs.Simulation != "" || second.inputs.Simulation != ""
	r.warnOfUnpaired(from.Name, to.Name, models.OnlyFrom)
	r.warnOfUnpaired(to.Name, from.Name, models.OnlyTo)
	if err := fs.shareGaps(ctx, r); err != nil {
		return nil, err
	}
	if err := fs.shareDecisions(ctx, r, differences); err != nil {
		return nil, err
	}
	for _, s := range unswitched {
		s.Shares = make([]float64, len(r.Measures))
		s.Alone = slices.Repeat([]*float64{new(0.0)}, len(r.Measures))
		r.Steps = append(r.Steps, s)
	}
	slices.SortStableFunc(r.Steps, func(a, b Step) int {
		return cmp.Compare(math.Abs(b.Shares[0]), math.Abs(a.Shares[0]))
	})
	r.Coverage, err = coverageChanges(from.Record, to.Record)
	if err != nil {
		return nil, err
	}
	r.Events, err = fs.eventChanges(ctx)
	return r, err
}

func (f factor) step() Step {
	s := Step{Kind: "data"}
	var names, labels, from, to []string
	for _, d := range f {
		names = append(names, d.name())
		labels = append(labels, d.label())
		from = append(from, d.from)
		to = append(to, d.to)
		if d.key != "" {
			s.Kind = "setting"
		}
		if d.model != nil && len(f) == 1 {
			s.Kind = "model"
		}
	}
	s.Factor = strings.Join(names, " + ")
	s.Name = strings.Join(labels, " and ")
	s.From = strings.Join(from, "; ")
	s.To = strings.Join(to, "; ")
	return s
}
