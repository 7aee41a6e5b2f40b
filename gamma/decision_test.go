package gamma_test

import (
	"math"
	"slices"
	"testing"

	"example.com/gamma/gamma"
	. "example.com/gamma/internal/support/testkit"
)

func weighted(id string, value, weight float64) gamma.Weighting {
	return gamma.Weighting{Quantity: gamma.Quantity{ID: id, Value: value}, Weight: weight}
}

func stated(value float64) []gamma.Weighting { return []gamma.Weighting{weighted("", value, 1)} }

func TestADecisionDividesItsWeightsByTheirSum(t *testing.T) {
	j := gamma.Judgement{
		Distribution: stated(0.8),
		Theta:        []gamma.Weighting{weighted("a", 0.6, 2), weighted("b", 0.3, 1), weighted("c", 9, 0)},
		Retained:     0.1,
		Round:        0.05,
	}
	d := Must(j.Decide())
	Near(t, "θ", *d.Theta, 0.5, 1e-15)
	Near(t, "the unrounded γ", d.Unrounded, 0.8*0.5+0.2*0.1, 1e-15)
	Near(t, "γ", d.Gamma, 0.4, 0)
	Near(t, "a share", d.ThetaWeights[0].Share, 2.0/3, 1e-15)
	if d.SE != nil || j.Theta[0].Share != 0 || d.ThetaWeights[0].Weight != 2 {
		t.Errorf("%+v", d)
	}
}

func TestAHalfGoesUp(t *testing.T) {
	for _, c := range [][3]float64{{0.425, 0.05, 0.45}, {0.575, 0.05, 0.6}, {0.4249, 0.05, 0.4}, {0.585, 0.01, 0.59}, {0.35, 0.1, 0.4}, {-0.025, 0.05, 0}, {0.123, 0, 0.123}, {0.5, 1, 1}} {
		Near(t, "rounded", Must(gamma.Judgement{Gamma: &c[0], Round: c[1]}.Decide()).Gamma, c[2], 0)
	}
}

func TestAnImpossibleJudgementIsRefused(t *testing.T) {
	for want, j := range map[string]gamma.Judgement{
		"theta: the weight of a is -1":       {Distribution: stated(1), Theta: []gamma.Weighting{weighted("a", 1, -1), weighted("b", 1, 2)}},
		"distribution: the weights add to 0": {Distribution: []gamma.Weighting{weighted("a", 1, 0)}, Theta: stated(1)},
		"give both":                          {Theta: stated(1)},
		"both distribution":                  {Distribution: stated(1)},
		"not both":                           {Theta: stated(1), Gamma: new(0.4)},
		"gamma alone, or":                    {Retained: 1, Gamma: new(0.4)},
		"alone, or distribution":             {Distribution: stated(1), Gamma: new(0.4)},
		"round is -0.05":                     {Gamma: new(0.4), Round: -0.05},
		"round is 5":                         {Gamma: new(0.4), Round: 5},
		"retained_theta is 2":                {Retained: 2},
	} {
		_, err := j.Decide()
		Refused(t, err, want)
	}
}

// Two estimates share the firm B, so V = [[0.05, 0.02], [0.02, 0.1]].
var (
	first  = gamma.Sampled{ID: "a", Theta: 0.2, Influence: map[string]float64{"A": 0.1, "B": 0.2}}
	second = gamma.Sampled{ID: "b", Theta: 0.6, Influence: map[string]float64{"B": 0.1, "C": 0.3}}
)

func TestTheErrorOfADecisionAllowsForSharedFirms(t *testing.T) {
	j := gamma.Judgement{Distribution: stated(0.5), Theta: []gamma.Weighting{weighted("a", 0.2, 1), weighted("b", 0.6, 2), weighted("fixed", 0.7, 1)}}
	d := Must(j.Decide(first, second))
	want := math.Sqrt(0.05/16 + 0.1/4 + 2*0.02/8)
	Near(t, "the error of θ", *d.ThetaSE, want, 1e-15)
	Near(t, "the error of γ", *d.SE, want/2, 1e-15)

	j.Theta[2].SE = new(0.2)
	if Must(j.Decide(first, second)).SE != nil {
		t.Error("it is not known how the third moves with the others")
	}
	Near(t, "one alone", *Must(j.Decide()).ThetaSE, 0.05, 1e-15)
}

func TestTwoEstimatesAreComparedByTheErrorOfTheirDifference(t *testing.T) {
	together := Must(gamma.Compare([]gamma.Sampled{first, second}))
	Near(t, "Q", together.Q, 0.4*0.4/(0.05+0.1-2*0.02), 1e-12)
	Near(t, "p", together.P, math.Erfc(math.Sqrt(together.Q/2)), 1e-12)
	Near(t, "the pooled θ", *together.Pooled, (0.08*0.2+0.03*0.6)/0.11, 1e-12)
	Near(t, "its error", *together.PooledSE, math.Sqrt((0.05*0.1-0.02*0.02)/0.11), 1e-12)

	far := second
	far.Theta = 0.9
	if apart := Must(gamma.Compare([]gamma.Sampled{first, far})); !apart.Rejects() || apart.Pooled != nil || apart.DF != 1 {
		t.Errorf("%+v", apart)
	}
	_, err := gamma.Compare([]gamma.Sampled{first, first})
	Refused(t, err, "is singular")
	_, err = gamma.Compare([]gamma.Sampled{first})
	Refused(t, err, "fewer than two")
}

func twoLines() gamma.Result {
	return Must(gamma.Combine([]gamma.Line{
		{Name: "wide", Weight: 3, Retained: 0.2, Distribution: gamma.Quantity{Value: 0.5}, Theta: gamma.Quantity{Value: 0.4, Low: new(0.25), High: new(0.75), View: gamma.MarketValue}},
		{Name: "point", Weight: 1, Distribution: gamma.Quantity{Value: 0.75}, Theta: gamma.Quantity{Value: 0.8, View: gamma.Utilisation}},
	}))
}

func TestWeightedLinesAreADecisionWithTheSameGamma(t *testing.T) {
	r := twoLines()
	d := r.WeightedLines()
	Near(t, "F", *d.Distribution, 0.5625, 1e-15)
	Near(t, "γ from its parts", *d.Distribution**d.Theta+(1-*d.Distribution)*d.Retained, (3*0.3+0.6)/4, 1e-15)
	Near(t, "γ", d.Gamma, r.Weighted.Gamma, 0)
	if (gamma.Result{}).WeightedLines() != nil {
		t.Error("no weights are no decision")
	}
}

func TestWhichLinesHoldAFigure(t *testing.T) {
	r := twoLines()
	for value, want := range map[float64]int{0.2: 0, 0.225: 1, 0.475: 1, 0.5: 0, 0.599: 0, 0.6004: 1, 0.601: 0} {
		if got := len(r.Holding(value)); got != want {
			t.Errorf("%d lines hold %g", got, value)
		}
	}
	position := gamma.Decision{Distribution: new(0.5), Retained: 0.25}
	for value, want := range map[float64][]string{0.25: {"wide"}, 0.5: {"wide"}, 0.2: {}, 0.525: {}} {
		b := position.BreakEvenWith(value, r.Lines)
		Near(t, "the break-even θ", b.Theta, 2*value-0.25, 1e-15)
		if !slices.Equal(b.Lines, want) {
			t.Errorf("%v hold %g", b.Lines, b.Theta)
		}
	}
	if (gamma.Decision{}).BreakEvenWith(0.4, nil) != nil || (gamma.Decision{Distribution: new(0.0)}).BreakEvenWith(0.4, nil) != nil {
		t.Error("with no F there is no break-even")
	}
}

func TestEveryFMeetsEveryTheta(t *testing.T) {
	fs := []gamma.Quantity{{ID: "balance", Value: 0.5, Measure: "balance"}, gamma.FullDistribution()}
	got := gamma.Cross(fs, []gamma.Quantity{{ID: "r", Value: 0.4, Measure: "dividend"}}).Pairs
	want := []gamma.Pair{{Distribution: "balance", Theta: "r", Gamma: 0.2, MixesMeasures: true}, {Distribution: "full", Theta: "r", Gamma: 0.4}}
	if !slices.Equal(got, want) {
		t.Errorf("%+v", got)
	}
}

func TestRoundingMayNotTakeGammaAboveOne(t *testing.T) {
	_, err := gamma.Judgement{Gamma: new(0.9), Round: 0.6}.Decide()
	Refused(t, err, "from 0.9 to 1.2, above 1")
	_, err = gamma.Judgement{Distribution: stated(1), Theta: stated(0.9), Round: 0.6}.Decide()
	Refused(t, err, "above 1")
	Equal(t, "a lower γ", Must(gamma.Judgement{Gamma: new(0.8), Round: 0.6}.Decide()).Gamma, 0.6)
}

func TestAPooledThetaFromErrorsThatMoveAsOneIsFlagged(t *testing.T) {
	flags := func(other map[string]float64) []bool {
		together := Must(gamma.Compare([]gamma.Sampled{
			{ID: "wide", Theta: 0.38, Influence: map[string]float64{"A": 0.25}},
			{ID: "narrow", Theta: 0.4, Influence: other},
		}))
		return []bool{together.PooledOutside, together.NearlySingular}
	}
	Equal(t, "independent", flags(map[string]float64{"B": 0.008}), []bool{false, false})
	Equal(t, "correlated at 0.6", flags(map[string]float64{"A": 0.06, "B": 0.08}), []bool{true, false})
	Equal(t, "correlated at 0.99", flags(map[string]float64{"A": 0.08, "B": 0.01}), []bool{true, true})
}
