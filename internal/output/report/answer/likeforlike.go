package answer

import (
	"fmt"
	"math"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/valuation"
)

// Where θ moves a model's market premium, two parties' dollars differ by their F as well as by their γ, and the gap
// can even run against that in γ. This file takes the F out of it.

// halfACent is the least gap in dollars that counts as one.
const halfACent = 0.005

// likeValue is a party's γ, valued as another party values its own.
type likeValue struct {
	valuedAt, likeAt string // the party's F and the other's, in words
	value            float64
}

// likeForLike values a party's γ at the F of base. It returns nil where that leaves its value as it is.
func likeForLike(m valuation.Model, base, party gamma.Decision, value float64) *likeValue {
	if !m.MovesWithTheta() {
		return nil
	}
	like := base
	like.Gamma = party.Gamma
	h := m.HeadlineAt(valuation.DecisionPoint(like))
	if h == nil || math.Abs(h.Value-value) < halfACent {
		return nil
	}
	return &likeValue{
		valuedAt: valuedAt(m, party),
		likeAt:   valuedAt(m, base),
		value:    h.Value,
	}
}

// valuedAt words the F that gives a party's γ its θ.
func valuedAt(m valuation.Model, d gamma.Decision) string {
	if valuation.DecisionPoint(d).OwnTheta() == nil {
		return "the model's F of " + doc.Ratio.Format(float64(*m.Equity.Distribution))
	}
	s := "an F of " + doc.Ratio.Format(*d.Distribution)
	if d.Retained != 0 {
		s += " with a retained credit at " + doc.Ratio.Format(d.Retained)
	}
	return s
}

func (l likeValue) sentence(base float64) string {
	return fmt.Sprintf("It is valued at %s, and θ moves the market premium; at %s, like the decision, it would be %s.",
		l.valuedAt, l.likeAt, gapWords(l.value-base))
}

func (l likeValue) footnote(base float64) string {
	return fmt.Sprintf("this γ is valued at %s, and θ moves the market premium; at %s, like the first, it would be %s",
		l.valuedAt, l.likeAt, gapWords(l.value-base))
}

func gapWords(gap float64) string {
	switch {
	case math.Abs(gap) < halfACent:
		return "the same"
	case gap < 0:
		return words.RoundDollars(-gap) + " lower"
	}
	return words.RoundDollars(gap) + " higher"
}
