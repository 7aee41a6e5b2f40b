package answer

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

// This file has what the first page says of the author's decision, and of other parties' positions.

// workings says how a decision or a position comes to its γ.
func workings(d gamma.Decision) string {
	s := "γ = " + doc.Ratio.Format(d.Gamma)
	from := beforeRounding(d)
	if d.Distribution != nil {
		from = fmt.Sprintf("F = %s and θ = %s", doc.Ratio.Format(*d.Distribution), doc.Ratio.Format(*d.Theta))
		if d.Retained != 0 {
			from += ", with a retained credit at " + doc.Ratio.Format(d.Retained)
		}
		if d.Round != 0 {
			from += ", which give " + beforeRounding(d)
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

// beforeRounding writes the unrounded γ with places enough that a reader who rounds it gets the same γ.
func beforeRounding(d gamma.Decision) string {
	for places := 3; places <= 12; places++ {
		shown := strconv.FormatFloat(d.Unrounded, 'f', places, 64)
		read, _ := strconv.ParseFloat(shown, 64) // it was just written from a number
		again, err := gamma.Judgement{Gamma: &read, Round: d.Round}.Decide()
		if err == nil && again.Gamma == d.Gamma {
			return shown
		}
	}
	return doc.Ratio.Format(d.Unrounded)
}

// DecisionSentences give the judgement, and then where it lies among the evidence. They are nil with no decision.
func DecisionSentences(r *study.Result) []string {
	d := r.Decision()
	if d == nil {
		return nil
	}
	judgement := "The author's judgement is " + workings(*d) + "."
	if d.SE != nil {
		judgement += " Sampling error alone gives it a standard error of " + doc.Ratio.Format(*d.SE) + "."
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
			sides = append(sides, sideOf(value, v.Range)+" the range of "+meaning+" ("+words.Span(v.Range)+")")
		}
	}
	add("what the market pays", viewOf(g, gamma.MarketValue))
	add("what investors can use", viewOf(g, gamma.Utilisation))
	lower := 0
	for _, l := range g.Lines {
		if l.Gamma < value && doc.Ratio.Format(l.Gamma) != doc.Ratio.Format(value) {
			lower++
		}
	}
	return "It lies " + strings.Join(sides, ", and ") + ". " + rankSentence(lower, len(g.Holding(value)), len(g.Lines))
}

// rankSentence says how many of the lines lie below a γ, and how many hold it in their intervals.
func rankSentence(lower, holding, all int) string {
	if all == 1 {
		above := map[int]string{0: "not above", 1: "above"}
		within := map[int]string{0: "outside", 1: "within"}
		return fmt.Sprintf("It is %s the one line of evidence, and %s its interval.", above[lower], within[holding])
	}
	some := func(n int) string {
		switch n {
		case 0:
			return "none"
		case all:
			return "all"
		}
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("It is above %s of the %s of evidence, and within the interval of %s of them.",
		some(lower), words.Counted(all, "line"), some(holding))
}

// sideOf goes by the figures as they are shown, so that no 0.496 is said to be above 0.496.
func sideOf(value float64, r *gamma.Range) string {
	if value < r.Low && doc.Ratio.Format(value) != doc.Ratio.Format(r.Low) {
		return "below"
	}
	if value > r.High && doc.Ratio.Format(value) != doc.Ratio.Format(r.High) {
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
		words.RoundDollars(v.Decision.Value))
}

// mostPositionsFirst is how many positions the first page has room for.
const mostPositionsFirst = 4

func morePositions(n int) string {
	return "The table of positions has " + words.Counted(n, "more position") + "."
}

func positionSentences(r *study.Result) (sentences []string) {
	if r.Gamma == nil {
		return nil
	}
	for i, p := range r.Gamma.Positions {
		if i == mostPositionsFirst {
			return append(sentences, morePositions(len(r.Gamma.Positions)-i))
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
		return fmt.Sprintf(" In %s, that makes the %s %s.", model, v.Measure, words.RoundDollars(own))
	}
	gap := own - v.Decision.Value
	s := fmt.Sprintf(" That makes the %s %s than the decision does.", v.Measure, gapWords(gap))
	if math.Abs(gap) < halfACent {
		s = fmt.Sprintf(" That gives the same %s as the decision.", v.Measure)
	}
	d := r.Decision()
	if d == nil {
		return s
	}
	p := r.Gamma.Positions[position]
	like := likeForLike(r.Valuations[lead].Model, *d, p, own)
	if like == nil {
		return s
	}
	// Two parties that each state an F expect it to count, unless it turns the gap about.
	likeGap := like.value - v.Decision.Value
	isReversed := math.Abs(likeGap) < halfACent || gap*likeGap <= 0
	if isReversed || d.Distribution == nil || p.Distribution == nil {
		s += " " + like.sentence(v.Decision.Value)
	}
	return s
}

// PartyName names a decision or a position in a table.
func PartyName(d gamma.Decision) string { return valuation.DecisionPoint(d).Name }
