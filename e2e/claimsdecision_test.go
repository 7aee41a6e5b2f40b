package e2e

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
)

// This file has the claims on a decision and on positions. Each γ is worked out afresh from the study's weights.

func (r facts) valueOf(id string) float64 {
	all := slices.Concat(r.Gamma.Choices.Distributions, r.Gamma.Choices.Thetas)
	return all[slices.IndexFunc(all, func(q gamma.Quantity) bool { return q.ID == id })].Value
}

func (r facts) meanOf(w notation.Weights) float64 {
	if w.Number != nil {
		return float64(*w.Number)
	}
	var sum, total float64
	for id, weight := range w.ByID {
		sum += float64(weight) * r.valueOf(id)
		total += float64(weight)
	}
	return sum / total
}

// worked returns a judgement's γ, and the words that give it.
func (r facts) worked(j settings.Judgement) (value float64, words string) {
	if j.Gamma != nil {
		value = float64(*j.Gamma)
	} else {
		f, theta := r.meanOf(j.Distribution), r.meanOf(j.Theta)
		value = f*theta + (1-f)*float64(j.Retained)
		words = ", from F = " + figure(f) + " and θ = " + figure(theta)
	}
	if j.Retained != 0 {
		words += ", with a retained credit at " + figure(float64(j.Retained))
	}
	if j.Round != 0 {
		lead := ", which give "
		if j.Gamma != nil {
			lead = ", from "
		}
		words += fmt.Sprintf("%s%s, rounded to the nearest %v", lead, figure(value), float64(j.Round))
		value = math.Round(value/float64(j.Round)) * float64(j.Round)
	}
	return value, "γ = " + figure(value) + words
}

// decided is worked for the study's decision, or else for the weights on its lines.
func (r facts) decided() (value float64, words string) {
	if r.Settings.Decision != nil {
		return r.worked(*r.Settings.Decision)
	}
	var total, f float64
	for _, l := range r.all() {
		total += l.Weight
		f += l.Weight * l.Distribution.Value
		value += l.Weight * l.Gamma
	}
	words = fmt.Sprintf("γ = %s, from F = %s and θ = %s", figure(value/total), figure(f/total), figure(value/f))
	return value / total, words
}

func (ls lines) sideOf(value float64, meaning string) []string {
	if len(ls) == 0 {
		return nil
	}
	low, high := ls.ends(false)
	side := "within"
	if value < low-0.0005 {
		side = "below"
	} else if value > high+0.0005 {
		side = "above"
	}
	return []string{side + " the range of " + meaning + " (" + fromTo(low, high) + ")"}
}

func (ls lines) standing(value float64) []string {
	var lower, holding int
	for _, l := range ls {
		if l.Gamma < value-0.0005 {
			lower++
		}
		isInside := l.Low != nil && *l.Low <= value && value <= *l.High
		if isInside || l.Theta.Unbounded || math.Abs(l.Gamma-value) <= 0.0005 {
			holding++
		}
	}
	words := map[int]string{0: "none", len(ls): "all"}
	some := func(n int) string { return cmp.Or(words[n], fmt.Sprint(n)) }
	return []string{some(lower), countOf(len(ls), "line"), some(holding)}
}

// errorOfDecision is F·√(w′Vw) for the lines of the joint test, or else from the one θ that has an error.
func (r facts) errorOfDecision() float64 {
	d := r.Gamma.Decision
	shares := map[string]float64{}
	var alone []float64
	for _, w := range d.ThetaWeights {
		shares[w.ID] = w.Share
		if w.SE != nil && w.Share > 0 {
			alone = append(alone, w.Share**w.SE)
		}
	}
	if len(alone) == 1 {
		return *d.Distribution * alone[0]
	}
	variance := 0.0
	for i, one := range r.Gamma.Together.IDs {
		for k, other := range r.Gamma.Together.IDs {
			variance += shares[one] * shares[other] * r.Gamma.Together.Covariance[i][k]
		}
	}
	return *d.Distribution * math.Sqrt(variance)
}

func isDollars(said string, v float64) bool {
	return said == millions(v) || said == document.Dollars.Format(v)
}

// gap is the value at the paragraph's position, less that at the decision.
func (r facts) gap() float64 {
	v := r.Summary.Valuations[0]
	return v.Positions[r.position].Value - v.Decision.Value
}

// isLikeForLike values the paragraph's position afresh, at the θ that the decision's F would give its γ.
func (r facts) isLikeForLike(said []string) bool {
	v := r.Summary.Valuations[0]
	var model valuation.Model
	for _, name := range []string{"network", "determination"} {
		if m := Must(job.ReadModel("example:valuations/" + name + ".toml")); m.Name == v.Name {
			model = m
		}
	}
	distributionOf := func(d gamma.Decision) float64 {
		return *cmp.Or(d.Distribution, (*float64)(model.Equity.Distribution))
	}
	d, p := *r.Gamma.Decision, r.Gamma.Positions[r.position]
	f := distributionOf(d)
	theta := (p.Gamma - (1-f)*d.Retained) / f
	gap := Must(model.AtPoint(valuation.Point{Gamma: p.Gamma, Theta: &theta})).Value - v.Decision.Value
	amount, side, _ := strings.Cut(said[2], " ")
	isGap := isDollars(amount, math.Abs(gap)) && (side == "higher") == (gap > 0)
	if math.Abs(gap) < 0.01 {
		isGap = said[2] == "the same"
	}
	return isGap && strings.Contains(said[0], "F of "+figure(distributionOf(p))) &&
		strings.Contains(said[1], "F of "+figure(f)) && strings.Contains(said[0], "model's") == (p.Distribution == nil)
}

var decisionClaims = []claim{
	{"In the author's judgement, γ is _", func(r facts, said []string) bool {
		value, _ := r.decided()
		return said[0] == figure(value)
	}},
	{"That is a judgement, and not an estimate.", func(r facts, _ []string) bool { return r.Gamma.Decision != nil }},
	{"The evidence puts γ at _ (_).", func(r facts, said []string) bool {
		return said[0] == fromTo(r.all().ends(false)) && !r.all().setFToOne() && r.all().areQualifiedBy(said[1])
	}},
	{"With F set to 1, the evidence puts γ at _ (_).", func(r facts, said []string) bool {
		return said[0] == fromTo(r.all().ends(false)) && r.all().setFToOne() && r.all().areQualifiedBy(said[1])
	}},
	{"The author's judgement is _.", func(r facts, said []string) bool {
		_, words := r.decided()
		return said[0] == words
	}},
	{"Sampling error alone gives it a standard error of _.", func(r facts, said []string) bool {
		return said[0] == figure(r.errorOfDecision())
	}},
	{"No reason is given.", func(r facts, _ []string) bool { return r.Settings.Decision.Reason == "" }},
	{"The reason given is: “_”", func(r facts, said []string) bool { return said[0] == r.Settings.Decision.Reason }},
	{"It lies _.", func(r facts, said []string) bool {
		value, _ := r.decided()
		sides := slices.Concat(
			r.market().sideOf(value, "what the market pays"),
			r.use().sideOf(value, "what investors can use"),
		)
		return said[0] == strings.Join(sides, ", and ")
	}},
	{"It is _ the one line of evidence, and _ its interval.", func(r facts, said []string) bool {
		value, _ := r.decided()
		want := r.all().standing(value)
		return len(r.all()) == 1 && (said[0] == "above") == (want[0] == "all") && (said[1] == "within") == (want[2] == "all")
	}},
	{"It is valued at _, and θ moves the market premium; at _, like the decision, it would be _.", facts.isLikeForLike},
	{"It is above _ of the _ of evidence, and within the interval of _ of them.", func(r facts, said []string) bool {
		value, _ := r.decided()
		return slices.Equal(said, r.all().standing(value))
	}},
	{"In the made-up model “_”, the _ at that γ is _.", func(r facts, said []string) bool {
		v := r.Summary.Valuations[0]
		return said[0] == v.Name && said[1] == v.Measure && isDollars(said[2], v.Decision.Value)
	}},
	{"The position of “_” is _.", func(r facts, said []string) bool {
		return slices.ContainsFunc(r.Settings.Positions, func(j settings.Judgement) bool {
			if j.Name != said[0] {
				return false
			}
			_, words := r.worked(j)
			return said[1] == words
		})
	}},
	{"In the made-up model “_”, that makes the _ $_.", func(r facts, said []string) bool {
		v := r.Summary.Valuations[0]
		return said[0] == v.Name && said[1] == v.Measure && isDollars("$"+said[2], v.Positions[r.position].Value)
	}},
	{"That gives the same _ as the decision.", func(r facts, said []string) bool {
		return said[0] == r.Summary.Valuations[0].Measure && math.Abs(r.gap()) < 0.01
	}},
	{"That makes the _ $_ _ than the decision does.", func(r facts, said []string) bool {
		return said[0] == r.Summary.Valuations[0].Measure && isDollars("$"+said[1], math.Abs(r.gap())) &&
			said[2] == map[bool]string{true: "higher", false: "lower"}[r.gap() > 0]
	}},
	{"The table of positions has _.", func(r facts, said []string) bool {
		return said[0] == countOf(len(r.Gamma.Positions)-4, "more position")
	}},
	{"The upright line is the decision.", func(r facts, _ []string) bool { return r.Gamma.Decision != nil }},
}
