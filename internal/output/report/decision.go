package report

import (
	"fmt"
	"math"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// This file has what the first page says of the author's decision, and of other parties' positions.

func decisionOf(r *study.Result) *gamma.Decision {
	if r.Gamma == nil {
		return nil
	}
	return r.Gamma.Decision
}

// workings says how a decision or a position comes to its γ.
func workings(d gamma.Decision) string {
	s := "γ = " + ratio.Format(d.Gamma)
	from := ratio.Format(d.Unrounded)
	if d.Distribution != nil {
		from = fmt.Sprintf("F = %s and θ = %s", ratio.Format(*d.Distribution), ratio.Format(*d.Theta))
		if d.Retained != 0 {
			from += ", with a retained credit at " + ratio.Format(d.Retained)
		}
		if d.Round != 0 {
			from += ", which give " + ratio.Format(d.Unrounded)
		}
	}
	if d.Round != 0 {
		return fmt.Sprintf("%s, from %s, rounded to the nearest %g", s, from, d.Round)
	}
	if d.Distribution != nil {
		return s + ", from " + from
	}
	return s
}

func decisionSentences(r *study.Result) []string {
	d := decisionOf(r)
	if d == nil {
		return nil
	}
	judgement := "The author's judgement is " + workings(*d) + "."
	if d.SE != nil {
		judgement += " Sampling error alone gives it a standard error of " + ratio.Format(*d.SE) + "."
	}
	switch {
	case d.FromLines:
		judgement += " " + weightedSentence(r.Gamma.Weighted)
	case strings.TrimSpace(d.Reason) == "":
		judgement += " No reason is given."
	default:
		judgement += " The reason given is: “" + strings.Join(strings.Fields(d.Reason), " ") + "”"
	}
	return []string{judgement, standingSentence(r.Gamma, d.Gamma)}
}

// standingSentence says where a γ lies among the evidence.
func standingSentence(g *gamma.Result, value float64) string {
	var sides []string
	add := func(meaning string, v view) {
		if v.Range != nil {
			sides = append(sides, sideOf(value, v.Range)+" the range of "+meaning+" ("+span(v.Range)+")")
		}
	}
	add("what the market pays", viewOf(g, gamma.MarketValue))
	add("what investors can use", viewOf(g, gamma.Utilisation))
	lower := 0
	for _, l := range g.Lines {
		if l.Gamma < value && ratio.Format(l.Gamma) != ratio.Format(value) {
			lower++
		}
	}
	return fmt.Sprintf("It lies %s. It is above %d of the %s of evidence, and within the interval of %d of them.",
		strings.Join(sides, ", and "), lower, counted(len(g.Lines), "line"), len(g.Holding(value)))
}

// sideOf goes by the figures as they are shown, so that no 0.496 is said to be above 0.496.
func sideOf(value float64, r *gamma.Range) string {
	if value < r.Low && ratio.Format(value) != ratio.Format(r.Low) {
		return "below"
	}
	if value > r.High && ratio.Format(value) != ratio.Format(r.High) {
		return "above"
	}
	return "within"
}

// leadModel returns the position of the one model whose dollars the first page gives, or −1: the user's own
// before an example, and the last network before any other, since γ is argued over for revenue.
func leadModel(r *study.Result) int {
	rank := func(m valuation.Model) int {
		own := 0
		if !m.IsExample() {
			own = 2
		}
		if m.Network != nil {
			return own + 1
		}
		return own
	}
	lead := -1
	for i, v := range r.Valuations {
		if lead < 0 || rank(v.Model) > rank(r.Valuations[lead].Model) {
			lead = i
		} else if rank(v.Model) == rank(r.Valuations[lead].Model) && v.Model.Network != nil {
			lead = i
		}
	}
	return lead
}

// modelName marks an example as one, so that no one takes its dollars for a real firm's.
func modelName(m valuation.Model) string {
	if m.IsExample() {
		return "the made-up model “" + m.Name + "”"
	}
	return "the model “" + m.Name + "”"
}

// decisionDollars gives the lead model's value at the decision.
func decisionDollars(r *study.Result) string {
	lead := leadModel(r)
	if lead < 0 || r.Summary.Valuations[lead].Decision == nil {
		return ""
	}
	v := r.Summary.Valuations[lead]
	return fmt.Sprintf("In %s, the %s at that γ is %s.", modelName(r.Valuations[lead].Model), v.Measure,
		roundDollars(v.Decision.Value))
}

// mostPositionsFirst is how many positions the first page has room for.
const mostPositionsFirst = 4

func positionSentences(r *study.Result) (sentences []string) {
	if r.Gamma == nil {
		return nil
	}
	for i, p := range r.Gamma.Positions {
		if i == mostPositionsFirst {
			rest := counted(len(r.Gamma.Positions)-i, "more position")
			return append(sentences, "The table of positions has "+rest+".")
		}
		held := fmt.Sprintf("The position of “%s” is %s.", p.Name, workings(p))
		sentences = append(sentences, held+positionDollars(r, i))
	}
	return sentences
}

// positionDollars is a sentence, after a space, on a position's value in the lead model. It is "" where it has none.
func positionDollars(r *study.Result, position int) string {
	lead := leadModel(r)
	if lead < 0 || r.Summary.Valuations[lead].Positions[position] == nil {
		return ""
	}
	v := r.Summary.Valuations[lead]
	own := v.Positions[position].Value
	if v.Decision == nil {
		model := modelName(r.Valuations[lead].Model)
		return fmt.Sprintf(" In %s, that makes the %s %s.", model, v.Measure, roundDollars(own))
	}
	gap := own - v.Decision.Value
	if math.Abs(gap) < 0.005 {
		return fmt.Sprintf(" That gives the same %s as the decision.", v.Measure)
	}
	direction := "higher"
	if gap < 0 {
		direction = "lower"
	}
	amount := roundDollars(math.Abs(gap))
	return fmt.Sprintf(" That makes the %s %s %s than the decision does.", v.Measure, amount, direction)
}

// partyName names a decision or a position in a table.
func partyName(d gamma.Decision) string { return valuation.DecisionPoint(d).Name }
