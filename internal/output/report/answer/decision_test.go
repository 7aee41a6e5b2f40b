package answer

import (
	. "example.com/gamma/internal/support/testkit"

	"testing"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
)

func decided(d gamma.Decision, r *study.Result) *study.Result {
	r.Gamma.Decision = &d
	return r
}

func TestTheDecisionsWarningsComeFirst(t *testing.T) {
	r := decided(gamma.Decision{}, resultOf(pays(0.4)))
	r.Gamma.Decision.WarningDetails = saying("doubt")
	r.Gamma.Lines[0].WarningDetails = saying("more")
	Equal(t, "the cautions", sentences(Cautions(r)...), []string{"As to the decision, doubt.", "In “A”, more."})
	Equal(t, "the summary", rowsOf(SummaryTable(study.Summary{GammaDecision: new(0.4)})), []string{
		"γ, the decision|0.400|–|–|a judgement|–|–",
	})
}

func TestWeightsOnLinesBecomeWeightsOnFiguresWithTheSameGamma(t *testing.T) {
	a, b, c := withF(0.7, pays(0.4)), uses(0.6), withF(0.7, uses(0.6))
	a.Weight = 1
	a.Retained = 0.2
	b.Weight = 3
	c.Weight = 2
	r := resultOf(a, b, c)
	r.Gamma.Decision = r.Gamma.WeightedLines()
	r.Gamma.Choices = &gamma.Choices{}
	choice := choiceOf(r, withWeightsOnFigures(*r.Gamma.Decision, r.Gamma.Lines))
	weights := func(options []doc.Option) (all []gamma.Weighting) {
		for _, o := range options[:len(options)-1] {
			all = append(all, gamma.Weighting{Quantity: gamma.Quantity{Value: *o.Value}, Weight: o.Weight})
		}
		return all
	}
	j := gamma.Judgement{Distribution: weights(choice.Distributions), Theta: weights(choice.Thetas), Retained: choice.Retained}
	again, err := j.Decide()
	Equal(t, "the error", err, nil)
	Equal(t, "γ", tidy(again.Gamma), tidy((0.34+3*0.6+2*0.42)/6))
	Equal(t, "the weights on θ", []float64{choice.Thetas[0].Weight, choice.Thetas[1].Weight}, []float64{0.7, 4.4})
}

func TestAnUnroundedFigureHasPlacesEnoughToRound(t *testing.T) {
	Equal(t, "just under a half", beforeRounding(0.31496, 0.01), "0.31496")
	Equal(t, "just over", beforeRounding(0.31504, 0.01), "0.315")
}

func TestTheWorkingsGiveEachRounding(t *testing.T) {
	stated := func(v float64) []gamma.Weighting {
		return []gamma.Weighting{{Quantity: gamma.Quantity{Value: v}, Weight: 1}}
	}
	j := gamma.Judgement{Distribution: stated(0.83), Theta: stated(0.66)}
	Equal(t, "with none", workings(Must(j.Decide())), []string{"An F of 0.830 times a θ of 0.660 gives 0.548."})
	j.RoundDistribution = 0.05
	j.RoundTheta = 0.05
	j.Round = 0.1
	Equal(t, "with all three", workings(Must(j.Decide())), []string{
		"F is rounded from 0.830 to 0.85, the nearest 0.05.",
		"θ is rounded from 0.660 to 0.65, the nearest 0.05.",
		"An F of 0.850 times a θ of 0.650 gives 0.552.",
		"That is rounded to the nearest 0.1.",
	})
}

func TestAGammaIsOutsideARangeOnlyAsTheFiguresAreShown(t *testing.T) {
	span := &gamma.Range{Low: 0.30123, High: 0.49612}
	for value, want := range map[float64]string{0.29: "below", 0.3: "within", 0.5: "within", 0.51: "above"} {
		Equal(t, words.Short(value), sideOf(value, span), want)
	}
}
