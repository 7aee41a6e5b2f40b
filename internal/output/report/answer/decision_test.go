package answer

import (
	. "example.com/gamma/internal/support/testkit"

	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"example.com/gamma/data"
	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

func decided(d gamma.Decision, r *study.Result) *study.Result {
	r.Gamma.Decision = &d
	return r
}

// valued adds a model, with its value at the decision and at each position. A value of 0 is none.
func valued(r *study.Result, atDecision float64, atPositions ...float64) *study.Result {
	at := func(value float64) *valuation.Headline {
		if value == 0 {
			return nil
		}
		return &valuation.Headline{Value: value}
	}
	v := study.ValuationSummary{Measure: "worth", Decision: at(atDecision)}
	for _, value := range atPositions {
		v.Positions = append(v.Positions, at(value))
	}
	model := valuation.ModelResult{}
	model.Model.Name = "M"
	r.Valuations = append(r.Valuations, model)
	r.Summary.Valuations = append(r.Summary.Valuations, v)
	return r
}

func TestWorkings(t *testing.T) {
	const from = "γ = 0.400, from F = 0.800 and θ = 0.500"
	f, theta := new(0.8), new(0.5)
	for want, d := range map[string]gamma.Decision{
		"γ = 0.400": {},
		"γ = 0.400, from 0.410, rounded to the nearest 0.05": {Round: 0.05},
		from: {Distribution: f, Theta: theta},
		from + ", with a retained credit at 0.100":              {Distribution: f, Theta: theta, Retained: 0.1},
		from + ", which give 0.410, rounded to the nearest 0.1": {Distribution: f, Theta: theta, Round: 0.1},
	} {
		d.Gamma = 0.4
		d.Unrounded = 0.41
		Equal(t, "the workings", workings(d), want)
	}
}

func TestADecisionLeadsTheFirstPage(t *testing.T) {
	d := gamma.Decision{Gamma: 0.3, SE: new(0.05), Reason: " Two\nlines. "}
	r := valued(decided(d, onFirms(2, resultOf(withF(0.5, pays(0.4, 0.2, 0.8))))), 2e6)
	r.Summary.Valuations[0].Low = &valuation.Headline{}
	r.Summary.Valuations[0].High = &valuation.Headline{}
	lead, figure, qualifier := headline(r)
	Equal(t, "the headline", lead+"|"+figure+"|"+qualifier, "In the author's judgement, γ is|0.300|"+
		"That is a judgement, and not an estimate. The evidence puts γ at 0.200 (0.100 to 0.400 with sampling error). "+
		"A θ behind it rests on too few firms to rely on.")
	said := answer(r, today)
	Equal(t, "the answer", said[1:3], []string{
		"The author's judgement is γ = 0.300. Sampling error alone gives it a standard error of 0.050. " +
			"The reason given is: “Two lines.”",
		"It lies above the range of what the market pays (0.200). It is above the one line of evidence, " +
			"and within its interval. In the model “M”, the worth at that γ is $2.0m.",
	})
	Equal(t, "dollars across the range", strings.Contains(said[len(said)-1], "across the range"), false)

	r.Gamma.Decision = &gamma.Decision{Gamma: 0.3, Reason: " "}
	Equal(t, "with no reason", DecisionSentences(r)[0], "The author's judgement is γ = 0.300. No reason is given.")
	r.Gamma.Decision.FromLines = true
	r.Gamma.Weighted = &gamma.Weighted{Gamma: 0.3}
	Equal(t, "from lines", DecisionSentences(r)[0],
		"The author's judgement is γ = 0.300. With the study's own weights, γ is 0.300.")
	Equal(t, "said once", strings.Count(strings.Join(answer(r, today), " "), "own weights"), 1)
	Equal(t, "with no model", decisionDollars(resultOf()), "")
	Equal(t, "with no value", decisionDollars(valued(resultOf(), 0)), "")
}

func TestTheChartMarksTheDecision(t *testing.T) {
	f := answerChart(decided(gamma.Decision{Gamma: 1.2}, resultOf(uses(0.6))).Gamma)
	var ends []string
	for _, d := range f.Data {
		if d.Label == "The decision" {
			ends = append(ends, doc.Ratio.Format(d.X)+", "+doc.Ratio.Format(d.Y))
		}
	}
	Equal(t, "its ends", ends, []string{"1.200, 0.100", "1.200, 0.540"})
	Equal(t, "on the axis", f.X.Max >= 1.2, true)
	Equal(t, "the caption", strings.HasSuffix(f.Caption, "The upright line is the decision."), true)
}

func TestWhereAGammaLies(t *testing.T) {
	g := resultOf(pays(0.2, 0.1, 0.3), pays(0.4), uses(0.6)).Gamma
	sentence := func(market, use, lower, holding string) string {
		return "It lies " + market + " the range of what the market pays (0.200 to 0.400), and " + use +
			" the range of what investors can use (0.600). It is above " + lower +
			" of the 3 lines of evidence, and within the interval of " + holding + " of them."
	}
	for value, want := range map[float64]string{
		0.05:   sentence("below", "below", "none", "none"),
		0.1999: sentence("within", "below", "none", "1"),
		0.25:   sentence("within", "below", "1", "1"),
		0.4001: sentence("within", "below", "1", "1"),
		0.6:    sentence("above", "within", "2", "1"),
		0.7:    sentence("above", "above", "all", "none"),
	} {
		Equal(t, "the sentence", standingSentence(g, value), want)
	}
}

func TestEachPositionHasItsDollars(t *testing.T) {
	holding := func(names ...string) *study.Result {
		r := resultOf(pays(0.4))
		for _, name := range names {
			r.Gamma.Positions = append(r.Gamma.Positions, gamma.Decision{Name: name, Gamma: 0.5})
		}
		return r
	}
	is := func(name string) string { return "The position of “" + name + "” is γ = 0.500." }
	Equal(t, "with no model", positionSentences(holding("A")), []string{is("A")})
	Equal(t, "with no decision", positionSentences(valued(holding("A"), 0, 3e6)), []string{
		is("A") + " In the model “M”, that makes the worth $3.0m.",
	})
	many := valued(holding("A", "B", "C", "D", "E", "F"), 5e6, 7e6, 4e6, 5e6, 0, 1, 1)
	Equal(t, "with a decision", positionSentences(many), []string{
		is("A") + " That makes the worth $2.0m higher than the decision does.",
		is("B") + " That makes the worth $1.0m lower than the decision does.",
		is("C") + " That gives the same worth as the decision.",
		is("D"),
		"The table of positions has 2 more positions.",
	})
}

func TestTheUsersOwnModelLeadsAnExample(t *testing.T) {
	var example valuation.Model
	file, err := data.Files.Open("valuations/network.toml")
	Equal(t, "the error", err, nil)
	Equal(t, "the error", toml.NewDecoder(file).EnableUnmarshalerInterface().Decode(&example), nil)
	Equal(t, "its name", modelName(example), "the made-up model “"+example.Name+"”")
	r := valued(valued(valued(resultOf(), 0), 0), 0)
	r.Valuations[0].Model = example
	r.Valuations[2].Model = example
	Equal(t, "the lead", leadModel(r), 1)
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

func TestTheUnroundedGammaHasPlacesEnoughToRound(t *testing.T) {
	Equal(t, "just under a half", beforeRounding(gamma.Decision{Unrounded: 0.31496, Round: 0.01, Gamma: 0.31}), "0.31496")
	Equal(t, "just over", beforeRounding(gamma.Decision{Unrounded: 0.31504, Round: 0.01, Gamma: 0.32}), "0.315")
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
	choice := choiceOf(r)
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

func TestOnlyADoubtfulPooledThetaIsFlagged(t *testing.T) {
	together := gamma.Together{Pooled: new(0.4), PooledSE: new(0.01)}
	const plain = "Pooled, θ is 0.400, with a standard error of 0.010."
	Equal(t, "sound", pooledSentence(together), plain)
	together.PooledOutside = true
	Equal(t, "outside", pooledSentence(together),
		plain+" Do not rely on either figure: it lies outside the estimates, through a negative weight on one.")
}

func TestTheEvidencesFigureHasTheDecisionAndPositionsAsGammas(t *testing.T) {
	r := decided(gamma.Decision{Gamma: 0.5}, resultOf(withF(0.5, pays(0.4))))
	r.Gamma.Positions = []gamma.Decision{{Name: "Users", Gamma: 0.6}}
	var dots []string
	for _, d := range gammaChart(r).Data {
		if d.Mark == "point" {
			dots = append(dots, d.Label+" at "+doc.Ratio.Format(d.X))
		}
	}
	Equal(t, "the marks", dots, []string{
		"The decision: γ = 0.500 at 0.500",
		"Users: γ = 0.600 at 0.600",
		"A: γ = 0.200 at 0.200",
	})
}
