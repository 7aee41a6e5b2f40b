// Package dispute shares the gap between two runs' decisions among the choices and the evidence behind them.
package dispute

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/notation"
)

// Figures is the value of each θ and F, by id.
type Figures map[string]float64

// Side is one run: its settings, which hold its decision or its weights on lines, and the figures that it has.
type Side struct {
	Settings settings.Study
	Figures  Figures
}

// Author says whose judgement a study's decision is.
func Author(s settings.Study) string { return cmp.Or(s.Report.Author, "the study's author") }

// WeightedIDs returns the ids that a study's decision gives weight to.
func WeightedIDs(s settings.Study) (ids []string) {
	if d := s.Decision; d != nil {
		return slices.DeleteFunc(d.IDs(), func(id string) bool { return d.Distribution.ByID[id]+d.Theta.ByID[id] == 0 })
	}
	for _, l := range weightedLines(s) {
		ids = append(ids, l.Theta, l.Distribution)
	}
	return ids
}

func weightedLines(s settings.Study) []settings.LineSettings {
	return slices.DeleteFunc(slices.Clone(s.Gamma.Lines), func(l settings.LineSettings) bool { return l.Weight == 0 })
}

// HasDecision reports whether a study has a decision, or weights on lines that count as one.
func HasDecision(s settings.Study) bool { return s.Decision != nil || WeightedIDs(s) != nil }

// QuotesDiffer reports whether a quoted figure gives an id another value than the other study gives it.
func QuotesDiffer(a, b settings.Study) bool {
	replaces := func(one, other settings.Study) bool {
		return slices.ContainsFunc(one.Gamma.Quoted, func(q settings.Quoted) bool {
			i := slices.IndexFunc(other.Gamma.Quoted, func(o settings.Quoted) bool { return o.ID == q.ID })
			if i < 0 {
				return lines.Lookup(other, q.ID).ID != ""
			}
			theirs := other.Gamma.Quoted[i].Value
			return q.Value != nil && theirs != nil && *q.Value != *theirs
		})
	}
	return replaces(a, b) || replaces(b, a)
}

func (f Figures) has(id string) bool {
	_, has := f[id]
	return has
}

func (f Figures) hasAll(ids []string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool { return !f.has(id) })
}

// mean is a stated number, or Σwx/Σw.
func (f Figures) mean(w notation.Weights) (mean float64) {
	if w.Number != nil {
		return float64(*w.Number)
	}
	total := totalWeight(w)
	for _, id := range w.IDs() {
		mean += float64(w.ByID[id]) / total * f[id]
	}
	return mean
}

func totalWeight(w notation.Weights) (total float64) {
	for _, id := range w.IDs() {
		total += float64(w.ByID[id])
	}
	return total
}

// terms are those of γ = F·θ + (1 − F)·θr.
type terms struct{ distribution, theta, retained float64 }

func (t terms) decision() gamma.Decision {
	value := t.distribution*t.theta + (1-t.distribution)*t.retained
	return gamma.Decision{
		Distribution: &t.distribution,
		Theta:        &t.theta,
		Retained:     t.retained,
		Unrounded:    value,
		Gamma:        value,
	}
}

func (s *Side) isBare() bool { return s.Settings.Decision != nil && s.Settings.Decision.Gamma != nil }

// termsOn returns what the side's choices give on some figures. It must not be bare.
func (s *Side) termsOn(f Figures) terms {
	if d := s.Settings.Decision; d != nil {
		return terms{distribution: f.mean(d.Distribution), theta: f.mean(d.Theta), retained: float64(d.Retained)}
	}
	evidence := gamma.Result{Weighted: &gamma.Weighted{}}
	for _, l := range weightedLines(s.Settings) {
		var e gamma.Estimate
		e.Theta.Value = f[l.Theta]
		e.Distribution.Value = f[l.Distribution]
		e.Retained = float64(l.Retained)
		e.Weight = float64(l.Weight)
		evidence.Lines = append(evidence.Lines, e)
	}
	d := evidence.WeightedLines()
	none := new(0.0)
	return terms{distribution: *cmp.Or(d.Distribution, none), theta: *cmp.Or(d.Theta, none), retained: d.Retained}
}

// unroundedOn returns the side's decision on some figures, before any rounding.
func (s *Side) unroundedOn(f Figures) gamma.Decision {
	if s.isBare() {
		stated := float64(*s.Settings.Decision.Gamma)
		return gamma.Decision{Unrounded: stated, Gamma: stated}
	}
	return s.termsOn(f).decision()
}

// decision returns the side's own, or nil where it has none.
func (s *Side) decision() *gamma.Decision {
	if !HasDecision(s.Settings) || !s.Figures.hasAll(WeightedIDs(s.Settings)) {
		return nil
	}
	d := s.unroundedOn(s.Figures)
	chosen := s.Settings.Decision
	if chosen == nil {
		return &d
	}
	j := gamma.Judgement{Gamma: &d.Unrounded, Round: float64(chosen.Round)}
	if !s.isBare() {
		j.Gamma = nil
		j.Distribution = []gamma.Weighting{{Quantity: gamma.Quantity{Value: *d.Distribution}, Weight: 1}}
		j.Theta = []gamma.Weighting{{Quantity: gamma.Quantity{Value: *d.Theta}, Weight: 1}}
		j.Retained = d.Retained
		j.RoundDistribution = float64(chosen.RoundDistribution)
		j.RoundTheta = float64(chosen.RoundTheta)
	}
	rounded, err := j.Decide()
	if err != nil {
		return nil
	}
	return &rounded
}

// describeRounding says what the side rounds, and to what.
func (s *Side) describeRounding() string {
	own := s.decision()
	var parts []string
	if own.UnroundedDistribution != nil {
		parts = append(parts, fmt.Sprintf("F %.4f to %g", *own.UnroundedDistribution, *own.Distribution))
	}
	if own.UnroundedTheta != nil {
		parts = append(parts, fmt.Sprintf("θ %.4f to %g", *own.UnroundedTheta, *own.Theta))
	}
	if own.Round != 0 {
		parts = append(parts, fmt.Sprintf("γ %.4f to %g", own.Product(), own.Gamma))
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

// pointOf returns a decision as the side's method values it: with its own F and θ, or in earlier methods bare.
func (s *Side) pointOf(d gamma.Decision) valuation.Point {
	if !s.Settings.Method.Rules().ValueAtOwnRates {
		return valuation.Point{Gamma: d.Gamma}
	}
	return valuation.DecisionPoint(d)
}

// describeChoice says what the side chooses for one step.
func (s *Side) describeChoice(factor Factor) string {
	d := s.Settings.Decision
	switch {
	case factor == Method:
		return fmt.Sprint(s.Settings.Method)
	case factor == Rounding:
		return s.describeRounding()
	case factor == Stated && s.isBare():
		return fmt.Sprintf("γ of %g", *d.Gamma)
	case factor == Stated:
		return "F of " + s.describeChoice(Distribution) + "; θ of " + s.describeChoice(Weights)
	case factor == Retained:
		return fmt.Sprintf("%.4g", s.termsOn(s.Figures).retained)
	case factor != Distribution && factor != Weights:
		return ""
	}
	if d == nil {
		d = s.impliedByLines()
	}
	if factor == Distribution {
		return describeWeights(d.Distribution)
	}
	return describeWeights(d.Theta)
}

// impliedByLines returns the weights that those on lines come to: w on each F, and w·F on each θ.
func (s *Side) impliedByLines() *settings.Judgement {
	var j settings.Judgement
	j.Distribution.ByID = map[string]notation.Rate{}
	j.Theta.ByID = map[string]notation.Rate{}
	for _, l := range weightedLines(s.Settings) {
		j.Distribution.ByID[l.Distribution] += l.Weight
		j.Theta.ByID[l.Theta] += l.Weight * notation.Rate(s.Figures[l.Distribution])
	}
	return &j
}

func describeWeights(w notation.Weights) string {
	if w.Number != nil {
		return fmt.Sprintf("%g", *w.Number)
	}
	if len(w.ByID) == 1 || totalWeight(w) == 0 {
		return strings.Join(w.IDs(), ", ")
	}
	var shares []string
	for _, id := range w.IDs() {
		shares = append(shares, fmt.Sprintf("%s %.3g%%", id, 100*float64(w.ByID[id])/totalWeight(w)))
	}
	return strings.Join(shares, ", ")
}
